import { readText } from '../project/read.ts';
import { pathOptions, type Reader, type Tool } from './tool.ts';

/** Rollup's TypeScript plugins follow `./a.js` to a.ts themselves, and override `noEmit`. */
export const rollup: Tool = (evidence) =>
  evidence.settingsFiles(/^rollup\.config([.-].+)?\.[cm]?[jt]s$/, evidence.calls(/^rollup$/)).flatMap((file) => {
    const text = readText(file);
    if (!/@rollup\/plugin-typescript|rollup-plugin-(typescript2?|ts)\b/.test(text)) return [];
    const given = pathOptions(text, 'tsconfig').flatMap((name) => evidence.config(evidence.folder, name) ?? []);
    return (given.length > 0 ? given : [evidence.config(evidence.folder)]).map(
      (config): Reader => ({
        name: "Rollup's TypeScript plugin",
        file,
        config,
        output: 'loaded',
        inputs: [],
        needsEmit: true,
      }),
    );
  });
