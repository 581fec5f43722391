/**
 * Code in which an `import()` may stand. Each shape passes the value of an expression through some syntax, so shapes nest
 * in any order, and running the result gives the promise of the module.
 */

export const DECLARATIONS = `declare const console: any;
function h(_tag: unknown, props: any) { return props.value; }
function stamped(..._all: any[]): any {}
function same<T>(value: T) { return value; }
let slot: any;
`;

const inFunction = (body) => `(function () { ${body} })()`;

/** From an expression to another. */
export const EXPRESSIONS = {
  call: (e) => `same(${e})`,
  chain: (e) => `${e}.then(same)`,
  arrow: (e) => `(() => ${e})()`,
  function: (e) => inFunction(`return ${e};`),
  async: (e) => `(async function () { return await ${e}; })()`,
  asyncArrow: (e) => `(async () => { const found = await ${e}; return found; })()`,
  generator: (e) => `(function* () { yield ${e}; })().next().value`,
  asyncGenerator: (e) => `(async function* () { yield ${e}; })().next().then((step) => step.value)`,
  defaultParameter: (e) => `((value = ${e}) => value)()`,
  restParameter: (e) => `(({ a, ...others }: any) => ${e})({})`,
  object: (e) => `({ value: ${e} }).value`,
  computedKey: (e) => `({ ['a' + '']: 1, value: ${e} }).value`,
  objectSpread: (e) => `({ ...{}, value: ${e} }).value`,
  method: (e) => `({ load() { return ${e}; } }).load()`,
  asyncMethod: (e) => `({ async load() { return ${e}; } }).load()`,
  getter: (e) => `({ get value() { return ${e}; } }).value`,
  array: (e) => `[${e}][0]`,
  arraySpread: (e) => `[...[], ${e}][0]`,
  conditional: (e) => `(same(1) ? ${e} : slot)`,
  or: (e) => `(same(0) || ${e})`,
  nullish: (e) => `(same<any>(null) ?? ${e})`,
  optional: (e) => `same?.(${e})`,
  optionalAfter: (e) => `${e}?.then(same)`,
  assignment: (e) => `(slot = ${e})`,
  logicalAssignment: (e) => `(same<any>({}).value ||= ${e})`,
  assertion: (e) => `(${e} as any)`,
  nonNull: (e) => `${e}!`,
  construct: (e) => `new Promise<any>((done) => done(${e}))`,
  tagged: (e) => `((_: any, value: any) => value)\`\${${e}}\``,
  jsx: (e) => `(<b value={${e}} />)`,
  constant: (e) => inFunction(`const value = ${e}; return value;`),
  pattern: (e) => inFunction(`const [value] = [${e}]; return value;`),
  objectPattern: (e) => inFunction(`const { value } = { value: ${e} }; return value;`),
  objectRest: (e) => inFunction(`const { value, ...others } = { value: ${e} }; return value;`),
  if: (e) => inFunction(`if (same(1)) { return ${e}; }`),
  try: (e) => inFunction(`try { return ${e}; } catch { return 0; }`),
  catch: (e) => inFunction(`try { throw 1; } catch { return ${e}; }`),
  switch: (e) => inFunction(`switch (same(1)) { case 1: return ${e}; }`),
  for: (e) => inFunction(`for (let i = 0; i < 1; i++) { same(() => i); return ${e}; }`),
  forOf: (e) => inFunction(`for (const one of [1]) { return ${e}; }`),
  forAwait: (e) => `(async () => { for await (const one of [1]) { return ${e}; } })()`,
  using: (e) => inFunction(`using nothing = null; return ${e};`),
  besideEnum: (e) => inFunction(`enum Kind { A } return ${e};`),
  classExpression: (e) => `new (class { load() { return ${e}; } })().load()`,
  classExpressionWithField: (e) => `new (class { static all = 1; load() { return ${e}; } })().load()`,
  innerClass: (e) => inFunction(`class Oven { load() { return ${e}; } } return new Oven().load();`),
};

const inClass =
  (members, head = 'class') =>
  (e, name) =>
    `${head} C${name} { ${members(e)} }\nconst ${name} = (new C${name}() as any).load();`;
const load = (e) => `load() { return ${e}; }`;

/** From an expression to top-level statements that declare `name`. */
export const STATEMENTS = {
  constant: (e, name) => `const ${name} = ${e};`,
  exported: (e, name) => `export const ${name} = ${e};`,
  statement: (e, name) => `let ${name}: any;\n${name} = ${e};`,
  function: (e, name) => `export function f${name}() { return ${e}; }\nconst ${name} = f${name}();`,
  asyncFunction: (e, name) => `export async function f${name}() { return await ${e}; }\nconst ${name} = f${name}();`,
  defaultFunction: (e, name) => `export default function f${name}() { return ${e}; }\nconst ${name} = f${name}();`,
  defaultExpression: (e, name) => `let ${name}: any;\nexport default { value: (${name} = ${e}) };`,
  namespace: (e, name) => `namespace N${name} { export const value = ${e}; }\nconst ${name} = N${name}.value;`,
  afterUsing: (e, name) => `using u${name} = null;\nconst ${name} = ${e};`,
  class: inClass(load),
  exportedClass: inClass((e) => `private async load(): Promise<any> { return ${e}; }`, 'export class'),
  defaultClass: inClass(load, 'export default class'),
  constructor: inClass((e) => `constructor() { slot = ${e}; } ${load('slot')}`),
  constructorWithField: inClass((e) => `size = 1; constructor() { slot = ${e}; } ${load('slot')}`),
  parameterProperty: inClass((e) => `constructor(private size = 1) { slot = ${e}; } ${load('slot')}`),
  besideParameterProperty: inClass((e) => `constructor(private size = 1) {} ${load(e)}`),
  besideField: inClass((e) => `size = 1; ${load(e)}`),
  besideBareField: inClass((e) => `size?: number; ${load(e)}`),
  besideStaticField: inClass((e) => `static size = 1; ${load(e)}`),
  besidePrivateField: inClass((e) => `#size = 1; ${load(e)}`),
  besideAccessor: inClass((e) => `accessor size = 1; ${load(e)}`),
  besideStaticBlock: inClass((e) => `static {} ${load(e)}`),
  field: inClass((e) => `value = ${e}; ${load('this.value')}`),
  privateMethod: inClass((e) => `#load() { return ${e}; } ${load('this.#load()')}`),
  decoratedClass: inClass(load, '@stamped class'),
  decoratedMethod: inClass((e) => `@stamped ${load(e)}`),
  besideDecorator: inClass((e) => `@stamped other() {} ${load(e)}`),
};
