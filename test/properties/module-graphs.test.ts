/** Generated module graphs. The compiler says which names it kept before the run, and which marks it asks for after. */
import fc from 'fast-check';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { Sandbox, tsconfig } from '../support/project.ts';
import { COMPILER_OPTIONS, seeded } from '../support/tools.ts';

const MODULES = 4;

/** Each kind of declaration, and how to mention it as a type. */
const DECLARATIONS = {
  interface: [(name) => `interface ${name} {}`, (name) => name],
  alias: [(name) => `type ${name} = 1;`, (name) => name],
  types: [(name) => `namespace ${name} { export type T = 1; }`, (name) => `${name}.T`],
  class: [(name) => `class ${name} {}`, (name) => name],
  enum: [(name) => `enum ${name} { a }`, (name) => name],
  const: [(name) => `const ${name} = 1;`, (name) => `typeof ${name}`],
  values: [(name) => `namespace ${name} { export const v = 1; }`, (name) => `typeof ${name}.v`],
  merged: [(name) => `interface ${name} {}\nconst ${name} = 1;`, (name) => name],
};
const TYPES = ['interface', 'alias', 'types'];

const one = (values) => fc.constantFrom(...values);
const steps = fc.array(
  fc.record({
    action: one(['declare', 'reexport', 'reexport', 'star', 'import', 'import', 'import']),
    home: fc.nat(MODULES - 1),
    pick: fc.nat(),
    kind: one(Object.keys(DECLARATIONS)),
    isMarked: one([false, false, false, true]),
    isDefault: one([false, false, true]),
    joins: fc.boolean(),
    use: one(['type', 'value', 'export', 'shadowed value', 'shadowed type']),
  }),
  { minLength: 12, maxLength: 40, size: 'max' },
);

/** Every step refers to a name that is already exported, so the program is valid. Files may form any cycle. */
function generate(all) {
  const modules = Array.from({ length: MODULES }, () => ({ statements: [], code: ['export {};'], hasDefault: false }));
  const exported = [];
  all.forEach(({ action, home, pick, kind, isMarked, isDefault, joins, use }, i) => {
    const module = modules[home];
    const name = `N${i}`;
    const offer = (meaning) => {
      const alias = isDefault && !module.hasDefault ? 'default' : name;
      module.hasDefault ||= alias === 'default';
      exported.push({ ...meaning, home, name: alias });
      return alias;
    };
    const exportLocal = (meaning) => {
      const alias = offer(meaning);
      module.code.push(alias === 'default' && joins ? `export default ${name};` : `export { ${name} as ${alias} };`);
    };
    const others = exported.filter((other) => other.home !== home);
    const source = others[pick % others.length];
    if (action === 'declare' || !source) {
      module.code.push(DECLARATIONS[kind][0](name));
      exportLocal({ kind, isValue: !TYPES.includes(kind) });
      return;
    }
    const add = (keyword, binding) => {
      const open = module.statements.find((other) => other.keyword === keyword && other.from === source.home);
      if (joins && open) open.bindings.push(binding);
      else module.statements.push({ keyword, from: source.home, bindings: [binding] });
    };
    if (action === 'star') {
      module.code.push(`export * from './m${source.home}';`);
      if (source.name !== 'default') exported.push({ ...source, home });
    } else if (action === 'reexport') {
      const alias = offer({ ...source, isValue: source.isValue && !isMarked });
      add('export', `${isMarked ? 'type ' : ''}${source.name} as ${alias}`);
    } else {
      if (source.name === 'default' && !joins) module.code.push(`import ${name} from './m${source.home}';`);
      else add('import', `${source.name} as ${name}`);
      if (use === 'export') exportLocal(source);
      else if (use.endsWith('type') || !source.isValue || use === 'shadowed value')
        module.code.push(`let v${i}: ${DECLARATIONS[source.kind][1](name)};`);
      if (use === 'value' && source.isValue) module.code.push(`void ${name};`);
      if (use === 'shadowed value') module.code.push(`function f${i}({ a: [${name}] }: any) { return ${name}; }`);
      if (use === 'shadowed type' && source.isValue) module.code.push(`function f${i}<${name}>() { return ${name}; }`);
    }
  });
  const print = ({ keyword, from, bindings }) => `${keyword} { ${bindings.join(', ')} } from './m${from}';`;
  return Object.fromEntries(
    modules.map(({ statements, code }, i) => [`m${i}.ts`, [...statements.map(print), ...code].join('\n')]),
  );
}

/** The errors, and the imports and exports that are left in the emitted code. */
function compile(box, names, extra) {
  const options = { ...COMPILER_OPTIONS, allowImportingTsExtensions: false, rewriteRelativeImportExtensions: true };
  const program = ts.createProgram(
    names.map((name) => box.path(name)),
    { ...options, noLib: true, ...extra },
  );
  const kept = [];
  program.emit(undefined, (_, text) => {
    const lines = text.match(/^(import|export) (?!{};).*/gm) ?? [];
    kept.push(lines.map((line) => line.replace(/"(.*)\.js"/, "'$1'")));
  });
  const errors = [...program.getSyntacticDiagnostics(), ...program.getSemanticDiagnostics()];
  return { kept, errors: errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ')) };
}

test('stripping types after the run keeps exactly the names that the compiler kept before it', async () => {
  let marks = 0;
  const property = fc.asyncProperty(steps, async (all) => {
    const files = generate(all);
    const box = new Sandbox({ ...files, 'tsconfig.json': tsconfig({}) });
    const before = compile(box, Object.keys(files), {});
    expect(before.errors, JSON.stringify(files)).toEqual([]);
    const { changes, findings } = await box.migrate();
    marks += changes.filter(({ kind }) => kind === 'type').length;
    expect(findings).toEqual([]);
    expect(compile(box, Object.keys(files), { verbatimModuleSyntax: true }), JSON.stringify(files)).toEqual(before);
    expect((await box.migrate()).changes).toEqual([]);
  });
  await fc.assert(property, seeded(100));
  expect(marks).toBeGreaterThan(400);
});
