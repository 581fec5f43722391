import path from 'node:path';
import { isPublished, type Manifests } from './manifests.ts';

const FIXTURES = /^([\w-]*[-_])?_*((test)?fixtures?|snapshots?|testdata|test-data|goldens?|baselines?)_*$/i;
/** A quick test that spares most paths the walk. */
const MAY_BE_FIXTURES = /fixture|snapshot|test-?data|golden|baseline/i;

/**
 * The outermost folder of fixtures or snapshots that a file lies in, below `root`. Tests may read such a file as text.
 * A published package, such as `packages/fs-snapshot`, is none, whatever its name.
 */
export function fixtureFolderOf(manifests: Pick<Manifests, 'in'>, root: string, file: string): string | undefined {
  if (!MAY_BE_FIXTURES.test(file)) return undefined;
  let folder = root;
  for (const name of path.relative(root, path.dirname(file)).split(path.sep)) {
    folder = path.join(folder, name);
    if (!FIXTURES.test(name)) continue;
    const manifest = manifests.in(folder);
    if (!manifest || !isPublished(manifest)) return folder;
  }
  return undefined;
}
