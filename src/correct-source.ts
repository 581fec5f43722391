import path from 'node:path';
import { changesOf, findingsOf } from './output/build-report.ts';
import type { Decoded } from './output/encoding.ts';
import type { FilePlan } from './plan.ts';
import type { Change, Finding } from './report.ts';
import { planConfiguration } from './rules/configuration.ts';
import { planFile } from './rules/plan-file.ts';
import type { Session } from './session.ts';

interface SinglePlan {
  plan: FilePlan;
  /** What the file's tsconfig and package.json need. */
  configuration: FilePlan[];
}

/** Plans one file from a given text. The file need not exist. */
export function planSource(session: Session, file: string, source: Decoded): SinglePlan {
  const real = session.project.files.real(path.resolve(session.settings.cwd, file));
  const plan = planFile(session, real, session.sources.load(real, source));
  return { plan, configuration: planConfiguration(session) };
}

export function describePlan(
  session: Session,
  { plan, configuration }: SinglePlan,
): { changes: Change[]; findings: Finding[] } {
  return {
    changes: changesOf(session, plan),
    findings: [plan, ...configuration].flatMap((one) => findingsOf(session, one)),
  };
}
