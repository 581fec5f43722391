/** `--native`: which packages become ES modules. Each does so whole or not at all. */

import path from 'node:path';
import type { FilePlan } from '../planning/file-plan.ts';
import { isCommonJsScript } from '../planning/module-format.ts';
import { isBefore } from '../project/compiler.ts';
import { isObject, stringsOf } from '../project/json.ts';
import type { Manifest } from '../project/manifests.ts';
import { child } from '../project/paths.ts';
import { readText } from '../project/read.ts';
import { isRelative } from '../resolve/resolution.ts';
import { formatOfExtension, isDeclaration, isSource, isTypeScript, withoutExtension } from '../text/extensions.ts';
import { locator } from '../text/lines.ts';
import type { Session } from './session.ts';

const MOST_NAMED = 20;
const NEEDS_COMMONJS = /\brequire\s*[.(]|\b__(dir|file)name\b|\bmodule\.exports\b|\bexports\.\w+\s*=|\bexport\s*=/;

/** Marks each CommonJS package that has TypeScript in the run. */
export function proposeSwitches({ project, switched, planned }: Session): void {
  for (const file of planned) {
    const manifest =
      isTypeScript(file) && !formatOfExtension(file) ? project.manifests.nearest(path.dirname(file)) : undefined;
    if (manifest && !manifest.error && manifest.fields.type !== 'module') switched.add(manifest);
  }
}

/** Scripts with no extension follow `"type"` too. */
function bareScriptsOf({ project: { files } }: Session, { folder, fields }: Manifest): string[] {
  const named = stringsOf(isObject(fields.bin) ? Object.values(fields.bin) : fields.bin).map((name) =>
    path.resolve(folder, name),
  );
  const inBin = [...(files.list(child(folder, 'bin'))?.keys() ?? [])].map((name) => path.join(folder, 'bin', name));
  return [...new Set([...named, ...inBin])].filter(
    (file) => path.extname(file) === '' && files.isFile(file) && /^#!.*\bnode\b/.test(readText(file)),
  );
}

/** What the files of a package show before any is planned. */
export function earlyObstacles(session: Session, manifest: Manifest): string[] {
  const { project, lookup, sources, planned } = session;
  const toolchain = lookup.programs.toolchainOf(manifest.path);
  const own = toolchain.sources.filter(
    (file) => isSource(file) && !formatOfExtension(file) && project.manifests.nearest(path.dirname(file)) === manifest,
  );
  const rename = (file: string): string =>
    `${project.show(file)} is CommonJS. Rename it to ${path.basename(withoutExtension(file))}.cjs`;
  const ofFile = (file: string): string[] => {
    const facts = sources.factsOf(file);
    if (facts && isCommonJsScript(file, facts)) return [rename(file)];
    if (facts && planned.has(file)) return [];
    const isInexact = sources.specifiersOf(file).some((text) => isRelative(text) && !isSource(text));
    if (!isInexact && (isDeclaration(file) || !NEEDS_COMMONJS.test(readText(file)))) return [];
    const why = planned.has(file)
      ? 'cannot be read, or opts out'
      : `is ${lookup.whyExcluded(file) ?? 'outside the paths'}`;
    return [`${project.show(file)} needs edits, and ${why}. Run on it too, or make it .cts or .cjs`];
  };
  const configs = new Set(own.map((file) => lookup.resolver.placeOf(file).config));
  const excluded = lookup.whyExcluded(manifest.path);
  return [
    ...own.flatMap(ofFile),
    ...bareScriptsOf(session, manifest)
      .filter((file) => NEEDS_COMMONJS.test(readText(file)))
      .map(rename),
    ...[...configs].flatMap((config) => {
      if (config?.error) return `${project.show(config.path)} cannot be read. Mend it`;
      const version = config?.compiler().version;
      return version && isBefore(version, '4.7')
        ? `TypeScript ${version} cannot compile for Node's ES modules. Upgrade it`
        : [];
    }),
    ...(excluded ? [`its package.json is ${excluded}`] : []),
  ];
}

/** What the plans of a package's files have left. */
export function lateObstacles({ project }: Session, manifest: Manifest, plans: readonly FilePlan[]): string[] {
  return plans.flatMap(({ path: file, source, obstacles }) => {
    if (obstacles.length === 0 || project.manifests.nearest(path.dirname(file)) !== manifest) return [];
    const locate = locator(source?.text ?? '');
    return [...new Set(obstacles.map(({ offset, cause }) => `${project.show(file)}:${locate(offset).line}: ${cause}`))];
  });
}

export function reportHeld({ requests }: Session, manifest: Manifest, obstacles: readonly string[]): void {
  const more = obstacles.length > MOST_NAMED ? ` There are ${obstacles.length - MOST_NAMED} more.` : '';
  const list = obstacles.slice(0, MOST_NAMED).join('. ');
  requests.reportOnce(
    manifest.path,
    'would-break',
    `This package stays CommonJS until these are mended. ${list}.${more} --unsafe switches it anyway.`,
  );
}
