import { readText } from '../project/read.ts';
import { switchOf } from './commands.ts';
import type { Tool } from './tool.ts';

/** tsup bundles unless it is told not to. */
export const tsup: Tool = (evidence) => {
  const calls = evidence.calls(/^tsup(-node)?$/);
  const settings = [
    JSON.stringify(evidence.manifest.fields.tsup),
    ...evidence.settingsFiles(/^tsup\.config\./, calls).map(readText),
  ];
  const copies = /\bbundle"?\s*:\s*false/.test(settings.join()) || calls.some((call) => switchOf(call, '--no-bundle'));
  return copies
    ? [
        {
          name: 'tsup',
          file: evidence.manifest.path,
          output: 'copied',
          inputs: [evidence.folder],
          remedy: 'Let it bundle',
        },
      ]
    : [];
};
