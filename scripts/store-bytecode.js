// V8 compiles a function on its first call. So this runs the command on copies of two small projects, and then stores
// the bytecode for bin/load-command.js.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import loaded from '../bin/load-command.js';

const { command, script, CACHE } = loaded;

for (const project of ['example/before', 'ts-jest']) {
  const copy = fs.mkdtempSync(path.join(os.tmpdir(), 'correct-ts-specifiers-build-'));
  try {
    fs.cpSync(path.join(import.meta.dirname, '../fixtures', project), copy, { recursive: true });
    process.chdir(copy);
    await command.main([], { keepsFlags: true });
  } finally {
    process.chdir(import.meta.dirname);
    fs.rmSync(copy, { recursive: true });
  }
}
fs.writeFileSync(CACHE, script.createCachedData());
