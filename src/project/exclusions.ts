import path from 'node:path';
import { memoize } from '../base/memoize.ts';
import type { Settings } from '../contract/options.ts';
import { isGeneratedName, isJavaScript } from '../text/extensions.ts';
import { saysGenerated } from './generated.ts';
import { compileGlob, FOREIGN_FOLDERS } from './globs.ts';
import { ancestors, isWithin } from './paths.ts';
import type { Project } from './project.ts';
import { readText } from './read.ts';

/** Says why a path must not be rewritten, in words that complete "it is …". */
export class Exclusions {
  private readonly project: Project;
  private readonly ignored: ((file: string) => boolean)[];
  private readonly skipsGenerated: boolean;
  private readonly isOutput: (file: string) => boolean;

  /** `isOutput` tells what a tool other than tsc has written. */
  constructor(
    project: Project,
    { ignore, skipGenerated }: Pick<Settings, 'ignore' | 'skipGenerated'>,
    isOutput: Exclusions['isOutput'] = () => false,
  ) {
    this.isOutput = isOutput;
    this.project = project;
    this.skipsGenerated = skipGenerated;
    this.ignored = ignore.map((pattern) => this.matcher(pattern));
  }

  private matcher(pattern: string): (file: string) => boolean {
    const { files, cwd } = this.project;
    const literal = this.project.locate(pattern);
    if (files.kind(literal)) return (file) => isWithin(files.real(literal), file);
    // As in .gitignore, a pattern with no slash matches at any depth.
    return compileGlob(files, cwd, /[\\/]/.test(pattern) ? pattern : `**/${pattern}`).matches;
  }

  private readonly isIgnoredFolder = memoize((folder: string): boolean => {
    const parent = path.dirname(folder);
    return this.ignored.some((matches) => matches(folder)) || (parent !== folder && this.isIgnoredFolder(parent));
  });

  readonly ofFolder = memoize((folder: string): string | undefined => {
    const foreign = folder.split(path.sep).find((name) => FOREIGN_FOLDERS.includes(name));
    if (foreign) return `in ${foreign}`;
    if (this.isIgnoredFolder(folder)) return 'excluded by --ignore';
    if (this.project.git.ignoresFolder(folder)) return 'ignored by git';
    return this.project.configs.outputOf(folder) || this.isOutput(folder) ? 'build output' : undefined;
  });

  ofFile(file: string): string | undefined {
    const reason = this.ofFolder(path.dirname(file));
    if (reason) return reason;
    if (this.ignored.some((matches) => matches(file))) return 'excluded by --ignore';
    if (isGeneratedName(path.basename(file)) || (isJavaScript(file) && this.isOutput(file))) return 'build output';
    if (this.project.git.ignoresFile(file)) return 'ignored by git';
    const isSkipped =
      this.skipsGenerated && (this.project.attributes.marksGenerated(file) || saysGenerated(readText(file)));
    return isSkipped ? 'generated' : undefined;
  }

  /** For a path as the user gave it. Links on the way to the working folder, such as /tmp on macOS, do not count. */
  ofGiven(given: string): string | undefined {
    const { files, cwd } = this.project;
    const real = files.real(given);
    const isLink = (step: string): boolean => {
      const folder = path.dirname(step);
      return files.list(folder)?.get(path.basename(step)) === 'link' && isWithin(cwd, files.real(folder));
    };
    if (real !== given && ancestors(given).some(isLink)) return 'reached through a symbolic link';
    return files.kind(real) === 'folder' ? this.ofFolder(real) : this.ofFile(real);
  }
}
