/** Keeps a package's CommonJS files CommonJS: by a package.json in their folder, or else by the name `.cjs`. */

import path from 'node:path';
import { once } from '../../base/memoize.ts';
import { isCommonJsScript } from '../../planning/module-format.ts';
import type { Blocker, Way } from '../../planning/way.ts';
import { statOf } from '../../project/file-system.ts';
import { isObject, stringsOf } from '../../project/json.ts';
import type { Manifest } from '../../project/manifests.ts';
import { ancestors, child, isWithin } from '../../project/paths.ts';
import {
  formatOfExtension,
  isDeclaration,
  isJavaScript,
  isSource,
  isTypeScript,
  withoutExtension,
} from '../../text/extensions.ts';
import { overlapsAny } from '../../text/splices.ts';
import { ALSO_READ_AS_CJS } from '../../tools/core/cjs-settings.ts';
import { escapePattern } from '../../tools/core/keyed.ts';
import { at, NEEDS_COMMONJS } from '../blockers.ts';
import { lostImports } from '../folder-manifest.ts';
import type { NativeRun, TextEdit } from '../native-run.ts';
import { trackedTexts } from '../tracked-text.ts';

/** The names under which tools look for their settings. */
export const SETTINGS_NAME =
  /^\.|[.-](config|conf|preset)([.-].+)?\.[cm]?[jt]s$|^\w+file(\.\w+)?\.[cm]?[jt]s$|^ormconfig\./;

/** Scripts with no extension follow `"type"` too. */
function bareScriptsOf({ project: { files, manifests }, lookup }: NativeRun, manifest: Manifest): string[] {
  const { folder, fields } = manifest;
  const named = stringsOf(isObject(fields.bin) ? Object.values(fields.bin) : fields.bin).map((name) =>
    path.resolve(folder, name),
  );
  const listed = ['bin', 'scripts'].flatMap((name) =>
    [...(files.list(child(folder, name))?.keys() ?? [])].map((own) => path.join(folder, name, own)),
  );
  return [...new Set([...named, ...listed])].filter(
    (file) =>
      path.extname(file) === '' &&
      files.isFile(file) &&
      manifests.scopeOf(path.dirname(file)) === manifest &&
      /^#!.*\bnode\b/.test(lookup.textOf(file)) &&
      NEEDS_COMMONJS.test(lookup.textOf(file)),
  );
}

/** The edits that give renamed files their new names outside imports, and the mentions that may or may not mean them. */
function followRenames(
  run: NativeRun,
  manifest: Manifest,
  renames: Way['renames'],
): { edits: TextEdit[]; blockers: Blocker[] } {
  const { project, lookup, planned } = run;
  const [edits, blockers]: [TextEdit[], Blocker[]] = [[], []];
  const stems = [...renames.keys()].map((file) => escapePattern(path.basename(file, '.js'))).join('|');
  const mention = new RegExp(
    String.raw`(?<![\w./\\-])(?:[\w./-]*/)?(?:${stems})(?:\.js(?![\w-]|\.\w)|(?<=\b(?:node|nodemon|-r|--require) +[\w./-]+)(?![\w./-]))`,
    'g',
  );
  for (const [file, text] of renames.size > 0 ? trackedTexts(run) : []) {
    const folder = path.dirname(file);
    const sites = isSource(file) ? (lookup.factsOf(file)?.sites ?? []) : [];
    for (const site of planned.has(file) || !new RegExp(stems).test(text) ? [] : sites) {
      const found = lookup.resolver.resolve(site.text, lookup.resolver.placeOf(file));
      if (found.kind === 'file' && renames.has(found.path))
        blockers.push(
          at(file, `this import needs a new name for its file, and is not in the run. Run on it too`, site.start - 1),
        );
    }
    for (const { 0: written, index } of text.matchAll(mention)) {
      const end = index + written.length;
      if (overlapsAny({ start: index, end }, sites)) continue;
      const name = written.endsWith('.js') ? written : `${written}.js`;
      const homes = [folder, project.manifests.nearest(folder)?.folder ?? folder, project.topOf(folder)];
      const meant = homes.map((home) => path.join(home, name)).find((one) => project.files.isFile(one));
      if (meant && !renames.has(meant)) continue;
      if (meant && !lookup.whyExcluded(file))
        edits.push({ file, splice: { start: end - (name === written ? 3 : 0), end, text: '.cjs' } });
      else if (
        !/\.(mdx?|txt|rst)$/i.test(file) &&
        isWithin(manifest.folder, file) &&
        !project.configs.outputOf(path.join(manifest.folder, name))
      )
        blockers.push(
          at(
            file,
            `this may name ${path.basename(name)}, which must become .cjs. Rename that file, and what names it, by hand`,
            index,
          ),
        );
    }
  }
  return { edits, blockers };
}

