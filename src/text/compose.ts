/** Combines rounds of edits, so that they refer to the original text however often it was rewritten. */
import { applyEdits, byPosition, type Span, type Splice, shifted } from './splices.ts';

const growthOf = ({ start, end, text }: Splice): number => text.length - (end - start);

/** Where an offset of the edited text was before. One in new text is at the start of its splice. */
export function offsetBefore(splices: readonly Splice[], offset: number): number {
  let growth = 0;
  for (const splice of splices) {
    if (offset < splice.start + growth) break;
    if (offset < splice.start + growth + splice.text.length) return splice.start;
    growth += growthOf(splice);
  }
  return offset - growth;
}

/**
 * The splices that do what `first` and then `second` do, where `first` gave the text `middle`. Those that touch become
 * one, with the other properties of a splice of `first`.
 */
export function compose<T extends Splice>(first: readonly T[], middle: string, second: readonly T[]): T[] {
  let growth = 0;
  const placed = first.map((splice) => {
    const start = splice.start + growth;
    growth += growthOf(splice);
    return { start, end: start + splice.text.length, splice, isFirst: true };
  });
  const all = [
    ...placed,
    ...second.map((splice) => ({ start: splice.start, end: splice.end, splice, isFirst: false })),
  ];
  const clusters: (Span & { earlier: T[]; later: T[] })[] = [];
  for (const { start, end, splice, isFirst } of all.sort(byPosition)) {
    let cluster = clusters.at(-1);
    if (!cluster || start > cluster.end) {
      cluster = { start, end, earlier: [], later: [] };
      clusters.push(cluster);
    }
    cluster.end = Math.max(cluster.end, end);
    (isFirst ? cluster.earlier : cluster.later).push(splice);
  }
  growth = 0;
  return clusters.map(({ start, end, earlier, later }) => {
    const from = start - growth;
    for (const splice of earlier) growth += growthOf(splice);
    const text = applyEdits(middle.slice(start, end), shifted(later, -start));
    return { ...((earlier[0] ?? later[0]) as T), start: from, end: end - growth, text };
  });
}
