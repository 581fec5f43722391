/** Runs the fixture projects with their real tools, before and after the codemod. Their commands are written for bash. */
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { copyOf, migrateCopy, PROJECTS, wordsOf } from './fixture-projects.ts';
import { installed } from './installed.ts';
import { BIN, isWindows } from './project.ts';
import { node26 } from './tools.ts';

function withTools(project) {
  const home = installed(project.install);
  const helpers = `
    node26() { '${node26()}' --disable-warning=MODULE_TYPELESS_PACKAGE_JSON "$@"; }
    on26() { PATH='${path.dirname(node26())}':$PATH "$@"; }
    codemod() { node '${BIN}' "$@"; }
  `;
  const env = { PATH: `${home}/node_modules/.bin:${process.env.PATH}`, NO_COLOR: '1', NODE_ENV: undefined };
  return {
    fresh: () => copyOf(project, home),
    /** What a command prints. It must pass. */
    printed(box, command) {
      const { status, stdout, stderr } = box.run('bash', ['-o', 'pipefail', '-c', helpers + command], { env });
      expect(status, stdout + stderr).toBe(0);
      return stdout;
    },
    run(box, args) {
      const { status, stdout, stderr } = box.cli([...wordsOf(args), '--format', 'json'], { cwd: project.cwd, env });
      expect([0, 1], stderr).toContain(status);
      return JSON.parse(stdout);
    },
  };
}

/** Installed packages can change the result. Such a project has a second expected diff. */
async function expectDiff({ folder }, diff) {
  const own = path.join(folder, 'expected-installed.diff');
  if (fs.existsSync(own) || diff !== fs.readFileSync(path.join(folder, 'expected.diff'), 'utf8'))
    await expect(diff).toMatchFileSnapshot(own);
}

async function check(project) {
  const { fresh, printed, run } = withTools(project);
  const before = printed(fresh(), project.check);
  const box = fresh();
  const preview = await migrateCopy(box, project, { dryRun: true });
  await expectDiff(project, preview.diff);
  const report = run(box, project.verify ? `${project.args} --verify auto` : project.args);
  expect(report.changes).toEqual(preview.changes);
  if (project.verify) expect(report.verification.passed.map(({ command }) => command)).toEqual(project.verify);
  expect((await migrateCopy(box, project)).changes).toEqual([]);
  expect(printed(box, project.checkAfter ?? project.check)).toBe(before);
  if (!project.fix && !project.argsAfterFix) return;

  const fixed = fresh();
  printed(fixed, project.fix ?? 'true');
  const second = run(fixed, project.argsAfterFix ?? project.args);
  expect(second.findings.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(second.changes).not.toEqual([]);
  expect(printed(fixed, project.check)).toBe(before);
}

/** Under options that a project was not written for, only the promise is checked: what passed still passes. */
function checkUnder(project, options) {
  const { fresh, printed, run } = withTools(project);
  const before = printed(fresh(), project.check);
  for (const args of options) {
    const box = fresh();
    run(box, args);
    expect.soft(() => expect(printed(box, project.check)).toBe(before), args).not.toThrow();
  }
}

/** An edit is rightly held back only if making it would do harm. */
function checkUnsafe(project) {
  const { fresh, printed, run } = withTools(project);
  const before = printed(fresh(), project.check);
  const box = fresh();
  run(box, `${project.args} --unsafe`);
  const isSame = () => expect(printed(box, project.checkAfter ?? project.check)).toBe(before);
  if (project.unsafePasses) isSame();
  else expect(isSame, 'The check still passes under --unsafe').toThrow();
}

/** Vitest runs files side by side, so each test file takes a share of the projects. */
function shareOf(projects, [part, parts]) {
  return projects.filter((project) => project.check).filter((_, i) => i % parts === part - 1);
}

export function testWithTools(share) {
  const projects = PROJECTS.filter(({ slow }) => !(slow && process.env.SKIP_SLOW));
  for (const project of shareOf(projects, share)) test.skipIf(isWindows)(project.title, () => check(project));
}

const OTHER_OPTIONS = ['--native', '--to js', '--node --erasable --aliases subpath'];
const GROUPS_FOR_OTHER_OPTIONS = ['commands', 'formats', 'toolchains', 'ways-out'];

/** Runs projects under other options: the usual three sets, or that of the variable `OPTIONS`. */
export function testUnderOtherOptions(share) {
  const options = process.env.OPTIONS === undefined ? OTHER_OPTIONS : [process.env.OPTIONS];
  const projects = PROJECTS.filter(({ group }) => GROUPS_FOR_OTHER_OPTIONS.includes(group));
  for (const project of shareOf(projects, share))
    test.skipIf(isWindows)(project.title, () => checkUnder(project, options));
}

/** Runs each project that holds an edit back under `--unsafe`. */
export function testHoldBacks(share) {
  const holdsBack = ({ folder }) => / would-break: /.test(fs.readFileSync(path.join(folder, 'expected.txt'), 'utf8'));
  for (const project of shareOf(PROJECTS.filter(holdsBack), share))
    test.skipIf(isWindows)(`--unsafe: ${project.title}`, () => checkUnsafe(project));
}
