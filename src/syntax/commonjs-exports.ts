import type * as Lexer from 'cjs-module-lexer';
import { dependency } from '../base/dependency.ts';
import { codeOf } from '../base/errors.ts';

const lexer = dependency<typeof Lexer>('cjs-module-lexer');

/** What can be told of a CommonJS file without running it. */
export interface CommonJsFacts {
  /** As Node's lexer finds them. */
  names: string[];
  reexports: string[];
  /** It has `__esModule`, so tsc's output took `exports.default` for its default. */
  isMarked: boolean;
  /** `self`: that is `module.exports` again. `hidden`: a bundle seems to set both, out of the lexer's sight. */
  default: 'none' | 'own' | 'self' | 'hidden';
}

const DEFAULT = String.raw`(?:\.default|\[["']default["']\])`;
const ASSIGNED =
  /\bmodule\.exports\s*=\s*(?:exports\s*=\s*)?(?:Object\.assign\()?([\w$.]+(?:\[["']default["']\])?)\s*(?:[;,)]|$)/gm;
const SET_AS_DEFAULT = new RegExp(String.raw`[\w$]${DEFAULT}\s*=\s*([\w$.]+)\s*(?:[;,]|$)`, 'gm');

function defaultOf(text: string, names: string[], isBundled: boolean): CommonJsFacts['default'] {
  const assigned = [...text.matchAll(ASSIGNED)].map(([, value = '']) => value);
  const defaults = [...text.matchAll(SET_AS_DEFAULT)].map(([, value = '']) => value);
  if (defaults.some((value) => /^(module\.)?exports$/.test(value) || assigned.includes(value))) return 'self';
  if (assigned.some((value) => new RegExp(`${DEFAULT}$`).test(value)))
    return /module\.exports\.default\s*=|Object\.assign\(\s*exports\.default/.test(text) ? 'self' : 'none';
  if (names.includes('default') || (isBundled && /\bdefault: \(\) =>/.test(text))) return 'own';
  const setsBoth =
    /defineProperty\(\w+,\s*["']__esModule/.test(text) &&
    new RegExp(`\\w${DEFAULT}\\s*=[^=]|\\bdefault:\\s*\\(\\)`).test(text);
  return names.length === 0 && setsBoth && !new RegExp(`\\)${DEFAULT}`).test(text) ? 'hidden' : 'none';
}

/** Nothing if the text is an ES module. */
export function readCommonJs(text: string): CommonJsFacts | undefined {
  try {
    const { exports: names, reexports } = lexer().parse(text);
    // esbuild's output.
    const isBundled = /\bmodule\.exports = __toCommonJS\(/.test(text);
    return {
      names,
      reexports,
      isMarked: isBundled || names.includes('__esModule'),
      default: defaultOf(text, names, isBundled),
    };
  } catch (error) {
    // To Node, a file that its lexer cannot read has no names.
    return codeOf(error) === 'ERR_LEXER_ESM_SYNTAX'
      ? undefined
      : { names: [], reexports: [], isMarked: false, default: 'none' };
  }
}

/** The statements `a.member = value` of a script, with the last name in each value that is only a name. */
export function memberAssignments(text: string): Map<string, string | undefined> {
  const statements = text.matchAll(/^[ \t]*[\w$.]+\.([\w$]+)\s*=(?!=)\s*(?:(?:[\w$]+\.)*([\w$]+)\s*;?$)?/gm);
  return new Map([...statements].map(([, member = '', value]) => [member, value]));
}
