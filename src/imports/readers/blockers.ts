/** Why an edit would break one of a file's readers, whatever settings it is given. */

import path from 'node:path';
import type { Blocker, BlockerKind } from '../../base/blocker.ts';
import { RERUN, upgradeTypeScript } from '../../base/fixes.ts';
import type { Context, Reference } from '../../context/context.ts';
import { isBefore, readsMappings } from '../../project/compiler.ts';
import { splitBare } from '../../project/packages.ts';
import type { Config } from '../../project/tsconfig.ts';
import { isRelative } from '../../resolve/resolution.ts';
import { describeKeys } from '../../settings-files/set-keys.ts';
import { isDeclaration, isSource, isTypeScript } from '../../text/extensions.ts';
import type { Role } from '../../tools/core/configs-in-use.ts';
import type { Toolchain } from '../../tools/core/toolchain.ts';
import type { Need, ToolUse } from '../../tools/core/use.ts';
import { isBlocker } from '../../tools/core/use.ts';
import {
  ALLOW,
  acceptsTypeScript,
  isChecked,
  namesTypeScript,
  REWRITE,
  whyNotRewritten,
  whyRejected,
} from './compiler-view.ts';

/** The readers of one file. */
export interface Readers {
  toolchain: Toolchain;
  configs: readonly Config[];
  tools: ToolUse[];
}

/** The option that a configuration lacks or has, and the first version that knows it. */
function optionFor({ onlyChecks }: Role): [option: string, since: string] {
  return onlyChecks ? [ALLOW, '5.0'] : [REWRITE, '5.7'];
}

function ofVersion(context: Context, config: Config, toolchain: Toolchain): Blocker | undefined {
  if (acceptsTypeScript(config, toolchain)) return undefined;
  const role = toolchain.roleOf(config);
  const [option, since] = optionFor(role);
  const [file, { carrier }] = [config.path, role];
  if (isBefore(role.version, since))
    return {
      kind: 'type-error',
      file,
      cause: `a .ts specifier requires "${option}" from TypeScript ${since}, and ${carrier ? `${carrier.name}'s own ` : ''}TypeScript ${role.version} reads this tsconfig`,
      fixes: [carrier ? `upgrade ${carrier.name}` : upgradeTypeScript(path.dirname(file), since), RERUN.toJs],
    };
  const { lookup, settings } = context;
  const isLink = lookup.files.real(file) !== file && settings.addsSettingsFor !== 'none';
  if (!isLink && !lookup.isUntracked(file)) return lookup.emitLimits.againstRewriting(config);
  return {
    kind: 'type-error',
    file,
    cause: `a .ts specifier requires "${option}": true in this tsconfig, which ${isLink ? 'is a symbolic link' : 'git ignores'}`,
    fixes: [isLink ? 'add that option by hand' : 'have its generator add that option', RERUN.toJs],
  };
}

/** Another configuration may give an alias another meaning, which the new text would lose. */
function ofMapping(context: Context, { site, text, resolution }: Reference, config: Config): Blocker | undefined {
  if (resolution.kind !== 'file' || resolution.route !== 'alias' || config === context.place.config) return undefined;
  const { resolver, packages, manifests, show } = context.lookup;
  // Another package may use the same alias for its own files, which is no conflict.
  if (manifests.ownerOf(config.path) !== context.manifest) return undefined;
  const place = resolver.placeUnder(config, context.file);
  const [was, now] = [resolver.resolve(site.text, place), resolver.resolve(text, place)];
  const isFound =
    was.kind === 'external' ? packages.find(splitBare(site.text).name, place.folder) : was.kind !== 'missing';
  if (
    !isFound ||
    (was.kind === 'file' &&
      was.path === (now.kind === 'file' ? now.path : resolution.path) &&
      (now.kind === 'file' || text.startsWith('#')))
  )
    return undefined;
  return {
    kind: 'different-result',
    cause: `${show(config.path)} maps this alias to another file`,
    fixes: ['make the "paths" of the two tsconfig files agree'],
  };
}

function ofSubpath(context: Context, { site, text }: Reference, config: Config, role: Role): Blocker | undefined {
  if (!text.startsWith('#') || site.text.startsWith('#')) return undefined;
  const compiler = context.target.compilerOf(config);
  if (!readsMappings(compiler))
    return {
      kind: 'type-error',
      file: config.path,
      cause: `TypeScript ${compiler.version} does not read the "imports" of package.json under ${compiler.moduleResolution} resolution`,
      fixes: ['set "moduleResolution" to nodenext or bundler', RERUN.relative],
    };
  return role.builds
    ? {
        kind: 'different-result',
        cause: `the output of ${context.lookup.show(config.path)} would follow a # import to the sources`,
        fixes: [RERUN.relative],
      }
    : undefined;
}

