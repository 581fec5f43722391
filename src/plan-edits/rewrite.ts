import { Context, type Environment } from '../context/context.ts';
import type { Edit, PlannedFinding } from '../context/file-plan.ts';
import type { FileTarget } from '../context/target.ts';
import { withImports } from '../imports/with-imports.ts';
import type { Rewrite } from '../rewrites/core/layout.ts';
import type { Proposal, Rewriter } from '../rewrites/core/rewriter.ts';
import { ADAPTERS, CONVERTERS, ERASERS } from '../rewrites/list.ts';
import { analyze } from '../syntax/analyze.ts';
import type { Facts } from '../syntax/facts.ts';
import { compose, offsetBefore } from '../text/compose.ts';
import type { Decoded } from '../text/encoding.ts';
import { applyEdits, byPosition, overlapsAny } from '../text/splices.ts';

/** A file's text after the rewriters, and the edits that lead there from the original. */
export interface Rewritten {
  source: Decoded;
  facts: Facts;
  edits: Edit[];
  settled: Set<string>;
  /** At offsets of the original. */
  warnings: PlannedFinding[];
}

/** Rewrites that nest more deeply than this stay, and are reported. */
const MOST_ROUNDS = 100;

/** The proposals that touch neither an earlier one nor what an ignore comment covers. */
function choose(proposals: (Proposal | Rewrite)[], { text }: Decoded, { ignored }: Facts): Proposal[] {
  const taken = new Uint8Array(text.length + 1);
  return proposals
    .map((one) => (Array.isArray(one) ? { rewrite: one } : one))
    .map((one) => ({
      ...one,
      rewrite: one.rewrite.filter((splice) => splice.text !== text.slice(splice.start, splice.end)),
    }))
    .filter(({ rewrite }) => {
      const isFree = rewrite.every(
        ({ start, end }) =>
          !taken.subarray(start, end + 1).includes(1) &&
          !overlapsAny({ start, end: Math.max(end, start + 1) }, ignored),
      );
      if (isFree) for (const { start, end } of rewrite) taken.fill(1, start, end + 1);
      return isFree && rewrite.length > 0;
    });
}

/** Nothing if the new text does not parse, in which case the code stays and is reported. */
function advance(file: string, state: Rewritten, proposals: Proposal[]): Rewritten | undefined {
  const splices = proposals
    .flatMap(({ rewrite }) => rewrite.map((splice): Edit => ({ ...splice, kind: 'syntax' })))
    .sort(byPosition);
  if (splices.some((splice, i) => splice.start < (splices[i - 1]?.end ?? 0))) return undefined;
  const text = applyEdits(state.source.text, splices);
  const analysis = analyze(file, text, true);
  if (analysis.kind !== 'read' || !analysis.facts) return undefined;
  const warnings = proposals.flatMap(({ warning }) =>
    warning ? { ...warning, offset: offsetBefore(state.edits, warning.offset ?? 0) } : [],
  );
  return {
    source: { ...state.source, text },
    facts: analysis.facts,
    edits: compose(state.edits, state.source.text, splices),
    settled: new Set([...state.settled, ...proposals.flatMap(({ settles = [] }) => settles)]),
    warnings: [...state.warnings, ...warnings],
  };
}

/** The rewriters that a target calls for. */
function rewritersFor({ changes }: FileTarget): readonly Rewriter[] {
  if (changes === 'enum-uses') return ADAPTERS;
  if (changes === 'syntax') return ERASERS;
  return changes === 'modules' ? [...ERASERS, ...CONVERTERS] : [];
}

/** Runs each rewriter until it has nothing left to do. */
export function rewriteFile(environment: Environment, file: string, source: Decoded, facts: Facts): Rewritten {
  let state: Rewritten = { source, facts, edits: [], settled: new Set(), warnings: [] };
  const rewriters = rewritersFor(environment.targetOf(file));
  if (rewriters.length === 0) return state;
  let context = new Context(environment, file, state);
  for (const rewriter of rewriters) {
    const needsImports = CONVERTERS.includes(rewriter);
    if (rewriter === CONVERTERS[0]) context = withImports(context);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const offered = rewriter(context);
      const proposals = offered.length > 0 ? choose(offered, state.source, state.facts) : [];
      let next = proposals.length > 0 ? advance(file, state, proposals) : undefined;
      for (const one of next || proposals.length < 2 ? [] : proposals) next ??= advance(file, state, [one]);
      if (!next) break;
      state = next;
      context = new Context(environment, file, state);
      if (needsImports) context = withImports(context);
    }
  }
  return state;
}
