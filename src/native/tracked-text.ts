import path from 'node:path';
import { FOREIGN_FOLDERS } from '../project/globs.ts';
import { child } from '../project/paths.ts';
import { isBinary } from '../project/read.ts';
import { isGeneratedName, isSource } from '../text/extensions.ts';
import type { NativeRun } from './native-run.ts';

const NO_TEXT =
  /(^(package-lock\.json|npm-shrinkwrap\.json|(yarn|bun|deno)\.lock|pnpm-lock\.yaml|change(log|s)\b.*|history\b.*)|\.(map|png|jpe?g|gif|svg|avif|mp[34]|webm|mov|eot|otf|db|sqlite|ico|webp|woff2?|ttf|pdf|zip|t?gz|wasm|node|snap|tsbuildinfo))$/i;

function readTexts({ project, lookup, planned }: NativeRun): Map<string, string> {
  const { files, git, configs, cwd } = project;
  const [first = child(cwd, 'package.json')] = planned;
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

const known = new WeakMap<NativeRun, Map<string, string>>();

/** Each text file of the repository that is the user's own, with its text. */
export function trackedTexts(run: NativeRun): ReadonlyMap<string, string> {
  const texts = known.get(run) ?? readTexts(run);
  known.set(run, texts);
  return texts;
}