/** `kept` are all the files that stay CommonJS. */
export function keepCommonJs(
  run: NativeRun,
  manifest: Manifest,
  files: string[],
): Pick<Way, 'markers' | 'renames'> & { edits: TextEdit[]; blockers: Blocker[]; kept: Set<string> } {
  const { lookup, project } = run;
  const own = files.filter(
    (file) => lookup.manifests.scopeOf(path.dirname(file)) === manifest && !formatOfExtension(file),
  );
  const isScript = (file: string): boolean => {
    const facts = isJavaScript(file) ? lookup.factsOf(file) : undefined;
    return facts ? isCommonJsScript(file, facts) : isJavaScript(file) && NEEDS_COMMONJS.test(lookup.textOf(file));
  };
  const imported = once(
    () =>
      new Set(
        files.flatMap((file) =>
          (lookup.factsOf(file)?.sites ?? []).flatMap(({ text }) => {
            const found = lookup.resolver.resolve(text, lookup.resolver.placeOf(file));
            return found.kind === 'file' ? found.path : [];
          }),
        ),
      ),
  );
  // One that only asks whether `module` is there, and that nothing imports, is for browsers.
  const isForBrowsers = (file: string): boolean =>
    lookup.factsOf(file)?.commonJsGlobals.length === 0 && !imported().has(file);
  const scripts = [
    ...own.filter((file) => lookup.roles.isData(file) || (isScript(file) && !isForBrowsers(file))),
    ...bareScriptsOf(run, manifest),
  ];
  const kept = new Set([...scripts, ...own.filter(isScript)]);
  const isModule = (file: string): boolean =>
    !kept.has(file) && !isDeclaration(file) && (isTypeScript(file) || Boolean(lookup.factsOf(file)?.isModule));
  const withModules = new Set(own.filter(isModule).flatMap((file) => [...ancestors(path.dirname(file))]));

  const markers: Way['markers'] = new Map();
  const renames: Way['renames'] = new Map();
  const blockers: Blocker[] = [];
  for (const file of scripts) {
    const [name, renamed] = [path.basename(file), `${withoutExtension(file)}.cjs`];
    const free = [...ancestors(path.dirname(file))].filter(
      (folder) => folder !== manifest.folder && isWithin(manifest.folder, folder) && !withModules.has(folder),
    );
    // A tool may run each file of its folder, as migrations are run, so a higher folder is better.
    const folder = free.findLast((one) => lostImports(run, manifest, one, file).length === 0);
    const excluded =
      lookup.whyExcluded(file) ?? (run.planned.has(file) || !isSource(file) ? undefined : 'outside the paths');
    const byHand = `Rename it to ${path.basename(renamed)} by hand, with what names it`;
    if (folder) markers.set(folder, 'commonjs');
    else if (lookup.roles.isData(file)) kept.add(file);
    else if (excluded) blockers.push(at(file, `this file is CommonJS, and is ${excluded}. ${byHand}`));
    else if (!name.endsWith('.js') || project.files.isFile(`${withoutExtension(file)}.d.ts`))
      blockers.push(at(file, `this file is CommonJS. ${byHand}`));
    else if (project.files.kind(renamed) && statOf(renamed)?.ino !== statOf(file)?.ino)
      blockers.push(
        at(file, `this file is CommonJS, and ${path.basename(renamed)} exists. Give one of them another name`),
      );
    else if (SETTINGS_NAME.test(name) && !ALSO_READ_AS_CJS.test(name) && !imported().has(file))
      blockers.push(
        at(
          file,
          `these settings are CommonJS, and their tool may not find them under another name. If it does, rename the file to ${path.basename(renamed)}`,
        ),
      );
    else renames.set(file, renamed);
  }
  const followed = followRenames(run, manifest, renames);
  return { markers, renames, kept, edits: followed.edits, blockers: [...blockers, ...followed.blockers] };
}
