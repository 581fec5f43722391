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

The exit code is 0 if there are no errors, 1 if something is left for you to
fix, and 2 if the arguments are wrong.

Examples:
  Preview the changes:
    correct-ts-specifiers --update-tsconfig --dry-run
  Make them, and undo them if the tests then fail:
    correct-ts-specifiers --update-tsconfig --verify "npm test"
  Make Node run the whole project without a loader:
    correct-ts-specifiers --native --scripts
  Do that only for the files that your scripts load:
    correct-ts-specifiers --native --scripts --follow
  Check in CI that nothing needs to change:
    correct-ts-specifiers --check
`;
}
