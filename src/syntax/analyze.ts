import { isComponent } from '../text/extensions.ts';
import type { Exports, Facts } from './facts.ts';
import { seemsIgnored } from './opt-outs.ts';
import { parse } from './parse.ts';
import type { Failure, Parsed } from './parsed.ts';
import { TOO_DEEP } from './parsed.ts';
import { parseWithOxc } from './parsers/oxc.ts';
import { readExports } from './read-exports.ts';
import { readFacts } from './read-facts.ts';

/** `facts` is absent if they were not asked for, or if the file opts out. */
export type Analysis = { kind: 'read'; exports: Exports; facts?: Facts } | { kind: 'ignored' } | Failure;

export function readParsed(file: string, text: string, parsed: Parsed, withFacts: boolean): Analysis {
  if (parsed.kind !== 'parsed') return parsed;
  try {
    return {
      kind: 'read',
      exports: readExports(file, text, parsed),
      facts: withFacts ? readFacts(file, text, parsed) : undefined,
    };
  } catch (error) {
    if (error instanceof RangeError) return TOO_DEEP;
    // For some invalid code, such as `namespace export {}`, Babel raises nothing and leaves a hole in the tree.
    return { kind: 'parse-error', cause: 'It has a statement that is incomplete or cannot be read', offset: 0 };
  }
}

/** Parses a file once and keeps only plain data. */
export function analyze(file: string, text: string, withFacts: boolean): Analysis {
  const parsed = (isComponent(file) ? undefined : parseWithOxc(file, text)) ?? parse(file, text);
  const analysis = readParsed(file, text, parsed, withFacts);
  return analysis.kind !== 'read' && seemsIgnored(text) ? { kind: 'ignored' } : analysis;
}
