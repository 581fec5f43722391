import { describe, expect, test } from 'vitest';
import { commonJsPackage } from '../support/commonjs.ts';
import { compile } from '../support/compile.ts';
import { link, Sandbox } from '../support/project.ts';
import { node26 } from '../support/tools.ts';

const options = { native: true };

async function switched(files, engines) {
  const box = new Sandbox({ ...commonJsPackage(), 'package.json': { engines }, ...files });
  expect(compile(box.path('tsconfig.json'))).toEqual([]);
  expect((await box.migrate(options)).findings.map(({ code }) => code)).toEqual(['format-changed']);
  expect(compile(box.path('tsconfig.json'))).toEqual([]);
  expect(await box.migrate(options)).toMatchObject({ changes: [], findings: [] });
  return box;
}

describe('whether a file is the main script', () => {
  test.each([
    ['require.main === module', `export {};\nconsole.log(require.main === module);\n`],
    ['module !== require.main', `export {}\nconsole.log(module !== require.main ? false : true) // last`],
    ['!module.parent', `export {};\nconsole.log(!module.parent);\n`],
    [
      'beside names of its own',
      `export const isMainModule = require.main === module;\nexport function process() {}\nconsole.log(isMainModule);\n`,
    ],
  ])('%s holds in the build on this Node, however it is started', async (_, text) => {
    const box = await switched({ 'src/cli/index.ts': text, 'src/user.ts': `import './cli';\n` });
    box.write({ linked: link('dist/cli') });
    const printed = (node, ...args) => box.run(node, args).stdout.trim();
    for (const entry of ['dist/cli/index.js', 'dist/cli/index', 'dist/cli', 'linked/index.js'])
      expect(printed(process.execPath, entry), entry).toBe('true');
    expect(printed(process.execPath, 'dist/user.js')).toBe('false');
    for (const rest of [[], ['missing']])
      expect(printed(process.execPath, '-e', `import('./dist/cli/index.js')`, ...rest)).toBe('false');
    expect(printed(node26(), 'src/cli/index.ts')).toBe('true');
    expect(printed(node26(), 'src/user.ts')).toBe('false');
  });

  test('it holds under pm2, whatever the engines, and not in a child of that process', async () => {
    const box = await switched(
      { 'src/main.ts': `export {};\nconsole.log(require.main === module);\n` },
      { node: '>=24.2' },
    );
    const loads = `import { pathToFileURL } from 'node:url'; import(pathToFileURL(process.env.pm_exec_path));`;
    box.write({ 'ProcessContainerFork.js': loads, 'child.js': loads });
    const printed = (script) => box.run(node26(), [script], { env: { pm_exec_path: box.path('src/main.ts') } }).stdout;
    expect([printed('ProcessContainerFork.js'), printed('child.js')]).toEqual(['true\n', 'false\n']);
  });
});

test('where the engines admit a Node without import.meta.dirname, paths are made from import.meta.url', async () => {
  const box = await switched({ 'src/main.ts': `export {};\nconsole.log(__dirname);\n` }, { node: '>=18' });
  expect(box.read('src/main.ts')).toContain('const __dirname = dirname(fileURLToPath(import.meta.url));');
  expect(box.run(process.execPath, ['dist/main.js']).stdout).toBe(`${box.path('dist')}\n`);
});
