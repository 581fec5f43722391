/** Code before a later import moves to a module of its own, which is imported in its place, and so still runs first. */

import { isBuiltin } from 'node:module';
import path from 'node:path';
import type * as t from '@babel/types';
import type { Context } from '../../context/context.ts';
import { type Edit, FilePlan } from '../../context/file-plan.ts';
import type { Additions } from '../../context/rule.ts';
import { settingsForNewImport } from '../../imports/readers/satisfy.ts';
import { isInstantiated, startOf } from '../../syntax/nodes.ts';
import type { Mention } from '../../syntax/tree/mentions.ts';
import { readTree, Tree } from '../../syntax/tree/tree.ts';
import { compose } from '../../text/compose.ts';
import { extensionOf, withoutExtension } from '../../text/extensions.ts';
import type { Splice } from '../../text/splices.ts';
import { applyEdits, byPosition, overlapsAny, shifted } from '../../text/splices.ts';
import { beforeComments, codeEnd, linesAround, styleOf } from '../core/layout.ts';
import { declaredNames, printConstant } from '../core/names.ts';
import { hasIsolatedDeclarations } from '../core/rewriter.ts';
import { lostForGood, lostGlobals, runsAsModule, wasCommonJs } from './changes.ts';
import { isActive, overtakenCode } from './order.ts';

interface Move {
  splices: Splice[];
  text: string;
}

/** The file's edits with the move among them, the new modules, and the settings that importing those needs. */
interface MovedCode {
  edits: Edit[];
  createdFiles: FilePlan[];
  settings: Additions;
}

function isLoading(node: t.Node): boolean {
  return 'source' in node && Boolean(node.source);
}

/**
 * The first group of statements with side effects, and the declarations that they need. Nothing if those cannot move
 * too.
 */
function groupOf(tree: Tree, lastImport: number): t.Node[] | undefined {
  const { body } = tree.program;
  const first = body.findIndex((node) => startOf(node) < lastImport && isActive(node));
  const end = body.findIndex((node, i) => i > first && isLoading(node));
  const group = new Set<t.Node>(body.slice(first, end).filter(isActive));
  for (const statement of group) {
    if (statement.type.startsWith('Export')) return undefined;
    for (const { name, declaration, scope } of tree.mentionsWithin(statement)) {
      if (declaration && declaration !== tree.scopeOf(statement)?.own(name) && scope !== tree.scopeOf(statement))
        continue;
      for (const declarer of body.filter((node) => declaredNames(node).includes(name))) {
        if (body.indexOf(declarer) >= end) return undefined;
        if (declarer.type !== 'ImportDeclaration') group.add(declarer);
      }
    }
  }
  return [...group].sort((a, b) => startOf(a) - startOf(b));
}

function importOf(tree: Tree, node: t.ImportDeclaration, wanted: t.ImportDeclaration['specifiers']): string {
  const named = wanted.filter(({ type }) => type === 'ImportSpecifier').map((item) => tree.slice(item));
  const others = wanted.filter(({ type }) => type !== 'ImportSpecifier').map((item) => tree.slice(item));
  const clause = [...others, ...(named.length > 0 ? [`{ ${named.join(', ')} }`] : [])].join(', ');
  const head = clause && `${node.importKind === 'type' ? 'type ' : ''}${clause} from `;
  return `import ${head}${tree.text.slice(startOf(node.source), codeEnd(tree, node))}`;
}

