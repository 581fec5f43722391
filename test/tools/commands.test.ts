import { expect, test } from 'vitest';
import { Project } from '../../src/project/project.ts';
import { commandsOf } from '../../src/tools/core/commands.ts';
import { Sandbox } from '../support/project.ts';

const files = {
  'package.json': { workspaces: ['p/*'], scripts: { check: 'tsc --noEmit', 'make:a': 'one', 'make:b': 'two' } },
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
  [`echo 'tsc' "unclosed`, []],
])('%s', (line, wanted) => {
  const project = new Project(new Sandbox(files).root, undefined);
  const commands = commandsOf(project, project.manifests.in(project.cwd), 'x', line);
  expect(commands.map(({ cwd, words }) => `${project.show(cwd)}: ${words.join(' ')}`)).toEqual(wanted);
});
