import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze } from '../../src/syntax/analyze.ts';
import { ourBlocks, theirBlocks } from '../support/frameworks.ts';
import { seeded } from '../support/tools.ts';

const DECOY = `<script>import './decoy';</script>`;
const COMMON = [`<!-- ${DECOY} -->`, '\n', '<style>a > b { content: "<script>" }</style>'];

/** For each framework: the forms of its first and second script, and the markup that may stand around them. */
const PARTS = {
  vue: {
    first: ['<script>', '<script lang="ts">', `<script\n  lang='tsx'\n>`, '<script lang=ts>'],
    second: ['<script setup>', '<script setup lang="ts" generic="T extends Map<string, () => void>, U">'],
    others: [
      '<docs>Write `<script setup>` and <template></docs>',
      `<i18n lang="json">{ "a": "${DECOY}" }</i18n>`,
      '<style src="./a.css" />',
      'loose { text',
    ],
    once: [
      `<template><div>${DECOY}</div></template>`,
      `<template><template v-if="a > b"><br><img src="a"></template><p title="</template>">{{ a <b }}</p></template>`,
      `<template><p>{{ '</template><script>' }}</p><Link>a</Link><textarea><b></textarea></template>`,
      '<template><pre v-pre>{{ </pre></template>',
      `<template lang="pug">\np a <b and <template>\n</template>`,
    ],
  },
  svelte: {
    first: ['<script module>', '<script context="module" lang="ts">'],
    second: ['<script>', '<script lang="ts" generics="T extends { a: Array<1> }">'],
    others: [
      `<div>${DECOY}</div>`,
      `{#if a <b}${DECOY}{:else}it's{/if}`,
      `{@html "${DECOY}"}`,
      '{`${{ a: "}" }.a}<script>`}',
      `<button onclick={() => a > b} title="a {b ? "x" : '>'}" {...rest}>don't</button>`,
      `{!/["'}]/.test(a) ? a / b : /* } */ c}`,
      '<ul><li>a<li>b</ul><br><input value={a}><Input>a</Input><Row/>',
      `{#each list as { a }, i (a)}{a}{/each}`,
      '<a href=/a/b>a</a>',
    ],
    once: [`<svelte:head>${DECOY}<title>{a}</title></svelte:head>`, '<!doctype html>'],
  },
  astro: {
    first: ['<script>'],
    second: ['<script\n>'],
    others: [
      `<script is:inline>import './decoy';</script>`,
      `<script type="module">import './decoy';</script>`,
      `<script define:vars={{ a: '>' }}>import './decoy';</script>`,
      '<script src="./a.ts"></script>',
      `<div><script>import './nested';</script></div>`,
      `{list.map((item) => <li title="{">don't {item}</li>)}`,
      `{a && <script>import './conditional';</script>}`,
      `{/* ${DECOY} */}`,
      `<div is:raw>{ ${DECOY}</div>`,
      `<svg>${DECOY}</svg>`,
      '<p class=`a ${b}` set:html={"<script>"} />',
    ],
    once: ['{a ? <><b>a</b></> : <br>}', '<p>a --- b</p>'],
  },
};

const FRONT_MATTERS = [
  '',
  '---\n---\n',
  `\n---\nimport './front';\n---\n`,
  '---\nconst a = `\n---\n${1}`; // ---\nconst b = /[`]/, c = "<script>";\n---\n',
];

test.each(Object.keys(PARTS))('the blocks of a %s component are those that its own parser finds', async (framework) => {
  const { first, second, others, once } = PARTS[framework];
  const script = (tags, code) => fc.constantFrom(...tags).map((tag) => `${tag}${code}</script>`);
  const pieces = fc
    .tuple(
      script(first, `import './first'; // <!-- {\n`),
      script(second, `\nimport './second'; const é = '<\\/script>';`),
      fc.constantFrom(...once),
      fc.subarray([...COMMON, ...others]),
    )
    .chain((all) => fc.shuffledSubarray(all.flat(), { minLength: 2 }));
  const opening = fc.constantFrom(...(framework === 'astro' ? FRONT_MATTERS : ['']));
  let found = 0;
  const property = fc.asyncProperty(opening, pieces, async (head, list) => {
    const [file, text] = [`a.${framework}`, head + list.join('\n')];
    const blocks = await theirBlocks(file, text);
    expect(ourBlocks(file, text), text).toEqual(blocks);
    found += blocks.length;
  });
  await fc.assert(property, seeded(200));
  expect(found).toBeGreaterThan(100);
});

test('damaged markup is read or refused, and never throws', () => {
  const scraps = [
    '<',
    '>',
    '{',
    '}',
    '"',
    "'",
    '`',
    '/',
    '=',
    '---',
    '<a ',
    '</a>',
    '<script>',
    '</script>',
    '<!--',
    '${',
    '\n',
    '<>',
  ];
  const texts = fc.array(fc.constantFrom(...scraps)).map((list) => list.join(''));
  const property = fc.property(fc.constantFrom(...Object.keys(PARTS)), texts, (framework, text) => {
    expect(['read', 'parse-error']).toContain(analyze(`a.${framework}`, text, true).kind);
  });
  fc.assert(property, seeded(3000));
  expect(analyze('a.svelte', '{'.repeat(100_000), true).kind).toBe('too-large');
});
