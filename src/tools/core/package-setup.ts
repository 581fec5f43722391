import path from 'node:path';
import { memoize, once } from '../../base/memoize.ts';
import { satisfies } from '../../base/semver.ts';
import { declaredRange, type Manifest, withoutDependencies } from '../../project/manifests.ts';
import { ancestors, child, isWithin } from '../../project/paths.ts';
import type { Project } from '../../project/project.ts';
import { readText } from '../../project/read.ts';
import type { Config } from '../../project/tsconfig.ts';
import { lineOf } from '../../settings-files/command-lines.ts';
import { isAssignment } from '../../settings-files/shell.ts';
import type { Command, Script } from '../commands/command.ts';
import { callsOf, flagOf, pathsOf } from '../commands/words.ts';
import { scriptsAt } from './entries.ts';
import { ToolSettings } from './tool-settings.ts';

const MAY_NAME_HOOKS =
  /^(?!.*lock)(\.(?!pnp\.)[\w.-]*(rc|opts|\.json|\.ya?ml|\.[cm]?js)|.*(\.json|[.-]conf(ig)?\.[cm]?[jt]s|\.sh)|(Make|Proc|Docker)file)$/;

/** A package's dependencies, commands and config files, from which each tool tells whether it is in use. */
export class PackageSetup {
  readonly project: Project;
  readonly manifest: Manifest;
  readonly folder: string;
  /** Those that run in it, whichever package's script they are in. */
  readonly commands: Command[];

  constructor(project: Project, manifest: Manifest, commands: Command[]) {
    this.project = project;
    this.manifest = manifest;
    this.folder = manifest.folder;
    this.commands = commands;
  }

  calls(program: RegExp): Command[] {
    return callsOf(this.commands, program);
  }

  /** Whether the package itself depends on one of these. */
  declares(...names: string[]): boolean {
    return names.some((name) => declaredRange(this.manifest, name) !== undefined);
  }

  /** Whether it does, or the root of its monorepo. */
  dependsOn(...names: string[]): boolean {
    return names.some((name) => this.project.packages.rangeOf(name, this.folder) !== undefined);
  }

  /**
   * Whether a package of hooks may be loaded: it is a dependency, or a command or a config file hands it to another tool,
   * as in `ts-node -r tsconfig-paths/register`.
   */
  loadsHook(name: string): boolean {
    return this.dependsOn(name) || this.namesHook(name);
  }

  readonly namesHook = memoize((name: string): boolean => this.handedOver().includes(name));

  private readonly handedOver = once((): string =>
    [
      ...this.commands.flatMap(({ words }) => words),
      ...this.namedAbove(MAY_NAME_HOOKS).map((file) => withoutDependencies(file, readText(file))),
    ].join('\n'),
  );

  /** The version of a package, if it is known and in a range. */
  versionIn(name: string, range: string): string | undefined {
    const version = this.project.versions.of(name, this.folder);
    return version && satisfies(version, range) ? version : undefined;
  }

  /** The files whose names match, in the package's folder or another. */
  named(pattern: RegExp, folder = this.folder): string[] {
    const names = [...(this.project.files.list(folder)?.keys() ?? [])].filter((name) => pattern.test(name));
    return names.map((name) => child(folder, name)).filter((file) => this.project.files.isFile(file));
  }

  /** The same, in each folder from one up to the top of the repository. */
  namedAbove(pattern: RegExp, folder = this.folder): string[] {
    const top = this.project.topOf(this.folder);
    return ancestors(folder)
      .filter((above) => isWithin(top, above))
      .flatMap((above) => this.named(pattern, above));
  }

  read(file: string, ...keyPath: string[]): ToolSettings {
    return new ToolSettings(this.project, file, keyPath);
  }

  /** The command line that a config file holds under some keys, as a script of this package. */
  scriptAt(file: string, keys: string[]): Script[] {
    const settings = this.read(file);
    const literal = settings.at(...keys);
    const line = literal && lineOf(file, settings.files[0]?.text ?? '', literal);
    return line ? [{ manifest: this.manifest, name: keys.join('.'), line, cwd: this.folder }] : [];
  }

