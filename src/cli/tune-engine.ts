import { setFlagsFromString } from 'node:v8';

/**
 * Before Node 22, V8 has no middle compiler tier. It optimises the parser early, on too little evidence, and then again
 * and again. Waiting longer and inlining less shortens a run. The flags belong to that V8 version, and they affect the
 * whole process, so only the command sets them.
 */
export function tuneEngine(): void {
  if (!process.versions.v8?.startsWith('11.')) return;
  setFlagsFromString('--interrupt-budget=300000');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');
}
