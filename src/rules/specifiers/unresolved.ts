/** The findings for a specifier that names no single file. */

import path from 'node:path';
import type { Context } from '../../planning/context.ts';
import { configsOf } from '../../planning/module-format.ts';
import { child } from '../../project/paths.ts';
import { rootDirOf } from '../../project/tsconfig.ts';
import { settle } from '../../resolve/probe.ts';
import { type FileResolution, isRelative, type Resolution } from '../../resolve/resolution.ts';
import type { Site } from '../../syntax/facts.ts';

function ambiguity(text: string, { candidates, reason }: Extract<Resolution, { kind: 'ambiguous' }>): string {
  if (reason === 'package') {
    return `'${text}' is both a file under baseUrl and a package or built-in. Write a relative path for the file, or rename it.`;
  }
  if (reason === 'conditions') {
    return `'${text}' maps to files with different endings under different conditions. Give them the same ending, or put the endings in package.json.`;
  }
  const remedy = settle(candidates, 'ts')
    ? 'Pass --prefer ts or --prefer js, or delete the stale file.'
    : 'Write the one that you mean in full.';
  return `'${text}' could name more than one file. ${remedy}`;
}

/** The file that a path names from the place of this one in tsc's output. */
function fromOutput(context: Context, { text }: Site): string | undefined {
  const { resolver } = context.lookup;
  return configsOf(context)
    .filter(({ options }) => options.outDir)
    .map((config) =>
      resolver.placeUnder(config, path.join(config.outputs[0] ?? '', path.relative(rootDirOf(config), context.file))),
    )
    .map((place) => resolver.resolve(text, place))
    .find((found) => found.kind === 'file')?.path;
}

function reportMissing(context: Context, site: Site, tried: string[]): void {
  const { lookup, place } = context;
  const { files } = lookup;
  const { text } = site;
  if (site.isOptional) return;
  if (!isRelative(text) && lookup.ambient.declaring(text, place).some(({ name }) => !name.startsWith('*'))) return;
  const built = isRelative(text) ? fromOutput(context, site) : undefined;
  if (built) {
    const message = `'${text}' fits from this file's place in the output, and not from its source. Give the output the depth of the sources, with "rootDir" and "outDir", and write the path from here.`;
    context.reportAt(site, 'build-relative', message, [built]);
    return;
  }
  const similar = tried.flatMap((base) => {
    const folder = path.dirname(base);
    return files.namesLike(folder, path.basename(base)).map((name) => child(folder, name));
  });
  let message = `'${text}' names no file. Correct the path, or generate the file and run again.`;
  if (text.includes('\\'))
    message = `'${text}' has a backslash, which is a separator only in some tools. Write it with / and run again.`;
  else if (text.startsWith('#') && tried.length === 0)
    message = `'${text}' matches no key of "imports" in package.json. Add one, or correct the specifier.`;
  context.reportAt(site, 'unresolved', message, similar.filter((file) => files.isFile(file)).sort());
}

export function reportUnresolved(context: Context, site: Site, resolution: Exclude<Resolution, FileResolution>): void {
  const { lookup } = context;
  switch (resolution.kind) {
    case 'ambiguous':
      context.reportAt(site, 'ambiguous', ambiguity(site.text, resolution), resolution.candidates);
      break;
    case 'variants': {
      const message = `'${site.text}' stays, since the bundler picks its file by platform. To run it on Node, name one of the files.`;
      context.reportAt(site, 'platform-variants', message, resolution.candidates);
      break;
    }
    case 'stale': {
      const message = `'${site.text}' is mapped to a file that does not exist, and no specifier can mend that. Make its entry in "imports" of ${lookup.show(resolution.manifest)} end at the real file.`;
      context.reportAt(site, 'stale-mapping', message, [resolution.path]);
      break;
    }
    case 'missing':
      reportMissing(context, site, resolution.tried);
      break;
  }
}
