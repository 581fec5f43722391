import { isBuiltin } from 'node:module';
import { stringsOf } from '../../project/json.ts';
import type { Manifest } from '../../project/manifests.ts';
import { splitBare } from '../../project/packages.ts';
import { isInNodeModules } from '../../project/paths.ts';
import type { Project } from '../../project/project.ts';
import { isDeclaration, isTypeScript } from '../../text/extensions.ts';
import { assetDeclaration } from '../compiler.ts';
import { looksLikeFolder, type Probe, type Prober } from '../probe.ts';
import type { FileResolution, Place, Resolution } from '../resolution.ts';
import { withTail } from '../tail.ts';
import { throughMapping } from '../through-mapping.ts';
import type { ToolchainOf } from '../unbuilt.ts';

/** What every route needs in order to resolve from one place. */
export interface RouteStart {
  project: Project;
  prober: Prober;
  place: Place;
  toolchainOf: ToolchainOf;
}

export function probeAt({ prober }: RouteStart, base: string, specifier: string): Probe {
  return prober.probe(base, looksLikeFolder(specifier));
}

export function fileAt(from: RouteStart, base: string, specifier: string, route: FileResolution['route']): Resolution {
  const found = probeAt(from, base, specifier);
  if (found.kind === 'missing') {
    const declaration = assetDeclaration(from.project.files, base);
    return declaration ? { kind: 'kept', files: [declaration] } : { kind: 'missing', tried: [base] };
  }
  if (found.kind !== 'file') return found;
  // Node strips no types under node_modules.
  if (isInNodeModules(found.path) && (isTypeScript(found.path) || isDeclaration(found.path))) {
    if (isInNodeModules(from.project.files.real(found.path))) return { kind: 'kept', files: [found.path] };
  }
  return { ...found, route, spelling: withTail(specifier, base, found.path) };
}

export function isPackage(from: RouteStart, specifier: string): boolean {
  return isBuiltin(specifier) || from.project.packages.isKnown(splitBare(specifier).name, from.place.folder);
}

export function throughManifest(from: RouteStart, manifest: Manifest, name: string, specifier: string): Resolution {
  const conditions = stringsOf(from.place.config?.options.customConditions);
  return throughMapping(from.project, from.prober, { manifest, name, conditions }, specifier);
}
