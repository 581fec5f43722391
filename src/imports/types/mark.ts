/** Decides which bindings and statements must say `type`. The rules are in docs/types.md. */

import { isBuiltin } from 'node:module';
import { install } from '../../base/fixes.ts';
import type { Context, Marks } from '../../context/context.ts';
import type { PlannedFinding } from '../../context/file-plan.ts';
import { finding, findingAt, type RuleResult } from '../../context/rule.ts';
import { splitBare } from '../../project/packages.ts';
import { isInNodeModules } from '../../project/paths.ts';
import { UNPLUG } from '../../project/versions.ts';
import { type Binding, type Site, type Statement, Use } from '../../syntax/facts.ts';
import { isDeclaration, isJavaScript, isSource } from '../../text/extensions.ts';
import { overlapsAny } from '../../text/splices.ts';
import type { Origin } from '../../trace-imports/export-graph.ts';
import { type Elision, elisionOf } from './elision.ts';

/** `unused` is a binding that the file never mentions, whose origin has not been asked yet. */
type NameKind = 'type' | 'value' | 'unknown' | 'unused';

/** The marks of a statement, and what is left in doubt. */
interface Marked extends Marks {
  /** The bindings that could be types or values. */
  unknown?: readonly Binding[];
  /** tsc dropped the statement, and type stripping will keep it. */
  isNowLoaded?: boolean;
}

const UNMARKED: Marks = { isTypeOnly: false, types: [] };
const TYPE_ONLY: Marks = { isTypeOnly: true, types: [] };

class TypeMarker {
  private readonly context: Context;
  private readonly elision: Elision;
  private readonly isEnabled: boolean;

  constructor(context: Context) {
    this.context = context;
    this.elision = elisionOf(context);
    this.isEnabled = context.settings.types && !isDeclaration(context.file);
  }

  mark(statement: Statement): Marked {
    if (statement.isType) return TYPE_ONLY;
    if (statement.isFixed || statement.kind === 'side-effect' || !this.isTyped(statement)) return UNMARKED;
    if (this.takesOnlyTypesFromDeclarations(statement)) {
      return this.isEnabled || this.context.settings.to === 'ts' ? TYPE_ONLY : { ...UNMARKED, needsNoValue: true };
    }
    return this.isEnabled && statement.kind !== 'export-star' ? this.byBindings(statement) : UNMARKED;
  }

  private isTyped(statement: Statement): boolean {
    const { file, facts } = this.context;
    return facts.component ? overlapsAny(statement, facts.component.typed) : !isJavaScript(file);
  }

  /** A declaration file never loaded, whatever the options, so use alone decides. */
  private takesOnlyTypesFromDeclarations(statement: Statement): boolean {
    const { site, kind, bindings } = statement;
    const target = site && !site.attributes ? this.context.resolve(site) : undefined;
    if (!site || target?.kind !== 'file' || target.spelling === undefined || !isDeclaration(target.path)) return false;
    if (kind === 'export-star') return this.context.lookup.graph.hasOnlyTypes(site.text, this.context.place);
    return bindings.every((binding) =>
      ['type', 'unused'].includes(this.kindOf(statement, binding, !this.context.facts.component)),
    );
  }

  private byBindings(statement: Statement): Marked {
    const { bindings, site } = statement;
    const { dropsUnused, keepsStatements } = this.elision;
    const kinds = bindings.map((binding) => this.kindOf(statement, binding, dropsUnused));
    // An unused binding follows its statement if the rest is types. Only otherwise is its origin worth reading.
    const isAllTypes = (): boolean =>
      kinds.includes('type') && kinds.every((one) => one === 'type' || one === 'unused');
    if (!isAllTypes()) {
      bindings.forEach((binding, i) => {
        if (kinds[i] === 'unused' && this.originOf(statement, binding) === 'type') kinds[i] = 'type';
      });
    }
    const types = bindings.filter((_, i) => kinds[i] === 'type');
    const wasDropped = site !== undefined && dropsUnused && kinds.every((one) => one === 'type' || one === 'unused');
    const unknown = this.elision.isIsolated ? [] : bindings.filter((_, i) => kinds[i] === 'unknown');

    const needsNoLoad = isAllTypes() || (wasDropped && bindings.length === 0);
    // `import { type A }` loads its module today unless tsc dropped it.
    const loadsToday = !wasDropped && bindings.every(({ isType }) => isType);
    const mustStay = keepsStatements && statement.kind === 'import' && bindings.some(({ form }) => form === 'named');
    // tsc forbids attributes on a type-only statement.
    if (needsNoLoad && !loadsToday && !mustStay && !site?.attributes) return TYPE_ONLY;
    // The JSX of the file loads React's runtime anyway.
    const isNowLoaded = wasDropped && !(site.text === 'react' && this.context.facts.jsx);
    const inline = site?.attributes ? types.filter(({ form }) => form === 'named') : types;
    return { isTypeOnly: false, types: inline, unknown, isNowLoaded };
  }

