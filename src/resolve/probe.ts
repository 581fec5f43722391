/** Which file a path names, by the table in docs/resolution.md. */

import path from 'node:path';
import { memoize } from '../base/memoize.ts';
import type { Settings } from '../contract/options.ts';
import { stringField } from '../project/manifests.ts';
import { child, isInNodeModules } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import {
  COMPONENTS,
  DATA,
  DECLARATIONS,
  emittedName,
  extensionOf,
  isDeclaration,
  isJavaScript,
  isTypeScript,
  SCRIPTS,
  substitutesFor,
  withoutExtension,
} from '../text/extensions.ts';
import { platformSuffixes } from '../tools/metro.ts';
import { compilerFile, compilerFolder } from './compiler.ts';

type Preference = 'ts' | 'js';

export type Probe =
  | { kind: 'file'; path: string; isPreferred?: boolean }
  | { kind: 'ambiguous'; candidates: string[] }
  | { kind: 'variants'; candidates: string[] }
  | { kind: 'missing' };

const MISSING: Probe = { kind: 'missing' };

/** A path that can only be a folder. */
export function looksLikeFolder(specifier: string): boolean {
  return /(?:^|\/)\.{0,2}$/.test(specifier);
}

/** What the options change about probing. */
export type ProbeChoices = Pick<Settings, 'prefer' | 'components'>;

/** What a configuration changes about probing. */
export interface ProbeMode {
  moduleSuffixes: readonly string[];
  /** Under `node10`, tsc looks everywhere for TypeScript before it looks for JavaScript. */
  isTypesFirst: boolean;
}

export class Prober {
  readonly isTypesFirst: boolean;
  private readonly project: Project;
  private readonly prefer: Preference | undefined;
  private readonly moduleSuffixes: readonly string[];
  /** The extensions that are tried after those of scripts. */
  private readonly others: readonly string[];

  constructor(project: Project, { prefer, components }: ProbeChoices, { moduleSuffixes, isTypesFirst }: ProbeMode) {
    this.isTypesFirst = isTypesFirst;
    this.project = project;
    this.prefer = prefer;
    this.others = components ? [...DATA, ...COMPONENTS] : DATA;
    this.moduleSuffixes = moduleSuffixes.filter(Boolean);
  }

  private readonly answers = memoize((isFolder: boolean) => memoize((target: string) => this.find(target, isFolder)));

  /** The suffixes that a name in a folder may have. In most folders there is none to try. */
  private readonly suffixesIn = memoize((folder: string): string[] => {
    const listing = this.project.files.list(folder);
    const names = listing && [...listing.keys()].join('/');
    const suffixes = new Set([...platformSuffixes(this.project, folder), ...this.moduleSuffixes]);
    return [...suffixes].filter((suffix) => names?.includes(suffix) ?? true);
  });

  probe(target: string, isFolder: boolean): Probe {
    return this.answers(isFolder)(target);
  }

  private find(target: string, isFolder: boolean): Probe {
    const { files } = this.project;
    let found = isFolder ? MISSING : this.asFile(target);
    if (found.kind === 'missing' && files.kind(target) === 'folder') found = this.asFolder(target);
    if (found.kind !== 'file' || found.path === target || found.isPreferred) return found;

    // tsc skips some files that bundlers and `require` find, such as `a.mts` or `a.json` for `./a`, and reads `types`.
    const asFile = isFolder ? undefined : compilerFile(files, target);
    const inFolder =
      !asFile || (this.isTypesFirst && isJavaScript(asFile)) ? compilerFolder(this.project, target) : undefined;
    const checked = asFile && isJavaScript(inFolder ?? asFile) ? asFile : (inFolder ?? asFile);
    const isSame = checked === undefined || checked === found.path || checked === compilerFile(files, found.path);
    return isSame ? found : this.choose([checked, found.path]);
  }

  private asFolder(folder: string): Probe {
    const manifest = this.project.manifests.in(folder);
    if (manifest?.error) return MISSING;
    const inField = (field: string): Probe => {
      const entry = stringField(manifest, field);
      if (entry === undefined) return MISSING;
      const target = path.resolve(folder, entry);
      const found = this.asFile(target);
      return found.kind === 'missing' ? this.asFile(child(target, 'index')) : found;
    };
    // An entry point that is not built yet is still the entry point.
    const main = stringField(manifest, 'main');
    const awaitsBuild = main !== undefined && this.project.configs.outputOf(path.resolve(folder, main)) !== undefined;
    const attempts = [inField('main'), awaitsBuild ? MISSING : this.asFile(child(folder, 'index')), inField('types')];
    return attempts.find(({ kind }) => kind !== 'missing') ?? MISSING;
  }

  private asFile(target: string): Probe {
    const { files } = this.project;
    const folder = path.dirname(target);
    const name = path.basename(target);
    const extension = extensionOf(name);
    const existing = (stem: string, extensions: readonly string[]): string[] =>
      extensions.filter((one) => files.kindIn(folder, stem + one) === 'file').map((one) => child(folder, stem + one));

    if (files.kindIn(folder, name) === 'file') {
      // tsc reads `./a.js` as a.ts, and never reads a file without an extension.
      const rivals = isJavaScript(name)
        ? existing(withoutExtension(name), substitutesFor(extension)).filter(isTypeScript)
        : existing(name, name.includes('.', 1) ? [] : SCRIPTS);
      return this.choose([...rivals, target]);
    }

    const searches: [string, readonly string[]][] = [[name, [...SCRIPTS, ...DECLARATIONS]]];
    if (extension) searches.unshift([withoutExtension(name), substitutesFor(extension)]);
    for (const [stem, extensions] of searches) {
      const plain = existing(stem, extensions);
      const twins = this.suffixesIn(folder).flatMap((suffix) => existing(stem + suffix, extensions));
      if (twins.length > 0) return { kind: 'variants', candidates: [...plain, ...twins] };
      const scripts = plain.filter((file) => !isDeclaration(file));
      if (plain.length > 0) return this.choose(scripts.length > 0 ? scripts : plain);
    }
    return this.choose(existing(name, this.others));
  }

  private choose(all: string[]): Probe {
    const isPackagesSource = (file: string): boolean =>
      isTypeScript(file) && isInNodeModules(file) && all.includes(emittedName(file, false));
    const isOwnOutput = (file: string): boolean =>
      !isInNodeModules(file) && all.some((source) => this.project.isOutputOf(source, file));
    // Where a source lies beside its output, an installed package means the output, and the user's code the source.
    const candidates = all.length > 1 ? all.filter((file) => !isPackagesSource(file) && !isOwnOutput(file)) : all;
    const [first, second] = candidates;
    if (first === undefined) return MISSING;
    if (second === undefined) return { kind: 'file', path: first };
    const settled = this.prefer && settle(candidates, this.prefer);
    return settled ? { kind: 'file', path: settled, isPreferred: true } : { kind: 'ambiguous', candidates };
  }
}

/** The one candidate in the preferred language, where the others are in the other. */
export function settle(candidates: readonly string[], prefer: Preference): string | undefined {
  if (!candidates.every((file) => isTypeScript(file) || isJavaScript(file))) return undefined;
  const wanted = candidates.filter(prefer === 'ts' ? isTypeScript : isJavaScript);
  return wanted.length === 1 ? wanted[0] : undefined;
}
