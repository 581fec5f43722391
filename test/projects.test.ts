/** Compares what a run does to each fixture project, with nothing installed, with the result that is committed. */
import path from 'node:path';
import { expect, test } from 'vitest';
import { copyOf, describeReport, migrateCopy, PROJECTS } from './support/fixture-projects.ts';

test.each(PROJECTS.map((project) => [project.title, project]))('%s', async (_, project) => {
  const box = copyOf(project);
  const preview = await migrateCopy(box, project, { dryRun: true });
  await expect(preview.diff).toMatchFileSnapshot(path.join(project.folder, 'expected.diff'));

  const report = await migrateCopy(box, project);
  await expect(describeReport(report)).toMatchFileSnapshot(path.join(project.folder, 'expected.txt'));
  expect(report.changes).toEqual(preview.changes);
  expect((await migrateCopy(box, project)).changes).toEqual([]);
});
