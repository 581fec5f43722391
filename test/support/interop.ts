/** Programs that mix ES modules, CommonJS and JSON in every way that tsc let them. */
import fc from 'fast-check';

const MARK = `Object.defineProperty(exports, '__esModule', { value: true });`;
const NAMED = 'export const a: number; export function b(): number;';
const WITH_DEFAULT = `${NAMED} export default function main(): string;`;
const CALLABLE =
  'declare function main(): string; declare namespace main { const a: number; function b(): number; } export = main;';

/** Each has its script, its declarations and its `type`. */
const LIBRARIES = [
  ['exports.a = 1; exports.b = () => 2;', NAMED],
  ['const a = 1, b = () => 2; module.exports = { a, b };', NAMED],
  ['const b = () => 2; module.exports = { b, ...{}, a: 1 };', NAMED],
  ['module.exports = (() => ({ a: 1, b: () => 2 }))();', NAMED],
  [`exports.a = 1; exports['b'.trim()] = () => 2;`, NAMED],
  [`${MARK} exports.a = 1; exports.b = () => 2; exports.default = () => 'main';`, WITH_DEFAULT],
  [`function main() { return 'main'; }\nmain.a = 1; main.b = () => 2;\nmodule.exports = main;`, CALLABLE],
  [`module.exports = () => 'main'; module.exports.a = 1; module.exports.b = () => 2;`, CALLABLE],
  [`export const a = 1, b = () => 2; export default () => 'main';`, WITH_DEFAULT, 'module'],
  ['export const a = 1, b = () => 2;', NAMED, 'module'],
];

const USES = [
  (from) => `import { a, b } from '${from}'; show(() => [a, b()]);`,
  (from) => `import { a as c } from '${from}'; show(() => ({ c }));`,
  (from) => `import * as all from '${from}'; show(() => [all.a, all.b()]);`,
  (from) => `import * as all from '${from}'; const { a } = all; show(() => a);`,
  (from) => `import * as all from '${from}'; show(() => (all as any)());`,
  (from) => `import main from '${from}'; show(() => (main as any)());`,
  (from) => `import main, { a } from '${from}'; show(() => [(main as any)(), a]);`,
  (from) => `import main from '${from}'; show(() => (main as any).b());`,
  (from) => `export const done = (async () => { const all = await import('${from}'); show(() => all.b()); })();`,
  (from, i) => `import { a } from './barrel${i}'; show(() => a); // ${from}`,
  () => `import data from './data.json'; show(() => data.a);`,
  () => `import { a } from './data.json'; show(() => a);`,
  () => `import * as data from './data.json'; show(() => data.a);`,
];

const pairs = fc.record({
  library: fc.constantFrom(...LIBRARIES),
  use: fc.constantFrom(...USES),
  isIndirect: fc.boolean(),
});

/** Each `src/useN.ts` prints one line, or throws. */
export const interopPrograms = fc.array(pairs, { minLength: 40, maxLength: 40 }).map((all) => {
  const files = { 'package.json': {}, 'src/data.json': { a: 1 } };
  for (const [i, { library, use, isIndirect }] of all.entries()) {
    const [script, declarations, type] = library;
    const home = `node_modules/kit${i}`;
    files[`${home}/package.json`] = { type, main: 'index.js' };
    files[`${home}/index.d.ts`] = declarations;
    files[`${home}/inner.js`] = script;
    files[`${home}/index.js`] = isIndirect && !type ? `module.exports = require('./inner.js');` : script;
    const text = use(`kit${i}`, i);
    if (text.includes('barrel')) files[`src/barrel${i}.ts`] = `export { a } from 'kit${i}';`;
    files[`src/use${i}.ts`] = `const show = (get: () => unknown) => (globalThis as any).seen.push(get());\n${text}\n`;
  }
  return { files, count: all.length };
});

/** Loads each use in turn, and prints what each showed. */
export const PROBE = `const [folder, extension, count] = process.argv.slice(2);
const results = [];
for (let i = 0; i < count; i++) {
  globalThis.seen = [];
  try {
    await (await import('./' + folder + '/use' + i + extension)).done;
    results.push(JSON.stringify(seen));
  } catch {
    results.push(null);
  }
}
console.log(JSON.stringify(results));`;
