/**
 * Playwright compiles its tests with Babel: to CommonJS, or to ES modules under `"type": "module"`.
 * https://playwright.dev/docs/test-typescript
 */

import path from 'node:path';
import { stringsIn } from '../settings-files/literal.ts';
import { scriptAt } from './core/entries.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';

/** The files that its config names. https://playwright.dev/docs/test-global-setup-teardown */
function setupFilesOf(setup: PackageSetup): string[] {
  return setup.settings(/^playwright\b.*\.config\./, setup.calls(/^playwright$/)).flatMap((settings) =>
    settings
      .find('globalSetup', 'globalTeardown', 'reporter')
      .flatMap(stringsIn)
      .flatMap((name) => scriptAt(setup.project, path.dirname(settings.file), name)?.file ?? []),
  );
}

export const playwright: Tool = {
  programs: /^playwright$/,
  usesIn(setup) {
    if (!setup.dependsOn('@playwright/test', 'playwright') && setup.calls(/^playwright$/).length === 0) return [];
    const testsImport = /^@?playwright\/(test|experimental-ct-\w+)$/;
    const { manifest, folder } = setup;
    return [
      {
        name: 'Playwright',
        file: manifest.path,
        output: 'loaded',
        inputs: [folder],
        testsImport,
        setupFiles: setupFilesOf(setup),
        importMetaInModules: 'all',
      },
    ];
  },
};
