/** Which files the `files`, `include` and `exclude` of a tsconfig name. https://www.typescriptlang.org/tsconfig/#include */

import path from 'node:path';
import type * as GetTsconfig from 'get-tsconfig';
import { dependency } from '../base/dependency.ts';
import { memoize, once } from '../base/memoize.ts';
import { isComponent, isSource } from '../text/extensions.ts';
import { stringsOf } from './json.ts';
import { child, isWithin } from './paths.ts';

const getTsconfig = dependency<typeof GetTsconfig>('get-tsconfig');

type Patterns = GetTsconfig.TsConfigJsonResolved;

const IS_CASE_SENSITIVE = process.platform === 'linux';
/** Stands for the folder of any tsconfig whose patterns stay inside it. */
const ANY_FOLDER = path.resolve('/project');

/** The matcher knows only scripts, so it is asked about a.vue as a.vue.ts, with the patterns that could name a.vue. */
function forComponents(extension: string, { files, include, exclude }: Patterns): Patterns {
  const adapt = (patterns: string[] | undefined): string[] | undefined =>
    patterns?.flatMap((pattern) => (pattern.endsWith(extension) ? `${pattern}.ts` : isSource(pattern) ? [] : pattern));
  return { files: adapt(files), include: adapt(include), exclude: adapt(exclude) };
}

function compile(folder: string, patterns: Patterns): (source: string) => boolean {
  const matcherFor = memoize((extension: string) => {
    const config = { ...patterns, ...(extension && forComponents(extension, patterns)) };
    // Without this argument, get-tsconfig writes a temporary file to find out whether letter case matters.
    return getTsconfig().createFilesMatcher({ path: child(folder, 'tsconfig.json'), config }, IS_CASE_SENSITIVE);
  });
  return (source) =>
    Boolean(isComponent(source) ? matcherFor(path.extname(source))(`${source}.ts`) : matcherFor('')(source));
}

/** Compiling patterns takes longer than reading a tsconfig, and most workspaces of a monorepo have the same ones. */
const sharedMatcher = memoize((patterns: string) => compile(ANY_FOLDER, JSON.parse(patterns)));

/** `inputs` are the paths at which the patterns start. JavaScript counts as if under `allowJs`. */
export function includeMatcher(file: string, config: Patterns, inputs: readonly string[]): (source: string) => boolean {
  const folder = path.dirname(file);
  const { files, include, exclude, compilerOptions: { outDir, declarationDir } = {} } = config;
  const patterns: Patterns = { files, include, exclude, compilerOptions: { outDir, declarationDir, allowJs: true } };
  const matches = once((): ((source: string) => boolean) => {
    const paths = stringsOf([files, include, exclude, outDir, declarationDir].flat());
    if (paths.some((one) => path.isAbsolute(one) || one.includes('..'))) return compile(folder, patterns);
    const shared = sharedMatcher(JSON.stringify(patterns));
    const prefix = child(folder, '');
    return (source) => source.startsWith(prefix) && shared(child(ANY_FOLDER, source.slice(prefix.length)));
  });
  return (source) => (!IS_CASE_SENSITIVE || inputs.some((input) => isWithin(input, source))) && matches()(source);
}
