/** What a switch would break outside the package's modules: in its declarations, and in the code that loads its build. */

import path from 'node:path';
import type * as t from '@babel/types';
import type { Placed } from '../../base/blocker.ts';
import { blocker } from '../../base/blocker.ts';
import { once } from '../../base/memoize.ts';
import type { Lookup } from '../../context/lookup.ts';
import type { Manifest } from '../../project/manifests.ts';
import { stringField } from '../../project/manifests.ts';
import { child } from '../../project/paths.ts';
import { rootDirOf } from '../../project/tsconfig.ts';
import { isRelative } from '../../resolve/resolution.ts';
import { assignsExports } from '../../rewrites/interop/mismatches.ts';
import { analyze } from '../../syntax/analyze.ts';
import type { Site } from '../../syntax/facts.ts';
import { startOf } from '../../syntax/nodes.ts';
import { emittedName, isDeclaration, isSource, isTypeScript, withoutExtension } from '../../text/extensions.ts';
import type { Decisions } from '../decisions.ts';

/** In a file that is an ES module, tsc refuses `export =` even inside `declare module` (TS1203). */
export function blockersInDeclarations({ lookup }: Decisions, changing: readonly string[]): Placed[] {
  return changing.flatMap((file): Placed | Placed[] => {
    const mayAssign = isDeclaration(file) || (isTypeScript(file) && lookup.textOf(file).includes('declare module'));
    if (!mayAssign || !/\bexport\s*=/.test(lookup.textOf(file))) return [];
    const isChecked = lookup.programs
      .configsReading(file)
      .some(({ options }) => !isDeclaration(file) || !options.skipLibCheck);
    const tree = isChecked ? lookup.treeOf(file) : undefined;
    // One at the top of a source becomes a default export.
    const stays = (node: t.Node): boolean => isDeclaration(file) || tree?.parentOf(node)?.type !== 'Program';
    const found = tree?.all('TSExportAssignment').find(stays);
    if (!found) return [];
    const fix = `rename the file to ${isDeclaration(file) ? '.d.cts' : '.cts'}`;
    return {
      ...blocker('type-error', 'tsc refuses this "export =" in an ES module', fix),
      file,
      offset: startOf(found),
    };
  });
}

/** Under each path that tsc writes, without its extension, the source that it comes from. */
function sourcesByOutput({ lookup }: Decisions, changing: readonly string[]): Map<string, string> {
  const outputs = new Map<string, string>();
  for (const file of changing.filter((one) => isTypeScript(one) && !isDeclaration(one)))
    for (const config of lookup.programs.configsReading(file)) {
      const [output] = config.outputs;
      const built = output ? path.join(output, path.relative(rootDirOf(config), file)) : file;
      outputs.set(withoutExtension(built), file);
    }
  return outputs;
}

/** Whether an import or `require()` of a built file gets something else once that file is an ES module. */
function changesMeaning({ lookup }: Decisions, { kind, statement }: Site, source: string): boolean {
  // `export =` becomes a default export. `require()` then gives the namespace, and a default import what it gave before.
  if (assignsExports(lookup, source)) return kind === 'require';
  return statement?.kind === 'import' && statement.bindings.some(({ name }) => name === 'default');
}

/** A script with no extension is no source of the run, so it has not been parsed yet. */
function sitesOf(lookup: Lookup, file: string): readonly Site[] {
  if (isSource(file)) return lookup.factsOf(file)?.sites ?? [];
  const analysis = analyze(`${file}.js`, lookup.textOf(file), true);
  return (analysis.kind === 'read' && analysis.facts?.sites) || [];
}

/** The package's own JavaScript that loads its build, as the launcher of a command does. */
export function blockersInLaunchers(
  run: Decisions,
  manifest: Manifest,
  scripts: readonly string[],
  changing: readonly string[],
): Placed[] {
  const { lookup, project } = run;
  const outputs = once(() => sourcesByOutput(run, changing));
  const sourceOf = (file: string, specifier: string): string | undefined => {
    const named = path.resolve(path.dirname(file), specifier);
    const built = named === manifest.folder ? path.resolve(named, stringField(manifest, 'main') ?? '.') : named;
    const source = outputs().get(built.replace(/\.js$/, '')) ?? outputs().get(child(built, 'index'));
    // An import of the source itself is rewritten with it.
    const isOfOutput =
      source && (project.configs.outputOf(built) || project.isOutputOf(source, emittedName(source, false)));
    return isOfOutput ? source : undefined;
  };
  return scripts.flatMap((file) => {
    return sitesOf(lookup, file).flatMap((site): Placed | Placed[] => {
      const source = isRelative(site.text) ? sourceOf(file, site.text) : undefined;
      if (!source || !changesMeaning(run, site, source)) return [];
      const cause = `this uses the module.exports of the built ${lookup.show(source)}, which an ES module does not have`;
      return {
        ...blocker('different-result', cause, 'export it by name there, and use that name here'),
        file,
        offset: site.start - 1,
      };
    });
  });
}
