import { switchOf } from './commands.ts';
import type { Tool } from './tool.ts';

export const esbuild: Tool = (evidence) =>
  evidence.calls(/^esbuild$/).flatMap((call) => {
    // A substitution such as `$(find src)` parts a command from its flags.
    const isCut = call.words.at(-1) === '$';
    if (switchOf(call, '--bundle') || (isCut && evidence.commands.some((command) => switchOf(command, '--bundle'))))
      return [];
    return {
      name: 'esbuild',
      file: evidence.manifest.path,
      output: 'copied',
      inputs: evidence.inputsOf(call),
      remedy: 'Add --bundle',
    };
  });
