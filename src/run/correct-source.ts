import type { Change, Finding } from '../contract/report.ts';
import { changesOf, findingsOf } from '../output/build-report.ts';
import { ConfigPlans } from '../planning/config-plans.ts';
import type { FilePlan } from '../planning/file-plan.ts';
import type { Decoded } from '../text/encoding.ts';
import { planFile } from './plan-file.ts';
import { planConfiguration } from './plan-settings.ts';
import type { Session } from './session.ts';

interface SinglePlan {
  plan: FilePlan;
  /** What the file's tsconfig and package.json need. */
  configuration: FilePlan[];
}

/** Plans one file from a given text. The file need not exist. */
export function planSource(session: Session, file: string, source: Decoded): SinglePlan {
  const real = session.project.files.real(session.project.locate(file));
  const plan = planFile(session, real, session.sources.load(real, source));
  return { plan, configuration: planConfiguration(new ConfigPlans(session)) };
}

export function describePlan(
  session: Session,
  { plan, configuration }: SinglePlan,
): { changes: Change[]; findings: Finding[] } {
  return {
    changes: changesOf(session.project, plan),
    findings: [plan, ...configuration].flatMap((one) => findingsOf(session.project, session.settings, one)),
  };
}
