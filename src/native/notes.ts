/** What one file, planned for a way, shows about it. It runs after the rules, and so sees what is left. */

import type { FindingCode } from '../contract/report.ts';
import type { Context } from '../planning/context.ts';
import {
  compiledToRequire,
  compilerAfter,
  declaredFormat,
  isCommonJsScript,
  wasModule,
} from '../planning/module-format.ts';
import type { Blocker, Way } from '../planning/way.ts';
import { readsMappings } from '../project/compiler.ts';
import { splitBare } from '../project/packages.ts';
import { changesAsModule, OVERTAKEN } from '../rewrites/commonjs/changes.ts';
import { globalMentions } from '../rewrites/commonjs/forms.ts';
import { isUnreachable } from '../rewrites/core/reach.ts';
import { losesAssignment, mismatchesOf, valueMentions } from '../rewrites/interop/mismatches.ts';
import { NOT_TYPESCRIPT } from '../rules/node/syntax.ts';
import { startOf } from '../syntax/nodes.ts';
import { COMMONJS_GLOBALS } from '../syntax/read-facts.ts';
import { formatOfExtension, isTypeScript } from '../text/extensions.ts';
import { at } from './blockers.ts';
import { moveEarlyCode } from './mends/early-code.ts';

/** Findings that leave code which worked as CommonJS, and would not as an ES module. */
const FATAL: readonly FindingCode[] = [
  'ambiguous',
  'platform-variants',
  'declaration-only',
  'build-relative',
  'node-alias',
  'node-json',
  'node-interop',
];

const INSTEAD: Record<string, string> = {
  'require.main': 'Take the path of the main script from process.argv[1]',
  'require.cache': 'Export a function that reads afresh',
};

function ofFindings(context: Context): Blocker[] {
  const { file, plan, references } = context;
  const declared = new Set(
    context.isForNode
      ? mismatchesOf(context).flatMap(({ kind, binding }) => (kind === 'declared' ? (binding?.start ?? []) : []))
      : [],
  );
  const held = references.find(({ isHeld }) => isHeld);
  return [
    ...(held ? [at(file, `'${held.site.text}' is held back. See the finding for that`, held.site.start - 1)] : []),
    ...plan.findings
      .filter(
        ({ code, offset, specifier }) => FATAL.includes(code) && specifier !== undefined && !declared.has(offset ?? 0),
      )
      .map(({ offset, code, message }) =>
        at(file, `of this (${code}): ${message.replace(/(,? or run with --native)?\.$/, '')}`, offset),
      ),
  ];
}

function ofCommonJs(context: Context, { kind }: Way): Blocker[] {
  const { file, facts, tree, marks } = context;
  const remedy =
    kind === 'whole'
      ? 'Use import and export there, or make the file .cts or .cjs'
      : `A CommonJS build has no import.meta, so do without both${context.settings.build ? ', or leave --build out' : ''}`;
  const globals = facts.mentionsCommonJs
    ? globalMentions(tree(), ...COMMONJS_GLOBALS).filter((mention) => !isUnreachable(tree(), mention))
    : [];
  const caches =
    kind === 'whole' && /require\s*\.\s*cache/.test(context.source.text)
      ? tree().mentions.filter(({ name, members }) => name === 'require' && members[0] === 'cache')
      : [];
  const assignment = facts.constructs.find(({ construct }) => construct === 'export-assignment');
  const meta =
    kind === 'sources' &&
    (!context.place.config || compiledToRequire(context.place.config)) &&
    context.source.text.includes('import.meta')
      ? tree().all('MetaProperty')
      : [];
  const required =
    kind === 'sources' &&
    facts.statements.find((one) => one.kind === 'import-equals' && one.isTopLevel && !marks.get(one)?.isTypeOnly);
  return [
    ...[...globals, ...caches].map(({ start, name, members }) => {
      const what = [name, ...members.slice(0, 1)].join('.');
      return at(file, `an ES module has no ${what}. ${INSTEAD[what] ?? remedy}`, start);
    }),
    ...meta
      .filter((node) => node.meta.name === 'import')
      .map((node) => at(file, 'a CommonJS build has no import.meta. Do without it', startOf(node))),
    ...(assignment ? [at(file, 'an ES module has no "export =". Write "export default"', assignment.start)] : []),
    ...(required
      ? [
          at(
            file,
            'no import gives what this require gave, in both formats. Import its members by name',
            required.start,
          ),
        ]
      : []),
  ];
}

