import { describe, expect, test } from 'vitest';
import { Project } from '../../src/project/project.ts';
import { readOnlyLine } from '../../src/settings-files/command-lines.ts';
import { CommandReader, reachedFrom } from '../../src/tools/commands/reader.ts';
import { scriptsOf } from '../../src/tools/commands/scripts.ts';
import { Sandbox } from '../support/project.ts';

/** Each command that a line leads to, apart from those that only start others. */
function read(files, text) {
  const project = new Project(new Sandbox(files).root, undefined);
  const manifest = project.manifests.in(project.cwd);
  const script = { manifest, name: 'x', line: readOnlyLine(manifest.path, text), cwd: project.cwd };
  return [...reachedFrom([new CommandReader(project).read(script)])]
    .flatMap(({ commands }) => commands)
    .filter(({ isWrapper, words }) => !isWrapper && !/^(npm|pnpm|yarn|lerna|run-s|concurrently|sh|for)$/.test(words[0]))
    .map(({ cwd, words }) => `${project.show(cwd)}: ${words.join(' ')}`);
}

const files = {
  'package.json': {
    workspaces: ['p/*'],
    scripts: { check: 'tsc --noEmit', 'make:a': 'one', 'make:b': 'two', wired: 'wireit' },
    wireit: { wired: { command: 'three', dependencies: ['./p/a:build'] } },
  },
  'p/a/package.json': { name: 'a', scripts: { build: 'tsc' } },
  'p/b/package.json': { name: 'b' },
};

test.each([
  ['(cd p/a && tsc) && tsc', ['p/a: tsc', '.: tsc']],
  ['cd p/a; tsc > "a b.log" 2>&1; cd -; tsc # why', ['p/a: tsc', '.: tsc']],
  ['esbuild $(find src) --bundle', ['.: find src', '.: esbuild $_ --bundle']],
  ['for d in p/*; do (cd $d && tsc); done', ['p/a: tsc', 'p/b: tsc']],
  ['npm run check -- --noEmit false', ['.: tsc --noEmit --noEmit false']],
  ['npm run build --workspaces --if-present -- -w', ['p/a: tsc -w']],
  ['pnpm -r exec tsc', ['p/a: tsc', 'p/b: tsc']],
  ['lerna exec -- tsc', ['p/a: tsc', 'p/b: tsc']],
  ['yarn workspace b run tsc', ['p/b: tsc']],
  ['npm --prefix p/a run build', ['p/a: tsc']],
  ['run-s make:*', ['.: one', '.: two']],
  ['pnpm run "/^make:/"', ['.: one', '.: two']],
  ['concurrently "npm:make:*" "tsc -w"', ['.: tsc -w', '.: one', '.: two']],
  ['cross-env A=1 timeout 60 npx make all', ['.: A=1 make all']],
  ['npm run wired', ['.: three', 'p/a: tsc']],
  [`echo 'tsc' "unclosed`, ['.: echo']],
])('%s', (line, wanted) => {
  expect(read(files, line)).toEqual(wanted);
});

describe('filters', () => {
  const member = (name, ...needs) => ({
    name: `@s/${name}`,
    scripts: { build: 'tsc' },
    dependencies: Object.fromEntries(needs.map((other) => [`@s/${other}`, 'workspace:*'])),
  });
  const chain = {
    'package.json': { private: true, workspaces: ['libs/*', 'apps/*'] },
    'pnpm-workspace.yaml': 'packages: [libs/*, apps/*]\n',
    'libs/base/package.json': member('base'),
    'libs/mid/package.json': member('mid', 'base'),
    'apps/top/package.json': member('top', 'mid'),
    'apps/solo/package.json': member('solo'),
  };

  test.each([
    ['pnpm --filter @s/mid build', 'mid'],
    ['pnpm --filter mid build', 'mid'],
    ['pnpm --filter @s/top... build', 'base mid top'],
    ['pnpm --filter "@s/top^..." build', 'base mid'],
    ['pnpm --filter "@s/base^..." build', ''],
    ['pnpm --filter ...@s/mid build', 'mid top'],
    ['pnpm --filter "...^@s/base" build', 'mid top'],
    ['pnpm --filter "./apps/*" build', 'solo top'],
    ['pnpm --filter "{libs/mid}..." build', 'base mid'],
    ['pnpm --filter "@s/*o*" --filter=!@s/top build', 'solo'],
    ['pnpm -F @s/solo -F @s/base build', 'base solo'],
    ['pnpm --filter "...[origin/main]" build', 'base mid solo top'],
    ['pnpm --filter $NAME build', 'base mid solo top'],
    ['npm run build -w libs -w @s/solo', 'base mid solo'],
    ['yarn workspace @s/mid build', 'mid'],
    ['yarn workspaces foreach -Rp --from @s/mid run build', 'base mid solo top'],
    ['lerna run build --scope @s/top', 'top'],
  ])('%s', (line, wanted) => {
    const names = read(chain, line).map((command) => /\/(\w+):/.exec(command)[1]);
    expect(names.sort().join(' ')).toBe(wanted);
  });
});

test('each script is expanded once, though all of them call each other', () => {
  const members = Array.from({ length: 30 }, (_, i) => [
    `p/${i}/package.json`,
    { name: `p${i}`, scripts: { build: 'pnpm -r build && tsc' } },
  ]);
  expect(read({ ...files, ...Object.fromEntries(members) }, 'pnpm -r build')).toHaveLength(31);
});

test('a script that calls itself with ever more arguments comes to an end', () => {
  const project = new Project(new Sandbox({ 'package.json': { scripts: { a: 'tsc; npm run a -- x' } } }).root);
  const reader = new CommandReader(project);
  reader.read(scriptsOf(project.manifests.in(project.cwd)).get('a'));
  expect(reader.runs.length).toBeLessThan(20);
});
