/** The steps about what a package publishes, now that its declarations name `.ts` files. */

import path from 'node:path';
import type { NextStep } from '../contract/report.ts';
import { isPublished, stringField } from '../project/manifests.ts';
import { forUser } from '../project/package-manager.ts';
import { isTypeScript } from '../text/extensions.ts';
import { count, listed } from '../text/words.ts';
import type { Outcome } from './outcome.ts';

const MOST_NAMED = 3;

export function outputSteps({ project, lookup, plans, settings }: Outcome): NextStep[] {
  const corrected = plans.filter(({ edits }) =>
    edits.some(({ kind, text }) => kind === 'specifier' && isTypeScript(text)),
  );
  const configs = [...new Set(corrected.flatMap((plan) => lookup.programs.configsReading(plan.path)))];
  const packages = configs
    .filter(({ options }) => !options.rewriteRelativeImportExtensions)
    .flatMap((config) => lookup.emitLimits.typedPackageOf(config) ?? [])
    .filter((manifest) => isPublished(manifest) && !lookup.roles.isSample(manifest));
  const names = [...new Set(packages.map((manifest) => stringField(manifest, 'name') ?? ''))];
  const who = names.length > MOST_NAMED ? count(names.length, 'package') : listed(names);
  const steps: NextStep[] = [];
  if (names.length > 0)
    steps.push({
      text: `Tell the users of ${who} that they need TypeScript 5.0 or later, since the declarations name .ts files after this change.`,
    });
  if (settings.dryRun || settings.check) return steps;

  const uses = configs.flatMap((config) => lookup.programs.toolchainOf(config.path).usesOf(config));
  const [first, ...others] = uses.filter(({ onlyReads }) => onlyReads?.updatesReports);
  if (!first?.onlyReads?.updatesReports) return steps;
  const text = `Build, and regenerate the API reports that ${first.name} keeps in the repository.`;
  const isHere = others.length === 0 && path.dirname(first.file) === project.cwd;
  return [
    ...steps,
    isHere ? { text, command: forUser(project, first.onlyReads.updatesReports, project.cwd) } : { text },
  ];
}