function moveGroup(tree: Tree, group: t.Node[], specifier: string, canExport: boolean): Move | undefined {
  const { quote, semicolon, eol } = styleOf(tree);
  const spans = group.map((node) =>
    linesAround(tree, node, Math.max(beforeComments(tree, node), tree.program.body[0] === node ? startOf(node) : 0)),
  );
  const code = spans.map(({ start, end }) => tree.text.slice(start, end).trimEnd()).join(eol);
  const isInside = (mention: Mention): boolean => overlapsAny(mention, spans);
  const stays = (name: string): Mention[] =>
    tree.mentions().filter((mention) => mention.name === name && !isInside(mention));
  const shared = group.flatMap((node) =>
    declaredNames(node)
      .filter((name) => stays(name).length > 0)
      .map((name) => (isInstantiated(node) ? name : `type ${name}`)),
  );
  const isAssigned = shared.some((name) =>
    stays(name).some(({ role, members }) => role === 'assigned' && members.length === 0),
  );
  if (
    isAssigned ||
    (shared.length > 0 && !canExport) ||
    /import\.meta\.(filename|main)|\b__filename\b/.test(code) ||
    /import\.meta\.url/.test(code.replace(/(createRequire\w*|dirname\w*\(\w+)\(import\.meta\.url/g, ''))
  )
    return undefined;

  const last = group.at(-1) as t.Node;
  const imports: string[] = [];
  const splices: Splice[] = [];
  // An import that only the moved code used can go if nothing that stays would then load before it.
  let isNext = true;
  for (const node of tree.program.body.filter((one) => isLoading(one) && startOf(one) < startOf(last)).reverse()) {
    const items = node.type === 'ImportDeclaration' ? node.specifiers : [];
    const used = items.filter(({ local }) => tree.mentionsOf(local.name).some(isInside));
    const kept = items.filter((item) => !used.includes(item) || stays(item.local.name).length > 0);
    const isFree = node.type === 'ImportDeclaration' && (isBuiltin(node.source.value) || node.importKind === 'type');
    const isDropped: boolean = used.length > 0 && kept.length === 0 && (isFree || isNext);
    isNext &&= isFree || isDropped;
    if (node.type !== 'ImportDeclaration' || used.length === 0) continue;
    imports.unshift(importOf(tree, node, used));
    if (isDropped) splices.push({ ...linesAround(tree, node, startOf(node)), text: '' });
    else if (kept.length < items.length)
      splices.push({ start: startOf(node), end: codeEnd(tree, node), text: importOf(tree, node, kept) });
  }
  const names = shared.length > 0 ? `{ ${shared.join(', ')} }` : '';
  const line = `import ${names && `${names} from `}${printConstant(specifier, quote)}${semicolon}${eol}`;
  splices.push(...spans.map((span, i) => ({ ...span, text: i === spans.length - 1 ? line : '' })));
  const exports = names || imports.length === 0 ? `export ${names || '{}'}${semicolon}` : '';
  return {
    splices: splices.sort(byPosition),
    text: [imports.join(eol), code, exports].filter(Boolean).join(eol + eol) + eol,
  };
}

/** It works on the text as the rules leave it, so the new modules need nothing more. */
function moveCodeBefore(context: Context, planned: readonly Edit[], lastImport: number): MovedCode | undefined {
  const { file, source, lookup } = context;
  let edits = planned.toSorted(byPosition);
  const createdFiles: FilePlan[] = [];
  // The end of the text keeps its length, whatever moves before it.
  const tail = applyEdits(
    source.text.slice(lastImport),
    shifted(
      edits.filter(({ start }) => start >= lastImport),
      -lastImport,
    ),
  ).length;
  for (let count = 1; ; count++) {
    const text = applyEdits(source.text, edits);
    const tree = readTree(file, text);
    if (!(tree instanceof Tree) || count > 20 || tree.ignored.length > 0) return undefined;
    if (!tree.program.body.some((node) => startOf(node) < text.length - tail && isActive(node))) break;
    const own = `${withoutExtension(file)}.setup${count > 1 ? count : ''}${extensionOf(file)}`;
    const group = groupOf(tree, text.length - tail);
    // What the new module exports has no annotations.
    const move = group && moveGroup(tree, group, `./${path.basename(own)}`, !hasIsolatedDeclarations(lookup, file));
    if (!move) return undefined;
    if (lookup.files.kind(own)) continue;
    createdFiles.push(FilePlan.ofNewFile(own, move.text, source));
    edits = compose(
      edits,
      text,
      move.splices.map((splice): Edit => ({ ...splice, kind: 'syntax' })),
    );
  }
  const target = { kind: 'file', path: file, route: 'relative', spelling: undefined } as const;
  const site = { kind: 'static', text: './setup', start: lastImport, end: lastImport } as const;
  const reference = { site, text: `./setup${extensionOf(file)}`, resolution: target, isErased: false };
  const settings = settingsForNewImport(context, reference);
  return settings && { edits, createdFiles, settings };
}

/** Nothing is moved in a file that will not run anyway. */
export function moveEarlyCode(context: Context, edits: readonly Edit[]): MovedCode | undefined {
  const { target, references } = context;
  if (target.changes !== 'modules' || !target.becomesModule || target.isRunnersTest) return undefined;
  if (references.some(({ isHeld }) => isHeld) || !runsAsModule(context) || !wasCommonJs(context)) return undefined;
  const overtaken = overtakenCode(context);
  if (!overtaken || [...lostGlobals(context), ...lostForGood(context)].some(({ isIdle }) => !isIdle)) return undefined;
  return moveCodeBefore(context, edits, overtaken.lastImport);
}
