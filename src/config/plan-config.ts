/** Turns the requests of the sources into edits and findings for tsconfig, package.json and tools' config files. */

import path from 'node:path';
import { type Fix, install, RERUN } from '../base/fixes.ts';
import type { FilePlan } from '../context/file-plan.ts';
import type { Config } from '../project/tsconfig.ts';
import { UNPLUG } from '../project/versions.ts';
import { count } from '../text/words.ts';
import { grantOptions } from './compiler-options.ts';
import type { ConfigPlans } from './config-plans.ts';
import { renameEntryPoints } from './entry-points.ts';
import { addSubpathEntries } from './subpath-entries.ts';
import { grantSettings } from './tool-settings.ts';

function fixForBase({ lookup }: ConfigPlans, { path: file, missingBase }: Config): Fix {
  if (missingBase === undefined && lookup.files.isFile(file)) return 'fix the file and run again';
  if (missingBase === undefined || missingBase.startsWith('.')) return 'restore or generate that file and run again';
  return lookup.isPlugAndPlay(path.dirname(file)) ? UNPLUG : install(path.dirname(file));
}

function reportRequested(plans: ConfigPlans): void {
  const { requests, lookup } = plans;
  for (const file of requests.unreadable) {
    const isConfig = 'options' in file;
    plans.report(file.path, 'config-error', {
      message: `The codemod cannot use this file: ${file.error}.`,
      note: isConfig
        ? 'Without it, aliases are not changed, and "type" is added only to names that are declared as types.'
        : 'Without it, # imports are not changed.',
      fixes: [isConfig ? fixForBase(plans, file) : 'fix the file and run again'],
    });
  }
  for (const [manifest, file] of requests.withModules)
    if (manifest.fields.type === 'commonjs')
      plans.report(manifest.path, 'node-module-format', {
        message: `Node cannot run ES modules such as ${lookup.show(file)} under "type": "commonjs".`,
        fixes: ['remove that field', RERUN.native],
        stopsModules: true,
      });
  for (const { file, problem, count: held } of requests.held.values()) {
    const message = `${count(held, 'import')} ${held > 1 ? 'were' : 'was'} not changed, because ${problem.message}.`;
    plans.report(file, 'would-break', { ...problem, message });
  }
  for (const { file, code, problem } of requests.findings.values()) plans.report(file, code, problem);
}

export function planConfiguration(plans: ConfigPlans): FilePlan[] {
  for (const rule of [reportRequested, grantOptions, grantSettings, addSubpathEntries, renameEntryPoints]) rule(plans);
  return plans.finish();
}
