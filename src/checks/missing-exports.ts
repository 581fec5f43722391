import type { CheckContext } from '../context/check.ts';
import type { Context, Reference } from '../context/context.ts';
import { isDeclaration, isJavaScript, isSource, isTypeScript } from '../text/extensions.ts';

/** The name by which worker-loader is set up to turn a file into a class. https://github.com/webpack-contrib/worker-loader */
const WORKER = /\.worker\.\w+$/;

/** Between formats, for declarations and for a worker, a compiler may supply a default export that the file does not have. */
function mayHaveSyntheticDefault({ target, targetOf }: Context, file: string): boolean {
  if (WORKER.test(file) && !target.isForNode) return true;
  return isDeclaration(file) || (target.format === 'module' && targetOf(file).format !== 'module');
}

function reportIn(context: CheckContext, { site, resolution }: Reference): void {
  const { lookup, place, file } = context;
  const { statement } = site;
  if (!statement || statement.isFixed || site.attributes || resolution.kind !== 'file' || !isSource(resolution.path))
    return;
  for (const { form, name, start, isType } of statement.bindings) {
    // Flow's types can come from a `.js.flow` file.
    if (form === 'namespace' || (isJavaScript(file) && (isType || statement.isType))) continue;
    if (name === 'default' && mayHaveSyntheticDefault(context, resolution.path)) continue;
    const origin = lookup.graph.originOf(site.text, name, place);
    // JavaScript cannot say `type`.
    if (origin === 'type' && context.target.isForNode && isJavaScript(file) && isTypeScript(resolution.path))
      context.report(
        'missing-export',
        start,
        { message: `${name} is only a type, so Node will not find it.`, fixes: ['import it with a JSDoc @import'] },
        site,
      );
    if (origin !== 'missing') continue;
    const what = name === 'default' ? 'has no default export' : `does not export ${name}`;
    context.report(
      'missing-export',
      start,
      { message: `${lookup.show(resolution.path)} ${what}.`, fixes: ['correct the name', 'export it there'] },
      site,
    );
  }
}

/** Reports a name that one of the project's ES modules certainly does not export. */
export function reportMissingExports(context: CheckContext): void {
  if (context.settings.types) for (const reference of context.references) reportIn(context, reference);
}
