/**
 * swc's command, and its option that rewrites extensions.
 * https://swc.rs/docs/configuration/compilation
 */

import type { Command } from './commands/command.ts';
import { copying, followsType, rewriting } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { ToolSettings } from './core/tool-settings.ts';
import type { ToolUse } from './core/use.ts';

const OPTION = 'rewriteRelativeImportExtensions';

/** Whether swc turns `./a.ts` into `./a.js`. `own` are the settings of a tool that runs it. */
export function swcRewrites(setup: PackageSetup, own?: ToolSettings, call?: Command): boolean {
  const found = setup.settings(/^\.swcrc$/, call ? [call] : []);
  const all =
    found.length > 0
      ? found.slice(-1)
      : setup
          .namedAbove(/^\.swcrc$/)
          .slice(0, 1)
          .map((file) => setup.read(file));
  return (
    [own, ...all].some((settings) => settings?.isOn(OPTION)) || Boolean(call?.words.includes(`jsc.${OPTION}=true`))
  );
}

export function swcUse(setup: PackageSetup, name: string, inputs: string[], call?: Command): ToolUse {
  return swcRewrites(setup, undefined, call)
    ? rewriting(name, setup.manifest.path, inputs, ['static', 'dynamic'])
    : copying(name, setup.manifest.path, inputs, `set "jsc": { "${OPTION}": true } in .swcrc, with swc 1.15 or later`);
}

export const swc: Tool = {
  programs: /^swc$/,
  needsCommonJs: (setup) => (setup.calls(/^swc$/).length > 0 ? followsType('swc') : undefined),
  usesIn: (setup) => setup.calls(/^swc$/).map((call) => swcUse(setup, 'swc', setup.inputsOf(call), call)),
  outputsIn: (setup) => setup.outputsOf(setup.calls(/^swc$/), ['--out-dir', '-d'], []),
};