/** A member of an ES module cannot be replaced from outside. */
function ofStubs(context: Context): Blocker[] {
  return context.references.flatMap(({ site: { statement }, resolution, isErased }) => {
    const binding = statement?.kind === 'import' && statement.bindings.find(({ form }) => form === 'namespace');
    if (!binding || isErased || resolution.kind !== 'file' || !isTypeScript(resolution.path)) return [];
    // Most files only read members, which a search of the text shows without a tree.
    if (
      !new RegExp(
        `[(>]\\s*${binding.alias.replaceAll('$', '\\$')}\\s*[,)]|${binding.alias.replaceAll('$', '\\$')}( as |\\.\\w+\\s*=[^=>])`,
      ).test(context.source.text)
    )
      return [];
    return valueMentions(context, binding)
      .filter(
        ({ role, members }) =>
          (role === 'stubbed' && members.length === 0) || (role === 'assigned' && members.length === 1),
      )
      .map(({ start }) =>
        at(
          context.file,
          `this replaces a member of ${binding.alias}, which an ES module does not allow. Pass the fake in as an argument`,
          start,
        ),
      );
  });
}

/** The types that tsc would no longer find, and the imports that it would compile differently. */
function ofCompiler(context: Context): Blocker[] {
  const { lookup, place, references, settled, file } = context;
  if (!isTypeScript(file) || !place.config) return [];
  const [before, after] = [place.config.compiler(), compilerAfter(context, place.config)];
  return references.flatMap(({ site, text, resolution }) => {
    const here = (cause: string): Blocker => at(file, cause, site.start - 1);
    if (
      site.kind === 'dynamic' &&
      before.module.startsWith('node') &&
      after.module === 'commonjs' &&
      resolution.kind === 'external'
    )
      return here('a CommonJS build would turn this import() into require(). Pass --build esm');
    if (resolution.kind === 'external' && site.kind !== 'require' && readsMappings(before) !== readsMappings(after)) {
      const { name, subpath } = splitBare(text);
      const { exports, types, typings, main, typesVersions } =
        lookup.packages.find(name, place.folder)?.manifest?.fields ?? {};
      if (
        !readsMappings(after) &&
        (text.startsWith('#') || (exports && !typesVersions && (subpath || !(types ?? typings ?? main))))
      )
        return here(
          `under "module": "commonjs", TypeScript ${after.version} finds no types for '${text}'. Upgrade it to 6.0, or pass --build esm`,
        );
    }
    if (resolution.kind !== 'file' || !losesAssignment(context, resolution.path)) return [];
    const isNamed =
      site.statement?.bindings.some(({ form, name }) => form === 'named' && name !== 'default') &&
      !settled.has(site.text);
    return isNamed || site.needsOption
      ? here(`the types of '${text}' hang on its "export =". Export them by name there`)
      : [];
  });
}

export function noteForWay(context: Context): void {
  const { lookup, manifest, file, facts, marks, plan, source } = context;
  plan.isErasable =
    facts.ignored.length === 0 &&
    facts.constructs.every(({ construct }) => NOT_TYPESCRIPT.includes(construct)) &&
    [...marks.keys()].every((one) => one?.kind !== 'import-equals');
  const way = lookup.wayOf(manifest);
  if (!way || facts.component) return;
  const isChanged =
    declaredFormat(context) === 'module' &&
    !formatOfExtension(file) &&
    !wasModule(context) &&
    !isCommonJsScript(file, facts) &&
    (facts.isModule || isTypeScript(file));
  const isLoaded = context.isForNode && isChanged && (plan.isJudged || way.movesJest);
  const declarations =
    isTypeScript(file) && !facts.isModule ? [...(lookup.exportsOf(file)?.table.locals.values() ?? [])].flat() : [];
  const mock = facts.sites.find(
    ({ kind, start }) =>
      kind === 'mock' &&
      /jest\s*\.\s*(mock|doMock|require\w+)\b[^'"]*.$/.test(source.text.slice(Math.max(0, start - 60), start)),
  );
  plan.notes = {
    blockers: [
      ...(isLoaded || (isChanged && way.kind === 'whole' && !context.isForNode) ? ofFindings(context) : []),
      ...(isLoaded ? ofCommonJs(context, way) : []),
      ...(isChanged && way.kind === 'whole' && (isLoaded || !lookup.roles.isRunnersTest(file)) ? ofStubs(context) : []),
      ...(formatOfExtension(file) ? [] : ofCompiler(context)),
    ],
    isModuleOnly:
      isChanged && (source.text.includes('import.meta') || plan.edits.some(({ kind }) => kind === 'attribute')),
    mock:
      mock &&
      at(
        file,
        "Jest's ES module mode, which import.meta takes, does not hoist this mock. Use jest.unstable_mockModule",
        mock.start - 1,
      ),
    changesInterop: context.settled.size > 0,
    hasGlobalTypes: declarations.some((meaning) => meaning.kind !== 'value' || meaning.isAmbient),
  };
  if (!isLoaded || !plan.isJudged) return;
  const changes = changesAsModule(context).filter(({ cause }) => cause !== OVERTAKEN || !moveEarlyCode(context));
  plan.notes.blockers.push(...changes.map(({ offset, cause }) => at(file, cause, offset)));
}
