/** npm, pnpm, Yarn and Bun, where they start a program of a package or another script. */

import { readText } from '../project/read.ts';
import { scriptLines, type Token } from '../settings-files/command-lines.ts';
import { programName } from './core/commands.ts';
import type { Reading } from './core/reading.ts';
import type { Tool } from './core/tool.ts';

const VERB = /^(exec|x|dlx|run|run-script)$/;
/** They say where the program comes from or how much is printed, and mean nothing once that is `node`. */
const IDLE = /^(--|-[yqsTB]|--(yes|no|no-install|quiet|silent|top-level|binaries-only|prefer-offline|offline))$/;

/** The first word of a package runner that stands directly before a program. Under it, `node` would mean a package. */
export function runnerBefore(words: readonly Token[], index: number): Token | undefined {
  const runner = words.slice(0, index).findLast(({ text }) => !VERB.test(text) && !IDLE.test(text));
  return runner && /^(npx|bunx|pnpx|npm|pnpm|yarn)$/.test(runner.text) ? runner : undefined;
}

function read(reading: Reading, program: Token, args: Token[]): void {
  const manager = programName(program.text);
  const { manifest, folder } = reading.around.setup;
  const index = args.findIndex(({ text }) => !VERB.test(text) && !IDLE.test(text));
  const [own, [name, ...extra]] = index < 0 ? [args, []] : [args.slice(0, index), args.slice(index)];
  if (!name) return;
  const runsProgram = manager.endsWith('x') || own.some(({ text }) => /^(exec|x|dlx)$/.test(text));
  const script = runsProgram ? undefined : scriptLines(manifest.path, readText(manifest.path)).get(name.text);
  if (script) {
    // A script is a command of its own. It counts here only if this call adds something to it.
    const added = extra.filter(({ text }, i) => text !== '--' || i > 0);
    if (reading.doubt || added.length > 0) reading.runLine(script, added, { cwd: folder });
    reading.keep(`the codemod cannot tell which commands get the loader from the script "${name.text}"`);
  } else if (name.text.startsWith('-') || /^workspaces?$/.test(name.text)) {
    reading.keep(`the codemod cannot tell what ${manager} ${name.text} does to the command`);
    const start = extra.findIndex(({ text }) => reading.loaderOf(text));
    if (start >= 0) reading.run(extra.slice(start));
  } else if (manager === 'npm' && !runsProgram) reading.keep('the codemod cannot tell what npm does with the loader');
  else if (/^(add|remove|install|uninstall|up|update|upgrade|why)$/.test(name.text) && !runsProgram) return;
  else {
    const hasFlags = extra.some(({ text }) => text.startsWith('-')) && !own.some(({ text }) => text === '--');
    if (manager === 'npm' && hasFlags) reading.keep('npm exec takes the flags of the command for its own');
    reading.run([name, ...extra], program);
  }
}

export const packageManagers: Tool = {
  runners: [{ programs: /^(npx|bunx|pnpx|npm|pnpm|yarn|run)$/, read }],
};
