/** Answers the requests: the edits and findings that belong to a tsconfig, a package.json or a tool's file. */
import { ConfigPlans } from '../planning/config-plans.ts';
import type { Environment } from '../planning/context.ts';
import type { FilePlan } from '../planning/file-plan.ts';
import { grantOptions } from '../rules/builds/options.ts';
import { grantSettings } from '../rules/builds/tool-settings.ts';
import { addSubpathEntries } from '../rules/specifiers/subpath-entries.ts';

function reportRequested(plans: ConfigPlans): void {
  const { requests, lookup } = plans;
  for (const file of requests.unreadable) {
    const effect =
      'options' in file ? 'aliases stay as they are and types are marked by origin only' : '# imports stay as they are';
    plans.report(
      file.path,
      'config-error',
      `Cannot use this file: ${file.error}. Mend that and run again; until then ${effect}.`,
    );
  }
  for (const [manifest, file] of requests.withoutModuleType) {
    const message = manifest
      ? `This package has ES modules, such as ${lookup.show(file)}, but no "type": "module". Set that, and rename any CommonJS file to .cts or .cjs.`
      : 'This is an ES module with no package.json above it. Add one with "type": "module".';
    plans.report(manifest?.path ?? file, 'node-module-format', message);
  }
  for (const { file, code, message } of requests.findings.values()) plans.report(file, code, message);
}

/** `forNode` makes the settings of `--native` and `--scripts`, which the others build on. */
export function planConfiguration(environment: Environment, forNode?: (plans: ConfigPlans) => void): FilePlan[] {
  const plans = new ConfigPlans(environment);
  forNode?.(plans);
  for (const rule of [reportRequested, grantOptions, grantSettings, addSubpathEntries]) rule(plans);
  return plans.finish();
}
