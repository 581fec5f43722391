/** The public options. Programs depend on them: options and values may be added, never changed or removed. */

/** The options that decide how one source file is corrected. */
export interface SourceOptions {
  /** The folder that paths are relative to. Default: `process.cwd()`. */
  cwd?: string;
  /** Settles the ambiguity between a TypeScript and a JavaScript file. */
  prefer?: 'ts' | 'js';
  /** `false` corrects specifiers only. Default: `true`. */
  types?: boolean;
  /** The configuration to use for every file. */
  tsconfig?: string;
  /** Spell the real file (default), the file that tsc emits, or the shortest form. */
  to?: 'ts' | 'js' | 'none';
  /** What becomes of `paths` and `baseUrl` aliases. Default: `keep`. */
  aliases?: 'keep' | 'relative';
  /** Also complete package paths and JSON imports, and report what Node cannot run. */
  node?: boolean;
  /** Rewrite enums, parameter properties and the other syntax that Node cannot strip. */
  erasable?: boolean;
  /** Also rewrite the scripts of Vue, Svelte and Astro components. */
  components?: boolean;
  /** Where the types of a statement that also has values go. Default: `inline`. */
  typeStyle?: 'inline' | 'separate';
  /** Make the edits that would break a build, which are otherwise held back. */
  unsafe?: boolean;
}

export interface MigrateOptions extends Omit<SourceOptions, 'aliases'> {
  /** Files, folders or globs. Default: `['.']`. */
  paths?: readonly string[];
  /** Write nothing, and put the diff in the report. */
  dryRun?: boolean;
  /** Write nothing. */
  check?: boolean;
  /** Globs of files not to rewrite. */
  ignore?: readonly string[];
  /** Leave alone each file that says it is generated, or that .gitattributes marks so. */
  skipGenerated?: boolean;
  /** What becomes of `paths` and `baseUrl` aliases. `subpath` edits package.json. Default: `keep`. */
  aliases?: 'keep' | 'relative' | 'subpath';
  /**
   * By default a run adds the settings that its own edits need. `true` also adds those that imports corrected earlier
   * need, and `false` adds none.
   */
  updateTsconfig?: boolean;
  /** Do all that plain Node needs, and turn CommonJS packages into ES modules. */
  native?: boolean;
  /** With `native`: `keep` leaves each build CommonJS, and `esm` switches each whole package. Default: whichever fits. */
  build?: 'keep' | 'esm';
  /** Take tsx, ts-node and the like out of the commands that Node can run without them. It implies `node`. */
  scripts?: boolean;
  /** Take only the given files, or with `scripts` those that commands start, and what they load at run time. */
  follow?: boolean;
  /**
   * Shell commands that must pass before the run and after it. If one fails afterwards, every file is
   * restored. `'auto'` stands for those of the project's own checks that pass, and implies `formatWith: 'auto'`.
   */
  verify?: readonly string[];
  /** If a check fails, undo only the edits that cause that, and prove the rest. */
  keepPassing?: boolean;
  /** If a check fails, leave the edits in place. */
  keepBroken?: boolean;
  /** A shell command that gets the changed files as further arguments, or `'auto'` for the project's formatters. */
  formatWith?: string;
}

/** Options that have been checked, with defaults filled in and `cwd` and `tsconfig` made real paths. */
export type Settings = Required<
  Omit<MigrateOptions, 'prefer' | 'tsconfig' | 'aliases' | 'formatWith' | 'build' | 'updateTsconfig'>
> &
  Pick<MigrateOptions, 'prefer' | 'tsconfig' | 'formatWith' | 'build'> & {
    /** The options as they were given, for a command that repeats the run. */
    given: MigrateOptions;
    /** The imports whose settings the run adds: none, those that it corrects itself, or all. */
    addsSettingsFor: 'none' | 'edits' | 'all';
    /** `fitting` is the default of `native`: `subpath` where nothing is built, and `relative` elsewhere. */
    aliases: NonNullable<MigrateOptions['aliases']> | 'fitting';
  };

/** As a value of `verify` or `formatWith`, it stands for the project's own commands. */
export const AUTO = 'auto';

/** Whether a run starts commands of the user's. */
export function runsCommands({ verify, formatWith }: Settings): boolean {
  return verify.length > 0 || formatWith !== undefined;
}
