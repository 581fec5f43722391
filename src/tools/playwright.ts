/**
 * Playwright compiles its tests with Babel: to CommonJS, or to ES modules under `"type": "module"`.
 * https://playwright.dev/docs/test-typescript
 */

import type { Tool } from './core/tool.ts';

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
        importMetaInModules: 'all',
      },
    ];
  },
};
