/**
 * Whether the readers of a file accept import attributes.
 * https://www.typescriptlang.org/docs/handbook/release-notes/typescript-5-3.html#import-attributes
 */

import path from 'node:path';
import type { Blocker } from '../base/blocker.ts';
import { blocker } from '../base/blocker.ts';
import type { Fix } from '../base/fixes.ts';
import { upgradeTypeScript } from '../base/fixes.ts';
import { fitted } from '../context/module-format.ts';
import type { Attributes } from '../context/target.ts';
import type { Compiler } from '../project/compiler.ts';
import { isBefore } from '../project/compiler.ts';
import type { Config } from '../project/tsconfig.ts';
import type { Site } from '../syntax/facts.ts';
import type { Decided } from './decided.ts';

const MODULES_WITH_ATTRIBUTES = /^(esnext|node18|node20|nodenext|preserve)$/i;
const READ_JSON = 'move the data to a .ts file';

/** Why tsc, or a tool that compiles with it, would refuse import attributes under one tsconfig. */
function attributesBlocker(
  run: Decided,
  file: string,
  kind: Site['kind'],
  config: Config,
  { module, version }: Compiler,
): Blocker | undefined {
  const { isAlsoCommonJs, format } = run.targetOf(file);
  const refusal = (cause: string, fix: Fix): Blocker => blocker('type-error', cause, fix);
  if (isBefore(version, '5.3'))
    return refusal(`TypeScript ${version} cannot parse`, upgradeTypeScript(path.dirname(config.path), '5.3'));
  if (!MODULES_WITH_ATTRIBUTES.test(module))
    return refusal(
      `the "module" option of ${run.lookup.show(config.path)} does not allow`,
      isAlsoCommonJs ? READ_JSON : 'set it to nodenext, esnext or preserve',
    );
  const uses = run.lookup.programs.toolchainOf(file).usesOf(config);
  const flagged = uses.find((use) => use.module && !MODULES_WITH_ATTRIBUTES.test(use.module));
  if (flagged) return refusal(`the --module ${flagged.module} of a script does not allow`, 'drop that build');
  const overriding = isAlsoCommonJs && uses.find(({ moduleMode }) => moduleMode);
  if (overriding) return refusal(`${overriding.name} refuses when it compiles to CommonJS`, READ_JSON);
  if (module.startsWith('node') && kind === 'static' && format !== 'module')
    return refusal('tsc refuses on an import that it compiles to require()', READ_JSON);
  return undefined;
}

export function attributesIn(run: Decided, file: string, kind: Site['kind']): Attributes {
  const target = run.targetOf(file);
  const raised: Config[] = [];
  for (const config of run.lookup.programs.configsReading(file)) {
    const compiler = target.compilerOf(config);
    const isRaised = run.settings.native && /^(es\d+|node16)$/.test(compiler.module) && target.format === 'module';
    if (isRaised) raised.push(config);
    const found = attributesBlocker(run, file, kind, config, isRaised ? fitted(compiler) : compiler);
    if (found) return { blocker: found, raised };
  }
  return { raised };
}
