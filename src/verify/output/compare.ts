/** Compares the output of a build before and after the edits, by its imports. Dates and hashed names may differ. */

import path from 'node:path';
import { append, indexBy } from '../../base/append.ts';
import { memoize } from '../../base/memoize.ts';
import { readText } from '../../project/read.ts';
import { isTypeScript } from '../../text/extensions.ts';
import { isRelativeText } from '../../tools/core/needs.ts';
import { HELPERS, type Intent, stemOf } from './intent.ts';
import { FIT, type Link, type Snapshot } from './snapshot.ts';

export interface Difference {
  file: string;
  specifier?: string;
  /** Completes "This built file …". */
  what: string;
}

/** The output to compare. */
export interface Built {
  /** Every file of the folders that a check wrote in, apart from those that the run itself edited. */
  isOutput(file: string, folder: string): boolean;
  /** The files among them that a check has written. */
  written: ReadonlySet<string>;
}

/** A relative specifier without its extension, and without what may be a hash. */
function keyOf({ specifier }: Link): string {
  return isRelativeText(specifier)
    ? stemOf(specifier).replace(/(?<=[-._/])[\w-]{8,}$|(?<=\w[-.])\w{6,}$/, '')
    : stemOf(specifier);
}

/** An import that led to a file must still do so, and one that is new must lead to a file too. */
function brokenImports(before: Snapshot, after: Snapshot, { written }: Built): Difference[] {
  const inFolder = indexBy(before.files.values(), ({ folder }) => [folder]);
  const worstIn = memoize((folder: string): Map<string, number> => {
    const worst = new Map<string, number>();
    for (const link of inFolder(folder).flatMap(({ links = [] }) => links))
      worst.set(keyOf(link), Math.min(link.fit, worst.get(keyOf(link)) ?? FIT.exact));
    return worst;
  });
  return [...written].flatMap((file) => {
    const { folder = '', links = [] } = after.files.get(file) ?? {};
    const fitBefore = (link: Link): number => {
      const own =
        before.files.get(file)?.links?.filter(({ specifier }) => stemOf(specifier) === stemOf(link.specifier)) ?? [];
      return own.length > 0
        ? Math.min(...own.map(({ fit }) => fit))
        : (worstIn(folder).get(keyOf(link)) ?? FIT.completed);
    };
    return links
      .filter((link) => link.fit < FIT.exact && link.fit < fitBefore(link))
      .map(({ specifier, fit }) => {
        const end = isTypeScript(specifier)
          ? 'names a TypeScript file'
          : fit === FIT.broken
            ? 'leads to no file'
            : 'Node does not complete';
        return { file, specifier, what: `imports '${specifier}', which ${end}` };
      });
  });
}

/** The imports of packages and built-ins in some output. */
class Loads {
  /** Under each package, the files that import it, with the specifier that each uses. */
  readonly importers = new Map<string, [file: string, specifier: string][]>();
  private readonly parents = new Map<string, string[]>();
  private readonly snapshot: Snapshot;

  constructor(snapshot: Snapshot, isCounted: Built['isOutput']) {
    this.snapshot = snapshot;
    for (const [file, { folder, links = [] }] of snapshot.files) {
      for (const { specifier, target } of isCounted(file, folder) ? links : []) {
        if (target) append(this.parents, target, file);
        else if (!isRelativeText(specifier) && !path.isAbsolute(specifier) && !HELPERS.test(specifier))
          append(this.importers, stemOf(specifier), [file, specifier]);
      }
    }
  }

  /** An entry point, or a file that no other imports. What the others hold may move between chunks. */
  isStart(file: string): boolean {
    return this.snapshot.entries.has(file) || !this.parents.has(file);
  }

  /** The files that load a package, directly or not. */
  reaching(name: string): Set<string> {
    const reached = new Set(this.importers.get(name)?.map(([file]) => file));
    for (const file of reached) for (const parent of this.parents.get(file) ?? []) reached.add(parent);
    return reached;
  }
}

/** The packages that the output of one snapshot loads, and that of the other does not. */
function onlyIn(one: Snapshot, other: Snapshot, built: Built, excused: ReadonlySet<string>): [string, string][] {
  // A file that cannot be parsed in either says nothing.
  const isParsed = (file: string): boolean =>
    [one, other].every(({ files }) => !files.has(file) || files.get(file)?.links);
  const isCounted = (file: string, folder: string): boolean => built.isOutput(file, folder) && isParsed(file);
  const [own, others] = [new Loads(one, isCounted), new Loads(other, isCounted)];
  return [...own.importers].flatMap(([name, importers]): [string, string][] => {
    if (excused.has(name)) return [];
    const [, specifier = name] = importers[0] ?? [];
    const reaching = others.reaching(name);
    const isStart = (file: string): boolean =>
      built.written.has(file) &&
      other.files.has(file) &&
      one.files.has(file) &&
      own.isStart(file) &&
      others.isStart(file);
    const starts = [...own.reaching(name)].filter((file) => !reaching.has(file) && isStart(file));
    // Files with hashed names cannot be paired, so their folder counts as a whole.
    const folders = new Set([...reaching].map((file) => other.files.get(file)?.folder));
    const alone = importers.map(([file]) => file).filter((file) => !folders.has(one.files.get(file)?.folder));
    return (starts.length > 0 ? starts : alone).map((file) => [file, specifier]);
  });
}

export function compareOutput(before: Snapshot, after: Snapshot, built: Built, intent: Intent): Difference[] {
  const lost = [...before.entries].filter(
    ([file, manifest]) => !after.files.has(file) && readText(manifest.path).includes(path.basename(file)),
  );
  return [
    ...brokenImports(before, after, built),
    ...onlyIn(after, before, built, intent.mayAppear).map(([file, specifier]) => ({
      file,
      specifier,
      what: `loads '${specifier}', which it did not before`,
    })),
    ...onlyIn(before, after, built, intent.mayVanish).map(([file, specifier]) => ({
      file,
      specifier,
      what: `no longer loads '${specifier}'`,
    })),
    ...lost
      .filter(([file]) => built.isOutput(file, before.files.get(file)?.folder ?? ''))
      .map(([file]) => ({ file, what: 'is missing' })),
  ];
}
