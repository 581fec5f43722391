import type * as Jsonc from 'jsonc-parser';
import { dependency } from '../base/dependency.ts';
import { locator } from '../text/lines.ts';

export const jsonc = dependency<typeof Jsonc>('jsonc-parser');

/** tsc takes any Unicode space between tokens, such as the no-break space of a pasted snippet. Lengths stay. */
export function withPlainSpaces(text: string): string {
  return text.replace(/"(?:[^"\\\n]|\\.)*"|[^\S \t\r\n]|\u200b/g, (match) => (match.length > 1 ? match : ' '));
}

export function parseWithComments(text: string): unknown {
  const errors: Jsonc.ParseError[] = [];
  const value: unknown = jsonc().parse(withPlainSpaces(text), errors, {
    allowTrailingComma: true,
    allowEmptyContent: true,
  });
  const [error] = errors;
  if (error) throw new Error(describeJsonError(text, error));
  return value ?? {};
}

export function describeJsonError(text: string, { offset, error }: Jsonc.ParseError): string {
  const { line, column } = locator(text)(offset);
  const cause = jsonc()
    .printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  return `it is not valid JSON (${cause} at line ${line}, column ${column})`;
}
