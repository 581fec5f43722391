/** The fixes for a problem, as data. A finding's last sentence and the report's next steps are both made from them. */

/** The same run again, with more options. `purpose` is the sentence of its step. */
export interface Rerun {
  flags: string;
  purpose: string;
  /** The package to limit it to. */
  folder?: string;
}

/** A command of the package manager, for the package in a folder. */
export interface PackageCommand {
  says: string;
  verb: 'install' | 'uninstall' | 'upgrade';
  folder: string;
  packages?: string[];
  /** The lowest version that will do. */
  version?: string;
}

/** A string is something to do by hand, in lower case and without a full stop. */
export type Fix = string | Rerun | PackageCommand;

/** In the order in which to try them. */
export const RERUN = {
  updateTsconfig: { flags: '--update-tsconfig', purpose: 'Add the settings that the new specifiers need' },
  components: { flags: '--components', purpose: 'Correct the Vue, Svelte and Astro files too' },
  relative: { flags: '--aliases relative', purpose: 'Turn the aliases into relative paths' },
  erasable: { flags: '--erasable', purpose: 'Rewrite the syntax that Node cannot strip' },
  native: { flags: '--native', purpose: 'Rewrite the code that Node cannot run' },
  scripts: { flags: '--scripts', purpose: 'Take the loader out of your commands' },
  toJs: { flags: '--to js', purpose: 'If the build matters more than running the sources, write .js specifiers' },
  toTs: { flags: '--to ts', purpose: 'Write .ts specifiers, which your tools can follow' },
  buildEsm: {
    flags: '--build esm',
    purpose: 'To run the other files too, publish ES modules. That is a major version',
  },
  skipGenerated: {
    flags: '--skip-generated',
    purpose: 'Leave generated files to their generators, so that --check passes after a build',
  },
  unsafe: { flags: '--unsafe', purpose: 'Try the edits that were held back. If a check then fails, they are undone' },
} as const satisfies Record<string, Rerun>;

export function install(folder: string): PackageCommand {
  return { says: 'install the dependencies and run again', verb: 'install', folder };
}

export function upgradeTypeScript(folder: string, version: string): PackageCommand {
  return {
    says: `upgrade TypeScript to ${version} or later`,
    verb: 'upgrade',
    folder,
    packages: ['typescript'],
    version,
  };
}

/** The way to accept one line that the codemod cannot judge. */
export const IGNORE_LINE = 'put // correct-ts-specifiers-ignore-next-line above it if it works as it is';

function phraseOf(fix: Fix): string {
  if (typeof fix === 'string') return fix;
  if ('says' in fix) return fix.says;
  return `run with ${fix.flags}${fix.flags === RERUN.unsafe.flags ? ' and --verify' : ''}`;
}

/** The fixes as one sentence, or `''` if there are none. */
export function sentenceOf(fixes: readonly Fix[]): string {
  const phrases = fixes.map(phraseOf);
  const list = phrases.length > 1 ? `${phrases.slice(0, -1).join(', ')}, or ${phrases.at(-1)}` : phrases[0];
  return list ? `${list.charAt(0).toUpperCase()}${list.slice(1)}.` : '';
}

export const KEEP_COMPILER = ['keep a bundler or a loader such as tsx for this code'];
