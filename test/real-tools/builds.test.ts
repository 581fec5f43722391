import path from 'node:path';
import { expect, test } from 'vitest';
import { Sandbox, TOOLCHAINS } from '../support/project.ts';

const run = (box, script, ...args) => box.tool(path.join(TOOLCHAINS, script), args);

/** For each fixture: its tool's file, what the tool prints, and how to run it. */
const TOOLS = [
  ['ts-jest', 'jest.config.js', '1 passed', (box) => run(box, 'jest/bin/jest.js', '--no-cache', 'src').stderr],
  ['ts-node', 'tsconfig.json', '3 feet', (box) => run(box, 'ts-node/dist/bin.js', 'src/main.ts').stdout],
  [
    'ts-loader',
    'webpack.config.js',
    '3 feet',
    (box) =>
      run(box, 'webpack-cli/bin/cli.js').status === 0 ? box.run(process.execPath, ['dist/main.js']).stdout : '',
  ],
];

test.each(TOOLS)('%s works after a run, thanks to the setting in %s', async (name, file, printed, exercise) => {
  const box = Sandbox.copyOf(`fixtures/${name}`).withToolchains();
  expect((await box.migrate({ updateTsconfig: true })).findings).toEqual([]);
  expect(box.read('src/units/index.ts')).toBe(`export { type Length, toFeet } from './length.ts';\n`);
  expect(exercise(box)).toContain(printed);

  box.write({
    [file]: box
      .read(file)
      .replace(`'$1'`, `'$1.js'`)
      .replace('"experimentalResolver": true', '')
      .replace(`'.js', '.ts', `, ''),
  });
  expect(exercise(box)).not.toContain(printed);
});

test.each([
  ['vue-app', 'tsconfig.app.json'],
  ['svelte-app', 'tsconfig.json'],
])('Vite builds the migrated %s with no alias and no guessing of extensions', async (name, config) => {
  const box = Sandbox.copyOf(`fixtures/${name}`).withToolchains();
  const build = () => {
    const { status, stderr } = run(box, 'vite/bin/vite.js', 'build', '--configLoader', 'native');
    return status === 0 ? box.run(process.execPath, ['dist/main.js']).stdout : stderr;
  };
  const settings = box.read('vite.config.js');
  box.write({ 'vite.config.js': settings.replace(/resolve: .*/, '') });
  expect(build()).not.toContain('Tea 3.50');

  expect((await box.migrate({ components: true, aliases: 'relative', updateTsconfig: true })).findings).toEqual([]);
  expect(box.read(config)).toContain('allowImportingTsExtensions');
  expect(build()).toContain('<p>Tea 3.50</p>');
});
