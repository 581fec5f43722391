/** The bytecode that the build stores for the command. */
import path from 'node:path';
import { expect, test } from 'vitest';
import { BIN, REPO, Sandbox } from '../support/project.ts';

const LOADER = path.join(REPO, 'bin/load-command.js');
/** V8 refuses bytecode that was stored under other flags. */
const OTHER_FLAG = '--stack-size=900';

test.each([
  [[], 'false'],
  [[OTHER_FLAG], 'true'],
])('under the flags %j the bytecode is refused: %s, and the command works', (flags, isRefused) => {
  const box = new Sandbox({ 'a.ts': '', 'main.ts': `import './a';` });
  const question = `require(${JSON.stringify(LOADER)}).script.cachedDataRejected`;
  expect(box.run(process.execPath, [...flags, '-p', question]).stdout.trim()).toBe(isRefused);
  // A check makes it import an ES module.
  expect(box.run(process.execPath, [...flags, BIN, '--verify', 'node -v']).status).toBe(0);
  expect(box.read('main.ts')).toBe(`import './a.ts';`);
});
