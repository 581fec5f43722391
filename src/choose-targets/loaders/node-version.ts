/** The places that pin a Node which strips no types without a flag: in CI, containers and version managers. */

import { indexBy } from '../../base/append.ts';
import { dependency } from '../../base/dependency.ts';
import { memoize, weakMemoize } from '../../base/memoize.ts';
import type { Session } from '../../context/session.ts';
import { isObject, stringsOf } from '../../project/json.ts';
import type { Manifest } from '../../project/manifests.ts';
import { ancestors, isWithin, relative } from '../../project/paths.ts';
import { STRIPS_TYPES } from '../../project/versions.ts';
import { isSource } from '../../text/extensions.ts';
import { trackedTexts } from '../tracked-text.ts';
import type { LoaderBlocker } from './decision.ts';

const intersects = dependency<(a: string, b: string) => boolean>('semver/ranges/intersects.js');

/** https://github.com/nodejs/Release/blob/main/CODENAMES.md */
const CODE_NAMES: Record<string, string> = { erbium: '12', fermium: '14', gallium: '16', hydrogen: '18', iron: '20' };

const YAML = /\.ya?ml$/;
const CONTAINERS_AND_CI = /(Docker|Container|Jenkins|Earth)file|\.(ya?ml|sh)$|devcontainer\.json$/i;
/** A YAML value on the line of its key, or a list of numbers on the lines below. */
const YAML_VALUE = String.raw`[ \t]*([^#\n]*(?:\n[ \t]*- +['"]?(?:\d|lts).*)*)`;

