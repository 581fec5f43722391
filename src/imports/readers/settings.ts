/** The settings that a file's readers need for a specifier, and the warnings about those readers. */

import type { Blocker } from '../../base/blocker.ts';
import type { Context, Reference } from '../../context/context.ts';
import type { Problem } from '../../context/file-plan.ts';
import type { ConfigRequest } from '../../context/requests.ts';
import { type Additions, findingAt } from '../../context/rule.ts';
import { AUTO } from '../../contract/options.ts';
import { commandKey } from '../../tools/core/unknown-builds.ts';
import { needsOf, type Readers, whyOutputBreaks } from './blockers.ts';
import { acceptsTypeScript, isChecked, namesTypeScript, needsOption, whyRejected } from './compiler-view.ts';

/** The warning for a `.ts` specifier that a build does not rewrite. Nothing for any other kind of blocker. */
export function warningFor({ kind, cause, fixes }: Blocker): Problem | undefined {
  if (kind === 'unrewritten') return { message: `The built output will name a .ts file, because ${cause}.`, fixes };
  return kind === 'rejected-extension'
    ? { message: `There will be a type error, because ${cause}.`, fixes }
    : undefined;
}

export function settingsFor(context: Context, reference: Reference, readers: Readers): Additions {
  const { toolchain, configs, tools } = readers;
  const isForEdit = reference.text !== reference.site.text;
  const requests: ConfigRequest[] = [];
  const reliesOn: string[] = [];
  for (const tool of tools) {
    for (const need of needsOf(context, reference, tool)) {
      if (need.kind === 'lint') {
        const { file, message, fixes } = need;
        requests.push({ kind: 'finding', file, code: 'lint-conflict', problem: { message, fixes } });
      }
      if (need.kind !== 'setting' && need.kind !== 'key') continue;
      // A tsconfig's section for a tool may be written in a base.
      const homes = need.file === tool.config?.path ? tool.config.layers.map((layer) => layer.path) : [need.file];
      if (isForEdit) reliesOn.push(...homes);
      requests.push({ kind: 'setting', need: { tool, need, isForEdit } });
    }
  }
  if (!namesTypeScript(reference)) return { requests, reliesOn };

  let blocked: Blocker | undefined;
  for (const config of configs) {
    blocked ??= whyOutputBreaks(context, reference, config, readers);
    const isNeeded = needsOption(context, reference, toolchain.roleOf(config).version);
    const isRejected = isChecked(context, reference.site) && whyRejected(context, reference, config) !== undefined;
    const need = { toolchain, isNeeded, isRejected, isForEdit: isForEdit && (isNeeded || isRejected) };
    requests.push({ kind: 'option', config, need });
    if (isForEdit && (isRejected || (isNeeded && !acceptsTypeScript(config, toolchain))))
      reliesOn.push(...config.layers.map((layer) => layer.path));
  }
  const warning = blocked && warningFor(blocked);
  return { requests, reliesOn, findings: warning ? [findingAt(reference.site, 'not-rewritten-on-emit', warning)] : [] };
}

export function unknownBuildsOf({ manifest, settings }: Context, { toolchain }: Readers): ConfigRequest[] {
  const all = toolchain.unknownBuildsAround(manifest);
  // The checks may settle the first, and then the next one is reported.
  return (settings.verify.length > 0 ? all : all.slice(0, 1)).map(({ script, program, command }) => ({
    kind: 'finding',
    file: script.line.file,
    code: 'unknown-build',
    problem: {
      message: `The script "${script.name}" runs ${program}, and the codemod cannot tell whether that accepts the new specifiers.`,
      fixes: ['run that script to check', ...(settings.verify.includes(AUTO) ? [] : ['run with --verify auto'])],
      cause: 'unknown build',
      provenBy: commandKey(command),
    },
  }));
}
