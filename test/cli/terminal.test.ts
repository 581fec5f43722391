import { expect, test } from 'vitest';
import { BIN, Sandbox } from '../support/project.ts';

const FILES = { 'a.ts': '', 'main.ts': `import './a'; // \x1b[2J\n` };
const TERMINAL = 'process.stdout.isTTY = process.stderr.isTTY = true;';
const SLOW = 'let now = 0; Date.now = () => (now += 1000);';
const FAST = 'Date.now = () => 0;';

function runWith(preload, args, env = {}) {
  const box = new Sandbox({ ...FILES, 'preload.txt': preload });
  return box.run(process.execPath, ['-r', './preload.txt', BIN, ...args], { env: { TERM: 'xterm', ...env } });
}

test('on a terminal the diff is coloured, and its control characters are spelled out', () => {
  expect(runWith(TERMINAL, ['-d']).stdout).toContain(`\x1b[32m+import './a.ts'; // \\x1b[2J\x1b[39m\n`);
  expect(runWith(TERMINAL, ['-d'], { NO_COLOR: '1' }).stdout).not.toContain('\x1b');
});

test('a long run on a terminal shows its progress, and clears it before the summary', () => {
  const lines = runWith(TERMINAL + SLOW, [], { NO_COLOR: '1' }).stderr.split('\r\x1b[2K');
  expect(lines).toEqual(expect.arrayContaining(['Reading 2/2', 'Resolving 2/2', 'Writing 1/1']));
  expect(lines.at(-1)).toMatch(/^1 of 1 import corrected/);
});

test.each([
  ['a pipe', SLOW],
  ['a short run', TERMINAL + FAST],
])('%s shows none', (_, preload) => {
  expect(runWith(preload, [], { NO_COLOR: '1' }).stderr).toMatch(/^1 of 1 import corrected[^\r]*$/);
});
