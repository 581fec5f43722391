/** `--node`: reports the code that Node's type stripping cannot run. */

import { type Fix, KEEP_COMPILER, RERUN } from '../base/fixes.ts';
import type { CheckContext } from '../context/check.ts';
import type { Context } from '../context/context.ts';
import { unconvertedFinding } from '../imports/node/unconverted.ts';
import type { Construct } from '../syntax/facts.ts';
import { hasJsxExtension, isTypeScript } from '../text/extensions.ts';

const CONSTRUCTS: Record<Construct, [what: string, ...fixes: Fix[]]> = {
  enum: ['an enum', 'write an object "as const" and a union type'],
  namespace: ['a namespace that holds values', 'move the values to a module or an object'],
  'module-keyword': ['a namespace that is declared with "module"', 'write "namespace"'],
  'parameter-property': ['a parameter property', 'declare the field and assign it in the constructor'],
  'import-alias': ['"import … ="', 'write a standard import, a const or a type alias'],
  'export-assignment': ['"export ="', 'write "export default"', 'assign to module.exports'],
  decorator: ['a decorator', 'call it as a function', 'keep compiling this file'],
  accessor: ['an "accessor" field', 'write a getter and a setter'],
  'type-assertion': ['a type assertion in angle brackets', 'write "value as Type"'],
  'loose-assertion': ['a type assertion between two operators', 'put it in parentheses'],
  'import-phase': ['"import defer" or "import source"', 'use import() where the module is needed'],
};

/** Proposals for JavaScript, which `--erasable` leaves and `erasableSyntaxOnly` allows. */
const NOT_TYPESCRIPT: readonly Construct[] = ['decorator', 'accessor', 'import-phase'];

/** Whether a file has nothing left that `erasableSyntaxOnly` refuses, and nothing that needs a compiler anyway. */
export function isErasable({ facts, marks }: Context): boolean {
  return (
    facts.ignored.length + facts.constructs.length === 0 &&
    [...marks.keys()].every((one) => one?.kind !== 'import-equals')
  );
}

export function reportNodeSyntax(context: CheckContext): void {
  if (!context.target.isForNode && !(context.settings.erasable && !context.settings.node && isTypeScript(context.file)))
    return;
  const { facts, file, marks } = context;
  // The imports and exports that survive type stripping.
  const kept = facts.statements.filter((statement) => statement.isTopLevel && !marks.get(statement)?.isTypeOnly);
  const aliases = kept
    .filter(({ kind }) => kind === 'import-equals')
    .map(({ start }) => ({ construct: 'import-alias' as const, start }));
  for (const { construct, start } of [...facts.constructs, ...aliases]) {
    const isTypeScripts = !NOT_TYPESCRIPT.includes(construct);
    const [what, ...byHand] = CONSTRUCTS[construct];
    const isTried = isTypeScripts && context.settings.erasable;
    const message = `Node cannot run ${what}.`;
    const isForBuild = construct === 'export-assignment' || aliases.some((one) => one.start === start);
    if (isForBuild && context.target.isForNode && context.target.changes === 'modules' && context.target.isAlsoCommonJs)
      context.add(
        unconvertedFinding(context, 'node-syntax', start, {
          message,
          note: 'No other form means the same to the CommonJS build.',
          fixes: byHand,
        }),
      );
    else if (context.target.isForNode || isTypeScripts)
      context.report('node-syntax', start, {
        message,
        note: isTried ? 'The codemod found no rewrite that keeps its exact meaning.' : undefined,
        fixes: isTypeScripts ? [...byHand, isForBuild ? RERUN.native : RERUN.erasable] : byHand,
      });
  }
  if (!context.target.isForNode) return;
  for (const { name, start, isType } of kept.flatMap(({ kind, bindings }) =>
    kind === 'export-list' ? bindings : [],
  )) {
    const meanings = context.lookup.exportsOf(file)?.table.locals.get(name);
    if (!isType && meanings?.every((meaning) => meaning.kind === 'value' && meaning.isAmbient))
      context.report('node-syntax', start, {
        message: 'Node cannot export a name that is only declared.',
        fixes: ['export a constant that holds its value'],
      });
  }
  if (facts.jsx) context.report('node-jsx', facts.jsx.start, { message: 'Node cannot run JSX.', fixes: KEEP_COMPILER });
  else if (hasJsxExtension(file))
    context.report('node-jsx', undefined, {
      message: 'Node cannot load a .tsx or .jsx file, even one without JSX.',
      fixes: ['rename it to .ts or .js'],
    });
}
