/** Packages with no `type`, whose sources Node tells apart by their syntax. tsc's CommonJS output is the oracle. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { Sandbox } from '../support/project.ts';
import { node26, seeded } from '../support/tools.ts';

const SIZE = 14;
const ignore = ['probe.cjs'];

/** Each records whether its module ran in strict mode. */
const PROBES = [
  () => '',
  (i) => `try { (Object.freeze({ a: 1 }) as any).a = 2; note(${i}, 'sloppy'); } catch { note(${i}, 'strict'); }`,
  (i) => `note(${i}, (function (this: unknown) { return typeof this; })());`,
  (i) => `try { delete (Object.freeze({ a: 1 }) as any).a; note(${i}, 'sloppy'); } catch { note(${i}, 'strict'); }`,
  (i) => `note(${i}, (function (a: number) { a = 2; return arguments[0]; })(1));`,
];

const BODIES = {
  values: (i) => `export const v${i} = ${i};\nexport interface T${i} {}`,
  types: (i) => `export interface T${i} {}`,
  listed: (i) => `interface T${i} {}\nexport { T${i} };`,
  declared: (i) => `export declare namespace T${i} { const a: 1; }\nexport type T${i} = 1;`,
  default: (i) => `export default ${i};\nexport type T${i} = 1;`,
  script: () => '',
  commonjs: (i) => `exports.v${i} = ${i};`,
};

const LINKS = {
  star: (j) => `export * from './m${j}';`,
  namespace: (j, i) => `export * as n${i}_${j} from './m${j}';`,
  type: (j) => `import { T${j} } from './m${j}';\ntype U${j} = T${j};`,
  effect: (j) => `import './m${j}';`,
};

const modules = fc.array(
  fc.record({
    kind: fc.constantFrom(...Object.keys(BODIES)),
    probe: fc.nat(PROBES.length - 1),
    links: fc.uniqueArray(fc.tuple(fc.constantFrom(...Object.keys(LINKS)), fc.nat(SIZE)), {
      maxLength: 2,
      selector: ([, j]) => j,
    }),
  }),
  { minLength: SIZE, maxLength: SIZE },
);

function fileOf({ kind, probe, links }, i, all) {
  if (kind === 'commonjs')
    return [`src/m${i}.js`, `${BODIES.commonjs(i)}\nnote(${i}, (function () { return typeof this; })());\n`];
  // Node's namespace of CommonJS has a default, which the manual lists among the limits.
  const fits = ([link, j]) =>
    j < i && (link === 'effect' || (all[j].kind !== 'script' && (all[j].kind !== 'commonjs' || link === 'star')));
  const imports = kind === 'script' ? [] : links.filter(fits).map(([link, j]) => LINKS[link](j, i));
  return [`src/m${i}.ts`, `${[...imports, BODIES[kind](i), PROBES[probe](i)].join('\n')}\n`];
}

const PROBE = `const notes = {};
globalThis.note = (i, value) => { notes[i] = value; };
const plain = (value) => typeof value !== 'object' ? value
  : Object.keys(value).filter((key) => key !== '__esModule').sort().map((key) => [key, plain(value[key])]);
const exported = process.argv.slice(2).map((file) => plain(require(file)));
console.log(JSON.stringify({ exported, notes }));`;

test('after --native, Node 26 gives the exports and the strictness of the build from the sources', async () => {
  const check = async (all, strict, type) => {
    const files = all.map((one, i) => fileOf(one, i, all));
    const compilerOptions = {
      module: 'commonjs',
      target: 'es2022',
      lib: ['es2022'],
      types: [],
      allowJs: true,
      rootDir: 'src',
      outDir: 'lib',
    };
    const box = new Sandbox({
      'package.json': { name: 'lib', main: 'lib/m0.js', type },
      'tsconfig.json': { compilerOptions: { ...compilerOptions, strict }, include: ['src'] },
      'src/note.d.ts': 'declare function note(i: number, value: unknown): void;',
      'probe.cjs': PROBE,
      ...Object.fromEntries(files),
    });
    const seen = (names) => JSON.parse(box.run(node26(), ['probe.cjs', ...names.map((name) => `./${name}`)]).stdout);
    const sources = files.map(([name]) => name);
    const built = sources.map((name) => name.replace('src', 'lib').replace('.ts', '.js'));
    expect(compile(box.path('tsconfig.json'))).toEqual([]);
    const before = seen(built);

    expect((await box.migrate({ native: true, ignore })).findings).toEqual([]);
    expect(compile(box.path('tsconfig.json'))).toEqual([]);
    expect(seen(built)).toEqual(before);
    // tsc's copy of a JavaScript file is strict, and the file itself never was.
    const inTypeScript = ({ exported, notes }) => [exported, all.map(({ kind }, i) => kind !== 'commonjs' && notes[i])];
    expect(inTypeScript(seen(sources))).toEqual(inTypeScript(before));
    expect(Object.keys(box.snapshot()).filter((name) => name.endsWith('package.json'))).toEqual(['package.json']);
    expect(await box.migrate({ node: true, check: true, ignore })).toMatchObject({ changes: [], findings: [] });
  };
  await fc.assert(fc.asyncProperty(modules, fc.boolean(), fc.constantFrom(undefined, undefined, 'commonjs'), check), {
    ...seeded(12),
    endOnFailure: true,
  });
});
