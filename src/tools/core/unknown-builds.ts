/** Tells the build scripts that run something which no tool's file accounts for. */
import { isAssignment } from '../../settings-files/shell.ts';
import { type Command, programName, TAKES_COMMANDS } from './commands.ts';
import { TOOLS } from './list.ts';

export const BUILD_SCRIPT =
  /^(pre|post)?_?(build|compile|bundle|transpile|dist|pack|package|prepare|prepublish(Only)?)([:_-]|$)/;
/** Programs that hand the rest of their line on. */
const WRAPPER = /^(npx|bunx|cross-env|env|env-cmd|dotenv|time|exec|command|xargs|c8|nyc|-.*|\.env.*)$/;

/** Programs that compile no source, or that follow every spelling and need no setting. */
const EVERYDAY = new Set(
  `: [ ava astro attw biome bun cat changeset chmod copy copyfiles cp cpr cpx cpy date del del-cli exit export expo false
  find git graphql-codegen grep husky install is-ci jq lefthook lessc license-checker lint-staged ln ls mkdirp move mv ncp
  next node-gyp nuxi nuxt oxfmt oxlint pack parcel patch-package postcss premove prettier prisma publint publish pwd
  react-router remix rename rmdir rolldown rsbuild rsync safe-publish-latest sass sed set shx simple-git-hooks size-limit
  sleep storybook stylelint svelte-check svelte-kit tailwindcss tar tee terser test touch trash true tsdown tslint typedoc
  uglifyjs vitepress wait wrangler xo zip api-extractor docusaurus`.split(/\s+/),
);

/** The program that a command runs, if it may build and cannot be read. */
export function unknownProgram({ words, script }: Command): string | undefined {
  if (!BUILD_SCRIPT.test(script)) return undefined;
  const [first = ':', ...rest] = words.filter((word) => !isAssignment(word) && !WRAPPER.test(word));
  const isKnown = (word = ''): boolean =>
    EVERYDAY.has(programName(word)) || TOOLS.some(({ programs }) => programs?.test(programName(word)));
  if (!/^(node|tsx|ts-node|sh|bash)$/.test(first))
    return isKnown(first) || TAKES_COMMANDS.test(first) ? undefined : first;
  const isInline = words.some((word) => /^(-[cep]|--eval|--print)$/.test(word));
  // The values of flags come first, as in `tsx --tsconfig tsconfig.json build.ts`.
  const file = rest.find((word) => /\.([cm]?[jt]sx?|sh)$/.test(word)) ?? rest[0] ?? '';
  return isInline || (rest[0]?.includes('node_modules') && isKnown(rest[0])) ? undefined : `${first} ${file}`.trim();
}
