import path from 'node:path';
import { indexBy } from '../base/append.ts';
import { weakMemoize } from '../base/memoize.ts';
import type { Session } from '../context/session.ts';
import { child } from '../project/paths.ts';
import { isBinary } from '../project/read.ts';
import { isGeneratedName, isSource } from '../text/extensions.ts';

const NO_TEXT =
  /(^(package-lock\.json|npm-shrinkwrap\.json|(yarn|bun|deno)\.lock|pnpm-lock\.yaml|change(log|s)\b.*|history\b.*)|\.(map|png|jpe?g|gif|svg|avif|mp[34]|webm|mov|eot|otf|db|sqlite|ico|webp|woff2?|ttf|pdf|zip|t?gz|wasm|node|snap|tsbuildinfo))$/i;

function readTexts({ project, lookup, sources }: Session): ReadonlyMap<string, string> {
  const { tree, git, cwd } = project;
  const [first = child(cwd, 'package.json')] = sources.texts.keys();
  const toolchain = lookup.programs.toolchainOf(first);
  const root = git.rootOf(path.dirname(first)) ?? project.topOf(path.dirname(first));
  const mayHoldText = (entry: string): boolean => !NO_TEXT.test(path.basename(entry)) && !toolchain.isOutput(entry);
  const texts = new Map<string, string>();
  for (const folder of tree.below(root, mayHoldText)) {
    for (const name of folder.files) {
      const file = child(folder.path, name);
      const isOwn = name !== '.git' && mayHoldText(file) && !isGeneratedName(name) && !git.ignoresFile(file);
      const text = isOwn && (isSource(name) || !isBinary(file)) ? lookup.textOf(file) : '';
      if (text !== '' && !text.includes('\0')) texts.set(file, text);
    }
  }
  return texts;
}

/** Each text file of the repository that is the user's own, with its text. */
export const trackedTexts = weakMemoize(readTexts);

/** The same, listed by the package that each belongs to. */
export const textsByOwner = weakMemoize((session: Session) =>
  indexBy(trackedTexts(session), ([file]) => [session.project.manifests.ownerOf(file)]),
);
