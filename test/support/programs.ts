/** Programs of enums, classes and namespaces that print what they hold. */
import fc from 'fast-check';

const MEMBER_VALUES = [
  '',
  '',
  ' = 7',
  '=0x10',
  ' = -1',
  ' = 1.5',
  ' = 1 << 3',
  ' = $first',
  ' = $self.$first | 64',
  ' = two()',
  ' = BASE + 1',
  ` = 'text'`,
  ' = `a${BASE}`',
  ' = Other.X',
];

const enums = fc
  .record({
    values: fc.array(fc.constantFrom(...MEMBER_VALUES), { minLength: 1, maxLength: 5 }),
    modifier: fc.constantFrom('', 'export ', 'const ', 'export const '),
    separator: fc.constantFrom(', ', ',\n  ', ', // note\n  '),
    ending: fc.constantFrom('', ',', ' // last\n'),
    isWhole: fc.boolean(),
    isLate: fc.boolean(),
  })
  .map(({ values, modifier, separator, ending, isWhole, isLate }) => (name) => {
    const isConst = modifier.includes('const');
    const members = [' = 2', ...values].map((value, i, all) => {
      const needsValue = value === '' && /two|'|`/.test(all[i - 1] ?? '');
      const written = needsValue || (isConst && value.includes('two')) ? ' = 3' : value;
      return `M${i}${written.replace('$first', 'M0').replace('$self', name)}`;
    });
    const declaration = `${modifier}enum ${name} {${separator.includes('\n') ? '\n  ' : ' '}${members.join(separator)}${ending}\n}`;
    const reads = members.map((_, i) => `${name}.M${i}`).join(', ');
    const use = `const c${name} = ${name}.M0; let w${name} = c${name}; w${name} = ${name}.M1;\nfunction r${name}() { return ${name}.M0; }\nlet x${name} = r${name}(); x${name} = ${name}.M1;\nshow({ k: ${name}.M0 as const }, w${name}, x${name});\nlet v${name} = ${name}.M0; v${name} = ${name}.M1;\nconst t${name}: ${name}.M0 = ${name}.M0;\nshow([${reads}], v${name}, t${name}${isWhole && !isConst ? `, Object.entries(${name}), ${name}[2]` : ''});`;
    return isConst && isLate ? `${use}\n${declaration}` : `${declaration}\n${use}`;
  });

const FIELDS = [
  '$: number | undefined;',
  '$?: string;',
  '$!: number;',
  '$ = log(1);',
  'readonly $ = 5;',
  '$ = this.read();',
  '$ = () => this.read();',
  '$: unknown = [\n    this.read(),\n  ];',
  'static $: number;',
  '#$ = log(2);',
  '$ = this.read.bind(this);',
  '$ = null;',
];
const PARAMETERS = [
  'public $: number',
  'private readonly $ = 4',
  'protected $: number = 6',
  '$: number',
  'public $ = null as number | null',
  '/** doc */\n    readonly $: number',
];

const classes = fc
  .record({
    fields: fc.array(fc.constantFrom(...FIELDS), { maxLength: 4 }),
    parameters: fc.array(fc.constantFrom(...PARAMETERS), { minLength: 1, maxLength: 3 }),
    hasBase: fc.constantFrom('', 'Base', 'Watched', 'Error'),
    isLast: fc.boolean(),
    body: fc.constantFrom('', ' log(this.read()); ', '\n    // note\n    log(<number>(<unknown>p0) + 1);\n  '),
  })
  .map(({ fields, parameters, hasBase, isLast, body }) => (name) => {
    const own = fields.map((field, i) => `  ${field.replace('$', `f${i}`)}\n`).join('');
    const list = parameters.map((parameter, i) => parameter.replace('$', `p${i}`)).join(',\n    ');
    const method = `  constructor(\n    ${list}\n  ) {${hasBase ? `${body.startsWith('\n') ? '\n    ' : ' '}super();` : ''}${body}}\n`;
    return `class ${name}${hasBase ? ` extends ${hasBase}` : ''} {\n${isLast ? own + method : method + own}  read(): unknown { return (this as any).p0 ?? (this as any).f0; }\n}\nshow(Object.entries(new ${name}(${parameters.map((_, i) => i + 10)})).sort(), Object.keys(${name}));`;
  });

const NAMESPACE_MEMBERS = [
  'export const $ = 1;',
  'export const $ = [first];',
  'export const $: number[] = [];',
  'const $ = log(3);',
  'export function $(): number { return first; }',
  'export async function $(o?: Options) { return { first, o }; }',
  'export interface $ { first: typeof first }',
  'export enum $ { A, B }',
  'export namespace $ { export const inner = first; }',
  'export let $ = 1;',
  'log(first);',
];

const namespaces = fc
  .record({
    members: fc.array(fc.constantFrom(...NAMESPACE_MEMBERS), { maxLength: 4 }),
    hasFunction: fc.boolean(),
    isExported: fc.boolean(),
    gap: fc.constantFrom(' ', '\n  ', '\n\n  // note\n  '),
  })
  .map(({ members, hasFunction, isExported, gap }) => (name) => {
    const keyword = isExported ? 'export ' : '';
    const all = [
      'export const first = 8;',
      'interface Options { a: 1 }',
      ...members.map((member, i) => member.replace('$', `m${i}`)),
    ];
    const calls = members.flatMap((member, i) => (member.startsWith('export function') ? `${name}.m${i}()` : []));
    return `${hasFunction ? `${keyword}function ${name}() {}\n` : ''}${keyword}namespace ${name} {${gap}${all.join(gap)}\n}\nimport a${name} = ${name}.first;\nshow(Object.entries(${name}), a${name}, ${calls});`;
  });

const PRELUDE = `declare const console: { log(text: string): void };
export const show = (...values: unknown[]) => console.log(JSON.stringify(values, (_, v) => (v === undefined ? 'undefined' : typeof v === 'function' ? 'function' : v)));
export const log = <T>(value: T) => (show(value), value);
export const two = () => 2;
export const BASE = 20;
export enum Other { X = 30 }
export class Base { constructor() { Object.assign(this, { f0: 'base', f1: 'base' }); } }
`;

/** Each `src/partN.ts` holds one declaration and its uses. */
export const declarations = fc
  .array(fc.tuple(fc.oneof(enums, classes, namespaces), fc.constantFrom('', 'bare', 'crlf')), {
    minLength: 60,
    maxLength: 60,
  })
  .map((parts) => ({
    'src/prelude.ts': PRELUDE,
    'src/watched.ts': `import { show } from './prelude';\nexport class Watched {}\nfor (const name of ['f1', 'f2', 'p1']) Object.defineProperty(Watched.prototype, name, { set: (value) => show(name, value) });\n`,
    ...Object.fromEntries(
      parts.map(([write, style], i) => {
        const text = `import { BASE, Base, log, Other, show, two } from './prelude';\nimport { Watched } from './watched';\nvoid Watched;\n${write(`N${i}`)}\n`;
        return [
          `src/part${i}.ts`,
          style === 'bare' ? text.replace(/;$/gm, '') : style === 'crlf' ? text.replaceAll('\n', '\r\n') : text,
        ];
      }),
    ),
  }));