  /** A tool's settings: files with its usual names, those that its calls name, and its key of package.json. */
  settings(usual: RegExp, calls: readonly Command[], key?: string): ToolSettings[] {
    const given = calls.flatMap((call) => [
      ...this.named(usual, call.cwd),
      ...[flagOf(call, '--config', '-c', '--config-file') || []]
        .flat()
        .flatMap((name) => pathsOf(this.project, name, call.cwd)),
    ]);
    const files = [...new Set([...this.named(usual), ...given.filter((file) => this.project.files.isFile(file))])];
    const inManifest = key !== undefined && this.manifest.fields[key] ? [this.read(this.manifest.path, key)] : [];
    return [...files.map((file) => this.read(file)), ...inManifest];
  }

  /** The configuration at a path, which may be its folder. With no path, the nearest. */
  config(folder: string, given?: string): Config | undefined {
    const { files, configs } = this.project;
    const target = path.resolve(folder, given || '.');
    const file = files.kind(target) === 'folder' ? child(target, 'tsconfig.json') : target;
    const config = !given ? configs.nearest(folder) : files.isFile(file) ? configs.read(files.real(file)) : undefined;
    return config?.error ? config.withoutBase : config;
  }

  /** The configurations that a word of a command may name. */
  configsAt(cwd: string, word: string | undefined): Config[] {
    const isConfig = (file: string): boolean =>
      !/[*$]/.test(word ?? '') || !this.project.files.isFile(file) || /config[^\\/]*\.json$/.test(file);
    return (word ? pathsOf(this.project, word, cwd).filter(isConfig) : [undefined]).flatMap(
      (file) => this.config(cwd, file) ?? [],
    );
  }

  /** The configurations that an option names, from the tool's file or from the package. With none, the nearest. */
  configsNamed(settings: ToolSettings | undefined, keys: string[], folder = this.folder): Config[] {
    const named = (settings?.paths(...keys) ?? []).flatMap(
      (given) =>
        this.config(folder, given) ??
        this.config(path.dirname(settings?.file ?? folder), given) ??
        this.config(this.folder, given) ??
        [],
    );
    return named.length > 0 ? named : this.configsAt(folder, undefined);
  }

  /** Every configuration of this name that a tool could find by looking upwards from one of the package's files. */
  configsBelow(name = 'tsconfig.json'): Config[] {
    const { files, manifests, tree } = this.project;
    const inside = tree
      .below(this.folder, (folder) => manifests.nearest(folder) === this.manifest)
      .flatMap((folder) => (files.kindIn(folder.path, name) === 'file' ? folder.path : []));
    const above = ancestors(this.folder).find((folder) => files.kindIn(folder, name) === 'file');
    return [...new Set([above ?? [], inside].flat())].flatMap((folder) => this.config(folder, name) ?? []);
  }

  /** What a command's arguments name, less its output. If none can be told, the package. */
  inputsOf(call: Command): string[] {
    const output = flagOf(call, '--out-dir', '-d', '--out-file', '-o');
    const named = call.words
      .filter(
        (word, i) =>
          !word.startsWith('-') &&
          !isAssignment(word) &&
          word !== output &&
          !/^--(ignore|config)/.test(call.words[i - 1] ?? ''),
      )
      .map((word) => path.resolve(call.cwd, word.replace(/[^/]*[*{$].*/, '')))
      .filter((input) => this.project.files.kind(input));
    return named.length > 0 ? named : [this.folder];
  }

  /** The scripts that some words name. Nothing if there are none, or if one of them may stand for others. */
  entriesIn(words: readonly string[], cwd: string): string[] | undefined {
    const found = words.map((word) => (word.includes('$') ? [] : scriptsAt(this.project, cwd, word)));
    return found.length > 0 && found.every((files) => files.length > 0) ? found.flat() : undefined;
  }

  /** The paths that flags and options name, or else a default. */
  outputsOf(calls: readonly Command[], flags: string[], options: string[], usual?: string): string[] {
    const given = calls.flatMap((call) =>
      [flagOf(call, ...flags) || []].flat().map((name) => path.resolve(call.cwd, name)),
    );
    const all = [...given, ...options.map((name) => path.resolve(this.folder, name))];
    return all.length === 0 && usual && calls.length > 0 ? [child(this.folder, usual)] : all;
  }
}
