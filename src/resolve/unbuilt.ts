/** The sources behind output that tsc has not written yet. */

import path from 'node:path';
import { ancestors, isInNodeModules, isWithin } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import { rootDirOf } from '../project/tsconfig.ts';
import type { Toolchain } from '../tools/core/toolchain.ts';

export interface Build {
  output: string;
  /** The place of a path's source, with the path's own extension. */
  source: string;
  root: string;
  keepsJsx: boolean;
}

export type ToolchainOf = (file: string) => Toolchain;

/** The build that writes JavaScript to a path, by a tsconfig's `outDir` or by a script's flag. */
export function buildOf({ configs }: Project, toolchainOf: ToolchainOf, file: string): Build | undefined {
  if (isInNodeModules(file)) return undefined;
  let { output, config } = configs.outputOf(file) ?? {};
  if (!config?.options.outDir || config.options.emitDeclarationOnly || output !== config.outputs[0]) {
    const uses = ancestors(file).flatMap(configs.in).flatMap(toolchainOf(file).usesOf);
    const use = uses.find(({ output: kind, outDir }) => kind === 'built' && outDir && isWithin(outDir, file));
    [output, config] = [use?.outDir, use?.config];
  }
  if (!output || !config) return undefined;
  const root = rootDirOf(config);
  const source = path.join(root, path.relative(output, file));
  return { output, source, root, keepsJsx: config.options.jsx === 'preserve' };
}
