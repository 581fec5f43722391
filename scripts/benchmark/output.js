// Usage: npm run bench:output. Times the comparison of built output. The method is in docs/performance.md.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { build } from 'rolldown';

const SIZES = [2500, 5000, 10_000, 20_000];
const ROUNDS = 3;
const BODY = 'export function work(list) { return list.map((item) => String(item).trim()); } // A comment.\n';

/** Files of about 4 kB, each of which imports two others and one of 50 packages. */
function writeOutput(root, count) {
  const nameOf = (i) => `${i % 50}/m${i}.js`;
  for (let i = 0; i < count; i++) {
    const imports = [2 * i + 1, 2 * i + 2]
      .filter((other) => other < count)
      .map((other) => `import '../${nameOf(other)}';\n`);
    const file = path.join(root, 'dist', nameOf(i));
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, `${imports.join('')}import 'package-${i % 50}';\n${BODY.repeat(42)}`);
  }
}

/** Both snapshots and the comparison, without the writing between them. */
async function measure(bundle, root, count) {
  const { BuiltOutput } = await import(bundle);
  writeOutput(root, count);
  let start = performance.now();
  const output = new BuiltOutput(root, []);
  const before = performance.now() - start;
  writeOutput(root, count);
  start = performance.now();
  const { compared, differences } = output.compare([], 'builds');
  if (compared.length !== count || differences.length > 0) throw new Error('The comparison is wrong.');
  return { seconds: (before + performance.now() - start) / 1000, megabytes: process.resourceUsage().maxRSS / 1024 };
}

const checkout = path.join(import.meta.dirname, '../..');
const bundle = path.join(checkout, 'node_modules/.cache/built-output.mjs');
if (process.argv[2]) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'built-output-')));
  console.log(JSON.stringify(await measure(new URL(`file:///${bundle}`).href, root, Number(process.argv[2]))));
  fs.rmSync(root, { recursive: true });
} else {
  await build({
    cwd: checkout,
    input: 'src/verify/output/built-output.ts',
    platform: 'node',
    output: { file: bundle },
  });
  for (const size of SIZES) {
    const once = () => JSON.parse(execFileSync(process.execPath, [import.meta.filename, String(size)]));
    const { seconds, megabytes } = Array.from({ length: ROUNDS }, once).sort((a, b) => a.seconds - b.seconds)[
      ROUNDS >> 1
    ];
    console.log(`${size} files: ${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`);
  }
}
