/**
 * Vercel compiles a function file by file under the nearest tsconfig, even if that says `noEmit`, and ships the output.
 * https://vercel.com/docs/functions/runtimes/node-js
 * https://github.com/vercel/vercel/blob/main/packages/node/src/typescript.ts
 */

import path from 'node:path';
import { literalAt, stringsIn } from '../settings-files/literal.ts';
import { isTypeScript } from '../text/extensions.ts';
import { scriptsAt } from './core/entries.ts';
import { copying } from './core/needs.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Tool } from './core/tool.ts';
import type { ToolUse } from './core/use.ts';

const CONFIG_NAME = /^((vercel|now)\.(json|[cm]?[jt]s)|\.vercelignore)$/;
/** A server made with one of these becomes a function, with no configuration. */
const SERVERS = ['express', 'hono', 'fastify', 'koa', 'h3', 'elysia'];
const SERVER_FILES = '{,src/}{app,index,server}.*';

function functionsOf(setup: PackageSetup): string[] {
  const { project, folder } = setup;
  const isDeployed =
    setup.named(CONFIG_NAME).length > 0 ||
    project.files.kindIn(folder, '.vercel') !== undefined ||
    setup.declares('vercel', '@vercel/node', '@vercel/functions');
  if (!isDeployed) return [];
  const builds = setup.named(/^(vercel|now)\.json$/).flatMap((file) => setup.read(file).at('builds')?.properties ?? []);
  const patterns = [
    'api',
    ...(setup.declares(...SERVERS) ? [SERVER_FILES] : []),
    ...builds
      .filter(({ value }) => /^@(vercel|now)\/node/.test(String(literalAt(value, ['use'])?.value)))
      .flatMap(({ value }) => stringsIn(literalAt(value, ['src'])).map((name) => name.replace(/^\//, ''))),
  ];
  return patterns.flatMap((pattern) => scriptsAt(project, folder, pattern)).filter(isTypeScript);
}

export const vercel: Tool = {
  programs: /^vercel$/,
  usesIn(setup) {
    const functions = functionsOf(setup);
    const file = setup.named(CONFIG_NAME)[0] ?? setup.manifest.path;
    const name = "Vercel's build of functions";
    return [...new Set(functions.map((one) => setup.config(path.dirname(one))))].map((config): ToolUse => {
      const inputs = functions.filter((one) => setup.config(path.dirname(one)) === config);
      if (config) return { name, file, config, inputs, output: 'built', needsEmit: true };
      return { ...copying(name, file, inputs, 'add a tsconfig.json'), reach: 'imports' };
    });
  },
};
