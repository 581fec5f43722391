/** Answers the requests: the edits and findings that belong to a tsconfig or a package.json. */
import path from 'node:path';
import { memoize } from '../base/memoize.ts';
import type { Settings } from '../contract/options.ts';
import type { FindingCode } from '../contract/report.ts';
import { type Manifest, stringField } from '../project/manifests.ts';
import { satisfies } from '../project/packages.ts';
import { compare, relativeSpecifier } from '../project/paths.ts';
import type { Config } from '../project/tsconfig.ts';
import { setInSection } from '../syntax/set-keys.ts';
import type { Environment } from './context.ts';
import { emitsScripts } from './emit.ts';
import type { Lookup } from './lookup.ts';
import { FilePlan } from './plan.ts';
import type { Subpaths } from './requests.ts';

class Planner {
  readonly plans: FilePlan[] = [];
  private readonly lookup: Lookup;
  private readonly settings: Settings;

  constructor({ lookup, settings }: Environment) {
    this.lookup = lookup;
    this.settings = settings;
  }

  private readonly planOf = memoize((file: string): FilePlan => {
    const plan = new FilePlan(file);
    this.plans.push(plan);
    return plan;
  });

  private report(file: string, code: FindingCode, message: string): void {
    this.planOf(file).findings.push({ code, offset: 0, message });
  }

  private set(file: string, section: string, entries: [string, string][]): void {
    const plan = this.planOf(file);
    const result = this.lookup.read(file);
    if (result.kind !== 'text') plan.refuse('it can no longer be read. Restore it');
    else {
      plan.source = result.source;
      plan.edits = setInSection(result.source.text, section, entries).map((edit) => ({ ...edit, kind: 'config' }));
    }
  }

  unreadable(file: Config | Manifest): void {
    const effect =
      'options' in file ? 'aliases stay as they are and types are marked by origin only' : '# imports stay as they are';
    this.report(
      file.path,
      'config-error',
      `Cannot use this file: ${file.error}. Mend that and run again; until then ${effect}.`,
    );
  }

  tsExtensions(config: Config): void {
    const { settings, lookup } = this;
    const { options } = config;
    const emits = emitsScripts(config);
    if (options.rewriteRelativeImportExtensions || (options.allowImportingTsExtensions && !emits)) return;
    const [option, since] = emits ? ['rewriteRelativeImportExtensions', '5.7'] : ['allowImportingTsExtensions', '5.0'];
    const installed = stringField(lookup.packages.find('typescript', path.dirname(config.path))?.manifest, 'version');

    let remedy = 'Run again with --update-tsconfig, or add it by hand';
    if (installed && satisfies()(installed, `<${since}`))
      remedy = `Upgrade from TypeScript ${installed} first, or use --to js`;
    else if (settings.updateTsconfig) {
      const excluded = lookup.whyExcluded(config.path);
      if (!excluded) {
        this.set(config.path, 'compilerOptions', [[option, 'true']]);
        return;
      }
      remedy = `Add it by hand, since this file is ${excluded}`;
    }
    this.report(
      config.path,
      'tsconfig-option',
      `tsc needs "${option}": true (TypeScript ${since} or later) for specifiers that end in .ts. ${remedy}.`,
    );
  }

  subpaths(manifest: Manifest, { entries, configs }: Subpaths): void {
    const sorted = [...entries].sort(([a], [b]) => compare(a, b));
    this.set(
      manifest.path,
      'imports',
      sorted.map(([key, target]) => [key, JSON.stringify(target)]),
    );
    for (const config of configs) {
      if (/^node(10)?$/i.test(config.options.moduleResolution ?? '')) {
        const message =
          'Under this "moduleResolution" tsc does not read the "imports" of package.json. Set it to nodenext or bundler.';
        this.report(config.path, 'tsconfig-option', message);
      }
      if (!config.options.outDir || !emitsScripts(config)) continue;
      const output = relativeSpecifier(manifest.folder, path.resolve(path.dirname(config.path), config.options.outDir));
      const message = `The new "imports" (${sorted.map(([key]) => key).join(', ')}) point at the sources, and tsc does not rewrite # specifiers, so the built output would load .ts files from outside ${output}. To run it alone, it needs specifiers that end in .js (--to js) and entries that point into ${output}. With --aliases relative it needs neither.`;
      this.report(manifest.path, 'not-rewritten-on-emit', message);
    }
  }

  moduleType(manifest: Manifest | undefined, file: string): void {
    const message = manifest
      ? `This package has ES modules, such as ${this.lookup.show(file)}, but no "type": "module". Set that, and rename any CommonJS file to .cts or .cjs.`
      : 'This is an ES module with no package.json above it. Add one with "type": "module".';
    this.report(manifest?.path ?? file, 'node-module-format', message);
  }
}

export function planConfiguration(environment: Environment): FilePlan[] {
  const { requests } = environment;
  const planner = new Planner(environment);
  for (const file of requests.unreadable) planner.unreadable(file);
  for (const config of requests.needsTsExtensions) planner.tsExtensions(config);
  for (const [manifest, subpaths] of requests.subpaths) planner.subpaths(manifest, subpaths);
  for (const [manifest, file] of requests.withoutModuleType) planner.moduleType(manifest, file);
  return planner.plans;
}
