/** `--node`: reports the imports that change their meaning. */

import { type Fix, RERUN } from '../base/fixes.ts';
import type { CheckContext } from '../context/check.ts';
import type { Problem } from '../context/file-plan.ts';
import { needsCompiler } from '../context/module-format.ts';
import { unimportedEnums } from '../rewrites/declared-enum/unimported.ts';
import { lostMembers } from '../rewrites/interop/lost-members.ts';
import { losesAssignment, type Mismatch, mismatchesOf } from '../rewrites/interop/mismatches.ts';
import { isTypeScript } from '../text/extensions.ts';
import { overlapsAny } from '../text/splices.ts';

function describe({ kind, reference: { text }, module, name }: Mismatch): Problem {
  const problem = (message: string, ...fixes: Fix[]): Problem => ({ message, fixes });
  const viaDefault = ['import the default and read it from that', RERUN.native];
  switch (kind) {
    case 'name':
      return module.format === 'module'
        ? problem(`The ES module that Node loads for '${text}' does not export ${name}.`, 'import a name that it has')
        : problem(`Node cannot detect the export ${name} in the CommonJS module '${text}'.`, ...viaDefault);
    case 'namespace':
      return name === undefined
        ? problem(
            `This code needs the module.exports of '${text}', and Node gives it a namespace object.`,
            'import the default',
            RERUN.native,
          )
        : problem(`In Node, the namespace of the CommonJS module '${text}' has no ${name}.`, ...viaDefault);
    case 'default':
      return problem(
        `In Node, the default import of '${text}' is its whole module.exports, where tsc gave exports.default.`,
        'read ".default" from it',
        RERUN.native,
      );
    case 'no-default':
      return problem(
        `The ES module that Node loads for '${text}' has no default export.`,
        'import it with "* as"',
        RERUN.native,
      );
    case 'star':
      return problem(
        `Node cannot detect ${name ? `the export ${name}` : 'any export'} in the CommonJS module '${text}', so "export *" will not pass it on.`,
        'import the default and export its members by name',
      );
    case 'removed':
      return problem(
        `Node has removed ${name} from '${text}', so this import stops the file from loading.`,
        'replace it',
      );
    case 'declared':
      return problem(
        `${name} is only declared in '${text}', as a const enum may be, so Node will not find it.`,
        'write its values',
        RERUN.native,
      );
  }
}

/** tsc finds the types of an `export =` by name, and those of a default export only through that. */
function reportLostTypes(context: CheckContext): void {
  for (const { site, resolution } of isTypeScript(context.file) ? context.references : []) {
    if (resolution.kind !== 'file' || !losesAssignment(context, resolution.path)) continue;
    const isNamed = site.statement?.bindings.some(({ form, name }) => form === 'named' && name !== 'default');
    const message = `The types of '${site.text}' depend on its "export =".`;
    if ((isNamed && !context.settled.has(site.text)) || site.needsOption)
      context.reportAt(site, 'node-interop', { message, fixes: ['export them by name there'] });
  }
}

export function reportInterop(context: CheckContext): void {
  if (!context.target.isForNode || (context.target.isAlsoCommonJs && needsCompiler(context.file, context.facts)))
    return;
  reportLostTypes(context);
  for (const mismatch of mismatchesOf(context)) {
    const { site } = mismatch.reference;
    // JSON in a statement has its own finding.
    if (mismatch.module.format === 'json' && site.statement && !site.attributes) continue;
    if (mismatch.module.format === 'json' && mismatch.kind === 'name') continue;
    context.report('node-interop', mismatch.binding?.start ?? site.start - 1, describe(mismatch), site);
  }
  for (const { reference, binding, member, exported } of lostMembers(context)) {
    const fixes = exported ? [`import ${exported} by name`, RERUN.native] : ['load the package with createRequire'];
    const message = `Only the CommonJS entry point of '${reference.text}' has ${binding.alias}.${member}, and Node loads its ES module.`;
    context.report('node-interop', binding.start, { message, fixes }, reference.site);
  }
  for (const { mention } of unimportedEnums(context)) {
    if (!overlapsAny(mention, context.facts.ignored))
      context.report('node-interop', mention.start, {
        message: `${mention.name} is a const enum that is only declared, so Node will not find it.`,
        fixes: ['write its value', RERUN.native],
      });
  }
}
