import path from 'node:path';
import { readsMappings } from '../project/compiler.ts';
import { compare, relativeSpecifier } from '../project/paths.ts';
import type { ConfigPlans } from './config-plans.ts';

/** Adds the entries of `imports` that converted aliases use. Its warnings are for what `--unsafe` lets through. */
export function addSubpathEntries(plans: ConfigPlans): void {
  for (const [manifest, { entries, configs }] of plans.requests.subpaths) {
    const sorted = [...entries].sort(([a], [b]) => compare(a, b));
    plans.set(manifest.path, { imports: Object.fromEntries(sorted) });
    for (const config of plans.settings.unsafe ? configs : []) {
      if (!readsMappings(config.compiler())) {
        plans.report(config.path, 'tsconfig-option', {
          message: 'Under this "moduleResolution", tsc does not read the "imports" of package.json.',
          fixes: ['set it to nodenext or bundler'],
        });
      }
      if (!config.options.outDir || !plans.lookup.programs.toolchainOf(config.path).roleOf(config).builds) continue;
      const output = relativeSpecifier(manifest.folder, path.resolve(path.dirname(config.path), config.options.outDir));
      plans.report(manifest.path, 'not-rewritten-on-emit', {
        message: `The new "imports" point at the sources, and tsc does not rewrite # specifiers, so the output in ${output} will load .ts files.`,
        fixes: [`use --to js and point the entries into ${output}`, 'use relative paths'],
      });
    }
  }
}
