/** The places that pin a Node which strips no types without a flag. */

import path from 'node:path';
import { dependency } from '../../base/dependency.ts';
import { isObject, stringsOf } from '../../project/json.ts';
import type { Manifest } from '../../project/manifests.ts';
import { ancestors, child, isWithin } from '../../project/paths.ts';
import { STRIPS_TYPES } from '../../project/versions.ts';
import type { Decisions } from '../decisions.ts';
import type { LoaderBlocker } from './decision.ts';

const intersects = dependency<(a: string, b: string) => boolean>('semver/ranges/intersects.js');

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
    // `lts/-1` is a place among the release lines, and no version.
    return /\d/.test(range) && !range.startsWith('lts/') && !intersects()(range, STRIPS_TYPES);
  } catch {
    return false;
  }
}

export function oldNodePins({ project, lookup }: Decisions, manifest: Manifest): LoaderBlocker[] {
  const top = project.git.rootOf(manifest.folder) ?? project.topOf(manifest.folder);
  const folders = ancestors(manifest.folder).filter((folder) => isWithin(top, folder));
  const inFolder = (folder: string): string[] =>
    [...(project.files.list(folder)?.keys() ?? [])].map((name) => child(folder, name));
  const files = [
    ...folders.flatMap(inFolder).filter((file) => !/\.ya?ml$/.test(file) || /\.gitlab-ci\.ya?ml$/.test(file)),
    ...['.github/workflows', '.circleci', '.gitlab', '.gitlab/ci'].flatMap((folder) =>
      inFolder(path.join(top, folder)),
    ),
  ];
  const inFiles = files.flatMap((file) => {
    const pattern = PINS.find(([name]) => name.test(path.basename(file)))?.[1];
    return [...(pattern ? lookup.textOf(file).matchAll(pattern) : [])].flatMap(
      ({ 0: whole, 1: list, 2: image, index }) =>
        ((list ?? image ?? '').match(/(?:[<>=^~]+\s*)?[\w./*]+(?:(?<=lts\/)-\d+)?/g) ?? [])
          .filter(isOld)
          .slice(0, 1)
          .map((cause) => ({ file, offset: index + whole.lastIndexOf(cause), cause })),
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
  return [...inFiles, ...inManifests].map(({ file, offset, cause }) => ({
    file,
    offset,
    code: 'node-version',
    kind: 'old-node',
    cause: `this pins Node ${cause}, which cannot run TypeScript without a flag, so the commands keep their loader`,
    fixes: ['move to Node 22.18, 23.6 or later', 'pass --unsafe if that version never runs these commands'],
  }));
}
