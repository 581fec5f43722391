import { createRequire } from 'node:module';
import { FLAGS } from './arguments.ts';

const COLUMN = 30;

export function version(): string {
  return (createRequire(import.meta.url)('correct-ts-specifiers/package.json') as { version: string }).version;
}

export function help(): string {
  const indent = `\n${' '.repeat(COLUMN)}`;
  const options = Object.entries(FLAGS).map(([name, { short, takes = [], help: text }]) => {
    const usage = `  ${short ? `-${short}, ` : ''}--${name} ${[takes].flat().join('|')}`;
    return (usage.length < COLUMN ? usage.padEnd(COLUMN) : usage + indent) + text.replaceAll('\n', indent);
  });
  return `Usage: correct-ts-specifiers [paths...] [options]

Makes every import specifier name its real file, and adds "type" to imports and
re-exports of types, so that Node and Deno can load the sources. What is
ambiguous is reported and left alone.

Paths are files, folders or globs. The default is the current folder.

Options:
${options.join('\n')}

Exit codes: 0 no errors, 1 something needs a person, 2 a wrong call.

Examples:
  correct-ts-specifiers --dry-run           Review the changes
  correct-ts-specifiers --update-tsconfig   Make them, and keep tsc working
  correct-ts-specifiers --native            Make plain Node run the sources
  correct-ts-specifiers --verify "npm test" Undo the run if the tests then fail
  correct-ts-specifiers --check src         Guard them in CI
`;
}
