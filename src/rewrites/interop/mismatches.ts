/**
 * The imports that mean something else to Node than they did to tsc's output. `--node` reports them, and `--native`
 * rewrites them.
 */

import { EventEmitter } from 'node:events';
import path from 'node:path';
import type { Context, Reference } from '../../context/context.ts';
import type { Lookup } from '../../context/lookup.ts';
import { compiledToRequire, wasModule } from '../../context/module-format.ts';
import { isImported, nodeTargetOf } from '../../context/node-target.ts';
import { isInNodeModules } from '../../project/paths.ts';
import type { Binding, Site } from '../../syntax/facts.ts';
import type { Mention } from '../../syntax/tree/mentions.ts';
import { DATA, formatOfExtension, isJavaScript, isSource, isTypeScript } from '../../text/extensions.ts';
import { OPAQUE, type RuntimeModule } from '../../trace-imports/runtime.ts';
import type { Leaf } from '../../trace-imports/trace.ts';
import { loneExportsAssignment } from '../commonjs/forms.ts';
import { type Access, accessesOfImport } from './dynamic-import.ts';

export interface Mismatch {
  /**
   * `name`: Node does not find it. `default`: Node gives the whole exports. `namespace`: a namespace does not do what
   * `module.exports` did. `no-default`: an ES module has none. `declared`: it has no code anywhere.
   * `removed`: a later Node has dropped it from a built-in.
   */
  kind: 'name' | 'default' | 'namespace' | 'no-default' | 'star' | 'declared' | 'removed';
  reference: Reference;
  /** Absent for `import()` and `export *`. */
  binding?: Binding;
  module: RuntimeModule;
  /** The name at fault, if there is one. */
  name?: string;
}

/**
 * Whether Node ran this file's imports as they are written, so that tsc checked them by Node's rules, or this run wrote
 * them.
 */
export function wasNative(context: Context, { text }: Site): boolean {
  const {
    file,
    settled,
    place: { config },
  } = context;
  if (settled.has(text)) return true;
  return wasModule(context) && (isJavaScript(file) || Boolean(config?.compiler().module.startsWith('node')));
}

/** Whether tsc's output took `exports.default` for the default, and that is not the exports again. */
export function hasWrappedDefault({ place: { config } }: Context, module: RuntimeModule): boolean {
  return module.default === 'own' && (module.isMarked || config?.compiler().hasInterop === false);
}

/** Whether a CommonJS build takes something else for a module's default than Node does. */
export function hasTwoDefaults({ isMarked, default: own }: RuntimeModule): boolean {
  return isMarked && own !== 'self';
}

export function valueMentions(context: Context, { alias }: Binding): Mention[] {
  return context
    .tree()
    .mentionsOf(alias)
    .filter(({ space }) => space !== 'type' && space !== 'query');
}

function isDefaultChanged(context: Context, { site }: Reference, binding: Binding, module: RuntimeModule): boolean {
  if (wasNative(context, site)) return false;
  if (module.default === 'hidden')
    return (
      context.lookup
        .exportsOf(context.lookup.declarationsOf(site.text, context.place) ?? '')
        ?.table.exports.has('default') ?? false
    );
  if (!hasWrappedDefault(context, module)) return false;
  if (site.statement?.kind !== 'import') return true;
  // Code that reads `.default` is written for Node. So may be code that was never CommonJS, and reads what the exports
  // have.
  // So is code that takes `.default` where there is one.
  if (new RegExp(`\\.default\\s*\\?\\?\\s*\\(?${binding.alias.replaceAll('$', '\\$')}\\b`).test(context.source.text))
    return false;
  const wasRequired = compiledToRequire(context.place.config);
  return valueMentions(context, binding).some(
    ({ members: [member] }) => member !== 'default' && (wasRequired || !module.names.has(member ?? '')),
  );
}

/** The values that a module's declarations promise, and that Node does not find. */
export function undetected({ lookup, place }: Context, { site }: Reference, module: RuntimeModule): string[] {
  const isValue = (name: string): boolean =>
    lookup.graph.originOf(site.text, name, place) === 'value' &&
    !isConstEnum(lookup.tracer.imported(site.text, [name], place));
  return lookup.tracer.namesOf(site.text, place).filter((name) => !module.names.has(name) && isValue(name));
}

export function isConstEnum(leaves: readonly Leaf[]): boolean {
  return leaves.some(({ meaning }) => meaning.kind === 'value' && meaning.form === 'const-enum' && meaning.isAmbient);
}

