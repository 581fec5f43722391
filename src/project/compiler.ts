import { memoize } from '../base/memoize.ts';
import { stringsOf } from './json.ts';

/** Taken where a package neither has nor declares a TypeScript. */
const LATEST = '6.0.0';

/** What the TypeScript of a package makes of a configuration, with that version's defaults filled in. */
export interface Compiler {
  version: string;
  /** The year of the edition, or Infinity for `esnext`. */
  target: number;
  /** In lower case, as is `moduleResolution`. */
  module: string;
  moduleResolution: string;
  /** `esModuleInterop` */
  hasInterop: boolean;
  /** `useDefineForClassFields` */
  definesFields: boolean;
}

const rank = memoize((version: string): number => {
  const [major = 0, minor = 0] = version.split('.').map((part) => Number.parseInt(part, 10));
  return major * 1000 + minor;
});

/** Whether a version precedes one such as `5.7`. */
export function isBefore(version: string, bound: string): boolean {
  return rank(version) < rank(bound);
}

export function yearOf(target: string): number {
  if (target === 'esnext') return Infinity;
  const edition = Number(target.slice('es'.length));
  return edition > 2000 ? edition : edition === 6 ? 2015 : 2009;
}

/** Since 6.0 the default is the newest finished edition. https://www.typescriptlang.org/tsconfig/#target */
function defaultTarget(version: string): string {
  if (isBefore(version, '6.0')) return 'es5';
  return isBefore(version, '7.1') ? 'es2025' : 'es2026';
}

function defaultModule(target: number, isSix: boolean): string {
  if (target < 2015) return 'commonjs';
  if (!isSix || target < 2020) return 'es2015';
  return target === Infinity ? 'esnext' : target < 2022 ? 'es2020' : 'es2022';
}

function defaultResolution(module: string, isSix: boolean): string {
  if (module.startsWith('node')) return module === 'nodenext' ? module : 'node16';
  if (isSix) return /^(none|amd|umd|system)$/.test(module) ? 'classic' : 'bundler';
  return module === 'preserve' ? 'bundler' : module === 'commonjs' ? 'node10' : 'classic';
}

/** `written` gives an option as the configuration or one of its bases has it. */
export function compilerOf(written: (option: string) => unknown, version = LATEST): Compiler {
  const text = (option: string): string | undefined => stringsOf(written(option))[0]?.toLowerCase();
  const isSix = !isBefore(version, '6.0');
  const implied = { node16: 'es2022', node18: 'es2022', node20: 'es2023', nodenext: 'esnext' }[text('module') ?? ''];
  const target = yearOf(text('target') ?? implied ?? defaultTarget(version));
  const module = text('module')?.replace(/^es6$/, 'es2015') ?? defaultModule(target, isSix);
  return {
    version,
    target,
    module,
    moduleResolution: text('moduleResolution')?.replace(/^node$/, 'node10') ?? defaultResolution(module, isSix),
    hasInterop: Boolean(written('esModuleInterop') ?? (isSix || /^(node|preserve)/.test(module))),
    definesFields: Boolean(written('useDefineForClassFields') ?? target >= 2022),
  };
}

/** Whether tsc reads the `imports` and `exports` of package.json. */
export function readsMappings({ moduleResolution }: Compiler): boolean {
  return moduleResolution !== 'node10' && moduleResolution !== 'classic';
}

/** The `target` that has a year. */
export function targetName(year: number): string {
  return year === Infinity ? 'esnext' : year < 2015 ? 'es5' : `es${year}`;
}
