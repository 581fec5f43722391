/** A project's own checks: the scripts that build, test, check types, lint and check formatting. */

import path from 'node:path';
import { indexBy } from '../../base/append.ts';
import { memoize } from '../../base/memoize.ts';
import type { Manifest } from '../../project/manifests.ts';
import { dependenciesOf, stringField } from '../../project/manifests.ts';
import { packageManagerOf, programCommandOf } from '../../project/package-manager.ts';
import { isWithin, relative } from '../../project/paths.ts';
import type { Project } from '../../project/project.ts';
import { quoted } from '../../text/quoting.ts';
import type { Command, Script } from '../commands/command.ts';
import { programNamed } from '../commands/programs.ts';
import type { ScriptRun } from '../commands/reader.ts';
import { scriptsOf } from '../commands/scripts.ts';
import { programName } from '../commands/words.ts';
import type { Toolchain } from '../core/toolchain.ts';
import { SideEffects } from './side-effects.ts';
import { harmlessStagesOf } from './stages.ts';

export type CheckKind = 'build' | 'test' | 'types' | 'lint' | 'format' | 'any';

export interface Check {
  kind: CheckKind;
  command: string;
  /** The folder in which it runs. */
  cwd: string;
  /** Absent for tsc by itself. */
  script?: Script;
}

/** A check that is not run. `reason` completes "…, because". */
export interface LeftOut {
  command: string;
  cwd: string;
  reason: string;
  /** It is not run because of what it does. The user may still name it. */
  isInDoubt?: boolean;
}

/** In the order in which they run. A build comes first, since the others may read its output. */
const KINDS: [kind: CheckKind, names: RegExp][] = [
  ['build', /^(build|compile)$/],
  ['test', /^test$/],
  ['any', /^check$/],
  ['types', /^(type-?check|types|tsc|(check|test|lint)[:-]?(types?|ts|tsc)|(types?|ts|tsc)[:-]check)$/],
  ['lint', /^((es|ox)?lint([:-](check|ci))?|(check|test)[:-]lint|biome[:-](check|ci))$/],
  ['format', /^((format|fmt|prettier|style)[:-](check|ci)|(check|test|lint)[:-](format(ting)?|fmt|prettier))$/],
];
/** A script of such a name usually writes, so it counts only if it says that it checks. */
const FORMATS = /^(format|fmt|prettier)$/;
/** Parts of a script, such as `test:e2e`, that are slow, need a service, or check nothing. */
const OPTIONAL_PART = /e2e|integration|browser|manual|bench|perf|debug|cov|dev|docs?\b|size|update|clean|story|ui\b/i;
/** A script that only prints, as the `test` of `npm init` does. */
const PLACEHOLDER = /^\s*(echo\b[^&;|>]*(&& exit \d)?)?\s*$/;

function kindOf({ name, line }: Script): CheckKind | undefined {
  if (FORMATS.test(name) && /^(?!.*--(write|fix)).*(check|--list-different| -[cl]\b)/.test(line.text)) return 'format';
  return KINDS.find(([, names]) => names.test(name))?.[0];
}

export class Checks {
  private readonly project: Project;
  private readonly toolchain: Toolchain;
  private readonly effects: SideEffects;

  constructor(project: Project, toolchain: Toolchain) {
    this.project = project;
    this.toolchain = toolchain;
    this.effects = new SideEffects(project, toolchain);
  }

  private checkOf(script: Script, kind: CheckKind): Check {
    const { name, manifest } = script;
    const manager = packageManagerOf(this.project, manifest.folder);
    // `bun test` is Bun's own test runner.
    const command = name === 'test' && manager !== 'bun' ? `${manager} test` : `${manager} run ${quoted(name)}`;
    return { kind, command, cwd: manifest.folder, script };
  }

  /**
   * The smaller checks that can stand in for one that cannot run: the harmless commands and scripts in it, or `test:*`
   * for `test`.
   */
  partsOf({ script, kind }: Check): Check[] {
    if (!script?.name) return [];
    const isPart = ({ name, manifest }: Script): boolean =>
      manifest === script.manifest &&
      KINDS.some(([, names]) => names.test(name.replace(/:.*/, ''))) &&
      !OPTIONAL_PART.test(name);
    const stages = harmlessStagesOf(script, this.effects, this.toolchain.reader);
    const called = this.toolchain.reader.read(script).calls.map((run) => run.script);
    const named = called.length > 0 ? [] : this.partsNamed(script.manifest, script.name);
    const scripts = [...called, ...named].filter((part) => isPart(part) && !this.effects.of(part));
    return [
      ...scripts.map((part) => this.checkOf(part, kindOf(part) ?? kind)),
      ...stages.map((stage) => ({ kind, command: stage.line.text, cwd: stage.cwd, script: stage })),
    ];
  }

  private partsNamed(manifest: Manifest, name: string): Script[] {
    return [...scriptsOf(manifest).values()].filter((script) => script.name.startsWith(`${name}:`));
  }

