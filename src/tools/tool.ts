import path from 'node:path';
import { declaredRange, type Manifest } from '../project/manifests.ts';
import { child } from '../project/paths.ts';
import type { Project } from '../project/project.ts';
import type { Config } from '../project/tsconfig.ts';
import { canExtend, type Literal } from '../settings-files/literal.ts';
import { type Keys, nested } from '../settings-files/set-keys.ts';
import { type Command, callsOf, commandsOf, flagOf } from './commands.ts';

/** What a tool needs in order to follow `./a.js` to a.ts. */
export interface Setting {
  file: string;
  keys: Keys;
  /** Why the codemod cannot make it, if it cannot. */
  obstacle?: string;
}

/** One use of a tool that compiles sources. */
export interface ToolUse {
  name: string;
  /** The file that shows that it is in use. */
  file: string;
  /** The configuration that it hands to TypeScript. */
  config?: Config;
  /**
   * What becomes of the code. `built`: TypeScript writes it to the disk. `loaded`: the tool follows its imports itself.
   * `copied`: it is written with its specifiers as they are.
   */
  output: 'none' | 'declarations' | 'built' | 'loaded' | 'copied';
  /** Files and folders that it reads besides the program of its configuration. Packages inside a folder do not count. */
  inputs: string[];
  /** It also reads what its inputs import. */
  followsImports?: boolean;
  /** It compiles even under `noEmit`, and then refuses `allowImportingTsExtensions` alone. */
  needsEmit?: boolean;
  /** It adds a file of its own to the program, which is then never empty. */
  addsFile?: boolean;
  /** It runs tests from their sources. */
  runsTests?: boolean;
  /** It replaces aliases in tsc's output, declarations included. */
  replacesAliases?: boolean;
  /** Absent if it needs none, or has it. */
  setting?: Setting;
  /** How a tool that copies specifiers can be made to rewrite them. */
  remedy?: string;
}

/** Finds the uses of one tool in a package. */
export type Tool = (setup: PackageSetup) => ToolUse[];

/** What a package shows of its tools. */
export class PackageSetup {
  readonly project: Project;
  readonly manifest: Manifest;
  readonly folder: string;
  readonly commands: Command[];

  constructor(project: Project, manifest: Manifest) {
    this.project = project;
    this.manifest = manifest;
    this.folder = manifest.folder;
    this.commands = commandsOf(manifest);
  }

  calls(program: RegExp): Command[] {
    return callsOf(this.commands, program);
  }

  dependsOn(name: string): boolean {
    return declaredRange(this.manifest, name) !== undefined;
  }

  /** The files whose names match, in the package's folder or another. */
  named(pattern: RegExp, folder = this.folder): string[] {
    const names = [...(this.project.files.list(folder)?.keys() ?? [])].filter((name) => pattern.test(name));
    return names.map((name) => child(folder, name)).filter((file) => this.project.files.isFile(file));
  }

  /** A tool's files: those with its usual names, and those that its calls name with `--config`. */
  settingsFiles(usual: RegExp, calls: readonly Command[]): string[] {
    const given = calls.map((call) => path.resolve(call.cwd, flagOf(call, '--config', '-c') ?? ''));
    return [...new Set([...this.named(usual), ...given.filter((file) => this.project.files.isFile(file))])];
  }

  /** The configuration at a path, which may be its folder. With no path, the nearest. */
  config(folder: string, given?: string): Config | undefined {
    const { files, configs } = this.project;
    const target = path.resolve(folder, given || '.');
    const file = files.kind(target) === 'folder' ? child(target, 'tsconfig.json') : target;
    const config = !given ? configs.nearest(folder) : files.isFile(file) ? configs.read(files.real(file)) : undefined;
    return config?.error ? undefined : config;
  }

  /** What a command's arguments name, less its output. If none can be told, the package. */
  inputsOf(call: Command): string[] {
    const output = flagOf(call, '--out-dir', '--outdir', '-d', '--out-file', '-o');
    const named = call.words
      .filter(
        (word, i) => !word.startsWith('-') && word !== output && !/^--(ignore|config)/.test(call.words[i - 1] ?? ''),
      )
      .map((word) => path.resolve(call.cwd, word.replace(/[^/]*[*{].*/, '')))
      .filter((input) => this.project.files.kind(input));
    return named.length > 0 ? named : [this.folder];
  }
}

/** The last string in the value of an option, as in `configFile: path.join(__dirname, 'tsconfig.web.json')`. */
export function pathOptions(text: string, option: string): string[] {
  const pattern = new RegExp(`\\b${option}['"]?\\s*:\\s*(?:[\\w.]+\\([^)]*?)?['"\`]([^'"\`]+\\.json)['"\`]`, 'gi');
  return [...text.matchAll(pattern)].map(([, name = '']) => name.replace(/^(<rootDir>|\$\{\w+\})/, '.'));
}

/** A setting that adds `keys` to the object at a path of a tool's file. */
export function settingIn(file: string, root: Literal | undefined, keyPath: string[], keys: Keys): Setting {
  const obstacle = canExtend(root, keyPath) ? undefined : 'its settings are not a plain object';
  return { file, keys: nested(keyPath, keys), obstacle };
}
