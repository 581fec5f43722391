import path from 'node:path';
import { indexBy } from '../base/append.ts';
import { weakMemoize } from '../base/memoize.ts';
import type { Session } from '../context/session.ts';
import { FOREIGN_FOLDERS } from '../project/globs.ts';
import { child } from '../project/paths.ts';
import { isBinary } from '../project/read.ts';
import { isGeneratedName, isSource } from '../text/extensions.ts';

const NO_TEXT =
  /(^(package-lock\.json|npm-shrinkwrap\.json|(yarn|bun|deno)\.lock|pnpm-lock\.yaml|change(log|s)\b.*|history\b.*)|\.(map|png|jpe?g|gif|svg|avif|mp[34]|webm|mov|eot|otf|db|sqlite|ico|webp|woff2?|ttf|pdf|zip|t?gz|wasm|node|snap|tsbuildinfo))$/i;

function readTexts({ project, lookup, sources }: Session): ReadonlyMap<string, string> {
  const { files, git, configs, cwd } = project;
  const [first = child(cwd, 'package.json')] = sources.texts.keys();
  const toolchain = lookup.programs.toolchainOf(first);
  const folders = [git.rootOf(path.dirname(first)) ?? project.topOf(path.dirname(first))];
  const texts = new Map<string, string>();
  for (const folder of folders) {
    for (const [name, kind] of files.list(folder) ?? []) {
      const entry = child(folder, name);
      if (FOREIGN_FOLDERS.includes(name) || NO_TEXT.test(name) || toolchain.isOutput(entry)) continue;
      if (kind === 'folder' && !git.ignoresFolder(entry) && !git.isNested(entry) && !configs.outputOf(entry))
        folders.push(entry);
      const isOwn = kind === 'file' && !isGeneratedName(name) && !git.ignoresFile(entry);
      const text = isOwn && (isSource(name) || !isBinary(entry)) ? lookup.textOf(entry) : '';
      if (text !== '' && !text.includes('\0')) texts.set(entry, text);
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
