/** The commands of a script that can run without the rest of it, as `next build` can in `prisma migrate deploy && next build`. */

import { stagesOf } from '../../settings-files/shell.ts';
import type { Command, Script } from '../commands/command.ts';
import { programNamed } from '../commands/programs.ts';
import type { CommandReader } from '../commands/reader.ts';
import { programName } from '../commands/words.ts';
import type { SideEffects } from './side-effects.ts';

/** These change the folder or the variables of the stages that follow. */
const SETS_CONTEXT = /^(cd|pushd|popd|export|set|unset|source|\.)\s|^(\w+=\S*\s*)+$/;

export function onlyHandlesFiles({ program }: Command): boolean {
  const { takes, compilesNothing } = programNamed(programName(program?.text ?? ':'));
  return Boolean(compilesNothing) && takes !== 'tasks' && !/lint|biome|prettier|fmt|xo|check/.test(program?.text ?? '');
}

/** Stages that call other scripts are not among them, since those scripts are checks of their own. */
export function harmlessStagesOf(script: Script, effects: SideEffects, reader: CommandReader): Script[] {
  const harmless: Script[] = [];
  const context: string[] = [];
  for (const stage of stagesOf(script.line.text) ?? []) {
    const part = effects.lineAsScript([...context, stage].join(' && '), script);
    // Only a package manager sets the variables that start with npm_.
    const isLeftOut = effects.of(part) !== undefined || /\$\{?npm_/.test(stage);
    const { commands, calls } = reader.read(effects.lineAsScript(stage, script));
    if (SETS_CONTEXT.test(stage)) {
      if (isLeftOut) break;
      context.push(stage);
    } else if (!isLeftOut && calls.length === 0 && !commands.every(onlyHandlesFiles)) {
      // A stage that only moves or deletes files proves nothing, and may rely on an upload that is left out.
      harmless.push(part);
    }
  }
  return harmless;
}