  /** The checks of one package, and those that it is not safe to run. */
  readonly in = memoize((manifest: Manifest): { checks: Check[]; leftOut: LeftOut[] } => {
    const scripts = [...scriptsOf(manifest).values()].filter(({ line }) => !PLACEHOLDER.test(line.text));
    const [checks, leftOut]: [Check[], LeftOut[]] = [[], []];
    for (const [kind] of KINDS) {
      const own = scripts.filter((script) => kindOf(script) === kind);
      const parts =
        own.length > 0
          ? []
          : this.partsNamed(manifest, kind).filter((part) => !kindOf(part) && !OPTIONAL_PART.test(part.name));
      for (const script of [...own, ...parts]) {
        const check = this.checkOf(script, kind);
        const found = this.effects.of(script);
        if (!found) checks.push(check);
        else if (own.includes(script)) {
          leftOut.push({ ...check, reason: `it ${found.effect} (${found.command})`, isInDoubt: true });
          checks.push(...this.partsOf(check));
        }
      }
    }
    return { checks: [...new Map(checks.map((check) => [check.script, check])).values()], leftOut };
  });

  /**
   * The packages whose checks prove a run: the one that it runs in, else the monorepo's root, else the changed
   * workspaces.
   */
  packagesFor(changed: readonly string[]): Manifest[] {
    const { manifests, workspaces, cwd } = this.project;
    const root = manifests.in(workspaces.rootOf(cwd) ?? cwd);
    const own = [manifests.nearest(cwd), root].find((manifest) => manifest && this.in(manifest).checks.length > 0);
    if (own) return [own];
    const owners = new Set([manifests.nearest(cwd), ...changed.map(manifests.ownerOf)]);
    const wanted = [...owners].flatMap((owner) =>
      owner && (isWithin(owner.folder, cwd) || workspaces.has(owner.folder, owner)) ? owner : [],
    );
    return inDependencyOrder(wanted);
  }

  /** Whether running one check also runs another. */
  covers({ script }: Check, other: Check): boolean {
    const isIt = (run: ScriptRun): boolean => run.script === other.script && run.extra.length === 0;
    return script !== undefined && [...this.effects.runsOf(script)].some(isIt);
  }

  runsTsc({ script }: Check): boolean {
    const checksTypes = ({ words }: Command): boolean =>
      words.some((word) => programNamed(programName(word)).checksTypes);
    return !script || [...this.effects.runsOf(script)].some(({ commands }) => commands.some(checksTypes));
  }

  /** tsc by itself, for a package that has TypeScript installed. It writes nothing. */
  tscIn(folder: string): Check[] {
    const { project } = this;
    const config = project.configs.nearest(folder);
    const tsc = programCommandOf(project, 'tsc', 'typescript', folder);
    if (!config || config.error || !tsc) return [];
    // A tsconfig that only refers to others has nothing to check.
    return (config.inputs.length > 0 ? [config] : project.configs.referenced(config)).map(({ path: file, options }) => {
      const named = file === path.join(folder, 'tsconfig.json') ? [] : ['-p', quoted(relative(folder, file))];
      const flags = [
        ...(options.composite ? ['--composite false'] : []),
        ...(options.incremental ? ['--incremental false'] : []),
      ];
      return { kind: 'types', command: [tsc, '--noEmit', ...named, ...flags].join(' '), cwd: folder };
    });
  }

  /** The checks that `--verify auto` would start with, less those that another one runs. */
  all(changed: readonly string[]): Check[] {
    const packages = this.packagesFor(changed);
    const found = packages.flatMap((manifest) => this.in(manifest).checks);
    const checks = found.filter(
      (check, i) => !found.slice(0, i).some((other) => other.cwd === check.cwd && this.covers(other, check)),
    );
    return checks.some((check) => this.runsTsc(check)) ? checks : [...checks, ...this.tscChecks(packages)];
  }

  tscChecks(packages: readonly Manifest[]): Check[] {
    const folders = packages.length > 0 ? packages.map(({ folder }) => folder) : [this.project.cwd];
    // Packages with no tsconfig of their own share one.
    return [...new Map(folders.toReversed().map((folder) => [this.project.configs.nearest(folder), folder])).values()]
      .reverse()
      .flatMap((folder) => this.tscIn(folder));
  }
}

/** Each package after those that it depends on. */
function inDependencyOrder(packages: readonly Manifest[]): Manifest[] {
  const named = indexBy(packages, (manifest) => [stringField(manifest, 'name')]);
  const [seen, ordered] = [new Set<Manifest>(), [] as Manifest[]];
  const visit = (manifest: Manifest): void => {
    if (seen.has(manifest)) return;
    seen.add(manifest);
    for (const other of dependenciesOf(manifest).flatMap(named)) visit(other);
    ordered.push(manifest);
  };
  packages.forEach(visit);
  return ordered;
}
