import { memoize, once, weakMemoize } from '../base/memoize.ts';
import type { Lookup } from '../context/lookup.ts';
import type { Switched } from '../context/package-format.ts';
import type { Session } from '../context/session.ts';
import type { FileTarget } from '../context/target.ts';
import type { Settings } from '../contract/options.ts';
import type { Manifest } from '../project/manifests.ts';
import type { Project } from '../project/project.ts';
import type { Choices, Decided } from './decided.ts';
import { Target } from './target.ts';

const NO_CHOICES: Choices = { edited: new Set(), enumUsers: new Set(), formats: new Map(), freed: new Set() };

/** For each package, the files that a command has plain Node load, or will once `--scripts` has dropped its loader. */
const startedFilesIn = weakMemoize(({ lookup, settings }: Session) =>
  memoize((manifest: Manifest) =>
    lookup.imports.reachedFrom(
      lookup.roles
        .commandsAround(manifest)
        .filter(({ isPlain, loaders, doubt }) => isPlain || (settings.scripts && loaders.length > 0 && !doubt))
        .flatMap(({ entries }) => entries),
    ),
  ),
);

/** What a run has decided so far, and so the target of each file. It never changes: `with` returns a new one. */
export class Decisions implements Decided {
  readonly session: Session;
  readonly settings: Settings;
  readonly project: Project;
  readonly lookup: Lookup;
  readonly edited: Choices['edited'];
  readonly enumUsers: Choices['enumUsers'];
  readonly formats: Choices['formats'];
  readonly freed: Choices['freed'];

  constructor(session: Session, choices: Choices = NO_CHOICES) {
    this.session = session;
    this.settings = session.settings;
    this.project = session.project;
    this.lookup = session.lookup;
    this.edited = choices.edited;
    this.enumUsers = choices.enumUsers;
    this.formats = choices.formats;
    this.freed = choices.freed;
  }

  with(changes: Partial<Choices>): Decisions {
    return new Decisions(this.session, { ...this, ...changes });
  }

  readonly targetOf = memoize((file: string): FileTarget => new Target(this, file));

  /** The format of a package, if the run gives it `"type": "module"`. */
  switchOf(manifest: Manifest | undefined): Switched | undefined {
    const format = this.formats.get(manifest);
    return format?.kind === 'switched' ? format : undefined;
  }

  /** Whether a command has plain Node load a file, or is expected to after the run. */
  isStartedByNode(file: string): boolean {
    const { roles } = this.lookup;
    let owner = this.project.manifests.ownerOf(file);
    while (owner && roles.isSample(owner)) owner = roles.outerOf(owner);
    return owner !== undefined && startedFilesIn(this.session)(owner).has(file);
  }

  readonly takenWhole = once(() => this.lookup.imports.takenWholeBy(this.edited));
}
