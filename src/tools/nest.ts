import { readText } from '../project/read.ts';
import { nested } from '../settings-files/set-keys.ts';
import { flagOf, switchOf } from './commands.ts';
import { swcReaders } from './swc.ts';
import { pathOptions, type Tool, type ToolUse } from './tool.ts';
import { EXTENSION_ALIAS, hasExtensionAlias } from './webpack.ts';

/** Nest's command builds with tsc, unless it is told to use swc or webpack. */
export const nest: Tool = (setup) =>
  setup.calls(/^nest$/).flatMap((call): ToolUse[] => {
    if (!/^(build|start)$/.test(call.words[0] ?? '')) return [];
    const [file = setup.manifest.path] = setup.named(/^\.?nest(-cli)?\.json$/);
    const text = readText(file);
    const paths = [flagOf(call, '--path', '-p') ?? [], pathOptions(text, 'tsConfigPath')].flat();
    const configs = (paths.length > 0 ? paths : ['tsconfig.build.json']).map(
      (given) => setup.config(call.cwd, given) ?? setup.config(call.cwd),
    );
    const builder = flagOf(call, '--builder', '-b') ?? /"(?:builder|type)"\s*:\s*"(swc|webpack)"/.exec(text)?.[1];
    const reader = { name: 'nest build', file, inputs: [] };
    if (builder === 'swc') return swcReaders(setup, 'nest build with swc', [setup.folder]);
    if (builder !== 'webpack' && !switchOf(call, '--webpack') && !/"webpack"\s*:\s*true/.test(text))
      return configs.map((config) => ({ ...reader, config, output: 'built', replacesAliases: true }));
    const [own = file] = setup.named(/^webpack\.config\./);
    const setting = {
      file: own,
      keys: nested(['resolve', 'extensionAlias'], EXTENSION_ALIAS),
      obstacle: 'Nest makes its webpack configuration',
    };
    return configs.map((config) => ({
      ...reader,
      config,
      output: 'loaded',
      needsEmit: true,
      setting: hasExtensionAlias(readText(own)) ? undefined : setting,
    }));
  });
