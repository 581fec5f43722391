import type { Session } from '../../context/session.ts';
import type { Manifest } from '../../project/manifests.ts';
import { type NodeCommand, shebangCommandOf } from '../../tools/core/node-commands.ts';

/** The commands that name a loader, in some packages and in the `#!` lines of some files, which come with their text. */
export function loaderCommandsIn(
  { lookup }: Session,
  manifests: Iterable<Manifest>,
  files: Iterable<[file: string, text: string]>,
): NodeCommand[] {
  const inPackages = [...manifests].flatMap((one) => lookup.programs.toolchainOf(one.path).nodeCommandsOf(one));
  const inFiles = [...files].flatMap(([file, text]) => {
    const manifest = text.startsWith('#!') ? lookup.manifests.ownerOf(file) : undefined;
    if (!manifest || lookup.roles.isData(file)) return [];
    return shebangCommandOf(lookup.programs.toolchainOf(file), manifest, file, text) ?? [];
  });
  return [...inPackages, ...inFiles].filter(
    ({ loaders, manifest }) => loaders.length > 0 && !lookup.roles.isSample(manifest),
  );
}
