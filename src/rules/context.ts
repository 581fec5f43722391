import type { Decoded } from '../output/encoding.ts';
import type { Edit, FilePlan } from '../plan.ts';
import type { Manifest } from '../project/manifests.ts';
import type { FindingCode } from '../report.ts';
import type { Place, Resolution } from '../resolve/resolution.ts';
import type { Session } from '../session.ts';
import type { Facts, Site } from '../syntax/facts.ts';

/** A site after the specifier rule has run. */
export interface Reference {
  site: Site;
  resolution: Resolution;
  /** The specifier as the run leaves it. */
  text: string;
  /** Only the compiler reads it. */
  isErased: boolean;
}

/** One file, as a rule sees it. A rule asks the session its questions, and answers with edits and findings. */
export class Context {
  readonly session: Session;
  readonly plan: FilePlan;
  readonly file: string;
  readonly source: Decoded;
  readonly facts: Facts;
  readonly place: Place;
  readonly manifest: Manifest | undefined;

  constructor(session: Session, plan: FilePlan, source: Decoded, facts: Facts) {
    this.session = session;
    this.plan = plan;
    this.file = plan.path;
    this.source = source;
    this.facts = facts;
    this.place = session.resolver.placeOf(plan.path);
    this.manifest = session.project.manifests.nearest(this.place.folder);
  }

  resolve(site: Site): Resolution {
    return this.session.resolver.resolve(site.text, this.place);
  }

  edit(kind: Edit['kind'], start: number, end: number, text: string): void {
    this.plan.edits.push({ kind, start, end, text });
  }

  report(code: FindingCode, offset: number, message: string, site?: Site): void {
    this.plan.notes.push({ code, offset, message, specifier: site?.text });
  }

  /** Reports at a specifier's opening quote, as tsc does. */
  reportAt(site: Site, code: FindingCode, message: string, candidates?: readonly string[]): void {
    this.plan.notes.push({ code, offset: site.start - 1, message, specifier: site.text, candidates });
  }
}
