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
export const MOST_NAMED = 8;

/** The arguments that name some changed files. If they are many, git lists them, in a shell that can do that. */
function argumentsFor({ git }: Project, cwd: string, files: readonly string[]): string {
  const names = files.map((file) => relative(cwd, file));
  const canAskGit = process.platform !== 'win32' && git.rootOf(cwd) && !names.some((name) => /\s/.test(name));
  if (names.length <= MOST_NAMED || !canAskGit)
    return names.map((name) => quoted(name.startsWith('-') ? `./${name}` : name)).join(' ');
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
    const command = `${forUser(project, write, cwd)} ${argumentsFor(project, cwd, files)}`;
    const [there, back] = [relative(project.cwd, cwd), relative(cwd, project.cwd)].map(quoted);
    return cwd === project.cwd ? command : `cd ${there} && ${command} && cd ${back}`;
  });
  return [{ text, command: commands.join(' && ') }];
}

function commandOf(project: Project, { command, cwd, script }: Check): string | undefined {
  // A stage of a script may be several commands, of which a package runner would start only the first.
  if (script?.name === '' && /[&|=]/.test(command)) return undefined;
  if (cwd === project.cwd) return forUser(project, command, cwd);
  return script?.name ? managerIn(project, cwd, ['run', quoted(script.name)]) : undefined;
}

export function checkCommands({ project, lookup }: Outcome, changed: readonly string[]): string[] {
  return lookup.checksFor(changed).flatMap((check) => commandOf(project, check) ?? []);
}

export function checkingSteps(outcome: Outcome, changed: readonly string[]): NextStep[] {
  const commands = checkCommands(outcome, changed);
  const checking =
    commands.length > MOST_NAMED
      ? { text: 'Check the result with the scripts of the changed workspaces.' }
      : { text: 'Check the result.', command: commands.join(' && ') };
  return [...formattingStep(outcome, changed), ...(commands.length > 0 ? [checking] : [])];
}
