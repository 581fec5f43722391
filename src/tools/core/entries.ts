/** The user's files that a word of a command names. */

import path from 'node:path';
import type { Project } from '../../project/project.ts';
import { isDeclaration, isSource } from '../../text/extensions.ts';
import { pathsOf } from '../commands/words.ts';

/** The file that a loader would run for a path, and the path that names it exactly. */
export function scriptAt({ files }: Project, cwd: string, name: string): { file: string; exact: string } | undefined {
  const folder = name.replace(/\/$/, '');
  const forms = [
    name,
    name.replace(/\.([cm]?)js$/, '.$1ts'),
    ...['.ts', '.tsx', '.js'].flatMap((ending) => [name + ending, `${folder}/index${ending}`]),
  ];
  const found = [...new Set(forms)].filter((form) => files.isFile(path.resolve(cwd, form)));
  const [exact] = found;
  const isCertain = exact !== undefined && (found.length === 1 || exact === name);
  return isCertain ? { file: files.real(path.resolve(cwd, exact)), exact } : undefined;
}

/** The scripts that a pattern or a folder names. */
export function scriptsAt(project: Project, cwd: string, pattern: string): string[] {
  const below = (found: string): string[] => (project.files.isFile(found) ? [found] : pathsOf(project, '**/*', found));
  return pathsOf(project, pattern, cwd)
    .flatMap(below)
    .filter((file) => isSource(file) && !isDeclaration(file));
}
