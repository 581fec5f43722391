/**
 * Runs the small projects of fixtures/projects with their real tools. The format is in docs/architecture.md.
 */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, test } from 'vitest';
import { isWindows, link, REPO, Sandbox, spawn } from './project.ts';
import { node26 } from './tools.ts';

const CACHE = process.env.TOOLS_CACHE ?? path.join(os.tmpdir(), 'correct-ts-specifiers-tools');

function parse(block) {
  const [head, ...parts] = block.split(/^(?=--- |\+\+\+ )/m);
  const [name, ...lines] = head.trim().split('\n');
  const project = { name, given: {}, wanted: {}, args: '', exit: '0', findings: '', free: '', install: '' };
  for (const line of lines) project[line.slice(0, line.indexOf(':'))] = line.slice(line.indexOf(':') + 2);
  for (const part of parts) {
    const [title, ...content] = part.trimEnd().split('\n');
    const [file, target] = title.slice(4).split(' -> ');
    project[title[0] === '-' ? 'given' : 'wanted'][file] = target
      ? link(target)
      : content.map((line) => `${line}\n`).join('');
  }
  return project;
}

/** The folder in which some pinned packages are installed. */
export function installed(list) {
  const specs = [
    ...(/\btypescript@/.test(list.replace(/-typescript@/g, '')) ? [] : ['typescript@6.0.3']),
    '@types/node@22.7.5',
    ...list.split(' ').filter(Boolean),
  ];
  const folder = path.join(CACHE, createHash('sha1').update(String(specs)).digest('hex').slice(0, 12));
  if (fs.existsSync(folder)) return folder;
  fs.mkdirSync(CACHE, { recursive: true });
  const draft = fs.mkdtempSync(`${folder}-`);
  fs.writeFileSync(path.join(draft, 'package.json'), '{}');
  const { status, stderr } = spawn('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund', ...specs], {
    cwd: draft,
  });
  expect(status, stderr).toBe(0);
  // Another worker may have been quicker.
  if (fs.existsSync(folder)) fs.rmSync(draft, { recursive: true });
  else fs.renameSync(draft, folder);
  return folder;
}

function toolsOf(project) {
  const home = project.same && installed(project.install);
  const fresh = () => {
    const box = new Sandbox(project.given, home || undefined);
    box.run('git', ['init', '-q']);
    return box;
  };
  const printed = (box, command) => {
    const helpers = `node26() { '${node26()}' --disable-warning=MODULE_TYPELESS_PACKAGE_JSON "$@"; }; on26() { PATH='${path.dirname(node26())}':$PATH "$@"; };`;
    const env = { PATH: `${home}/node_modules/.bin:${process.env.PATH}`, NO_COLOR: '1', NODE_ENV: undefined };
    const { status, stdout, stderr } = box.run('bash', ['-o', 'pipefail', '-c', helpers + command], { env });
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  };
  const run = (box, args) => {
    const { status, stdout } = box.cli([...args.split(' ').filter(Boolean), '--format', 'json']);
    return { status: String(status), ...JSON.parse(stdout) };
  };
  return { fresh, printed, run };
}

/** Under options that a project was not written for, only the promise is checked: what passed still passes. */
function checkUnder(project, options) {
  const { fresh, printed, run } = toolsOf(project);
  const before = printed(fresh(), project.same);
  for (const args of options) {
    const box = fresh();
    expect(['0', '1']).toContain(run(box, args).status);
    expect.soft(() => expect(printed(box, project.same)).toBe(before), args).not.toThrow();
  }
}

function check(project) {
  const { fresh, printed, run } = toolsOf(project);
  const before = project.same && printed(fresh(), project.same);
  const box = fresh();
  const { status, findings } = run(box, project.args);

  const allowed = project.findings.split(' ').filter(Boolean);
  const shown = findings.filter(({ severity }) => severity === 'error' || allowed.includes('none'));
  expect(shown.filter(({ code }) => !allowed.includes(code) && !allowed.includes(`${code}?`))).toEqual([]);
  expect(findings.map(({ code }) => code)).toEqual(
    expect.arrayContaining(allowed.filter((code) => !/\?$|^none$/.test(code))),
  );
  expect(findings.filter(({ message }) => message.length > 400)).toEqual([]);
  expect(project.exit.split(' ')).toContain(status);
  for (const [file, text] of Object.entries({ ...project.given, ...project.wanted })) {
    const isFree = !(file in project.wanted) && project.free.split(' ').some((one) => one === '*' || one === file);
    if (!isFree && !text.linkTo) expect(box.read(file), file).toBe(text);
  }
  expect(run(box, project.args).changes).toEqual([]);
  if (project.same) expect(printed(box, project.then ?? project.same)).toBe(before);
  if (!project.fix && !project.again) return;

  const fixed = fresh();
  printed(fixed, project.fix ?? 'true');
  const second = run(fixed, project.again ?? project.args);
  expect(second.findings.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(second.changes).not.toEqual([]);
  expect(printed(fixed, project.same)).toBe(before);
}

function projectsIn(name) {
  const blocks = fs.readFileSync(path.join(REPO, 'fixtures/projects', name), 'utf8').split(/^=== /m);
  return blocks.slice(1).map(parse);
}

/** A test for each project of a file. Their commands are written for bash. */
export function realProjects(name) {
  for (const project of projectsIn(name)) test.skipIf(isWindows)(project.name, () => check(project));
}

const OTHER_OPTIONS = [
  '--native',
  '--to js --update-tsconfig',
  '--update-tsconfig --node --erasable --aliases subpath',
];

/** The same projects under other options: the usual three sets, or that of the variable `OPTIONS`. */
export function underOtherOptions(...names) {
  const options = process.env.OPTIONS ? [process.env.OPTIONS] : OTHER_OPTIONS;
  for (const project of names.flatMap(projectsIn).filter(({ same }) => same))
    test.skipIf(isWindows)(project.name, () => checkUnder(project, options));
}
