// The floor: reads and parses every file under src, and does nothing else.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const { parse } = createRequire(import.meta.url)('@babel/parser');

for (const name of fs.readdirSync('src', { recursive: true })) {
  if (!name.endsWith('.ts')) continue;
  const text = fs.readFileSync(path.join('src', name), 'utf8');
  parse(text, { sourceType: 'module', plugins: ['typescript'], attachComment: false, errorRecovery: true });
}
