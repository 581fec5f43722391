import ts from 'typescript';
import { expect, test } from 'vitest';
import { Sandbox, tsconfig } from '../support/project.ts';
import { COMPILER_OPTIONS, node26 } from '../support/tools.ts';

const PACKAGES = [
  ...['express', 'body-parser', 'jsonwebtoken', 'lodash', 'moment', 'debug', 'semver', 'chalk', 'dotenv', 'fs-extra'],
  ...['qs', 'ws', 'ajv', 'bluebird', 'validator', 'commander', 'js-yaml', 'typescript'],
];

/** The values that tsc lets a file import by name. */
function declaredValues(box, name) {
  box.write({ 'probe.ts': `import * as all from '${name}';` });
  const program = ts.createProgram([box.path('probe.ts')], { ...COMPILER_OPTIONS, lib: ['lib.es5.d.ts'] });
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(box.path('probe.ts')).statements[0].moduleSpecifier);
  const isValue = (symbol) =>
    (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).flags & ts.SymbolFlags.Value;
  const symbols = checker.getExportsAndPropertiesOfModule(module).filter(isValue);
  box.write({ 'probe.ts': null });
  return [...new Set(symbols.map((symbol) => symbol.name))].filter((one) => /^\w+$/.test(one) && one !== 'default');
}

test.each(PACKAGES)("the verdict on each export of %s is Node's", async (name) => {
  const box = new Sandbox({ 'tsconfig.json': tsconfig({ module: 'preserve', types: [] }) }).withToolchains();
  const names = declaredValues(box, name);
  expect(names.length).toBeGreaterThan(1);
  box.write({ 'main.ts': names.map((one, i) => `import { ${one} as a${i} } from '${name}'; a${i};`).join('\n') });
  const { findings } = await box.migrate({ node: true, check: true });
  const script = `console.log(JSON.stringify(Object.keys(await import('${name}'))))`;
  const found = JSON.parse(box.run(node26(), ['--input-type=module', '--eval', script]).stdout);
  expect(findings.map(({ code, line }) => `${code} ${names[line - 1]}`)).toEqual(
    names.filter((one) => !found.includes(one)).map((one) => `node-interop ${one}`),
  );
});
