/** oxc dies when its stack overflows, so no text that nests deeply may reach it, however that is disguised. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chargeOf, stackBudget } from '../../src/syntax/parsers/stack-guard.ts';
import { BIN, Sandbox } from '../support/project.ts';
import { seeded } from '../support/tools.ts';

/** For each opening, what can be repeated after it, each time one level deeper. */
const LEVELS = {
  'x = ': [
    ...[
      '(',
      '[',
      '[...',
      '{a:',
      '{a(){',
      'f(',
      'import(',
      '`${',
      '!',
      '- ',
      'new ',
      'void ',
      'await ',
      'a=',
      'a?',
      'a**',
    ],
    ...[
      'a=>',
      '()=>{',
      'async a=>',
      'class extends ',
      '@(',
      '<a>',
      '<>',
      '<a b=',
      '[/]/,',
      `[']',`,
      '[`]`,',
      '["]",',
      '(<a>)',
      '{a:[//]\u2028',
      '[/*]*/',
      '[//]\n',
    ],
  ],
  'x = a': ['+1', '.b', '()', '!', '``', ' as A', ' in a'],
  'type T = ': ['A<', 'A<1,', '(', '[', '{a:', '()=>', 'keyof ', 'A extends B?1:', '`${', '!'],
  'function* g() {': [
    'yield ',
    '{',
    'if(a)',
    'if(a);else ',
    'if(a){}\nelse ',
    'do ',
    'd\\u006f ',
    'a:',
    'for(;;)',
    'while(a)',
    'with(a)',
    '\nfunction f(){',
  ],
  'let ': ['[', '{a:'],
  'namespace a': ['.a'],
};
/** Each would mislead a guard that told code from strings and comments by a simple scan. */
const DISGUISES = ['', '/* é */', `if (a) /'/.test(b);`, 'a = b++ / 1; c = /`/;', 'a = /[/*]/;', `<p>it's</p>;`];

const texts = fc.constantFrom(...Object.keys(LEVELS)).chain((opening) =>
  fc.record({
    opening: fc.constant(opening),
    disguise: fc.constantFrom(...DISGUISES),
    levels: fc.array(fc.constantFrom(...LEVELS[opening]), { minLength: 1, maxLength: 2 }),
    // The deepest text that the guard lets through, and one that oxc could not survive.
    share: fc.constantFrom(0.99, 30),
  }),
);

const textOf = ({ disguise, opening, levels, share }, budget) => {
  const unit = levels.join('');
  const count = Math.min((budget * share) / Math.max(chargeOf(unit), 50), 200_000 / unit.length);
  return `${disguise}${opening}${unit.repeat(count)}1`;
};

function expectSurvival(cases, budget, command) {
  const files = cases.map((one, i) => [
    `f${i}.${/<[a>p]/.test(one.disguise + one.levels) ? 'tsx' : 'ts'}`,
    textOf(one, budget),
  ]);
  const box = new Sandbox(Object.fromEntries(files));
  const [program, ...args] = [...command, process.execPath, BIN, '--check', '--format', 'json'];
  const { status, stdout, stderr } = box.run(program, args);
  expect(stderr).toBe('');
  expect(status).toBe(1);
  expect(JSON.parse(stdout).summary.files).toBe(cases.length);
}

const eachLevel = (share) =>
  Object.entries(LEVELS).flatMap(([opening, all]) =>
    all.map((level) => ({ disguise: '/* é */', opening, levels: [level], share })),
  );

test('no nesting kills the process', () => {
  expectSurvival([...eachLevel(0.99), ...eachLevel(30), ...fc.sample(texts, seeded(150))], stackBudget(), []);
});

test.skipIf(process.platform !== 'linux')('nor under a smaller stack', () => {
  expectSurvival([...eachLevel(0.99), ...eachLevel(3)], 1024 * 1024, ['sh', '-c', 'ulimit -s 2048 && exec "$@"', 'sh']);
});
