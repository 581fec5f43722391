/**
 * Programs that start another command and change nothing about how Node loads its files.
 * https://github.com/kentcdodds/cross-env#usage
 * https://github.com/entropitor/dotenv-cli#usage
 * https://github.com/open-cli-tools/concurrently/blob/main/docs/cli/shortcuts.md
 */

import type { Token } from '../settings-files/command-lines.ts';
import { lineIn } from '../settings-files/command-lines.ts';
import type { Call, Launch } from './commands/command.ts';
import { byHand } from './commands/command.ts';
import { scriptsMatching } from './commands/scripts.ts';
import type { Tool } from './core/tool.ts';

/** The command that follows a wrapper's own flags, each of which has one value at most. */
export function afterFlags({ name, args, findProgram }: Call): Launch[] {
  const isOwn = ({ text }: Token, i: number): boolean =>
    text.startsWith('-') || /^\d+[smh]?$/.test(text) || /^-(?!-$)[^=]+$/.test(args[i - 1]?.text ?? '');
  const first = args.findIndex((word, i) => !isOwn(word, i));
  const known = findProgram(args);
  // A known program after a flag shows that the flag has no value.
  const index = known >= 0 && (first < 0 || known < first) ? known : first;
  if (index < 0) return [];
  const movesAway = name === 'env' && args.slice(0, index).some(({ text }) => text !== '-S');
  const doubt = movesAway ? byHand(`the codemod cannot tell which command ${name} runs`) : undefined;
  return [{ words: args.slice(index), doubt }];
}

/** Without `--`, these take the flags of the command for their own. */
function afterSeparator(call: Call): Launch[] {
  const { name, args, findProgram } = call;
  const index = args.findIndex(({ text }) => text === '--');
  if (index >= 0) return [{ words: args.slice(index + 1) }];
  const doubt = byHand(`${name} would take the flags of Node for its own`, 'write -- before the command');
  const known = findProgram(args);
  return (known < 0 ? afterFlags(call) : [{ words: args.slice(known) }]).map((launch) => ({ ...launch, doubt }));
}

/** Each argument is a command line, or a short form such as `npm:build:*`. */
function eachArgument({ project, cwd, name, args, findProgram }: Call): Launch[] {
  return args.flatMap((word, i): Launch[] => {
    const [, script, extra = ''] = /^(?:npm|pnpm|yarn|bun|node):([^\s(]+)(?:\(\S*)?(.*)/.exec(word.text) ?? [];
    const added = (extra.match(/\S+/g) ?? []).flatMap((text) => (text === '--' ? [] : { ...word, text }));
    if (script) return scriptsMatching(project, cwd, script, added);
    const flag = /^-.*/.exec(args[i - 1]?.text ?? '')?.[0];
    const isForShell = /sh$/.test(name) && /^-\w*c$/.test(flag ?? '');
    const takesValue = /^(-[ncpslmt]|--(names?|prefix.*|success|max-processes|hide|restart-.*|.*-format))$/.test(
      flag ?? '',
    );
    const isPositional = /^(conc|cross)/.test(name) && !word.text.startsWith('-') && !takesValue;
    const isKnown = !/^(-n|--names?)$/.test(flag ?? '') && findProgram([word]) === 0;
    return word.text.includes(' ') || isForShell || isPositional || isKnown ? [{ line: lineIn(word) }] : [];
  });
}

/** A watcher may add words or placeholders of its own. */
function onEachChange(call: Call): Launch[] {
  const doubt = byHand(`the codemod cannot tell what ${call.name} does with the loader`);
  const index = call.args.findIndex(({ text }) => text === '--');
  if (index >= 0) return [{ words: call.args.slice(index + 1), doubt }];
  return eachArgument(call).map((launch) => ({ ...launch, doubt }));
}

/** xargs and find add the names of files to the command that they start. */
function withFiles(call: Call): Launch[] {
  const { name, args } = call;
  const doubt = byHand(`the codemod cannot tell what ${name} does with the loader`);
  const isOwn = ({ text }: Token, i: number): boolean =>
    text.startsWith('-') || /^-[adEILnPs]$/.test(args[i - 1]?.text ?? '');
  const starts =
    name === 'xargs'
      ? [args.findIndex((word, i) => !isOwn(word, i))].filter((index) => index >= 0)
      : args.flatMap(({ text }, i) => (/^-(exec|ok)(dir)?$/.test(text) ? i + 1 : []));
  return starts.map((start) => {
    const end = args.findIndex(({ text }, i) => name === 'find' && i > start && /^[;+]$/.test(text));
    return { words: args.slice(start, end < 0 ? undefined : end), doubt };
  });
}

export const wrappers: Tool = {
  launchers: [
    { programs: /^(cross-env|env|env-cmd|exec|command|time|timeout|nice|c8)$/, launches: afterFlags },
    { programs: /^(dotenv|dotenvx|doppler|infisical|op)$/, launches: afterSeparator },
    { programs: /^(concurrently|conc|sh|bash|zsh|dash|cross-env-shell)$/, launches: eachArgument },
    { programs: /^(chokidar|onchange|tsc-watch|watch)$/, launches: onEachChange },
    { programs: /^(xargs|find)$/, launches: withFiles },
  ],
};
