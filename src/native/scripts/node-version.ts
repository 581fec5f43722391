/** The places that pin a Node which strips no types without a flag. */

import path from 'node:path';
import { dependency } from '../../base/dependency.ts';
import type { Blocker } from '../../planning/way.ts';
import { isObject, stringsOf } from '../../project/json.ts';
import type { Manifest } from '../../project/manifests.ts';
import { ancestors, child, isWithin } from '../../project/paths.ts';
import type { NativeRun } from '../native-run.ts';

const intersects = dependency<(a: string, b: string) => boolean>('semver/ranges/intersects.js');

const STRIPS_TYPES = '^22.18.0 || >=23.6.0';
const CODE_NAMES: Record<string, string> = { erbium: '12', fermium: '14', gallium: '16', hydrogen: '18', iron: '20' };

/** Each kind of file, with where it names versions. */
const PINS: [name: RegExp, versions: RegExp][] = [
  [/^\.(nvmrc|node-version)$/, /^[ \t]*([^#\s]+)/gm],
  [/^\.tool-versions$/, /^node(?:js)?[ \t]+(\S+)/gm],
  [
    /(^|\.)(Docker|Container)file(\.|$)/i,
    /^(?:FROM\s+(?:--\S+\s+)?(?:\S*\/)?node:|ARG\s+NODE_VERSION=["']?)([\w.]+)/gim,
  ],
  [
    /\.ya?ml$/,
    /^[ \t-]*(?:node(?:[-_]version)?|NODE_VERSION):[ \t]*([^#\n]*(?:\n[ \t]+- +['"]?\d.*)*)|\bnode:(\d[\d.]*)/gm,
  ],
];

function isOld(written: string): boolean {
  const range = CODE_NAMES[written.replace('lts/', '').toLowerCase()] ?? written;
  try {
    return /\d/.test(range) && !intersects()(range, STRIPS_TYPES);
  } catch {
    return false;
  }
}

export function oldNodePins({ project, lookup }: NativeRun, manifest: Manifest): Blocker[] {
  const top = project.git.rootOf(manifest.folder) ?? project.topOf(manifest.folder);
  const folders = [...ancestors(manifest.folder)].filter((folder) => isWithin(top, folder));
  const inFolder = (folder: string): string[] =>
    [...(project.files.list(folder)?.keys() ?? [])].map((name) => child(folder, name));
  const files = [
    ...folders.flatMap(inFolder).filter((file) => !/\.ya?ml$/.test(file)),
    ...inFolder(path.join(top, '.github', 'workflows')),
  ];
  const inFiles = files.flatMap((file) => {
    const pattern = PINS.find(([name]) => name.test(path.basename(file)))?.[1];
    return [...(pattern ? lookup.textOf(file).matchAll(pattern) : [])].flatMap(({ 1: list, 2: image, index }) =>
      ((list ?? image ?? '').match(/(?:[<>=^~]+\s*)?[\w./*]+/g) ?? [])
        .filter(isOld)
        .slice(0, 1)
        .map((cause) => ({ file, offset: index, cause })),
    );
  });
  const inManifests = folders
    .flatMap((folder) => project.manifests.in(folder) ?? [])
    .flatMap(({ path: file, fields }) =>
      ['volta', 'engines'].flatMap((field) => {
        const value = fields[field];
        return stringsOf(isObject(value) && value.node)
          .filter(isOld)
          .map((cause) => ({ file, offset: Math.max(0, lookup.textOf(file).indexOf(`"${field}"`)), cause }));
      }),
    );
  return [...inFiles, ...inManifests];
}
