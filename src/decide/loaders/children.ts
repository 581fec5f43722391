/** The processes and workers that a file starts, which inherit its loader. */

import path from 'node:path';
import type * as t from '@babel/types';
import { dottedName, spanOf, startOf, traverse } from '../../syntax/nodes.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { isTypeScript } from '../../text/extensions.ts';
import { overlapsAny } from '../../text/splices.ts';
import { scriptAt } from '../../tools/core/entries.ts';
import type { Decisions } from '../decisions.ts';

export interface Child {
  offset: number;
  /** Its script, if that can be told. */
  file?: string;
  /** Node finds that script under the name that it is given. */
  isExact: boolean;
  /** It inherits only a loader in `NODE_OPTIONS`. */
  isUnrelated: boolean;
}

const STARTERS = /^(node:)?(child_process|worker_threads|cluster)$|^(piscina|tinypool|workerpool|jest-worker|execa)$/;
/** These pass on the flags of Node. */
const INHERITS = /^(fork|Worker|Piscina|Tinypool|pool|execaNode|setupPrimary|setupMaster)$/;
const SPAWNS = /^(spawn|exec|execFile|execa)(Sync)?$/;

/** The strings in some code, and in the constants that it mentions. */
function stringsIn(tree: Tree, roots: t.Node[]): string[] {
  const strings: string[] = [];
  const seen = new Set<string>();
  const visit = (node: t.Node): boolean => {
    if (node.type === 'StringLiteral') strings.push(node.value);
    else if (node.type === 'TemplateElement') strings.push(node.value.raw);
    else if (node.type === 'Identifier' && !seen.has(node.name)) {
      seen.add(node.name);
      for (const { id, init } of tree.all('VariableDeclarator'))
        if (init && id.type === 'Identifier' && id.name === node.name) traverse(init, visit);
    }
    return true;
  };
  for (const root of roots) traverse(root, visit);
  return strings;
}

export function childrenOf({ project, lookup }: Decisions, file: string): Child[] {
  const mayStart = lookup.factsOf(file)?.sites.some(({ text }) => STARTERS.test(text));
  const isSuspect =
    mayStart &&
    /fork|Worker|pool|Piscina|execa|execArgv|execPath|['"`]node\b|setupPrimary|setupMaster/i.test(lookup.textOf(file));
  const tree = isSuspect ? lookup.treeOf(file) : undefined;
  const folders = [path.dirname(file), lookup.manifests.ownerOf(file)?.folder ?? project.cwd];
  return (tree?.all('CallExpression', 'NewExpression') ?? []).flatMap((call): Child | Child[] => {
    const name = dottedName(call.callee)?.at(-1) ?? '';
    const [first] = call.arguments;
    if (!tree || !first || !(INHERITS.test(name) || SPAWNS.test(name))) return [];
    if (overlapsAny(spanOf(call), tree.ignored)) return [];
    const isSpawned = SPAWNS.test(name);
    const [whole, own] = [tree.slice(call), isSpawned ? call.arguments.slice(0, 2) : [first]];
    if ((isSpawned && !/execPath|argv\[0\]|^['"`]node\b/.test(tree.slice(first))) || /\beval:\s*true/.test(whole))
      return [];
    const parts = stringsIn(tree, own)
      .flatMap((text) => text.split(' '))
      .filter((part) => part !== '' && part !== 'node');
    const child = { offset: startOf(call), isUnrelated: isSpawned && !whole.includes('execArgv') };
    if (parts.length === 0 && /__filename|import\.meta\.(url|filename)/.test(tree.slice(first))) return [];
    const names = parts.map((_, i) => path.posix.join('.', ...parts.slice(0, parts.length - i)));
    for (const written of [...names, ...parts]) {
      for (const folder of folders) {
        const found = scriptAt(project, folder, written);
        // Only a loader takes job.js, or job, for job.ts.
        if (found) return { ...child, file: found.file, isExact: found.exact === written || !isTypeScript(found.file) };
        if (lookup.programs.toolchainOf(file).unbuiltFolderOf(path.resolve(folder, written))) return [];
      }
    }
    return { ...child, isExact: false };
  });
}
