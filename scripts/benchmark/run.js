// Usage: npm run bench [-- --rounds N] [workload...]. The method is in docs/performance.md.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { freshCopy } from './corpora.js';

const require = createRequire(import.meta.url);
const biome = `@biomejs/cli-${process.platform}-${process.arch}/biome${process.platform === 'win32' ? '.exe' : ''}`;

const ours =
  (...flags) =>
  (target) => [
    process.execPath,
    path.join(import.meta.dirname, '../../bin/correct-ts-specifiers.js'),
    ...flags,
    target,
  ];

/** `base` is the tool whose time a tool's own is compared with. */
const TOOLS = {
  ours: { command: ours(), base: 'biome' },
  // The binary itself, without the Node launcher of Biome's package.
  biome: { command: (target) => [require.resolve(biome), 'lint', '--write', '--unsafe', target] },
  native: { command: ours('--native', '--scripts'), base: 'ours' },
  dry: { command: ours('--dry-run'), base: 'ours' },
  'native-dry': { command: ours('--native', '--scripts', '--dry-run'), base: 'dry' },
  check: { command: ours('--check'), base: 'ours' },
  babel: { command: (target) => ours()(target).toSpliced(1, 0, '--no-addons'), base: 'ours' },
};

const USUAL_TOOLS = ['ours', 'biome', 'native', 'check', 'babel'];

const WORKLOADS = {
  rxjs: { corpus: 'rxjs' },
  viem: { corpus: 'viem' },
  effect: { corpus: 'effect' },
  'viem-x10': { corpus: 'viem', copies: 10, tools: ['ours', 'biome', 'native'] },
  cjs: { corpus: 'rxjs', isCommonJs: true, tools: ['ours', 'native'] },
  'cjs-x10': { corpus: 'rxjs', isCommonJs: true, copies: 10, tools: ['ours', 'native'] },
  monorepo: { corpus: 'rxjs', isMonorepo: true, copies: 30, target: '.', tools: ['ours', 'native'] },
  enums: { corpus: 'viem', hasEnumsAndBinaries: true, tools: ['dry', 'native-dry'] },
  spaces: { workspaces: 50, target: '.', tools: ['ours', 'native'] },
  'spaces-x10': { workspaces: 500, target: '.', tools: ['ours', 'biome', 'native'] },
  'spaces-x20': { workspaces: 1000, target: '.', tools: ['ours'] },
  inside: { workspaces: 50, target: 'packages/w1', tools: ['ours'] },
  'inside-x10': { workspaces: 500, target: 'packages/w1', tools: ['ours'] },
  'viem-file': { corpus: 'viem', target: 'src/actions/public/call.ts', tools: ['ours'] },
  'viem-index': { corpus: 'viem', target: 'src/index.ts', tools: ['ours'] },
};

/** Linux keeps the peak of a process's resident memory. Elsewhere there is no figure. */
function peakMegabytes(pid) {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
  } catch {
    return 0;
  }
}

async function measure(tool, workload, watchesMemory) {
  const { target = 'src' } = workload;
  const { root: cwd, first } = freshCopy(workload);
  const sample = path.join(cwd, target.endsWith('.ts') ? target : path.join(first, 'index.ts'));
  const [command, ...args] = TOOLS[tool].command(target);
  if (tool === 'check')
    execFileSync(
      command,
      args.filter((arg) => arg !== '--check'),
      { cwd, stdio: 'ignore' },
    );
  const before = fs.readFileSync(sample);
  const started = performance.now();
  const child = spawn(command, args, { cwd, stdio: 'ignore' });
  let megabytes = 0;
  const sampleMemory = () => {
    megabytes = Math.max(megabytes, peakMegabytes(child.pid));
  };
  const timer = watchesMemory ? setInterval(sampleMemory, 5) : undefined;
  const [status] = await once(child, 'exit');
  const seconds = (performance.now() - started) / 1000;
  clearInterval(timer);
  // Biome and --native exit with 1 when something is left for a person.
  if (status !== 0 && !(['biome', 'native', 'native-dry'].includes(tool) && status === 1))
    throw new Error(`${tool} exited with ${status} in ${cwd}`);
  const isPreview = tool === 'check' || args.includes('--dry-run');
  if (!isPreview && before.equals(fs.readFileSync(sample))) throw new Error(`${tool} did not change ${sample}`);
  return { seconds, megabytes };
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '7' } },
});
const rounds = Number(values.rounds);
const names = positionals.length > 0 ? positionals : Object.keys(WORKLOADS);
if (!(rounds >= 1) || !names.every((name) => name in WORKLOADS)) {
  console.error(`Usage: npm run bench -- [--rounds N] [${Object.keys(WORKLOADS).join('|')}]...`);
  process.exit(2);
}

const rows = names.flatMap((name) => (WORKLOADS[name].tools ?? USUAL_TOOLS).map((tool) => ({ name, tool, times: [] })));
// Round 0 warms the caches and measures memory, whose polling would disturb the timed rounds.
for (let round = 0; round <= rounds; round++) {
  console.error(round === 0 ? 'Warming up' : `Round ${round} of ${rounds}`);
  for (const row of rows) {
    const { seconds, megabytes } = await measure(row.tool, WORKLOADS[row.name], round === 0);
    if (round === 0) row.megabytes = megabytes;
    else row.times.push(seconds);
  }
}

const timeOf = (name, tool) => median(rows.find((row) => row.name === name && row.tool === tool)?.times ?? []);
const print = (cells) =>
  console.log(
    cells
      .map((cell) => String(cell).padEnd(12))
      .join('')
      .trimEnd(),
  );
console.log(
  `Node ${process.versions.node}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, medians of ${rounds}`,
);
print(['workload', 'tool', 'seconds', 'range', 'peak MB', 'ratio']);
for (const { name, tool, times, megabytes } of rows) {
  const [whole] = name.split('-');
  const bases = [[name, TOOLS[tool].base], ...(whole !== name && tool !== 'biome' ? [[whole, tool]] : [])];
  const ratio = bases
    .filter((base) => timeOf(...base) > 0)
    .map(
      ([workload, other]) =>
        `${(median(times) / timeOf(workload, other)).toFixed(2)} × ${workload === name ? other : workload}`,
    )
    .join(', ');
  const range = `${Math.min(...times).toFixed(2)}-${Math.max(...times).toFixed(2)}`;
  print([name, tool, median(times).toFixed(2), range, megabytes ? Math.round(megabytes) : 'n/a', ratio]);
}
