/** The findings about checks that failed after the edits. */

import { FilePlan } from '../context/file-plan.ts';
import type { Project } from '../project/project.ts';
import { count, listed } from '../text/words.ts';
import type { Transaction } from '../write/transaction.ts';
import type { Setback } from './after.ts';

const MOST_NAMED = 3;

/** A few files by name, and more by their packages. */
function describeFiles(project: Project, files: readonly string[]): string {
  if (files.length <= MOST_NAMED) return listed(files.map((file) => project.show(file)));
  const folders = new Set(files.map((file) => project.manifests.ownerOf(file)?.folder ?? project.cwd));
  const names = [...folders].map((folder) => (folder === project.cwd ? 'the root' : project.show(folder)));
  const place = names.length > MOST_NAMED ? count(names.length, 'package') : listed(names);
  return `${count(files.length, 'file')}${place === 'the root' ? '' : ` in ${place}`}`;
}

export function reportSetbacks(project: Project, setbacks: readonly Setback[], transaction: Transaction): FilePlan[] {
  const { isComplete, formattedIn } = transaction.undone;
  return setbacks.map(({ failure, undone }) => {
    const files = undone.flatMap(({ plans }) => plans.map(({ path }) => path));
    const isPartial = transaction.kept().length > 0;
    const restored = isPartial
      ? `, so the edits of ${describeFiles(project, files)} were undone`
      : ', so every file was restored';
    const ending =
      files.length === 0 ? '. The edits were kept' : isComplete ? restored : ', and not every file could be restored';
    return FilePlan.ofFinding(failure.file, {
      code: 'verify-failed',
      message: `${failure.what}${ending}.`,
      specifier: failure.specifier,
      note: formattedIn && `What the formatter wrote is kept in ${formattedIn}`,
      candidates: isPartial ? files : [],
      output: failure.excerpt,
    });
  });
}
