/** `--node`: reports the imports that change their meaning. */

import type { Context } from '../../planning/context.ts';
import { unimportedEnums } from '../../rewrites/declared-enum/unimported.ts';
import { lostMembers } from '../../rewrites/interop/lost-members.ts';
import { type Mismatch, mismatchesOf } from '../../rewrites/interop/mismatches.ts';
import { overlapsAny } from '../../text/splices.ts';

function describe({ kind, reference: { text }, module, name }: Mismatch): string {
  const viaDefault = 'Import the default and read it from that, or run with --native';
  switch (kind) {
    case 'name':
      return module.format === 'module'
        ? `The ES module that Node loads for '${text}' does not export ${name}. Import a name that it has.`
        : `Node cannot see ${name} in the CommonJS module '${text}'. ${viaDefault}.`;
    case 'namespace':
      return name === undefined
        ? `To Node, a namespace of '${text}' is not its module.exports, which this code needs. Import the default, or run with --native.`
        : `Node's namespace of the CommonJS module '${text}' will lack ${name}. ${viaDefault}.`;
    case 'default':
      return `To Node, the default of '${text}' is its whole module.exports, where tsc took the "default" in that. Read ".default" from it, or run with --native.`;
    case 'no-default':
      return `The ES module that Node loads for '${text}' has no default export. Import it with "* as", or run with --native.`;
    case 'star':
      return `Node cannot see ${name ?? 'any name'} in the CommonJS module '${text}', so "export *" will not pass it on. Import the default, and export its members by name.`;
    case 'removed':
      return `Node has removed ${name} from '${text}', so this import stops the file from loading. Replace it.`;
    case 'declared':
      return `${name} is only declared in '${text}', as a const enum may be, so Node will not find it. Write its values instead; --native does so for an enum.`;
  }
}

export function reportInterop(context: Context): void {
  if (!context.isForNode) return;
  for (const mismatch of mismatchesOf(context)) {
    const { site } = mismatch.reference;
    // JSON in a statement has its own finding.
    if (mismatch.module.format === 'json' && site.statement && !site.attributes) continue;
    if (mismatch.module.format === 'json' && mismatch.kind === 'name') continue;
    context.report('node-interop', mismatch.binding?.start ?? site.start - 1, describe(mismatch), site);
  }
  for (const { reference, binding, member, exported } of lostMembers(context)) {
    const remedy = exported ? `Import ${exported} by name, or run with --native` : 'Load it with createRequire';
    const message = `Only the CommonJS of '${reference.text}' has ${binding.alias}.${member}, and Node loads its ES module. ${remedy}.`;
    context.report('node-interop', binding.start, message, reference.site);
  }
  for (const { mention } of unimportedEnums(context)) {
    if (!overlapsAny(mention, context.facts.ignored))
      context.report(
        'node-interop',
        mention.start,
        `${mention.name} is a const enum that is only declared, so Node will not find it. Write its value, or run with --native.`,
      );
  }
}
