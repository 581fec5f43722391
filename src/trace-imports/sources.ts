import { memoize } from '../base/memoize.ts';
import { accept, read, readText } from '../project/read.ts';
import { type Analysis, analyze } from '../syntax/analyze.ts';
import type { Exports, Facts } from '../syntax/facts.ts';
import { scanSpecifiers } from '../syntax/scan-specifiers.ts';
import type { Decoded } from '../text/encoding.ts';

export interface Loaded {
  /** Absent if the file could not be read. */
  source?: Decoded;
  analysis: Analysis;
}

/** Reads and parses files, and remembers what each one exports. */
export class Sources {
  /** The texts of the files that the run has taken. */
  readonly texts = new Map<string, string>();

  private readonly exports = new Map<string, Exports | undefined>();

  private readonly facts = new Map<string, Facts | undefined>();

  /** A file that may be rewritten. `given` stands in for its text on disk. */
  load(file: string, given?: Decoded): Loaded {
    return this.analyze(file, true, given);
  }

  /** Files that were not loaded are read on the first question about them. */
  exportsOf(file: string): Exports | undefined {
    if (!this.exports.has(file)) this.analyze(file, false);
    return this.exports.get(file);
  }

  factsOf(file: string): Facts | undefined {
    if (!this.facts.has(file)) this.analyze(file, true);
    return this.facts.get(file);
  }

  textOf(file: string): string {
    return this.texts.get(file) ?? readText(file);
  }

  readonly specifiersOf = memoize(
    (file: string): string[] =>
      this.facts.get(file)?.sites.map(({ text }) => text) ?? scanSpecifiers(this.textOf(file)),
  );

  private analyze(file: string, withFacts: boolean, given?: Decoded): Loaded {
    const result = given ? accept(given) : read(file);
    const loaded: Loaded =
      result.kind === 'text'
        ? { source: result.source, analysis: analyze(file, result.source.text, withFacts) }
        : { analysis: result };
    this.exports.set(file, loaded.analysis.kind === 'read' ? loaded.analysis.exports : undefined);
    if (withFacts) this.facts.set(file, loaded.analysis.kind === 'read' ? loaded.analysis.facts : undefined);
    return loaded;
  }
}
