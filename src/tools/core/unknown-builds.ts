/** Tells the build scripts that run something which no tool's file accounts for. */

import type { Command, Script } from '../commands/command.ts';
import type { ScriptRun } from '../commands/reader.ts';
import { programName } from '../commands/words.ts';
import { isKnownProgram } from './list.ts';

export const BUILD_SCRIPT =
  /^(pre|post)?_?(build|compile|bundle|transpile|dist|pack|package|prepare|prepublish(Only)?)([:_-]|$)/;

/** Programs that compile no source, or that follow every spelling and need no setting. */
const EVERYDAY = new Set(
  `: [ ava astro attw biome bun cat changeset chmod copy copyfiles cp cpr cpx cpy date del del-cli exit export expo false
  find git graphql-codegen grep husky install is-ci jq lefthook lessc license-checker lint-staged ln ls mkdirp move mv ncp
  next node-gyp nuxi nuxt oxfmt oxlint pack parcel patch-package postcss premove prettier prisma publint publish pwd
  react-router remix rename rmdir rolldown rsbuild rsync safe-publish-latest sass sed set shx simple-git-hooks size-limit
  sleep storybook stylelint svelte-check svelte-kit tailwindcss tar tee terser test touch trash true tsdown tslint typedoc
  uglifyjs vitepress wait wrangler xo zip api-extractor docusaurus
  echo printf for rm rimraf mkdir turbo nx`.split(/\s+/),
);

export interface UnknownBuild {
  /** The script that builds, which may reach the program through other scripts. */
  script: Script;
  program: string;
}

/** The program that a command runs, if the codemod cannot tell what that does with the sources. */
function unknownProgram({ program, args, isWrapper }: Command): string | undefined {
  const name = programName(program?.text ?? ':');
  const isKnown = (word: string): boolean => EVERYDAY.has(programName(word)) || isKnownProgram(programName(word));
  if (!/^(node|tsx|ts-node|sh|bash)$/.test(name)) return isKnown(name) ? undefined : program?.text;
  const words = args.map(({ text }) => text);
  if (isWrapper || words.some((word) => /^(-[cep]|--eval|--print)$/.test(word))) return undefined;
  // The values of flags come first, as in `tsx --tsconfig tsconfig.json build.ts`.
  const [first = ''] = words.filter((word) => !word.startsWith('-'));
  if (first.includes('node_modules') && isKnown(first)) return undefined;
  return `${name} ${words.find((word) => /\.([cm]?[jt]sx?|sh)$/.test(word)) ?? first}`.trim();
}

/** The unknown programs that the build scripts among some runs lead to. */
export function unknownBuildsOf(runs: readonly ScriptRun[]): Map<Command, UnknownBuild> {
  const builds = new Map(runs.filter(({ script }) => BUILD_SCRIPT.test(script.name)).map((run) => [run, run.script]));
  const found = new Map<Command, UnknownBuild>();
  for (const [{ commands, calls }, script] of builds) {
    for (const callee of calls) if (!builds.has(callee)) builds.set(callee, script);
    for (const command of commands) {
      const program = unknownProgram(command);
      if (program) found.set(command, { script, program });
    }
  }
  return found;
}
