/** `{ "type": "module" }` in each top folder of sources. The build, the tests and every `.js` file stay CommonJS. */

import path from 'node:path';
import { isCommonJsScript } from '../planning/module-format.ts';
import type { Blocker } from '../planning/way.ts';
import { stringsOf } from '../project/json.ts';
import type { Manifest } from '../project/manifests.ts';
import { child, isWithin, relative } from '../project/paths.ts';
import { formatOfExtension, isTypeScript } from '../text/extensions.ts';
import { at, configsOfPackage, unplanned } from './blockers.ts';
import { lostImports } from './folder-manifest.ts';
import { SETTINGS_NAME } from './mends/commonjs-files.ts';
import type { Candidate, NativeRun } from './native-run.ts';
import { loaderCommandsIn } from './scripts/find.ts';

function ofBuild(run: NativeRun, manifest: Manifest, files: string[], folders: string[]): Blocker[] {
  const toolchain = run.lookup.programs.toolchainOf(manifest.path);
  const copiesMarker = toolchain.setups
    .get(manifest)
    ?.commands.some(({ words }) => words.some((word) => /^(--copy-files|-D)$/.test(word)));
  const ofConfigs = configsOfPackage(run, manifest, files).flatMap((config) => {
    if (!toolchain.roleOf(config).builds) return [];
    if (config.outputs.length === 0 && !config.options.outFile)
      return at(config.path, 'tsc writes its CommonJS beside the sources. Give it an "outDir"');
    const listsJson = config.layers.some(({ json }) =>
      stringsOf(json.include).some((pattern) => pattern.endsWith('*.json')),
    );
    return listsJson
      ? at(
          config.path,
          'tsc would copy a new package.json of the sources into its output. Take the JSON files out of "include"',
        )
      : [];
  });
  // Node sends an entry point in a folder of ES modules past ts-node's hook.
  const stuck = loaderCommandsIn(run, [manifest], []).filter(
    (command) =>
      command.needsCommonJs &&
      folders.some((folder) => command.asModule && isWithin(folder, command.entries.at(-1) ?? '')) &&
      !(run.settings.scripts && !command.doubt),
  );
  return [
    ...ofConfigs,
    ...(copiesMarker
      ? [at(manifest.path, 'its build would copy a new package.json of the sources. Copy the other files by name')]
      : []),
    ...stuck.map(({ file, offset }) =>
      at(file, 'ts-node cannot start a file in a folder of ES modules. Pass --scripts, or run this with node', offset),
    ),
  ];
}

export function sourcesAlone(run: NativeRun, manifest: Manifest, files: string[]): Candidate {
  const { lookup, planned } = run;
  const own = files.filter(
    (file) => lookup.manifests.scopeOf(path.dirname(file)) === manifest && !formatOfExtension(file),
  );
  const topOf = (file: string): string => child(manifest.folder, relative(manifest.folder, file).split('/')[0] ?? '');
  const sources = own.filter(
    (file) =>
      isTypeScript(file) &&
      planned.has(file) &&
      !lookup.roles.isTest(file) &&
      !path.basename(topOf(file)).startsWith('.'),
  );
  const folders = [...new Set(sources.filter((file) => topOf(file) !== file).map(topOf))];
  const loose = sources.find(
    (file) => topOf(file) === file && !SETTINGS_NAME.test(path.basename(file)) && !/setup/i.test(path.basename(file)),
  );
  const inFolders = own
    .filter((file) => folders.includes(topOf(file)))
    .flatMap((file) => {
      const facts = lookup.factsOf(file);
      if (facts && isCommonJsScript(file, facts))
        return at(file, 'this CommonJS file lies among the sources. Rename it to .cjs');
      return [...unplanned(run, file), ...lostImports(run, manifest, topOf(file), file)];
    });
  const blockers = [
    ...(loose
      ? [
          at(
            loose,
            'this source lies beside package.json, and so has the format of the whole package. Move it to a folder',
          ),
        ]
      : []),
    ...inFolders,
    ...(folders.length > 0 ? ofBuild(run, manifest, files, folders) : []),
  ];
  const markers = new Map(folders.map((folder) => [folder, 'module' as const]));
  return {
    way: { kind: 'sources', markers, renames: new Map(), movesJest: false },
    blockers,
    edits: [],
    hasMends: false,
  };
}
