import path from 'node:path';
import { stringsIn } from '../settings-files/literal.ts';
import { isSource } from '../text/extensions.ts';
import { flagsOf } from './commands/words.ts';
import { bundlerEntries, keepMatching } from './core/keyed.ts';
import { copying, followsType } from './core/needs.ts';
import type { Tool } from './core/tool.ts';
import type { Need, SpecifierEdit, ToolUse } from './core/use.ts';

const PROGRAMS = /^(unbuild|mkdist)$/;

/**
 * mkdist completes a specifier that has no extension, and copies any other. Its output ends in .mjs unless `ext` is
 * set.
 */
function mkdistUse(file: string, inputs: string[], writesJs: boolean): ToolUse {
  const remedy = 'give unbuild files to bundle';
  if (writesJs) return copying('mkdist', file, inputs, remedy);
  const cause = 'mkdist names its output .mjs, and follows only the specifiers that have no extension';
  const review = ({ before, after, target, isErased }: SpecifierEdit): Need[] =>
    !isErased && before !== after && isSource(after) && isSource(target)
      ? [{ kind: 'unrewritten', file, cause, fixes: [remedy] }]
      : [];
  return { name: 'mkdist', file, output: 'copied', inputs, review };
}

/** unbuild bundles a file, and hands an entry that ends in `/` to mkdist, which copies. */
export const unbuild: Tool = {
  programs: PROGRAMS,
  // It infers the format of each output from package.json. https://github.com/unjs/unbuild/blob/main/src/auto.ts
  needsCommonJs: (setup) => (setup.calls(PROGRAMS).length > 0 ? followsType('unbuild') : undefined),
  usesIn(setup) {
    const calls = setup.calls(PROGRAMS);
    const all =
      calls.length > 0 || setup.dependsOn('unbuild') ? setup.settings(/^build\.config\./, calls, 'unbuild') : [];
    const folders = all
      .flatMap((settings) => settings.find('entries').flatMap(stringsIn))
      .filter((entry) => entry.endsWith('/'));
    const copies = setup.calls(/^mkdist$/).length > 0 || all.some((settings) => settings.names(/^mkdist$/));
    const inputs = copies ? [setup.folder] : folders.map((entry) => path.resolve(setup.folder, entry));
    const { path: file } = setup.manifest;
    const extensions = [
      ...calls.flatMap((call) => flagsOf(call, '--ext')),
      ...all.flatMap((settings) => settings.paths('ext')),
    ];
    const writesJs = extensions.length >= Math.max(1, folders.length) && extensions.every((one) => /^\.?js$/.test(one));
    if (inputs.length > 0) return [mkdistUse(all[0]?.file ?? file, inputs, writesJs)];
    const entries = all.flatMap(bundlerEntries);
    return calls.slice(0, 1).map(() => ({
      name: 'unbuild',
      file,
      output: 'loaded',
      inputs: [setup.folder],
      review: (edit) => keepMatching('unbuild', entries, edit),
    }));
  },
  outputsIn: (setup) => setup.outputsOf(setup.calls(PROGRAMS), ['--dist'], [], 'dist'),
};
