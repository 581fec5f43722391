/** The processes and workers that a file starts, which inherit its loader. */

import path from 'node:path';
import { dottedName, spanOf, startOf } from '../../syntax/nodes.ts';
import { stringsAround } from '../../syntax/tree/constants.ts';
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

/** The offset at which a file starts a worker, or a child with which it exchanges messages. */
export function messagingChildOf({ lookup }: Decisions, file: string): number | undefined {
  const tree = lookup.factsOf(file)?.sites.some(({ text }) => STARTERS.test(text)) ? lookup.treeOf(file) : undefined;
  const call = tree
    ?.all('CallExpression', 'NewExpression')
    .find(({ callee }) => INHERITS.test(dottedName(callee)?.at(-1) ?? ''));
  return call && startOf(call);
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
    const parts = stringsAround(tree, own)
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
