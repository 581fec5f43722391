/** Tools that read a tsconfig with a TypeScript of their own, which may be older than the project's. */

import path from 'node:path';
import { isBefore } from '../project/compiler.ts';
import { at, stringsOf } from '../project/json.ts';
import { stringField } from '../project/manifests.ts';
import { readText } from '../project/read.ts';
import type { Config } from '../project/tsconfig.ts';
import { scanSpecifiers } from '../syntax/scan-specifiers.ts';
import { isTypeScript } from '../text/extensions.ts';
import { scriptAt, scriptsAt } from './core/entries.ts';
import { isRelativeText } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { ToolUse } from './core/use.ts';

interface Carrier {
  name: string;
  package: string;
  program: RegExp;
  config?: RegExp;
  /** The package that its TypeScript is. */
  compiler: string;
  /** From each of its versions on, the TypeScript in its dependencies. The newest comes first. */
  versions: [own: string, typescript: string][];
  /** It passes over options that it does not know, so from TypeScript 5.0 on it only minds `.ts` in sources that it reads. */
  readsSources?(setup: PackageSetup, config: Config): boolean;
  /** The command that regenerates the reports which it keeps in the repository. */
  updatesReports?: string;
}

/** tsd starts at the package's types and at its tests, which may import only built declarations. */
function tsdReadsSources({ project, manifest, folder }: PackageSetup, { paths, baseUrl }: Config): boolean {
  const { types, typings, tsd } = manifest.fields;
  const tests = ['**/*.test-d.ts?(x)', ...stringsOf(at(tsd, 'directory') ?? 'test-d')].flatMap((pattern) =>
    scriptsAt(project, folder, pattern),
  );
  const leadsToSource = (test: string, text: string): boolean =>
    isRelativeText(text)
      ? isTypeScript(scriptAt(project, path.dirname(test), text)?.file ?? '')
      : text !== 'tsd' && (paths.length > 0 || baseUrl !== undefined);
  return (
    tests.length === 0 ||
    stringsOf([types, typings]).some(isTypeScript) ||
    tests.some((test) => scanSpecifiers(readText(test)).some((text) => leadsToSource(test, text)))
  );
}

const CARRIERS: Carrier[] = [
  {
    // https://api-extractor.com/pages/setup/invoking/#the-compiler-version
    name: 'API Extractor',
    package: '@microsoft/api-extractor',
    program: /^api-extractor$/,
    config: /^api-extractor.*\.jsonc?$/,
    compiler: 'typescript',
    versions: [
      ['7.49', '5.7'],
      ['7.43', '5.4'],
      ['7.39', '5.3'],
      ['7.35', '5.0'],
      ['0.0', '4.8'],
    ],
    updatesReports: 'api-extractor run --local',
  },
  {
    // https://github.com/tsdjs/tsd#custom-typescript-config
    name: 'tsd',
    package: 'tsd',
    program: /^tsd$/,
    compiler: '@tsd/typescript',
    readsSources: tsdReadsSources,
    versions: [
      ['0.32', '5.8'],
      ['0.31', '5.4'],
      ['0.28', '5.0'],
      ['0.0', '4.9'],
    ],
  },
];

function typeScriptOf({ project: { packages, versions }, folder }: PackageSetup, carrier: Carrier): string | undefined {
  const installed = packages.find(carrier.package, folder);
  const own = versions.of(carrier.package, folder);
  const bundled = installed && stringField(packages.find(carrier.compiler, installed.folder)?.manifest, 'version');
  return bundled ?? (own && carrier.versions.find(([since]) => !isBefore(own, since))?.[1]);
}

function usesOf(setup: PackageSetup, carrier: Carrier): ToolUse[] {
  const calls = setup.calls(carrier.program);
  const [settings] = carrier.config ? setup.settings(carrier.config, calls) : [];
  if (calls.length === 0 && !settings) return [];
  const named = settings?.paths('tsconfigFilePath').map((given) => given.replace('<projectFolder>', '.'))[0];
  const config =
    setup.config(setup.folder, named) ?? setup.config(path.dirname(settings?.file ?? setup.manifest.path), named);
  const hasReports = ['.', 'etc', 'review'].some(
    (folder) => setup.named(/\.api\.md$/, path.join(setup.folder, folder)).length > 0,
  );
  const typescript = typeScriptOf(setup, carrier);
  if (config && !isBefore(typescript ?? '5.0', '5.0') && carrier.readsSources?.(setup, config) === false) return [];
  const file = settings?.file ?? setup.manifest.path;
  const updatesReports = hasReports ? carrier.updatesReports : undefined;
  return config
    ? [{ name: carrier.name, file, config, output: 'none', inputs: [], onlyReads: { typescript, updatesReports } }]
    : [];
}

export const ownTypeScript: Tool = {
  usesIn: (setup) => CARRIERS.flatMap((carrier) => usesOf(setup, carrier)),
};
