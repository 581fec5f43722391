/** The folders of sources that a file hands to a package, which may load them as a router or a migration tool does. */

import { isBuiltin } from 'node:module';
import path from 'node:path';
import type * as t from '@babel/types';
import { isBefore } from '../../project/compiler.ts';
import { splitBare } from '../../project/packages.ts';
import { isWithin } from '../../project/paths.ts';
import { isRelative } from '../../resolve/resolution.ts';
import { dottedName, nameOf, spanOf, startOf } from '../../syntax/nodes.ts';
import { stringsAround, traverseWithValues } from '../../syntax/tree/constants.ts';
import type { Tree } from '../../syntax/tree/tree.ts';
import { isTypeScript } from '../../text/extensions.ts';
import { overlapsAny } from '../../text/splices.ts';
import { scriptsAt } from '../../tools/core/entries.ts';
import { HANDLES_FILES } from '../../tools/core/handles-files.ts';
import type { Decisions } from '../decisions.ts';

export interface HandedFolder {
  offset: number;
  /** The package that gets it. */
  name: string;
  /** The folder or pattern, and the sources in TypeScript that it stands for. */
  written: string;
  sources: string[];
  /** The package is known to import those without a loader. */
  needsNoLoader: boolean;
}

/** Packages that read sources as text, or compile them by themselves. */
const ONLY_READS =
  /^(typescript|ts-morph|esbuild|rollup|rolldown|vite|webpack|tsup|tsdown|next|prettier|eslint|typedoc|execa|zx|shelljs|serve-static|@fastify\/static|swagger-jsdoc)$/;

/** The versions from which a package imports a `.ts` file on a Node that strips types. */
const IMPORTS_TYPESCRIPT: Record<string, string> = {
  // https://github.com/fastify/fastify-autoload/blob/main/lib/runtime.js
  '@fastify/autoload': '6.3',
};

/** Text that a path needs: a starting point, a glob, a key such as `dir`, or a relative string that is no specifier. */
const MAY_HOLD_PATH =
  /__dirname|import\.meta\.(url|dirname)|process\.cwd\(|['"](node:)?path['"]|['"`][\w./-]*\*[./*]|(dir|directory|folder|paths?)\s*:\s*['"`][\w.]|(?<!import|require)[(,:=[]\s*['"`]\.\.?\//i;
const BUILDS_PATH = /^(join|resolve|fileURLToPath|URL)$/;
const PATH_KEY = /(dir|directory|folder|paths?)$/i;

function isFunction(node: t.Node): boolean {
  return node.type.includes('Function') || node.type === 'ObjectMethod';
}

/** Whether an expression is a path, and not just any string, such as the route `/users`. */
function isPath(tree: Tree, node: t.Node): boolean {
  if (node.type === 'CallExpression' || node.type === 'NewExpression')
    return BUILDS_PATH.test(dottedName(node.callee)?.at(-1) ?? '');
  if (node.type === 'BinaryExpression' || node.type === 'TemplateLiteral')
    return /__dirname|import\.meta|cwd\(|\*[./*]/.test(tree.slice(node));
  if (node.type !== 'StringLiteral') return false;
  const parent = tree.parentOf(node);
  const key = parent?.type === 'ObjectProperty' && parent.value === node ? nameOf(parent.key) : undefined;
  return /^\.\.?\/|\*[./*]/.test(node.value) || (PATH_KEY.test(key ?? '') && !node.value.startsWith('/'));
}

/** The package behind each name that a file imports from one which may load code. */
function packageNamesIn({ lookup }: Decisions, file: string): Map<string, string> {
  const own = new Set(lookup.imports.edgesOf(file).map(({ site }) => site));
  const names = new Map<string, string>();
  for (const site of lookup.factsOf(file)?.sites ?? []) {
    const name = site.text === 'node:test' ? site.text : splitBare(site.text).name;
    const isOther = own.has(site) || isRelative(site.text) || (isBuiltin(site.text) && name !== 'node:test');
    if (isOther || HANDLES_FILES.test(name) || ONLY_READS.test(name)) continue;
    const bindings = site.statement?.bindings.filter((one) => name !== 'node:test' || one.name === 'run');
    for (const { alias } of bindings ?? []) names.set(alias, name);
  }
  return names;
}

export function foldersHandedOn(run: Decisions, file: string): HandedFolder[] {
  const { lookup, project } = run;
  const names = MAY_HOLD_PATH.test(lookup.textOf(file)) ? packageNamesIn(run, file) : undefined;
  const tree = names?.size ? lookup.treeOf(file) : undefined;
  if (!names || !tree) return [];
  const homes = [path.dirname(file), lookup.manifests.ownerOf(file)?.folder ?? project.cwd];

  const isList = (home: string, written: string): boolean => {
    // A pattern such as `**/*` is for a folder that another argument names, and for files of any kind.
    if (written.includes('*')) return /\w/.test(written);
    // A folder around the file itself is the project's root, and no list of modules.
    const folder = path.resolve(home, written);
    return !isWithin(folder, file) && project.files.kind(folder) === 'folder';
  };
  const sourcesAt = (written: string): string[] =>
    homes
      .filter((home) => isList(home, written))
      .flatMap((home) => scriptsAt(project, home, written))
      .filter(isTypeScript);

  return tree.all('CallExpression', 'NewExpression').flatMap((call) => {
    if (overlapsAny(spanOf(call), tree.ignored)) return [];
    const paths: t.Node[] = [];
    traverseWithValues(tree, call.arguments, (node) => {
      if (!isPath(tree, node)) return !isFunction(node);
      paths.push(node);
      return false;
    });
    if (paths.length === 0) return [];
    // The package is what is called, or what made that, or an argument, as in `app.register(autoload, { dir })`.
    const mentioned: string[] = [];
    traverseWithValues(tree, [...call.arguments, call.callee], (node) => {
      if (node.type === 'Identifier') mentioned.push(node.name);
      return !isFunction(node);
    });
    const name = mentioned.flatMap((one) => names.get(one) ?? [])[0];
    if (name === undefined) return [];
    const [since, version] = [IMPORTS_TYPESCRIPT[name], lookup.versionOf(name, path.dirname(file))];
    const needsNoLoader = since !== undefined && version !== undefined && !isBefore(version, since);
    return paths.flatMap((node) => {
      const written = path.posix.join('.', ...stringsAround(tree, [node]));
      const sources = sourcesAt(written);
      return sources.length > 0 ? { offset: startOf(node), name, written, sources, needsNoLoader } : [];
    });
  });
}

/** The sources that Node will load for the packages which need no loader. */
export function sourcesLoadedFrom(folders: readonly HandedFolder[]): string[] {
  return folders.flatMap(({ sources, needsNoLoader }) => (needsNoLoader ? sources : []));
}
