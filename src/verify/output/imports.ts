/** The imports of a file that a build wrote. https://github.com/guybedford/es-module-lexer#full-build */

import type * as Lexer from 'es-module-lexer';
import { dependency } from '../../base/dependency.ts';

const lexer = dependency<typeof Lexer>('es-module-lexer');

export interface BuiltImport {
  specifier: string;
  /** Node completes the path of a `require()`, and of no other import. */
  isRequire: boolean;
}

/** esbuild and Rolldown call `__require` in their ES output. */
const REQUIRE = /(?<![.\w$])(__)?require\(/g;

/** tsc wraps the argument of `import('pkg' as any)` in its helper, which changes only a relative path. */
const WRAPPED_NAME = /__rewriteRelativeImportExtension\w*\((['"][^.'"][^'"]*['"])(, true)?\)/g;

/** Nothing if the text cannot be parsed. A specifier that is computed is passed over. */
export function importsIn(output: string): BuiltImport[] | undefined {
  const text = output.replace(WRAPPED_NAME, '$1');
  // Written as import(), at the same offset, a call is found in code and not in a string or a comment.
  const masked = text.replace(REQUIRE, (call) => 'import'.padEnd(call.length - 1).concat('('));
  try {
    return lexer()
      .parse(masked)[0]
      .flatMap((found) => {
        if (typeof found.specifier !== 'string' || ('glob' in found && found.glob)) return [];
        // Copy the string: in V8, a substring keeps the whole text in memory.
        const specifier = Buffer.from(found.specifier).toString();
        return { specifier, isRequire: !text.startsWith('import', found.importStart) && found.type === 'dynamic' };
      });
  } catch {
    return undefined;
  }
}