function ofNamespace(
  context: Context,
  reference: Reference,
  module: RuntimeModule,
  accesses: Access[],
  binding?: Binding,
): Mismatch[] {
  const { lookup, place } = context;
  const isScript = module.format !== 'module';
  const faults = accesses.flatMap(({ members, role, taken }): Pick<Mismatch, 'kind' | 'name'>[] => {
    const names = members.length > 0 ? members.slice(0, 1) : taken;
    if ((role === 'called' || (role === 'stubbed' && !hasTwoDefaults(module))) && members.length === 0)
      return [{ kind: 'namespace' }];
    if (role === 'assigned' && members.length === 1) return [{ kind: 'namespace' }];
    if (!names) {
      const [name] = isScript && role !== 'tested' ? undetected(context, reference, module) : [];
      return name !== undefined || (isScript && module.names.size === 0 && role !== 'tested')
        ? [{ kind: 'namespace', name }]
        : [];
    }
    return names.flatMap((name): Pick<Mismatch, 'kind' | 'name'>[] => {
      if (name === 'default')
        return !wasNative(context, reference.site) && members[1] !== 'default' && hasWrappedDefault(context, module)
          ? [{ kind: 'namespace' }]
          : [];
      if (module.names.has(name)) return [];
      if (isConstEnum(lookup.tracer.imported(reference.site.text, [name], place))) return [{ kind: 'declared', name }];
      return isScript ? [{ kind: 'namespace', name }] : [];
    });
  });
  return [...new Map(faults.toReversed().map((fault) => [fault.kind, fault])).values()].map((fault) => ({
    ...fault,
    reference,
    binding,
    module,
  }));
}

function ofBinding(context: Context, reference: Reference, module: RuntimeModule, binding: Binding): Mismatch[] {
  const { name, form } = binding;
  const { statement, text } = reference.site;
  const found = (kind: Mismatch['kind']): Mismatch[] => [{ kind, reference, binding, module, name }];
  if (form === 'namespace') {
    const accesses =
      statement?.kind === 'import' ? valueMentions(context, binding) : [{ members: [], role: 'other' as const }];
    return ofNamespace(context, reference, module, accesses, binding);
  }
  if (name === 'default' && module.format !== 'module')
    return isDefaultChanged(context, reference, binding, module) ? found('default') : [];
  if (module.names.has(name)) return [];
  if (name === 'default') return found('no-default');
  return found(isConstEnum(context.lookup.tracer.imported(text, [name], context.place)) ? 'declared' : 'name');
}

/** What Node 20 exports and Node 26 does not. CommonJS gave `undefined` for it, and an import of it fails to load. */
const REMOVED: Record<string, RegExp> = {
  assert: /^CallTracker$/,
  'assert/strict': /^CallTracker$/,
  buffer: /^SlowBuffer$/,
  crypto: /^(createCipher|createDecipher|Cipher|Decipher)$/,
  fs: /^[FRWX]_OK$/,
  process: /^assert$/,
  timers: /^(active|enroll|unenroll)$/,
  tls: /^createSecurePair$/,
  util: /^(log|is(Boolean|Buffer|Date|Error|Function|Null|NullOrUndefined|Number|Object|Primitive|RegExp|String|Symbol|Undefined))$/,
};

/** A built-in's namespace has all its own members, but is no function and no emitter, and cannot be changed. */
function ofBuiltin(context: Context, reference: Reference, bindings: Binding[]): Mismatch[] {
  const isEmitter = /^(node:)?(process|cluster)$/.test(reference.text);
  const isInherited = (name = ''): boolean => isEmitter && name in EventEmitter.prototype;
  return bindings.flatMap((binding): Mismatch[] => {
    const { form, name } = binding;
    if (form === 'named' && REMOVED[reference.text.replace('node:', '')]?.test(name))
      return [{ kind: 'removed', reference, binding, module: OPAQUE, name }];
    if (form === 'named') return isInherited(name) ? [{ kind: 'name', reference, binding, module: OPAQUE, name }] : [];
    if (form !== 'namespace' || reference.site.statement?.kind !== 'import') return [];
    // Most files only read members, which a search of the text shows without a tree.
    const isSuspect =
      isEmitter ||
      new RegExp(`\\b${binding.alias.replaceAll('$', '\\$')}\\b(?!\\s+from|['"/]|\\.\\w+\\b(?!\\s*=[^=>]))`).test(
        context.source.text,
      );
    const isChanged = ({ members, role }: Mention): boolean =>
      ((role === 'called' || role === 'stubbed') && members.length === 0) ||
      (role === 'assigned' && members.length === 1) ||
      isInherited(members[0]);
    return isSuspect && valueMentions(context, binding).some(isChanged)
      ? [{ kind: 'namespace', reference, binding, module: OPAQUE }]
      : [];
  });
}

/** One of the user's ES modules has the names that tsc sees, but for those that it only declares. */
function ofOwnModule({ lookup, place }: Context, reference: Reference, bindings: Binding[]): Mismatch[] {
  return bindings.flatMap((binding): Mismatch[] => {
    const leaves = lookup.tracer
      .imported(reference.site.text, [binding.name], place)
      .filter(({ meaning }) => meaning.kind !== 'type');
    const isOnlyDeclared =
      leaves.length > 0 &&
      leaves.every(({ file, meaning }) => isTypeScript(file) && meaning.kind === 'value' && meaning.isAmbient);
    return isOnlyDeclared ? [{ kind: 'declared', reference, binding, module: OPAQUE, name: binding.name }] : [];
  });
}

