import path from 'node:path';
import { readText } from '../project/read.ts';
import { type Command, flagOf } from './commands.ts';
import type { PackageSetup, Tool, ToolUse } from './tool.ts';

export function swcReaders(setup: PackageSetup, name: string, inputs: string[], call?: Command): ToolUse[] {
  const given = call && flagOf(call, '--config-file');
  const settings = [
    readText(path.resolve(call?.cwd ?? setup.folder, given || '.swcrc')),
    ...(call?.words ?? []),
  ].join();
  if (/rewriteRelativeImportExtensions"?\s*[:=]\s*true/.test(settings)) return [];
  const remedy = 'Set "jsc": { "rewriteRelativeImportExtensions": true } in .swcrc';
  return [{ name, file: setup.manifest.path, output: 'copied', inputs, remedy }];
}

export const swc: Tool = (setup) =>
  setup.calls(/^swc$/).flatMap((call) => swcReaders(setup, 'swc', setup.inputsOf(call), call));
