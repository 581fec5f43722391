import path from 'node:path';
import { isWithin } from '../../project/paths.ts';
import { declarationsAt } from '../declarations.ts';
import type { Resolution } from '../resolution.ts';
import { changeTail } from '../tail.ts';
import { fileAt, probeAt, type RouteStart } from './start.ts';

export function resolveRelative(from: RouteStart, specifier: string): Resolution {
  const base = path.resolve(from.place.folder, specifier);
  const direct = fileAt(from, base, specifier, 'relative');
  if (direct.kind !== 'missing') return direct;

  // Output that is not built yet is right as it is, if its source is there.
  if (from.project.configs.outputOf(base) && declarationsAt(from.project, base)) return { kind: 'kept', files: [base] };

  const rootDirs = from.place.config?.rootDirs ?? [];
  const [own] = rootDirs.filter((root) => isWithin(root, base)).sort((a, b) => b.length - a.length);
  for (const root of own === undefined ? [] : rootDirs) {
    const twin = probeAt(from, path.join(root, path.relative(own ?? '', base)), specifier);
    if (twin.kind !== 'missing') return { kind: 'kept', files: twin.kind === 'file' ? [twin.path] : twin.candidates };
  }
  return percentEncoded(from, specifier) ?? direct;
}

/** To `import`, a specifier is a URL. */
function percentEncoded(from: RouteStart, specifier: string): Resolution | undefined {
  let decoded: string;
  try {
    decoded = decodeURI(specifier.replace(/%23/g, '#').replace(/%3f/gi, '?'));
  } catch {
    return undefined;
  }
  if (decoded === specifier || /[\\\0]/.test(decoded)) return undefined;
  const found = fileAt(from, path.resolve(from.place.folder, decoded), decoded, 'relative');
  if (found.kind !== 'file') return found.kind === 'missing' ? undefined : found;
  return { ...found, spelling: found.spelling && changeTail(specifier, decoded, found.spelling) };
}
