import path from 'node:path';
import { flagOf } from './commands.ts';
import type { Tool } from './reader.ts';

/** svelte-package compiles each file alone, and publishes components as they are. */
export const sveltePackage: Tool = (evidence) =>
  evidence.calls(/^svelte-package$/).map((call) => ({
    name: 'svelte-package',
    file: evidence.manifest.path,
    output: 'copied',
    inputs: [path.resolve(call.cwd, flagOf(call, '--input', '-i') || 'src/lib')],
  }));
