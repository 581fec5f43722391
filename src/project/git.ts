import type * as ChildProcess from 'node:child_process';
import path from 'node:path';
import { dependency } from '../base/dependency.ts';
import { canonical } from './paths.ts';

const childProcess = dependency<typeof ChildProcess>('node:child_process');

/** A repository's own settings could have git start a monitor, a hook or a fetch. */
const INERT = ['-c', 'core.fsmonitor=', '-c', `core.hooksPath=${process.platform === 'win32' ? 'NUL' : '/dev/null'}`];

/** What git prints for some arguments, or nothing if it fails. */
function askGit(root: string, question: string[]): string | undefined {
  // In a commit hook, GIT_DIR and GIT_INDEX_FILE speak of one repository, which need not be this one.
  const inherited = Object.entries(process.env).filter(([name]) => !/^GIT_(?!CONFIG_)/i.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    GIT_NO_LAZY_FETCH: '1',
    GIT_ALLOW_PROTOCOL: '',
    GIT_OPTIONAL_LOCKS: '0',
    GIT_CEILING_DIRECTORIES: path.dirname(root),
  };
  const args = ['-C', root, '--work-tree', root, ...INERT, ...question];
  // Windows looks for a program in the working folder first, so that must not be the repository.
  const cwd = path.dirname(process.execPath);
  const { status, stdout } = childProcess().spawnSync('git', args, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: Infinity,
    windowsHide: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return status === 0 ? stdout : undefined;
}

/**
 * The files and whole folders that git ignores in a repository, or nothing if git cannot say. A tracked file is never
 * among them, whatever patterns match it.
 */
export function ignoredByGit(root: string): Set<string> | undefined {
  const names = askGit(root, ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'])?.split(
    '\0',
  );
  return names && new Set(names.flatMap((name) => (name ? canonical(path.resolve(root, name)) : [])));
}

/** The commit and the branch that a repository is on, or `''` if git cannot say. */
export function checkoutOf(root: string | undefined): string {
  return (
    (root && askGit(root, ['rev-parse', 'HEAD', '--symbolic-full-name', 'HEAD'])?.trim().replace(/\s+/g, ' ')) || ''
  );
}
