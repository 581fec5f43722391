import { foldersBelow } from '../project/globs.ts';
import { readText } from '../project/read.ts';
import { gainsTypeScript } from './core/needs.ts';
import type { Tool } from './core/tool.ts';
import type { Setting } from './core/use.ts';

/**
 * Mocha before 11.7 tries `import()` first. That fails while specifiers are inexact, and ts-node gets the test. Once they
 * resolve, a Node that strips types runs it as an ES module, unless the package says that it is CommonJS.
 */
export const mocha: Tool = {
  programs: /^_?mocha$/,
  usesIn(setup) {
    const { manifest, folder, project } = setup;
    const calls = setup.calls(/^(_|ts-)?mocha$/);
    const hooks = /\b(ts-node|@babel|@swc(-node)?|sucrase)\/register|esbuild-register|tsx\/cjs/;
    const isHooked =
      setup.calls(/^ts-mocha$/).length > 0 ||
      calls.some(({ words }) => words.some((word) => hooks.test(word))) ||
      setup.settings(/^\.mocharc/, calls, 'mocha').some((settings) => settings.names(hooks));
    const version = isHooked && manifest.fields.type === undefined && setup.versionIn('mocha', '>=7.1.0 <11.7.0');
    if (!version) return [];
    const hasModules = (): boolean =>
      foldersBelow(project.files, folder)
        .filter((below) => project.manifests.nearest(below) === manifest && !project.git.ignoresFolder(below))
        .some((below) => setup.named(/\.jsx?$/, below).some((file) => /^(import|export) /m.test(readText(file))));
    const setting: Setting = {
      kind: 'setting',
      file: manifest.path,
      keys: { type: 'commonjs' },
      purpose: 'keep Node from running the tests as ES modules',
    };
    const cause = `Mocha ${version} would let a recent Node run the tests as ES modules`;
    const fixes = ['upgrade Mocha to 11.7 or later'];
    const isRefused = setup.dependsOn('webpack') || hasModules();
    return [
      {
        name: 'Mocha',
        file: manifest.path,
        output: 'loaded',
        inputs: [folder],
        review: (edit) =>
          gainsTypeScript(edit) ? [isRefused ? { kind: 'limit', file: manifest.path, cause, fixes } : setting] : [],
      },
    ];
  },
};
