/** What a file that was CommonJS would lose as an ES module. */

import type { Blocker } from '../../base/blocker.ts';
import type { Fix } from '../../base/fixes.ts';
import type { Context } from '../../context/context.ts';
import { needsCompiler, wasModule } from '../../context/module-format.ts';
import { COMMONJS_GLOBALS } from '../../syntax/read-facts.ts';
import type { Mention } from '../../syntax/tree/mentions.ts';
import { formatOfExtension, isJavaScript, isTypeScript } from '../../text/extensions.ts';
import { overlapsAny } from '../../text/splices.ts';
import { isUnreachable } from '../core/reach.ts';
import { valueMentions } from '../interop/mismatches.ts';
import { globalMentions } from './forms.ts';
import { asksForMain } from './main-module.ts';

/** Its cause completes "Node runs this file as an ES module, …". */
export interface Loss extends Blocker {
  offset: number;
  /** The name of CommonJS that is missing, such as `module.exports`. */
  global?: string;
  /** The form that an ES module has for it. */
  instead?: string;
  /** It lies in code that nothing runs. */
  isIdle?: boolean;
}

const INSTEAD: Record<string, string> = {
  require: 'createRequire(import.meta.url)',
  __dirname: 'import.meta.dirname',
  __filename: 'import.meta.filename',
};

const BY_HAND: Record<string, string> = {
  require: 'use an import',
  'require.main': 'take the path of the main script from process.argv[1]',
  __dirname: 'pass the path in from outside',
  __filename: 'pass the path in from outside',
};

export function lossAt(offset: number, cause: string, fix: Fix): Loss {
  return { kind: 'node-error', offset, cause, fixes: [fix] };
}

export function lostGlobal(offset: number, name: string, member?: string): Loss {
  const what = name === 'module' || member === 'main' ? [name, member ?? []].flat().join('.') : name;
  return {
    ...lossAt(offset, `which has no ${what}`, BY_HAND[what] ?? 'use an export statement'),
    global: what,
    instead: INSTEAD[what],
  };
}

/** The names of CommonJS that a file mentions, if only behind `typeof`. */
export function lostGlobals({ facts, tree }: Context): Loss[] {
  const mentions = facts.mentionsCommonJs ? globalMentions(tree(), ...COMMONJS_GLOBALS) : [];
  // `require.main === module` is one loss, not two.
  const isSecond = ({ name, members, start }: Mention): boolean =>
    name === 'module' && members.length === 0 && asksForMain(tree(), start);
  return mentions
    .filter((mention) => !overlapsAny(mention, facts.ignored) && !isSecond(mention))
    .map((mention) => ({
      ...lostGlobal(mention.start, mention.name, mention.members[0]),
      isIdle: isUnreachable(tree(), mention),
    }));
}

/** A member of an ES module cannot be replaced from outside. */
function stubsIn(context: Context): Loss[] {
  return context.facts.statements.flatMap(({ kind, site, bindings, isType }) => {
    const binding = kind === 'import' && !isType && bindings.find(({ form }) => form === 'namespace');
    const target = binding && site && context.resolve(site);
    if (!binding || !target || target.kind !== 'file' || !isTypeScript(target.path)) return [];
    // Most files only read members, which a search of the text shows without a tree.
    const name = binding.alias.replaceAll('$', '\\$');
    if (!new RegExp(`[(>]\\s*${name}\\s*[,)]|${name}( as |\\.\\w+\\s*=[^=>])`).test(context.source.text)) return [];
    const cause = `in which the members of ${binding.alias} cannot be replaced`;
    return valueMentions(context, binding)
      .filter(
        ({ role, members }) =>
          (role === 'stubbed' && members.length === 0) || (role === 'assigned' && members.length === 1),
      )
      .map(({ start }) => lossAt(start, cause, 'pass the fake in as an argument'));
  });
}

/** What no rewrite can keep. */
export function lostForGood(context: Context): Loss[] {
  const { facts, source, tree } = context;
  const caches = /require\s*\.\s*cache/.test(source.text)
    ? tree()
        .mentions()
        .filter(({ name, members }) => name === 'require' && members[0] === 'cache')
    : [];
  return [
    ...[facts.topThis ?? []]
      .flat()
      .map((offset) => lossAt(offset, 'in which "this" at the top level is undefined', 'use the names of the exports')),
    ...caches.map(({ start }) =>
      lossAt(start, 'and require.cache cannot reload an ES module', 'export a function that reads the value again'),
    ),
    ...stubsIn(context),
  ];
}

/** Whether it matters to a file which format it runs in: Node loads it, or Jest does in its ES module mode. */
export function hasFormatChecked({ target, file, facts }: Context): boolean {
  if (!target.isForNode || (target.isRunnersTest && !target.switched?.movesTests)) return false;
  return !(target.isAlsoCommonJs && needsCompiler(file, facts));
}

/** Whether Node takes a file for an ES module because it has an import or export, and not by its name or `type`. */
export function isEsmBySyntax(context: Context): boolean {
  const { target, file } = context;
  return (
    hasFormatChecked(context) &&
    target.format !== 'module' &&
    context.moduleSyntax !== undefined &&
    !formatOfExtension(file)
  );
}

export function runsAsModule(context: Context): boolean {
  return (hasFormatChecked(context) && context.target.format === 'module') || isEsmBySyntax(context);
}

/** Whether a file was written for CommonJS. An old ES module, or a script for browsers, may ask whether `module` exists. */
export function wasCommonJs(context: Context): boolean {
  return !wasModule(context) && !(isJavaScript(context.file) && !context.facts.isModule);
}
