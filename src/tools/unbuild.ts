import path from 'node:path';
import { stringsIn } from '../settings-files/literal.ts';
import { bundlerEntries, keepMatching } from './core/keyed.ts';
import { copying } from './core/needs.ts';
import type { Tool } from './core/tool.ts';

const PROGRAMS = /^(unbuild|mkdist)$/;

/** unbuild bundles a file, and hands an entry that ends in `/` to mkdist, which copies. */
export const unbuild: Tool = {
  programs: PROGRAMS,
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
    if (inputs.length > 0) return [copying('mkdist', all[0]?.file ?? file, inputs, 'Give unbuild files to bundle')];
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
