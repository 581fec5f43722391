/** `"type": "module"` at the root, which changes every `.js` file of the package. */

import { compiledToRequire } from '../planning/module-format.ts';
import type { Blocker } from '../planning/way.ts';
import { readsMappings } from '../project/compiler.ts';
import type { Manifest } from '../project/manifests.ts';
import { isRelative } from '../resolve/resolution.ts';
import { isTypeScript } from '../text/extensions.ts';
import { TOOLS } from '../tools/core/list.ts';
import { at, configsOfPackage, unplanned } from './blockers.ts';
import { keepCommonJs } from './mends/commonjs-files.ts';
import type { Candidate, NativeRun } from './native-run.ts';
import { loaderCommandsIn } from './scripts/find.ts';

/** What of the package's own needs CommonJS. */
function needsOf(run: NativeRun, manifest: Manifest, files: string[]): Blocker[] {
  const toolchain = run.lookup.programs.toolchainOf(manifest.path);
  const setup = toolchain.setups.get(manifest);
  const builds = configsOfPackage(run, manifest, files).filter((config) => toolchain.roleOf(config).builds);
  const modules = builds.flatMap((config) => {
    const uses = toolchain.usesOf(config).filter(({ output }) => output === 'built');
    return (uses.length > 0 ? uses : [{ module: undefined }]).map(
      ({ module }) => module ?? (compiledToRequire(config) ? 'own' : 'es'),
    );
  });
  const hasSecondBuild = new Set(modules).size > 1 || modules.includes('commonjs');
  const causes = [
    ...(hasSecondBuild ? ['one of its builds must be CommonJS. Keep only the build of ES modules'] : []),
    ...TOOLS.flatMap((tool) => (setup && tool.needsCommonJs?.(setup)) ?? []),
  ];
  const stuck = loaderCommandsIn(run, [manifest], []).filter(
    (command) => command.needsCommonJs && !command.asModule && !(run.settings.scripts && !command.doubt),
  );
  return [
    ...causes.map((cause) => at(manifest.path, cause)),
    ...stuck.map(({ file, offset }) =>
      at(
        file,
        `ts-node loads only CommonJS here. ${run.settings.scripts ? 'Run this with node' : 'Pass --scripts, or run this with node'}`,
        offset,
      ),
    ),
  ];
}

function losesTypes({ lookup }: NativeRun, file: string): boolean {
  const place = lookup.resolver.placeOf(file);
  const sites =
    isTypeScript(file) && place.config && !readsMappings(place.config.compiler())
      ? (lookup.factsOf(file)?.sites ?? [])
      : [];
  return sites.some(
    ({ kind, text }) => kind !== 'require' && !isRelative(text) && lookup.isTypedOutsideExports(text, place),
  );
}

export function wholePackage(run: NativeRun, manifest: Manifest, files: string[]): Candidate {
  const { markers, renames, edits, blockers, kept } = keepCommonJs(run, manifest, files);
  return {
    way: {
      kind: 'whole',
      markers,
      renames,
      movesJest: false,
      keepsResolution: files.some((file) => losesTypes(run, file)),
    },
    blockers: [
      ...needsOf(run, manifest, files),
      ...blockers,
      ...files.flatMap((file) => (kept.has(file) ? [] : unplanned(run, file))),
    ],
    edits,
    hasMends: markers.size + renames.size > 0,
  };
}
