/**
 * The jscodeshift entry. jscodeshift compiles this file, and all that it imports statically, to CommonJS with Babel,
 * so the work lives in a module that Node loads itself.
 */

import type { Api, FileInfo } from './contract/jscodeshift.ts';

export type { Api, FileInfo };

// Where @babel/preset-env is installed, jscodeshift would turn a plain `import()` into `require()` too.
const load = new Function('specifier', 'return import(specifier)') as (
  specifier: string,
) => Promise<typeof import('./jscodeshift.ts')>;

/** Returns the corrected text, as bytes for a file that is not UTF-8, or nothing for a file that is not rewritten. */
export default async function transform(
  file: FileInfo,
  api: Api = {},
  options: Record<string, unknown> = {},
): Promise<string | Uint8Array | undefined> {
  const { transformFile } = await load('./jscodeshift.js');
  return transformFile(file, api, options);
}
