import path from 'node:path';
import { readText } from '../project/read.ts';
import { type Command, flagOf } from './commands.ts';
import type { Evidence, Reader, Tool } from './tool.ts';

export function swcReaders(evidence: Evidence, name: string, inputs: string[], call?: Command): Reader[] {
  const given = call && flagOf(call, '--config-file');
  const settings = [
    readText(path.resolve(call?.cwd ?? evidence.folder, given || '.swcrc')),
    ...(call?.words ?? []),
  ].join();
  if (/rewriteRelativeImportExtensions"?\s*[:=]\s*true/.test(settings)) return [];
  const remedy = 'Set "jsc": { "rewriteRelativeImportExtensions": true } in .swcrc';
  return [{ name, file: evidence.manifest.path, output: 'copied', inputs, remedy }];
}

export const swc: Tool = (evidence) =>
  evidence.calls(/^swc$/).flatMap((call) => swcReaders(evidence, 'swc', evidence.inputsOf(call), call));
