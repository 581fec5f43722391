import { createRequire } from 'node:module';
import type { Flag } from './arguments.ts';
import { FLAG_GROUPS } from './arguments.ts';

const COLUMN = 30;

export function version(): string {
  return (createRequire(import.meta.url)('correct-ts-specifiers/package.json') as { version: string }).version;
}

function describeFlag([name, { short, takes = [], help: text }]: [string, Flag]): string {
  const indent = `\n${' '.repeat(COLUMN)}`;
  const usage = `  ${short ? `-${short}, ` : ''}--${name} ${[takes].flat().join('|')}`;
  return (usage.length < COLUMN ? usage.padEnd(COLUMN) : usage + indent) + text.replaceAll('\n', indent);
}

export function help(): string {
  const groups = Object.entries(FLAG_GROUPS).map(
    ([title, flags]) => `${title}:\n${Object.entries(flags).map(describeFlag).join('\n')}`,
  );
  return `Usage: correct-ts-specifiers [paths...] [options]

Makes every import specifier name its real file, adds "type" to imports and
re-exports of types, and gives tsc and your other tools the settings that they
then need. What is ambiguous or would break a build is reported and left alone.

Paths are files, folders or globs. The default is the current folder.

Examples:
  Correct the imports of a repository:
    correct-ts-specifiers
  Preview that:
    correct-ts-specifiers --dry-run
  Do it, and undo it if your own build, tests or linter then fail:
    correct-ts-specifiers --verify auto
  Go further, so that Node runs the project without a loader:
    correct-ts-specifiers --native --scripts

${groups.join('\n\n')}

The exit code is 0 if there are no errors, 1 if something is left for you to
fix, and 2 if the arguments are wrong.
`;
}