/** Each kind of file by its path, with a pattern whose first group holds versions. */
const PINS: [file: RegExp, versions: RegExp][] = [
  [/\/\.(nvmrc|node-version)$/, /^[ \t]*([^#\s]+)/gm],
  // https://asdf-vm.com/manage/configuration.html#tool-versions
  [/\/\.tool-versions$/, /^node(?:js)?[ \t]+(\S+)/gm],
  // https://mise.jdx.dev/configuration.html and https://moonrepo.dev/docs/proto/config
  [/\/\.?(mise|rtx)\b.*\.toml$|\/\.prototools$/, /^[ \t]*["']?(?:core:)?node(?:js)?["']?[ \t]*=[ \t]*([^#\n]*)/gm],
  // https://pnpm.io/settings#usenodeversion
  [/\/(\.npmrc|pnpm-workspace\.yaml)$/, /^(?:use-node-version|useNodeVersion)[ \t]*[=:][ \t]*(\S+)/gm],
  [/\.nix$|\/devbox\.json$/, /\bnodejs(?:-slim)?[-_@](\d+)/g],
  [/\.(toml|ya?ml|sh)$|(Docker|Container)file/i, /\bNODE_(?:VERSION|MAJOR)[ \t]*=[ \t]*["']?([\w.]+)/g],
  // An image, such as node:20-alpine, cimg/node:20.1 or distroless/nodejs20.
  [CONTAINERS_AND_CI, /(?:\bnode:(?:\d-)?|\/nodejs(?=\d+-?\b))(\d[\d.]*|[a-z]+\b)/g],
  [CONTAINERS_AND_CI, /(?:nodesource\.com\/(?:setup|node)_|\b[nf]v?n?m (?:install|use) +v?)(\d[\d.]*)/g],
  [
    YAML,
    new RegExp(String.raw`^[ \t-]*(?:node(?:[-_]?(?:js|versions?))?|versionSpec(?=:.*\d\.x)):${YAML_VALUE}`, 'gim'),
  ],
];

/** Projects of their own, whose pins say nothing about the repository's commands. */
const SAMPLES = /\/_*(fixtures?|templates?|examples?)_*\//;

interface Pin {
  file: string;
  offset: number;
  version: string;
}

function isOld(written: string): boolean {
  const range = CODE_NAMES[written.replace('lts/', '').toLowerCase()] ?? written;
  try {
    // `lts/-1` is a place among the release lines, and no version.
    return /\d/.test(range) && !range.startsWith('lts/') && !intersects()(range, STRIPS_TYPES);
  } catch {
    return false;
  }
}

/** The keys to which a version of Node refers, as in `node-version: ${{ matrix.version }}`. */
function referredTo(text: string): RegExp[] {
  const references = text.matchAll(/\bnode(?:[-_]?version)?:[ \t]*["']?\$\{\{ *(?:matrix|env)\.(?:\w+\.)*([\w-]+)/gi);
  const keys = new Set([...references].map(([, key]) => key));
  return [...keys].map((key) => new RegExp(String.raw`(?:^[ \t-]*|[{,] *)${key}:${YAML_VALUE}`, 'gm'));
}

function pinsInText(file: string, name: string, text: string): Pin[] {
  const patterns = PINS.flatMap(([kind, versions]) => (kind.test(name) ? versions : []));
  const isComment = (offset: number): boolean => /^\s*#/.test(text.slice(text.lastIndexOf('\n', offset) + 1, offset));
  const pins = [...patterns, ...(YAML.test(name) ? referredTo(text) : [])]
    .flatMap((pattern) => [...text.matchAll(pattern)])
    .flatMap(({ 0: whole, 1: list = '', index }) => {
      const version = list.match(/(?:[<>=^~]+\s*)?[\w./*]+(?:(?<=lts\/)-\d+)?/g)?.find(isOld);
      return version ? { file, offset: index + whole.length - list.length + list.indexOf(version), version } : [];
    });
  return [...new Map(pins.map((pin) => [pin.offset, pin])).values()].filter(({ offset }) => !isComment(offset));
}

/** https://docs.npmjs.com/cli/configuring-npm/package-json#devengines and https://docs.volta.sh/advanced/workspaces */
function pinsInManifest({ path: file, fields }: Manifest, textOf: (file: string) => string): Pin[] {
  const nodeIn = (value: unknown): string[] => stringsOf(isObject(value) && value.node);
  const runtimes = [isObject(fields.devEngines) && fields.devEngines.runtime].flat().filter(isObject);
  const versions = {
    volta: nodeIn(fields.volta),
    engines: nodeIn(fields.engines),
    devEngines: runtimes.flatMap(({ name, version }) => (name === 'node' ? stringsOf(version) : [])),
  };
  return Object.entries(versions).flatMap(([field, all]) =>
    all.filter(isOld).map((version) => ({ file, offset: Math.max(0, textOf(file).indexOf(`"${field}"`)), version })),
  );
}

function blockerOf({ file, offset, version }: Pin): LoaderBlocker {
  return {
    file,
    offset,
    code: 'node-version',
    kind: 'old-node',
    cause: `this pins Node ${version}, which cannot run TypeScript without a flag, so the commands keep their loader`,
    fixes: ['move to Node 22.18, 23.6 or later', 'pass --unsafe if that version never runs these commands'],
  };
}

/** The old pins that apply to a package: its own, and those of the packages and the repository around it. */
export const oldNodePins = weakMemoize((session: Session) => {
  const { project, lookup } = session;
  const top = project.git.rootOf(project.cwd) ?? project.topOf(project.cwd);
  const inTexts = [...trackedTexts(session)].flatMap(([file, text]) => {
    const name = `/${relative(project.manifests.ownerOf(file)?.folder ?? top, file)}`;
    return isSource(file) || SAMPLES.test(name) ? [] : pinsInText(file, name, text);
  });
  const pinsOwnedBy = indexBy(inTexts, ({ file }) => [project.manifests.ownerOf(file)]);
  return memoize((manifest: Manifest): LoaderBlocker[] => {
    const root = project.git.rootOf(manifest.folder) ?? project.topOf(manifest.folder);
    const around = ancestors(manifest.folder)
      .filter((folder) => isWithin(root, folder))
      .flatMap((folder) => project.manifests.in(folder) ?? []);
    const inFiles = [...around, undefined].flatMap(pinsOwnedBy);
    return [...inFiles, ...around.flatMap((one) => pinsInManifest(one, lookup.textOf))].map(blockerOf);
  });
});