/** Whether a file has `export =`, or a lone `module.exports =`. */
export function assignsExports(lookup: Lookup, file: string): boolean {
  if (lookup.exportsOf(file)?.table.assigned) return true;
  const tree = lookup.factsOf(file)?.commonJsGlobals.some(({ name }) => name === 'module') && lookup.treeOf(file);
  return Boolean(tree && loneExportsAssignment(tree));
}

/** Whether `--native` turns a file's `export =` into a default export. */
export function losesAssignment(context: Context, file: string): boolean {
  const target = context.targetOf(file);
  if (!isTypeScript(file) || !target.switched || !target.isEdited) return false;
  return target.format === 'module' && assignsExports(context.lookup, file);
}

/**
 * Whether some CommonJS build of a file takes `exports.default` for a default import, even where Node takes the
 * exports.
 */
export function lacksInterop(context: Context): boolean {
  const { lookup, file } = context;
  return (
    context.target.isAlsoCommonJs &&
    lookup.programs.configsReading(file).some((config) => !config.compiler().hasInterop)
  );
}

export function mayImportDefaults(context: Context): boolean {
  const format = context.target.packageFormat;
  return (format?.kind === 'kept' && format.gainsInterop) || !lacksInterop(context);
}

/**
 * Whether no form of import works in both Node and a CommonJS build. For a transpiled module, Node's default is
 * `module.exports`, and the build's is `exports.default`.
 */
export function differsInCommonJsBuild({ kind, module }: Mismatch): boolean {
  return hasTwoDefaults(module) && kind !== 'default';
}

/** What Node gives for a reference. `own` is one of the user's ES modules. */
export function loadedBy(context: Context, reference: Reference): RuntimeModule | 'builtin' | 'own' | undefined {
  const { lookup } = context;
  const target = nodeTargetOf(context, reference);
  if (target.kind !== 'file') return target.kind === 'builtin' ? 'builtin' : undefined;
  const file = target.path;
  if (!isSource(file) && !DATA.includes(path.extname(file))) return undefined;
  // The output of a workspace that switches is stale.
  if (
    isJavaScript(file) &&
    context.targetOf(file).switched &&
    !formatOfExtension(file) &&
    context.targetOf(file).format === 'module'
  )
    return 'own';
  const isOwn = reference.resolution.kind === 'file' && !isInNodeModules(file);
  if (isTypeScript(file) || (isOwn && isSource(file))) {
    const exports = lookup.exportsOf(file);
    if (losesAssignment(context, file)) return OPAQUE;
    if (!exports || exports.table.assigned) return undefined;
    if (exports.isEsModule || !lookup.runtime.commonJsIn(file)) return 'own';
  }
  return lookup.runtime.moduleAt(file);
}

function ofReference(context: Context, reference: Reference): Mismatch[] {
  const { site, isErased } = reference;
  const { statement } = site;
  if (
    isErased ||
    !isImported(context, site) ||
    site.kind === 'meta-resolve' ||
    statement?.kind === 'side-effect' ||
    statement?.isTopLevel === false ||
    // Jest answers for this itself.
    site.text === '@jest/globals'
  )
    return [];
  const module = loadedBy(context, reference);
  const types = context.marks.get(statement)?.types ?? [];
  const bindings = statement?.bindings.filter((binding) => !binding.isType && !types.includes(binding)) ?? [];
  if (module === 'builtin') return ofBuiltin(context, reference, bindings);
  if (module === 'own') return ofOwnModule(context, reference, bindings);
  if (!module) return [];
  if (!statement) return ofNamespace(context, reference, module, accessesOfImport(context.tree(), site.start));
  if (statement.kind !== 'export-star' || bindings.length > 0)
    return bindings.flatMap((binding) => ofBinding(context, reference, module, binding));
  if (context.settled.has(site.text)) return [];
  const own = context.lookup.exportsOf(context.file)?.table.exports;
  const hidden = module.format === 'commonjs' ? undetected(context, reference, module) : [];
  const name = hidden.find((one) => !own?.has(one));
  const isBlind =
    hidden.length === 0 &&
    module.format === 'commonjs' &&
    module.names.size === 0 &&
    !context.lookup.graph.hasOnlyTypes(site.text, context.place);
  return name !== undefined || isBlind ? [{ kind: 'star', reference, module, name }] : [];
}

const known = new WeakMap<Context, readonly Mismatch[]>();

/** The context's specifiers must have been corrected. */
export function mismatchesOf(context: Context): readonly Mismatch[] {
  const found = known.get(context) ?? context.references.flatMap((reference) => ofReference(context, reference));
  known.set(context, found);
  return found;
}
