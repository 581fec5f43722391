/** A project's own checks: the scripts that build, test, check types, lint and check formatting. */

import path from 'node:path';
import { memoize } from '../../base/memoize.ts';
import { packageManagerOf } from '../../project/lockfiles.ts';
import type { Manifest } from '../../project/manifests.ts';
import { programCommandOf } from '../../project/package-manager.ts';
import { relative } from '../../project/paths.ts';
import type { Project } from '../../project/project.ts';
import { quoted } from '../../text/quoting.ts';
import type { Command, Script } from '../commands/command.ts';
import { type Program, programNamed } from '../commands/programs.ts';
import type { ScriptRun } from '../commands/reader.ts';
import { scriptsOf } from '../commands/scripts.ts';
import { programName } from '../commands/words.ts';
import type { Toolchain } from '../core/toolchain.ts';
import { effectOfScriptName } from './effects.ts';
import { SideEffects } from './side-effects.ts';
import { harmlessStagesOf, onlyHandlesFiles } from './stages.ts';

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
  kind?: CheckKind;
  command: string;
  cwd: string;
  reason: string;
  /** It is not run because of what it does. The user may still name it. */
  isInDoubt?: boolean;
  /** For one that failed: the lines that show why, and the file with all its output. */
  output?: string;
  log?: string;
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
export const CHECK_KINDS = KINDS.map(([kind]) => kind);
/** The build of a package that has no other. */
const PACKING = ['prepack', 'prepare'];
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

/** Nobody would expect `test:e2e` or `test:watch` to be run, so such a part is not reported as left out either. */
function isUsualPart({ name }: Script): boolean {
  return !OPTIONAL_PART.test(name) && !effectOfScriptName(name);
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

  /** A script that only installs hooks builds nothing, and one that `postpack` cleans up after may edit package.json. */
  private packingOf(manifest: Manifest): Script[] {
    const scripts = scriptsOf(manifest);
    const programsIn = (script: Script | undefined): Program[] =>
      (script ? [...this.effects.runsOf(script)] : []).flatMap(({ commands }) =>
        commands.map(({ program }) => programNamed(programName(program?.text ?? ':'))),
      );
    const compiles = ({ compilesNothing, takes }: Program): boolean => !compilesNothing && takes !== 'scripts';
    const isRestored =
      programsIn(scripts.get('postpack')).length > 0 &&
      !/^(rm|rimraf|shx rm) [^&;]*$/.test(scripts.get('postpack')?.line.text ?? '');
    return PACKING.flatMap((name) => (name === 'prepack' && isRestored ? [] : (scripts.get(name) ?? []))).filter(
      (script) => programsIn(script).some(compiles),
    );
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
        own.length > 0 ? [] : this.partsNamed(manifest, kind).filter((part) => !kindOf(part) && isUsualPart(part));
      if (kind === 'build' && own.length + parts.length === 0) own.push(...this.packingOf(manifest).slice(0, 1));
      for (const script of [...own, ...parts]) {
        const check = this.checkOf(script, kind);
        const found = this.effects.of(script);
        if (!found) checks.push(check);
        else {
          leftOut.push({ ...check, reason: `it ${found.effect} (${found.command})`, isInDoubt: true });
          checks.push(...this.partsOf(check));
        }
      }
    }
    return { checks: [...new Map(checks.map((check) => [check.script, check])).values()], leftOut };
  });

  /** Whether a package has a script of a kind, be it safe to run or not. */
  has(manifest: Manifest, kind: CheckKind): boolean {
    const { checks, leftOut } = this.in(manifest);
    return [...checks, ...leftOut].some((check) => check.kind === kind);
  }

  /** A command that the user has named. */
  named(command: string, cwd: string): Check {
    const manifest = this.project.manifests.nearest(cwd);
    return { kind: 'any', command, cwd, script: manifest && this.effects.lineAsScript(command, { manifest, cwd }) };
  }

  /** What running a check is known to run. */
  runsOf({ script }: Check): ReadonlySet<ScriptRun> {
    return script ? this.effects.runsOf(script) : new Set();
  }

  /** Whether a check starts one program that does more than handle files or call scripts. */
  isSingle(check: Check): boolean {
    const commands = [...this.runsOf(check)].flatMap((run) => run.commands);
    const isTaskRunner = ({ program }: Command): boolean =>
      programNamed(programName(program?.text ?? '')).takes === 'tasks';
    const working = commands.filter(
      (command) => !command.isWrapper && !command.launchesScripts && !onlyHandlesFiles(command),
    );
    return working.length <= 1 && !commands.some(isTaskRunner);
  }

  /** The folders of the packages in which a check does the work of a kind. */
  foldersCheckedBy(check: Check, kind: CheckKind): string[] {
    const scripts = [...this.runsOf(check)].map(({ script }) => script).filter((script) => kindOf(script) === kind);
    return [...(check.kind === kind ? [check.cwd] : []), ...scripts.map(({ manifest }) => manifest.folder)];
  }

  /** The folders in which a check runs tsc. */
  foldersTypedBy(check: Check): string[] {
    if (!check.script) return check.kind === 'types' ? [check.cwd] : [];
    const checksTypes = ({ words }: Command): boolean =>
      words.some((word) => programNamed(programName(word)).checksTypes);
    return [...this.runsOf(check)].flatMap(({ commands }) => commands.filter(checksTypes).map(({ cwd }) => cwd));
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
}
