/** `--node`: reports the code that Node's type stripping cannot run. */

import type { Context } from '../../planning/context.ts';
import { declaredFormat, wasModule } from '../../planning/module-format.ts';
import { changesAsModule } from '../../rewrites/commonjs/changes.ts';
import type { Construct, Statement } from '../../syntax/facts.ts';
import { formatOfExtension, hasJsxExtension, isTypeScript } from '../../text/extensions.ts';

const CONSTRUCTS: Record<Construct, string> = {
  enum: 'an enum. Write an object "as const" and a union type',
  namespace: 'a namespace that holds values. Move them to a module or an object',
  'module-keyword': 'a namespace that is declared with "module". Write "namespace"',
  'parameter-property': 'a parameter property. Declare the field, and assign it in the constructor',
  'import-alias': '"import … =". Write a standard import, a const or a type alias',
  'export-assignment': '"export =". Write "export default", or assign to module.exports',
  decorator: 'a decorator. Call it as a function, or keep compiling this file',
  accessor: 'an "accessor" field. Write a getter and a setter',
  'type-assertion': 'an assertion in angle brackets. Write "value as Type"',
  'loose-assertion': 'an assertion between two operators. Put it in parentheses',
  'import-phase': '"import defer" or "import source". Use import() where the module is needed',
};

/** Proposals for JavaScript, which `--erasable` leaves and `erasableSyntaxOnly` allows. */
export const NOT_TYPESCRIPT: readonly Construct[] = ['decorator', 'accessor', 'import-phase'];

const REPLACEMENTS: Record<string, string> = {
  require: 'Use import, or createRequire(import.meta.url)',
  __dirname: 'Use import.meta.dirname',
  __filename: 'Use import.meta.filename',
};

function reportFormat(context: Context, kept: Statement[]): void {
  const { facts, file, manifest, requests } = context;
  const moduleSyntax = kept.find(({ kind }) => kind !== 'import-equals')?.start ?? facts.moduleSyntax;
  const format = declaredFormat(context);
  if (moduleSyntax !== undefined && format !== 'module') {
    if (formatOfExtension(file)) {
      const message =
        'This file is CommonJS by its extension, and Node does not convert import or export. Rename it to .mts or .mjs, or use require and module.exports.';
      context.report('node-module-format', moduleSyntax, message);
    } else if (!manifest?.error && !context.lookup.roles.isRunnersTest(file)) requests.needsModuleType(manifest, file);
  }
  if (moduleSyntax !== undefined && !wasModule(context) && !context.settings.native)
    for (const { offset, cause } of changesAsModule(context))
      context.report('node-module-format', offset, `As an ES module, ${cause}.`);
  if (format === 'commonjs' || (format === undefined && moduleSyntax === undefined)) return;
  for (const { name, start } of facts.commonJsGlobals) {
    context.report(
      'node-module-format',
      start,
      `An ES module has no ${name}. ${REPLACEMENTS[name] ?? 'Use export'}, or make the file .cts or .cjs.`,
    );
  }
}

export function reportNodeSyntax(context: Context): void {
  if (!context.isForNode && !(context.settings.erasable && !context.settings.node && isTypeScript(context.file)))
    return;
  const { facts, file, marks } = context;
  // The imports and exports that survive type stripping.
  const kept = facts.statements.filter((statement) => statement.isTopLevel && !marks.get(statement)?.isTypeOnly);
  const aliases = kept
    .filter(({ kind }) => kind === 'import-equals')
    .map(({ start }) => ({ construct: 'import-alias' as const, start }));
  for (const { construct, start } of [...facts.constructs, ...aliases]) {
    const isTypeScripts = !NOT_TYPESCRIPT.includes(construct);
    const note = !isTypeScripts
      ? ''
      : context.settings.erasable
        ? ' This run could not do that exactly.'
        : ' --native does so.';
    if (context.isForNode || isTypeScripts)
      context.report('node-syntax', start, `Node cannot run ${CONSTRUCTS[construct]}.${note}`);
  }
  if (!context.isForNode) return;
  for (const { name, start, isType } of kept.flatMap(({ kind, bindings }) =>
    kind === 'export-list' ? bindings : [],
  )) {
    const meanings = context.lookup.exportsOf(file)?.table.locals.get(name);
    if (!isType && meanings?.every((meaning) => meaning.kind === 'value' && meaning.isAmbient))
      context.report(
        'node-syntax',
        start,
        'Node cannot export a name that is only declared. Export a constant that holds its value.',
      );
  }
  if (facts.jsx)
    context.report(
      'node-jsx',
      facts.jsx.start,
      'Node cannot run JSX. Compile this file, or run it with a loader such as tsx.',
    );
  else if (hasJsxExtension(file))
    context.report('node-jsx', 0, 'Node loads no .tsx or .jsx file. This one has no JSX, so rename it to .ts or .js.');
  reportFormat(context, kept);
}
