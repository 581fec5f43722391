import { FOREIGN_FOLDERS } from '../project/globs.ts';
import { child } from '../project/paths.ts';
import { readText } from '../project/read.ts';
import { isGeneratedName } from '../text/extensions.ts';
import type { NativeRun } from './native-run.ts';

const NO_TEXT =
  /(^(package-lock\.json|yarn\.lock|pnpm-lock\.yaml|change(log|s)\b.*|history\b.*)|\.(map|png|jpe?g|gif|ico|webp|woff2?|ttf|pdf|zip|t?gz|wasm|node|snap|tsbuildinfo))$/i;

/** Each text file of the repository around a folder that is the user's own, with its text. */
export function* trackedTexts({ project, lookup }: NativeRun, start: string): Generator<[file: string, text: string]> {
  const { files, git, configs } = project;
  const toolchain = lookup.programs.toolchainOf(child(start, 'package.json'));
  const folders = [git.rootOf(start) ?? project.topOf(start)];
  for (const folder of folders) {
    for (const [name, kind] of files.list(folder) ?? []) {
      const entry = child(folder, name);
      if (FOREIGN_FOLDERS.includes(name) || toolchain.isOutput(entry)) continue;
      if (kind === 'folder' && !git.ignoresFolder(entry) && !git.isNested(entry) && !configs.outputOf(entry))
        folders.push(entry);
      const text =
        kind === 'file' && !NO_TEXT.test(name) && !isGeneratedName(name) && !git.ignoresFile(entry)
          ? readText(entry)
          : '';
      if (text !== '' && !text.includes('\0')) yield [entry, text];
    }
  }
}
