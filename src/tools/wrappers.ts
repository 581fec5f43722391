/** Programs that start another command and change nothing about how Node loads its files. */

import { lineIn, type Token } from '../settings-files/command-lines.ts';
import type { Reading } from './core/reading.ts';
import type { Tool } from './core/tool.ts';

/** Only its own flags, each with a value at most, may stand before the command. */
function afterFlags(reading: Reading, program: Token, args: Token[]): void {
  const index = reading.findProgram(args);
  const isOwn = ({ text }: Token, i: number): boolean =>
    text.startsWith('-') || /^\d+[smh]?$/.test(text) || /^-[^=]+$/.test(args[i - 1]?.text ?? '');
  const movesAway = program.text === 'env' && args.slice(0, index).some(({ text }) => text !== '-S');
  if (index < 0 || movesAway || !args.slice(0, index).every(isOwn))
    reading.keep(`the codemod cannot tell which command ${program.text} runs`);
  reading.runAmong(args);
}

/** Without `--`, these take the flags of the command for their own. */
function afterSeparator(reading: Reading, program: Token, args: Token[]): void {
  const index = args.findIndex(({ text }) => text === '--');
  if (index >= 0) reading.run(args.slice(index + 1));
  else {
    reading.keep(`${program.text} would take the flags of Node for its own`, 'write -- before the command');
    reading.runAmong(args);
  }
}

function eachArgument(reading: Reading, program: Token, args: Token[]): void {
  for (const word of args) if (word.text.includes(' ')) reading.runLine(lineIn(word));
  reading.keep(`the codemod cannot tell which commands get the loader from ${program.text}`);
}

export const wrappers: Tool = {
  runners: [
    { programs: /^(cross-env|env|env-cmd|exec|time|timeout|c8)$/, read: afterFlags },
    { programs: /^(dotenv|dotenvx|doppler|infisical|op)$/, read: afterSeparator },
    { programs: /^(concurrently|conc|sh|bash|cross-env-shell)$/, read: eachArgument },
  ],
};
