import { memoize } from '../base/memoize.ts';
import type { Monitor } from '../base/monitor.ts';
import { stage } from '../base/stage.ts';
import type { Decisions } from '../choose-targets/decisions.ts';
import type { FilePlan } from '../context/file-plan.ts';
import { ConfigRequests } from '../context/requests.ts';
import type { Manifest } from '../project/manifests.ts';
import type { Loaded } from '../trace-imports/sources.ts';
import { planFile } from './plan-file.ts';

type SourceMap = ReadonlyMap<string, Loaded>;

/** The plan of each source under some decisions, and what the sources of each package ask of config files. */
export class SourcePlans {
  private readonly decisions: Decisions;
  private readonly sources: SourceMap;
  private plans = new Map<string, FilePlan>();
  private requestsByPackage = new Map<Manifest | undefined, ConfigRequests>();

  private constructor(decisions: Decisions, sources: SourceMap) {
    this.decisions = decisions;
    this.sources = sources;
  }

  static of(decisions: Decisions, sources: SourceMap, monitor: Monitor): Promise<SourcePlans> {
    return new SourcePlans(decisions, sources).plan([...sources], monitor);
  }

  /** Plans the sources of some packages again, under new decisions. The other plans are taken over. */
  revised(decisions: Decisions, packages: ReadonlySet<Manifest | undefined>, monitor: Monitor): Promise<SourcePlans> {
    const { ownerOf } = decisions.project.manifests;
    const next = new SourcePlans(decisions, this.sources);
    next.plans = new Map(this.plans);
    next.requestsByPackage = new Map([...this.requestsByPackage].filter(([manifest]) => !packages.has(manifest)));
    return next.plan(
      [...this.sources].filter(([file]) => packages.has(ownerOf(file))),
      monitor,
    );
  }

  /** Plans fewer sources. The others keep their findings and lose their edits. */
  narrowed(decisions: Decisions, sources: SourceMap, monitor: Monitor): Promise<SourcePlans> {
    const next = new SourcePlans(decisions, sources);
    next.plans = new Map(this.plans);
    for (const plan of next.plans.values()) plan.postpone();
    return next.plan([...sources], monitor);
  }

  private async plan(wanted: [string, Loaded][], monitor: Monitor): Promise<this> {
    await stage('Resolving', wanted, monitor, ([file, loaded]) => {
      const manifest = this.decisions.project.manifests.ownerOf(file);
      const requests = this.requestsByPackage.get(manifest) ?? new ConfigRequests();
      this.requestsByPackage.set(manifest, requests);
      this.plans.set(file, planFile(this.decisions, file, loaded, requests));
    });
    return this;
  }

  files(): string[] {
    return [...this.sources.keys()];
  }

  /** With the new modules that code has moved to. */
  all(): FilePlan[] {
    return [...this.plans.values()].flatMap((plan) => [plan, ...plan.createdFiles]);
  }

  requests(): ConfigRequests {
    const all = new ConfigRequests();
    for (const requests of this.requestsByPackage.values()) all.absorb(requests);
    return all;
  }

  readonly planOf = (file: string): FilePlan => this.plans.get(file) ?? this.outsidePlanOf(file);

  /** A file outside the run is planned on demand, only to see what Node would need of it. */
  private readonly outsidePlanOf = memoize((file: string): FilePlan => {
    const { settings, lookup, targetOf, session } = this.decisions;
    return planFile({ lookup, targetOf, settings: { ...settings, unsafe: true } }, file, session.sources.load(file));
  });
}
