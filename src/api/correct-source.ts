import { Decisions } from '../choose-targets/decisions.ts';
import { ConfigPlans } from '../config/config-plans.ts';
import { planConfiguration } from '../config/plan-config.ts';
import type { FilePlan } from '../context/file-plan.ts';
import { ConfigRequests } from '../context/requests.ts';
import type { Session } from '../context/session.ts';
import type { Change, Finding } from '../contract/report.ts';
import { planFile } from '../plan-edits/plan-file.ts';
import { changesOf, findingsOf } from '../report/build-report.ts';
import type { Decoded } from '../text/encoding.ts';

interface SinglePlan {
  plan: FilePlan;
  /** What the file's tsconfig and package.json need. */
  configuration: FilePlan[];
}

/** Plans one file from a given text. The file need not exist. */
export function planSource(session: Session, file: string, source: Decoded): SinglePlan {
  const real = session.project.files.real(session.project.locate(file));
  const decisions = new Decisions(session);
  const requests = new ConfigRequests();
  const plan = planFile(decisions, real, session.sources.load(real, source), requests);
  return { plan, configuration: planConfiguration(new ConfigPlans(decisions, requests)) };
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
