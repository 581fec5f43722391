import path from 'node:path';
import type { ConfigPlans } from '../../planning/config-plans.ts';
import { readsMappings } from '../../project/compiler.ts';
import { compare, relativeSpecifier } from '../../project/paths.ts';

/** Adds the entries of `imports` that converted aliases use. Its warnings are for what `--unsafe` lets through. */
export function addSubpathEntries(plans: ConfigPlans): void {
  for (const [manifest, { entries, configs }] of plans.requests.subpaths) {
    const sorted = [...entries].sort(([a], [b]) => compare(a, b));
    plans.set(manifest.path, { imports: Object.fromEntries(sorted) });
    for (const config of plans.settings.unsafe ? configs : []) {
      if (!readsMappings(config.compiler())) {
        const message =
          'Under this "moduleResolution" tsc does not read the "imports" of package.json. Set it to nodenext or bundler.';
        plans.report(config.path, 'tsconfig-option', message);
      }
      if (!config.options.outDir || !plans.lookup.programs.toolchainOf(config.path).roleOf(config).builds) continue;
      const output = relativeSpecifier(manifest.folder, path.resolve(path.dirname(config.path), config.options.outDir));
      const message = `The new "imports" (${sorted.map(([key]) => key).join(', ')}) point at the sources, and tsc does not rewrite # specifiers, so the built output would load .ts files from outside ${output}. To run it alone, it needs specifiers that end in .js (--to js) and entries that point into ${output}. With --aliases relative it needs neither.`;
      plans.report(manifest.path, 'not-rewritten-on-emit', message);
    }
  }
}
