/** Keeps a package's CommonJS files CommonJS: by a package.json in their folder, or else by the name `.cjs`. */

import path from 'node:path';
import type { Placed } from '../../base/blocker.ts';
import { once } from '../../base/memoize.ts';
import { isCommonJsScript } from '../../context/module-format.ts';
import { isObject, stringsOf } from '../../project/json.ts';
import type { Manifest } from '../../project/manifests.ts';
import { splitBare } from '../../project/packages.ts';
import { ancestors, child, isWithin } from '../../project/paths.ts';
import {
  formatOfExtension,
  isDeclaration,
  isJavaScript,
  isSource,
  isTypeScript,
  withoutExtension,
} from '../../text/extensions.ts';
import { escapePattern } from '../../text/patterns.ts';
import { type FileSplice, overlapsAny } from '../../text/splices.ts';
import { ALSO_READ_AS_CJS, CONFIG_NAME } from '../../tools/core/config-names.ts';
import type { Decisions } from '../decisions.ts';
import { trackedTexts } from '../tracked-text.ts';

export const NEEDS_COMMONJS =
  /\brequire\s*[.(]|\b__(dir|file)name\b|\bmodule\.exports\b|\bexports\.\w+\s*=|\bexport\s*=/;

interface Renaming {
  edits: FileSplice[];
  blockers: Placed[];
}

/** Scripts with no extension follow `"type"` too. */
function bareScriptsOf({ project: { files, manifests }, lookup }: Decisions, manifest: Manifest): string[] {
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
  run: Decisions,
  manifest: Manifest,
  renames: ReadonlyMap<string, string>,
): Renaming & { named: Set<string> } {
  const { project, lookup, edited } = run;
  const [edits, blockers, named]: [FileSplice[], Placed[], Set<string>] = [[], [], new Set()];
  const stems = [...renames.keys()].map((file) => escapePattern(path.basename(file, '.js'))).join('|');
  const mention = new RegExp(
    String.raw`(?<![\w./\\-])(?:[\w./-]*/)?(?:${stems})(?:\.c?js(?![\w-]|\.\w)|(?<=\b(?:node|nodemon|-r|--require) +[\w./-]+)(?![\w./-]))`,
    'g',
  );
  const anyStem = new RegExp(stems);
  for (const [file, text] of renames.size > 0 ? trackedTexts(run.session) : []) {
    if (!anyStem.test(text)) continue;
    const folder = path.dirname(file);
    const sites = isSource(file) ? (lookup.factsOf(file)?.sites ?? []) : [];
    for (const { site, target } of edited.has(file) || !isSource(file) ? [] : lookup.imports.edgesOf(file)) {
      const cause = 'this import names a file that must become .cjs, and is not in the run';
      if (renames.has(target))
        blockers.push({
          kind: 'unknown',
          file,
          offset: site.start - 1,
          cause,
          fixes: ['run the codemod on this file too'],
        });
    }
    for (const { 0: written, index } of text.matchAll(mention)) {
      const end = index + written.length;
      const name = `${written.replace(/\.c?js$/, '')}.js`;
      const homes = [folder, project.manifests.nearest(folder)?.folder ?? folder, project.topOf(folder)];
      const meant = homes.map((home) => path.join(home, name)).find((one) => project.files.isFile(one));
      const isProse = /\.(mdx?|txt|rst)$/i.test(file);
      if (meant && !renames.has(meant)) continue;
      if (meant && !isProse && meant !== file) named.add(meant);
      if (written.endsWith('.cjs') || overlapsAny({ start: index, end }, sites)) continue;
      if (meant && !lookup.whyExcluded(file))
        edits.push({ file, start: end - (name === written ? 3 : 0), end, text: '.cjs' });
      else if (
        !isProse &&
        isWithin(manifest.folder, file) &&
        !project.configs.outputOf(path.join(manifest.folder, name))
      ) {
        const cause = `this may name ${path.basename(name)}, which must become .cjs`;
        blockers.push({
          kind: 'unknown',
          file,
          offset: index,
          cause,
          fixes: ['rename that file, and what names it, by hand'],
        });
      }
    }
  }
  return { edits, blockers, named };
}

/** Whether a file would lose a `#` import, or its own package's name, if its folder had a package.json. */
function needsOwnManifest({ lookup }: Decisions, { fields }: Manifest, file: string): boolean {
  const isOwnName = (text: string): boolean => Boolean(fields.exports) && splitBare(text).name === fields.name;
  return lookup.factsOf(file)?.sites.some(({ text }) => text.startsWith('#') || isOwnName(text)) ?? false;
}

/** `kept` are all the files that stay CommonJS. */
export function keepCommonJs(
  run: Decisions,
  manifest: Manifest,
  files: string[],
): Renaming & { folders: Set<string>; renames: Map<string, string>; kept: Set<string> } {
  const { lookup, project } = run;
  const own = files.filter(
    (file) => lookup.manifests.scopeOf(path.dirname(file)) === manifest && !formatOfExtension(file),
  );
  const isScript = (file: string): boolean => {
    const facts = isJavaScript(file) ? lookup.factsOf(file) : undefined;
    return facts ? isCommonJsScript(file, facts) : isJavaScript(file) && NEEDS_COMMONJS.test(lookup.textOf(file));
  };
  const imported = once(
    () => new Set(files.flatMap((file) => lookup.imports.edgesOf(file).map(({ target }) => target))),
  );
  // A script is for browsers if nothing imports it and it only tests whether `module` exists.
  const isForBrowsers = (file: string): boolean =>
    lookup.factsOf(file)?.commonJsGlobals.length === 0 && !imported().has(file);
  const scripts = [
    ...own.filter((file) => lookup.roles.isData(file) || (isScript(file) && !isForBrowsers(file))),
    ...bareScriptsOf(run, manifest),
  ];
  const kept = new Set([...scripts, ...own.filter(isScript)]);
  const isModule = (file: string): boolean =>
    !kept.has(file) && !isDeclaration(file) && (isTypeScript(file) || Boolean(lookup.factsOf(file)?.isModule));
  const bound = [
    ...own.filter(isModule),
    ...scripts.filter((file) => isSource(file) && needsOwnManifest(run, manifest, file)),
  ];
  const withModules = new Set(bound.flatMap((file) => ancestors(path.dirname(file))));

  const folders = new Set<string>();
  const renames = new Map<string, string>();
  const blockers: Placed[] = [];
  const stop = (
    file: string,
    why: string,
    fix = `rename it to ${path.basename(withoutExtension(file))}.cjs by hand, with what names it`,
  ): number => blockers.push({ kind: 'unknown', file, cause: `this file is CommonJS, and ${why}`, fixes: [fix] });
  for (const file of scripts) {
    const [name, renamed] = [path.basename(file), `${withoutExtension(file)}.cjs`];
    // A tool may run each file of its folder, as migrations are run, so a higher folder is better.
    const folder = ancestors(path.dirname(file)).findLast(
      (above) => above !== manifest.folder && isWithin(manifest.folder, above) && !withModules.has(above),
    );
    const excluded =
      lookup.whyExcluded(file) ??
      (run.edited.has(file) || !isSource(file) ? undefined : 'outside the paths of this run');
    if (folder) folders.add(folder);
    else if (lookup.roles.isData(file)) kept.add(file);
    else if (excluded) stop(file, `is ${excluded}`);
    else if (!name.endsWith('.js') || project.files.isFile(`${withoutExtension(file)}.d.ts`))
      stop(file, 'the codemod cannot rename it');
    else if (project.files.kind(renamed))
      stop(file, `${path.basename(renamed)} exists`, 'give one of them another name');
    else if (CONFIG_NAME.test(name) && !ALSO_READ_AS_CJS.test(name) && !imported().has(file))
      stop(
        file,
        'its tool may not find it under another name',
        `if it does, rename the file to ${path.basename(renamed)}`,
      );
    else renames.set(file, renamed);
  }
  const followed = followRenames(run, manifest, renames);
  for (const file of followed.blockers.length > 0 ? [] : renames.keys())
    if (!followed.named.has(file) && !ALSO_READ_AS_CJS.test(path.basename(file)) && !imported().has(file))
      stop(file, 'nothing names it, so something may find it by listing its folder');
  return { folders, renames, kept, edits: followed.edits, blockers: [...followed.blockers, ...blockers] };
}
