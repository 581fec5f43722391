import 'node:fs/promises';
import { setFlagsFromString } from 'node:v8';
import { parseWithOxc } from '../syntax/parsers/oxc.ts';

/**
 * Before Node 22, V8 has no middle compiler tier. It optimises the parser early, on too little evidence, and then again
 * and again. Waiting longer and inlining less shortens a run. The flags belong to that V8 version, and they affect the
 * whole process, so only the command sets them.
 */
export function tuneEngine(): void {
  if (!process.versions.v8?.startsWith('11.')) return;
  // Once a flag has changed, V8 refuses the stored bytecode of Node's own modules. So those that every run needs are
  // loaded first: the one that is imported above, and the loader of ES modules, which oxc starts.
  parseWithOxc('empty.ts', '');
  setFlagsFromString('--interrupt-budget=300000');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');
}
