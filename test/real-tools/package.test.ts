import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { isWindows, REPO, Sandbox, snapshot } from '../support/project.ts';
import { JSCODESHIFT, TSC } from '../support/tools.ts';

/** Packs a copy that has no build, as a fresh clone would. Packing the checkout would rebuild it under other tests. */
function pack() {
  const box = new Sandbox();
  for (const name of [
    'package.json',
    'tsconfig.json',
    'scripts',
    '.gitignore',
    'README.md',
    'bin',
    'src',
    'docs',
    'fixtures',
  ]) {
    fs.cpSync(path.join(REPO, name), box.path(name), { recursive: true });
  }
  box.write({ node_modules: { linkTo: path.join(REPO, 'node_modules') } });
  box.npm(['pack']);
  return box.path(fs.readdirSync(box.root).find((name) => name.endsWith('.tgz')));
}

test('the tarball is clean, and its command, transform and API work outside the checkout', () => {
  const tarball = pack();
  const box = new Sandbox();
  expect(box.tool('publint/src/cli.js', [tarball, '--strict']).stdout).toContain('All good');

  box.npm(['install', tarball, '--prefer-offline', '--no-audit', '--no-fund']);
  const home = 'node_modules/correct-ts-specifiers';
  const shipped = fs.readdirSync(box.path(home)).filter((name) => name !== 'node_modules');
  expect(shipped.sort()).toEqual(['README.md', 'bin', 'dist', 'docs', 'package.json']);
  expect(fs.readdirSync(box.path(`${home}/dist`)).join()).toContain(`cli-${process.version}-`);
  for (const name of ['jscodeshift', 'typescript']) expect(fs.existsSync(box.path(`node_modules/${name}`))).toBe(false);

  box.write({
    'use.ts': `import { correctSource, migrate, type Report } from 'correct-ts-specifiers';
      import transform from 'correct-ts-specifiers/transform';
      const report: Report = await migrate({ paths: ['api'] });
      const { text } = await correctSource('api/src/new.ts', "import './user';");
      console.log(report.summary.errors, text, typeof transform);`,
  });
  const doors = {
    command: () => box.run(box.path('node_modules/.bin/correct-ts-specifiers'), ['command'], { shell: isWindows }),
    transform: () => box.tool(JSCODESHIFT, ['-t', `${home}/dist/transform.js`, '--fail-on-error', 'transform']),
    api: () => {
      expect(box.tool(TSC, ['use.ts', '--module', 'nodenext', '--strict']).stdout).toBe('');
      const result = box.run(process.execPath, ['use.js']);
      expect(result.stdout).toBe(`0 import './user.ts'; function\n`);
      return result;
    },
  };
  for (const [name, open] of Object.entries(doors)) {
    fs.cpSync(path.join(REPO, 'fixtures/example/before'), box.path(name), { recursive: true });
    expect(open().status, name).toBe(0);
    expect(snapshot(box.path(name)), name).toEqual(snapshot(path.join(REPO, 'fixtures/example/after')));
  }
});
