/** The steps after a run that did not verify itself: format the edits, and run the project's checks. */

import path from 'node:path';
import type { NextStep } from '../contract/report.ts';
import { forUser } from '../project/package-manager.ts';
import { relative } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { quoted } from '../text/quoting.ts';
import { listed } from '../text/words.ts';
import type { Check } from '../tools/verification/checks.ts';
import { formattersOf } from '../tools/verification/formatters.ts';
import type { Outcome } from './outcome.ts';
import { managerIn } from './package-commands.ts';

/** More paths or commands than this make a line that nobody wants to paste. */
const MOST_NAMED = 8;

/** The arguments that name some changed files. If they are many, git lists them, in a shell that can do that. */
function argumentsFor({ git, cwd }: Project, files: readonly string[]): string | undefined {
  const names = files.map((file) => relative(cwd, file));
  if (names.length <= MOST_NAMED)
    return names.map((name) => quoted(name.startsWith('-') ? `./${name}` : name)).join(' ');
  if (process.platform === 'win32' || !git.rootOf(cwd) || names.some((name) => /\s/.test(name))) return undefined;
  const patterns = [...new Set(names.map((name) => `'*${path.extname(name)}'`))].sort();
  return `$(git diff --name-only --relative --diff-filter=d -- ${patterns.join(' ')})`;
}

function formattingStep({ project, lookup, settings }: Outcome, changed: readonly string[]): NextStep[] {
  const [first] = changed;
  if (settings.formatWith !== undefined || first === undefined) return [];
  const uses = formattersOf(project, lookup.programs.toolchainOf(first), changed);
  // A linter's fixes may reach far beyond the edits, so only --verify auto, which asks first, runs those.
  const formatters = uses.filter(({ formatter }) => !formatter.isLinter);
  if (formatters.length === 0) return [];
  const names = [...new Set(formatters.map(({ formatter }) => formatter.name))];
  const text = `Format the changed files with ${listed(names)}, since a line may now be too long.`;
  const commands = formatters.map(({ write, cwd, files }) => {
    const named = cwd === project.cwd ? argumentsFor(project, files) : undefined;
    return named && `${forUser(project, write, cwd)} ${named}`;
  });
  return [commands.every(Boolean) ? { text, command: commands.join(' && ') } : { text }];
}

function commandOf(project: Project, { command, cwd, script }: Check): string | undefined {
  // A stage of a script may be several commands, of which a package runner would start only the first.
  if (script?.name === '' && /[&|=]/.test(command)) return undefined;
  if (cwd === project.cwd) return forUser(project, command, cwd);
  return script?.name ? managerIn(project, cwd, ['run', quoted(script.name)]) : undefined;
}

export function checkingSteps(outcome: Outcome, changed: readonly string[]): NextStep[] {
  const { project, lookup } = outcome;
  const commands = lookup.checksFor(changed).flatMap((check) => commandOf(project, check) ?? []);
  const checking =
    commands.length > MOST_NAMED
      ? { text: 'Check the result with the scripts of the changed workspaces.' }
      : { text: 'Check the result.', command: commands.join(' && ') };
  return [...formattingStep(outcome, changed), ...(commands.length > 0 ? [checking] : [])];
}
