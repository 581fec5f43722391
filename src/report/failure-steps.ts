/** What to do after a command has failed on the edits. */

import type { MigrateOptions } from '../contract/options.ts';
import { AUTO } from '../contract/options.ts';
import type { NextStep } from '../contract/report.ts';
import { commandLineOf } from './command-line.ts';
import type { Outcome } from './outcome.ts';

export function afterFailure({ plans, settings, ending }: Outcome): NextStep[] {
  const { given, verify, keepPassing, keepBroken, unsafe, formatWith, erasable, scripts } = settings;
  const offer = (isOpen: boolean, text: string, changes: MigrateOptions): NextStep[] =>
    isOpen ? [{ text, command: commandLineOf({ ...given, keepPassing: false, ...changes }) }] : [];
  if (keepBroken) return [{ text: 'The edits are in place. Fix what the check reports, and run your checks again.' }];

  const findings = plans.flatMap((plan) => plan.findings);
  const isRestored = !findings.some(
    ({ code, message }) => code === 'verify-failed' && message.includes('not every file'),
  );
  const state = isRestored ? 'Nothing was changed.' : 'Restore the files named above.';
  const first =
    ending === 'undone'
      ? [{ text: `${state} Build again, since the output that your commands wrote may be stale.` }]
      : [];
  // A longer line often fails a check of the formatting.
  const isFormatting = findings.some(({ output = '' }) => /\b(prettier|biome|oxfmt|dprint|--fix)\b/i.test(output));
  const isDivisible = !erasable && !scripts;
  return [
    ...first,
    ...offer(isFormatting && !formatWith, 'If only the formatting is at fault, have your formatter tidy the edits.', {
      formatWith: AUTO,
    }),
    ...offer(
      verify.length > 0 && !keepPassing && isDivisible,
      'Keep the edits that pass, and undo only those that do not.',
      { keepPassing: true },
    ),
    ...offer(keepPassing && unsafe, 'Make the safe edits in the files that were undone.', {
      unsafe: false,
      keepPassing,
    }),
    ...offer(verify.length > 0, 'To finish by hand, make the edits although the check fails.', { keepBroken: true }),
  ];
}