export function whyOutputBreaks(
  context: Context,
  reference: Reference,
  config: Config,
  { toolchain, tools }: Readers,
): Blocker | undefined {
  const role = toolchain.roleOf(config);
  if (role.onlyChecks || !namesTypeScript(reference) || isDeclaration(context.file)) return undefined;
  const isSeen = role.builds || isChecked(context, reference.site);
  const rejection = isSeen ? whyRejected(context, reference, config) : undefined;
  const blocked = rejection ?? (role.builds ? whyNotRewritten(context, reference, config) : undefined);
  return reference.site.kind === 'mock' && tools.some(({ runsTests }) => runsTests) ? undefined : blocked;
}

/** Node completes no specifier of an ES module, so output that is written file by file needs its extensions. */
function ofLostExtension(
  context: Context,
  { site, text, isErased }: Reference,
  { toolchain, configs, tools }: Readers,
): Blocker | undefined {
  if (isErased || !isSource(site.text) || isSource(text) || context.target.format !== 'module') return undefined;
  const file =
    configs.find((config) => toolchain.roleOf(config).builds)?.path ??
    tools.find(({ output }) => output === 'copied')?.file;
  return file === undefined
    ? undefined
    : {
        kind: 'different-result',
        file,
        cause: 'this build writes ES modules, whose imports need their extensions',
        fixes: [RERUN.toJs],
      };
}

/** What a tool needs for a reference as the run leaves it. */
export function needsOf(
  { file }: Context,
  { site, text, resolution, isErased }: Reference,
  { review }: ToolUse,
): Need[] {
  if (!review || resolution.kind !== 'file') return [];
  return review({ file, kind: site.kind, before: site.text, after: text, target: resolution.path, isErased });
}

/** In which of the project's checks a tool fails on an import that it cannot follow. */
function failureOf({ output, runsTests, runsScripts }: ToolUse): BlockerKind {
  if (output !== 'loaded' || runsScripts) return 'tool-error';
  return runsTests ? 'test-error' : 'build-error';
}

function ofNeed({ settings, lookup }: Context, tool: ToolUse, need: Need, toolchain: Toolchain): Blocker | undefined {
  const { name, config } = tool;
  if (need.kind === 'lint' || (need.ifRewritten && (!config || toolchain.roleOf(config).onlyChecks))) return undefined;
  if (isBlocker(need)) return need.kind === 'tool-error' ? { ...need, kind: failureOf(tool) } : need;
  const { file } = need;
  const excluded = lookup.whyExcluded(file);
  if (need.kind === 'key') {
    // A key that stops matching causes no error, only different behaviour. So the edit is held back.
    if (settings.addsSettingsFor !== 'none' && !excluded) return undefined;
    return {
      kind: 'different-result',
      cause: `a key for ${name} in ${lookup.show(file)} would stop matching it`,
      fixes: [...(excluded ? [] : [RERUN.updateTsconfig]), `repeat the key as ${JSON.stringify(need.key)}`],
    };
  }
  if (!need.whyNotEditable) return undefined;
  return {
    kind: failureOf(tool),
    file,
    cause: `${name} needs ${describeKeys(file, need.keys)} here, and ${need.whyNotEditable}`,
    fixes: ['add that by hand and run again'],
  };
}

/** Whether an import may be repeated in declarations that another package reads. */
function mayBeDeclared({ lookup, file }: Context, { site }: Reference): boolean {
  return ['static', 'import-equals', 'type'].includes(site.kind) && !lookup.roles.isTest(file);
}

/** The reasons why a reader would break on a specifier's new text. */
export function blockersOf(context: Context, reference: Reference, readers: Readers): Blocker[] {
  const { toolchain, configs, tools } = readers;
  const { site, text } = reference;
  // A specifier that ends in `.ts` already needs nothing new when only its letter case or its `x` is corrected.
  if (isTypeScript(site.text) && isRelative(site.text) && isTypeScript(text)) return [];
  const blockers: (Blocker | undefined)[] = [ofLostExtension(context, reference, readers)];
  for (const config of configs) {
    const role = toolchain.roleOf(config);
    const isNew = isTypeScript(text) || (isDeclaration(text) && isBefore(role.version, '5.0'));
    if (isNew) blockers.push(ofVersion(context, config, toolchain));
    if (isTypeScript(text) && mayBeDeclared(context, reference))
      blockers.push(context.lookup.emitLimits.againstDeclarations(config));
    blockers.push(ofMapping(context, reference, config), ofSubpath(context, reference, config, role));
    if (!isTypeScript(site.text)) blockers.push(whyOutputBreaks(context, reference, config, readers));
  }
  for (const tool of tools)
    for (const need of needsOf(context, reference, tool)) blockers.push(ofNeed(context, tool, need, toolchain));
  return blockers.filter((one) => one !== undefined);
}
