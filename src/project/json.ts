import type * as Jsonc from 'jsonc-parser';
import { dependency } from '../lazy.ts';
import { locator } from '../output/lines.ts';
import { read } from './read.ts';

export const jsonc = dependency<typeof Jsonc>('jsonc-parser');

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The strings of a list, or a lone string as a list. */
export function stringsOf(value: unknown): string[] {
  return [value].flat().filter((item): item is string => typeof item === 'string');
}

/** tsc takes any Unicode space between tokens, such as the no-break space of a pasted snippet. Lengths stay. */
export function withPlainSpaces(text: string): string {
  return text.replace(/"(?:[^"\\\n]|\\.)*"|[^\S \t\r\n]|\u200b/g, (match) => (match.length > 1 ? match : ' '));
}

function parseWithComments(text: string): unknown {
  const errors: Jsonc.ParseError[] = [];
  const value: unknown = jsonc().parse(withPlainSpaces(text), errors, {
    allowTrailingComma: true,
    allowEmptyContent: true,
  });
  const [error] = errors;
  if (!error) return value ?? {};
  const { line, column } = locator(text)(error.offset);
  const cause = jsonc()
    .printParseErrorCode(error.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  throw new Error(`it is not valid JSON (${cause} at line ${line}, column ${column})`);
}

/** Reads a JSON object, in any encoding, with comments and trailing commas. Throws an error that gives the cause. */
export function readJsonObject(file: string): JsonObject {
  const result = read(file);
  if (result.kind !== 'text') throw new Error(result.cause.toLowerCase());
  let value: unknown;
  try {
    value = JSON.parse(result.source.text);
  } catch {
    value = parseWithComments(result.source.text);
  }
  if (!isObject(value)) throw new Error('it does not hold a JSON object');
  return value;
}
