import { readText } from '../project/read.ts';
import { pathOptions, type Tool, type ToolUse } from './tool.ts';

/** Rollup's TypeScript plugins follow `./a.js` to a.ts themselves, and override `noEmit`. */
export const rollup: Tool = (setup) =>
  setup.settingsFiles(/^rollup\.config([.-].+)?\.[cm]?[jt]s$/, setup.calls(/^rollup$/)).flatMap((file) => {
    const text = readText(file);
    if (!/@rollup\/plugin-typescript|rollup-plugin-(typescript2?|ts)\b/.test(text)) return [];
    const given = pathOptions(text, 'tsconfig').flatMap((name) => setup.config(setup.folder, name) ?? []);
    return (given.length > 0 ? given : [setup.config(setup.folder)]).map(
      (config): ToolUse => ({
        name: "Rollup's TypeScript plugin",
        file,
        config,
        output: 'loaded',
        inputs: [],
        needsEmit: true,
      }),
    );
  });
