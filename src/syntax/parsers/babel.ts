import { getHeapStatistics } from 'node:v8';
import type * as Babel from '@babel/parser';
import { dependency } from '../../base/dependency.ts';
import { extensionOf, formatOfExtension, isDeclaration, isJavaScript } from '../../text/extensions.ts';
import type { Failure, Parsed } from '../parsed.ts';
import { TOO_DEEP } from '../parsed.ts';

const babelParser = dependency<typeof Babel>('@babel/parser');

/**
 * Babel recovers from two sorts of error. Most are checks that leave the tree right, and many of those refuse valid
 * TypeScript (merged declarations, parameter decorators). These mean that the text was not understood.
 */
const MISREAD =
  /^(MissingSemicolon|Missing\w+Name|UnexpectedToken$|UnexpectedKeyword|Unterminated|InvalidOr|MissingClosingTag|Unwrapped)/;

const PROPOSALS: Babel.ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'deprecatedImportAssert',
  'explicitResourceManagement',
  'sourcePhaseImports',
];

/**
 * Bytes of heap to allow for each token. A tree takes 90 to 290 on dense lists and statements, and up to 550 where
 * Babel also keeps an error for every statement.
 */
const HEAP_FOR_TREE = 310;
const HEAP_FOR_ERRORS = 750;
const TOKEN = /\/\/.*|\/\*[^*]*\*|"[^"\n]*"|'[^'\n]*'|[\w$]+|\S/g;

/** Running out of heap cannot be caught, so the room for a long text is worked out beforehand. */
function heapPerToken(text: string): number {
  if (text.length < 500_000) return Infinity;
  const limit = getHeapStatistics().heap_size_limit;
  if (limit / text.length > HEAP_FOR_ERRORS) return Infinity;
  let tokens = 0;
  for (TOKEN.lastIndex = 0; TOKEN.test(text); ) tokens++;
  return limit / tokens;
}

/** Whether a text is far from filling the heap, with any parser's tree. */
export function fitsInHeap(text: string): boolean {
  return heapPerToken(text) > HEAP_FOR_ERRORS;
}

function languagesOf(file: string, text: string): Babel.ParserPlugin[][] {
  if (!isJavaScript(file)) {
    const typescript: Babel.ParserPlugin = ['typescript', { dts: isDeclaration(file) }];
    return [extensionOf(file) === '.tsx' ? [typescript, 'jsx'] : [typescript]];
  }
  const plain: Babel.ParserPlugin[] = ['jsx', 'exportDefaultFrom'];
  const flow: Babel.ParserPlugin[] = ['flow', ...plain];
  return text.includes('@flow') ? [flow, plain] : [plain, flow];
}

/** The dialects that a file may be written in, the likeliest first. */
function* dialectsOf(file: string, text: string): Generator<Babel.ParserOptions> {
  const isScript = isJavaScript(file) && formatOfExtension(file) === 'commonjs';
  for (const sourceType of isScript ? (['script', 'module'] as const) : (['module', 'script'] as const)) {
    for (const language of languagesOf(file, text)) {
      for (const decorators of ['decorators-legacy', 'decorators'] as const) {
        yield { sourceType, plugins: [...language, decorators, ...PROPOSALS] };
        if (!text.includes('@')) break;
      }
    }
  }
}

/** Parses a file in the first dialect that fits. On failure, reports the attempt that got furthest. */
export function parseScript(file: string, text: string): Parsed {
  const room = heapPerToken(text);
  if (room < HEAP_FOR_TREE) return { kind: 'too-large', cause: 'Its syntax tree would not fit in memory', offset: 0 };
  let furthest: Failure = { kind: 'parse-error', cause: '', offset: -1 };
  for (const dialect of dialectsOf(file, text)) {
    try {
      const tree = babelParser().parse(text, {
        ...dialect,
        attachComment: false,
        errorRecovery: room > HEAP_FOR_ERRORS,
        createImportExpressions: true,
        allowAwaitOutsideFunction: dialect.sourceType === 'module',
        allowReturnOutsideFunction: true,
        allowUndeclaredExports: true,
      });
      const misread = tree.errors?.find(({ reasonCode }) => MISREAD.test(reasonCode));
      if (misread) throw misread;
      return { kind: 'parsed', tree, isFlow: dialect.plugins?.includes('flow') ?? false };
    } catch (error) {
      if (error instanceof RangeError) return TOO_DEEP;
      const { message = 'Unexpected token', pos = 0 } = (error ?? {}) as { message?: string; pos?: number };
      if (pos > furthest.offset) furthest = { kind: 'parse-error', cause: describe(message), offset: pos };
    }
  }
  return furthest;
}

function describe(message: string): string {
  if (message.includes('parser plugin')) return 'Syntax that this kind of file does not allow';
  return message.replace(/\.? \(\d+:\d+\)$/, '');
}
