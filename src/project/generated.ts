/** Which files a generator writes. */

import path from 'node:path';
import { memoize } from '../base/memoize.ts';
import { skipTrivia } from '../text/trivia.ts';
import type { FileSystem } from './file-system.ts';
import { compileGlob } from './globs.ts';
import { child } from './paths.ts';
import { readText } from './read.ts';

const SAYS_GENERATED =
  /@generated\b|\b(auto(matically)?|machine)[- ]?generated\b|\b(file|code|module)\b.{0,30}\bgenerated\b|^\W*generated (by|from|with|using|file|code)\b|\bdo not (edit|modify)\b/im;

/** Whether a text opens with a comment that says so. */
export function saysGenerated(text: string): boolean {
  const start = /^#!.*/.exec(text)?.[0].length ?? 0;
  const markup = /^\s*<!--([\s\S]*?)-->/.exec(text)?.[1];
  return SAYS_GENERATED.test(markup ?? text.slice(start, skipTrivia(text, start)));
}

interface AttributeRule {
  matches(file: string): boolean;
  isGenerated: boolean;
}

/**
 * The last line that matches decides, and a deeper file comes later. https://git-scm.com/docs/gitattributes
 * https://docs.github.com/en/repositories/working-with-files/managing-files/customizing-how-changed-files-appear-on-github
 */
export class GitAttributes {
  private readonly files: FileSystem;

  constructor(files: FileSystem) {
    this.files = files;
  }

  private readonly rulesIn = memoize((folder: string): AttributeRule[] => {
    const parent = path.dirname(folder);
    const above = parent === folder || this.files.list(folder)?.has('.git') ? [] : this.rulesIn(parent);
    if (!this.files.kindIn(folder, '.gitattributes')) return above;
    const lines = readText(child(folder, '.gitattributes')).matchAll(
      /^([^#\s]\S*)[ \t](?:.*[ \t])?([-!]?)(?:linguist|gitlab)-generated(=false)?/gm,
    );
    const own = [...lines].map(([, pattern = '', unset, isFalse]) => ({
      matches: compileGlob(this.files, folder, pattern.includes('/') ? pattern.replace(/^\//, '') : `**/${pattern}`)
        .matches,
      isGenerated: !unset && !isFalse,
    }));
    return [...above, ...own];
  });

  marksGenerated(file: string): boolean {
    return this.rulesIn(path.dirname(file)).findLast(({ matches }) => matches(file))?.isGenerated ?? false;
  }
}
