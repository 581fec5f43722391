/** Finds the corrections that a formatter or a generator has taken back, so that the report counts what is on the disk. */

import { RERUN } from '../base/fixes.ts';
import type { FilePlan, PlannedFinding } from '../context/file-plan.ts';
import { readText } from '../project/read.ts';
import { applyEdits } from '../text/splices.ts';
import { count } from '../text/words.ts';

/** Who changed a file after the run wrote it. */
export type Culprit = 'formatter' | 'check';

function timesQuoted(text: string, specifier: string): number {
  return text.split(specifier).filter((rest, i) => i > 0 && /^['"`]/.test(rest)).length;
}

/** The plan less the edits that its file no longer has. Nothing if it has them all. */
export function withoutTakenBack(plan: FilePlan, culprit: Culprit): FilePlan | undefined {
  const { source, edits, renamedTo } = plan;
  const now = readText(plan.path);
  if (!source || !plan.isChanged || renamedTo || plan.isNew || now === applyEdits(source.text, edits)) return undefined;
  const isOld = now === source.text;
  // A linter may merge two imports of one file, so one use of the new specifier is enough.
  const lost = edits.filter(
    ({ kind, start, end, text }) =>
      isOld ||
      (kind === 'specifier' &&
        timesQuoted(now, text) === 0 &&
        (culprit === 'check' || timesQuoted(now, source.text.slice(start, end)) > 0)),
  );
  const [first] = lost;
  if (!first) return undefined;
  const what = count(lost.length, 'edit');
  const finding: PlannedFinding =
    culprit === 'formatter'
      ? {
          code: 'edit-reverted',
          offset: first.start - Number(first.kind === 'specifier'),
          message: `A formatter or a linter's fix took back ${what} in this file.`,
          fixes: ['turn off the rule that shortens import paths, and run again'],
        }
      : {
          code: 'generated-file',
          message: `A check wrote this file again, which took back ${what}.`,
          fixes: ['have the generator write the new specifiers', 'pass --ignore for the file', RERUN.skipGenerated],
        };
  const specifiers = plan.counts.specifiers - lost.filter(({ kind }) => kind === 'specifier').length;
  return plan.with({
    edits: edits.filter((edit) => !lost.includes(edit)),
    counts: { ...plan.counts, specifiers },
    findings: [...plan.findings.filter(({ code }) => code !== 'generated-file'), finding],
  });
}
