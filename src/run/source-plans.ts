import type { Monitor } from '../base/monitor.ts';
import type { Loaded } from '../bindings/sources.ts';
import type { FilePlan } from '../planning/file-plan.ts';
import { ConfigRequests } from '../planning/requests.ts';
import type { Manifest } from '../project/manifests.ts';
import { planFile } from './plan-file.ts';
import type { Session } from './session.ts';
import { stage } from './stage.ts';

/** The plan of each source, and what the sources of each package ask of config files. */
export class SourcePlans {
  private readonly session: Session;
  private sources: ReadonlyMap<string, Loaded>;
  private readonly plans = new Map<string, FilePlan>();
  private readonly requests = new Map<Manifest | undefined, ConfigRequests>();
  private readonly outside = new Map<string, FilePlan>();

  constructor(session: Session, sources: SourcePlans['sources']) {
    this.session = session;
    this.sources = sources;
  }

  packageOf(file: string): Manifest | undefined {
    return this.session.project.manifests.ownerOf(file);
  }

  /** Plans every source, or those of some packages afresh. The session then has the requests of all. */
  async plan(monitor: Monitor, packages?: ReadonlySet<Manifest | undefined>): Promise<void> {
    const { settings, lookup } = this.session;
    const wanted = [...this.sources].filter(([file]) => packages?.has(this.packageOf(file)) ?? true);
    for (const manifest of packages ?? []) this.requests.delete(manifest);
    this.outside.clear();
    await stage('Resolving', wanted, monitor, ([file, loaded]) => {
      const manifest = this.packageOf(file);
      const requests = this.requests.get(manifest) ?? new ConfigRequests();
      this.requests.set(manifest, requests);
      this.plans.set(file, planFile({ settings, lookup, requests }, file, loaded));
    });
    this.session.requests = new ConfigRequests();
    for (const requests of this.requests.values()) this.session.requests.absorb(requests);
  }

  /** Plans fewer sources afresh. The others keep their findings and lose their edits. */
  async narrow(sources: SourcePlans['sources'], monitor: Monitor): Promise<void> {
    for (const plan of this.plans.values()) {
      plan.isPostponed = plan.isChanged;
      plan.offspring.length = 0;
      plan.drop();
    }
    this.sources = sources;
    this.requests.clear();
    await this.plan(monitor);
  }

  files(): string[] {
    return [...this.sources.keys()];
  }

  /** With the new modules that code has moved to. */
  all(): FilePlan[] {
    return [...this.plans.values()].flatMap((plan) => [plan, ...plan.offspring]);
  }

  /** A file outside the run is planned on demand, only to see what Node would need of it. */
  readonly planOf = (file: string): FilePlan => {
    const known = this.plans.get(file) ?? this.outside.get(file);
    if (known) return known;
    const { settings, lookup, sources } = this.session;
    const environment = { lookup, settings: { ...settings, unsafe: true }, requests: new ConfigRequests() };
    const plan = planFile(environment, file, sources.load(file));
    this.outside.set(file, plan);
    return plan;
  };
}
