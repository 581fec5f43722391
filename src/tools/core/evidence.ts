/** Where a repository may run a tool in a way that the reader of commands does not follow. */

import path from 'node:path';
import { memoize, weakMemoize } from '../../base/memoize.ts';
import type { Project } from '../../project/project.ts';
import { readText } from '../../project/read.ts';
import { isSource } from '../../text/extensions.ts';
import { pathsOf } from '../commands/words.ts';
import type { PackageSetup } from './package-setup.ts';
import type { Need, SpecifierEdit, ToolUse } from './use.ts';
import { isBlocker } from './use.ts';

/** A tsconfig only extends another, a lockfile has every dependency, and a bot's config names those that it updates. */
const MAY_RUN_TOOLS =
  /^(?!.*lock|[jt]sconfig|\.pnp\.|pnpm-workspace|.*renovate)(\.[\w.-]*(rc|opts)|.*\.(json|ya?ml|toml|sh|mk|[cm]?js)|.*(conf(ig)?|file)\b.*\.[cm]?ts|(Make|Proc|Docker|[Jj]ust)file.*)$/;

/** The fields of a package.json that name packages without running them. */
const ONLY_NAMES = /ependencies|^(name|description|keywords|overrides|resolutions|pnpm|repository|homepage|bugs)$/;

const textsOf = weakMemoize(({ manifests }: Project) =>
  memoize((file: string): string => {
    const manifest = path.basename(file) === 'package.json' ? manifests.in(path.dirname(file)) : undefined;
    return manifest
      ? JSON.stringify(Object.entries(manifest.fields).filter(([key]) => !ONLY_NAMES.test(key)))
      : readText(file);
  }),
);

/** The config files, Makefiles and workflows around a package, and the scripts of its own that its commands start. */
const filesOf = weakMemoize((setup: PackageSetup): string[] => {
  const { project, commands, folder } = setup;
  const started = commands
    .filter(({ words }) => !words.includes('--test'))
    .flatMap(({ words, cwd, program }) => {
      const isInterpreter = /^(node|tsx|ts-node|zx|bun|sh|bash)$/.test(program?.text ?? '');
      const word = isInterpreter ? words.find((one) => isSource(one) || /\.sh$|\//.test(one)) : program?.text;
      return word && /[./]/.test(word) ? pathsOf(project, word, cwd) : [];
    })
    .filter((file) => project.files.isFile(file))
    .flatMap((file) => (isSource(file) ? setup.read(file).files.map((one) => one.file) : file));
  const workflows = setup.named(/\.ya?ml$/, path.join(project.topOf(folder), '.github', 'workflows'));
  return [...new Set([...setup.namedAbove(MAY_RUN_TOOLS), ...started, ...workflows])];
});

export function filesNaming(setup: PackageSetup, name: RegExp): string[] {
  return filesOf(setup).filter((file) => name.test(textsOf(setup.project)(file)));
}

/** The file that names a tool, if any does. A list of dependencies does not count. */
export function evidenceOf(setup: PackageSetup, name: RegExp): string | undefined {
  const command = setup.commands.find(({ words }) => words.some((word) => name.test(word)));
  return command?.script.line.file ?? filesNaming(setup, name)[0];
}

/** A tool that is a dependency, and that nothing is seen to run, gets the settings that it can and holds nothing back. */
export function onlyDeclared(use: ToolUse): ToolUse {
  const isHarmless = (need: Need): boolean => !isBlocker(need) && !(need.kind === 'setting' && need.whyNotEditable);
  return { ...use, isOnlyDeclared: true, review: (edit: SpecifierEdit) => use.review?.(edit).filter(isHarmless) ?? [] };
}
