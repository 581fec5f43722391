import { memoize } from '../base/memoize.ts';
import type { FilePlan } from '../context/file-plan.ts';
import type { Session } from '../context/session.ts';
import { SEVERITIES } from '../contract/report.ts';
import { isJavaScript, isTypeScript } from '../text/extensions.ts';

/** `--node`: reports the imports of a file that the run does not rewrite, and that Node cannot load as it is. */
export function reportPassedOver(
  session: Session,
  plans: readonly FilePlan[],
  planOf: (file: string) => FilePlan,
): void {
  const { lookup, sources, project } = session;
  const planned = new Set(plans.map((plan) => plan.path));
  const isPassedOver = (file: string): boolean =>
    !planned.has(file) &&
    !project.configs.outputOf(file) &&
    (isTypeScript(file) || (isJavaScript(file) && Boolean(sources.exportsOf(file)?.isEsModule)));
  const faultBehind = memoize((entry: string): string | undefined => {
    const reached = new Set([entry]);
    for (const file of reached) {
      const { edits, findings, loads } = planOf(file);
      if (edits.length > 0 || findings.some(({ code }) => SEVERITIES[code] === 'error')) return file;
      for (const next of loads.keys()) if (isPassedOver(next)) reached.add(next);
    }
    return undefined;
  });
  for (const { loads, findings } of plans) {
    for (const [file, site] of loads) {
      const fault = isPassedOver(file) ? faultBehind(file) : undefined;
      if (!fault) continue;
      findings.push({
        ...site,
        code: 'node-unresolved',
        message: `This loads ${project.show(fault)}, which Node cannot run as it is, and which is ${lookup.whyExcluded(fault) ?? 'outside the paths of this run'}.`,
        fixes: ['run the codemod on that file too', 'have its generator write it for Node'],
      });
    }
  }
}
