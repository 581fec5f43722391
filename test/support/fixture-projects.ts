/** The small projects of fixtures/projects. docs/testing.md describes their folders. */
import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { parseArguments } from '../../src/cli/arguments.ts';
import { link, REPO, Sandbox } from './project.ts';

const HOME = path.join(REPO, 'fixtures/projects');

/** Each project's case.yaml, with its folder and a title that `-t` can select. */
export const PROJECTS = fs.readdirSync(HOME).flatMap((group) =>
  fs.readdirSync(path.join(HOME, group)).map((name) => {
    const folder = path.join(HOME, group, name);
    const project = parse(fs.readFileSync(path.join(folder, 'case.yaml'), 'utf8'));
    return { args: '', cwd: '.', links: {}, ...project, group, folder, title: `${group}/${name}` };
  }),
);

/** A copy of a project, as a repository of its own. `home` is the folder whose node_modules it sees. */
export function copyOf({ folder, links }, home) {
  const box = new Sandbox({}, home);
  fs.cpSync(path.join(folder, 'project'), box.root, { recursive: true });
  for (const [name, target] of Object.entries(links)) box.write({ [name]: link(target) });
  box.run('git', ['init', '-q']);
  return box;
}

export const wordsOf = (args) => args.split(' ').filter(Boolean);

export function migrateCopy(box, { args, cwd }, options = {}) {
  return box.migrate({ ...parseArguments(wordsOf(args)).options, cwd, ...options });
}

/** A JSON report in a form that is easy to review. It leaves out the changes, which the diff shows. */
export function describeReport({ findings, commands = [], summary: { workspaces: _, ...totals }, next }) {
  const places = (causes) => causes.map(({ file, line }) => ` ${file}:${line}`).join('');
  const counts = Object.entries(totals).flatMap(([name, amount]) => (amount > 0 ? `${name} ${amount}` : []));
  const lines = [
    ...findings.map((one) => `${one.file}:${one.line}:${one.column} ${one.severity} ${one.code}: ${one.message}`),
    ...commands.map(({ file, name, loader, causes }) => `command ${name} in ${file}: ${loader}${places(causes)}`),
    `summary: ${counts.join(', ')}`,
    ...next.flatMap(({ text, command }) => [`next: ${text}`, ...(command ? [`  ${command}`] : [])]),
  ];
  return `${lines.join('\n')}\n`;
}