  private kindOf(statement: Statement, binding: Binding, byUse: boolean): NameKind {
    if (binding.isType) return 'type';
    const byOrigin = (unreadable: NameKind): NameKind => {
      const origin = this.originOf(statement, binding);
      return origin === 'unknown' ? unreadable : origin === 'type' ? 'type' : 'value';
    };
    if (statement.kind !== 'import' && statement.kind !== 'import-equals') return byOrigin('unknown');
    const { uses, alias } = binding;
    if (uses & Use.Alias || this.elision.factories.includes(alias)) return 'value';
    if (uses & Use.Value) return this.mayMeanGlobal(statement, binding) ? byOrigin('value') : 'value';
    // An exported binding is reported where it is exported.
    if (uses & this.elision.emittedUses) return byOrigin(uses & Use.Export ? 'value' : 'unknown');
    if (!byUse) return byOrigin('value');
    return uses === 0 ? 'unused' : 'type';
  }

  /**
   * With an interface `Response` imported, `new Response()` means the global. A package's declarations are read only if
   * the name is also a global.
   */
  private mayMeanGlobal({ site }: Statement, { alias, uses }: Binding): boolean {
    if (!site || site.attributes) return false;
    const target = this.context.resolve(site);
    if (target.kind === 'file') return isSource(target.path) && !isInNodeModules(target.path);
    return Boolean(uses & Use.Type) && alias in globalThis && !isBuiltin(site.text);
  }

  private originOf({ site }: Statement, { name }: Binding): Origin {
    const { lookup, place, file, settled } = this.context;
    // A name that the original did not have is a constant that this run has added.
    if (!site && settled.size > 0 && !lookup.exportsOf(file)?.table.locals.has(name)) return 'value';
    return site ? lookup.graph.originOf(site.text, name, place) : lookup.graph.originOfLocal(file, name);
  }
}

/** Where each statement of a file must say `type`. */
export function marksOf(context: Context): Map<Statement, Marked> {
  const marker = new TypeMarker(context);
  return new Map(context.facts.statements.map((statement) => [statement, marker.mark(statement)]));
}

function unknownKind(context: Context, { site }: Statement, { name, start }: Binding): PlannedFinding[] {
  // A specifier that names no file has its own finding.
  if (site && ['missing', 'ambiguous'].includes(context.resolve(site).kind)) return [];
  const source = site ? `'${site.text}'` : 'its module';
  const { lookup, place } = context;
  const isArchived = lookup.isPlugAndPlay(place.folder);
  const isInstalled = site && lookup.packages.find(splitBare(site.text).name, place.folder);
  const fix = isArchived
    ? UNPLUG
    : site && !isInstalled
      ? install(place.folder)
      : 'build or install them and run again';
  const message = `The codemod cannot tell whether ${name} is a type or a value, because it cannot read the declarations of ${source}.`;
  return [finding('kind-unknown', start, { message, fixes: [fix, 'add "type" by hand if it is one'] }, site)];
}

function nowLoaded(site: Site): PlannedFinding {
  return findingAt(site, 'now-loaded', {
    message: `'${site.text}' will load once types are only stripped. tsc drops this import, because no value from it is used.`,
    fixes: ['delete the import', 'write one without names if the module should load'],
  });
}

export function markTypes(context: Context): RuleResult {
  const marks = marksOf(context);
  const findings: PlannedFinding[] = [];
  for (const [statement, { unknown = [], isNowLoaded }] of marks) {
    findings.push(...unknown.flatMap((binding) => unknownKind(context, statement, binding)));
    if (isNowLoaded && statement.site) findings.push(nowLoaded(statement.site));
  }
  return { marks, findings };
}
