import { memoize } from '../base/memoize.ts';
import type { Place } from '../resolve/resolution.ts';
import type { Meaning, Table } from '../syntax/facts.ts';
import type { ImportedModule, Module, Modules } from './modules.ts';

/** `type` means that nothing exists under the name at run time. */
export type Origin = 'value' | 'type' | 'unknown' | 'missing';

/** A dotted name to look up in a table. */
interface NameLookup {
  module: Module;
  table: Table;
  path: string[];
  /** Among the declarations in scope, not the exports. */
  isLocal: boolean;
  /** Reached through `export type *`. */
  isTypeOnly: boolean;
}

/** Stops at `import a = a.b`, where the name to look up would grow forever. */
const LONGEST_PATH = 16;

/** One question. It keeps a work list, not a call stack, so that neither cycles nor long chains of barrels matter. */
class OriginSearch {
  private readonly modules: Modules;
  private readonly known: (table: Table) => Map<string, Origin>;
  private readonly pending: NameLookup[] = [];
  private readonly seen = memoize((_key: string) => new Set<Table>());
  /** Exports looked up in a module, in case an augmentation supplies one. */
  private readonly lookups: NameLookup[] = [];
  /** The first steps of the search, until it branches or finds something. The answer is cached for each of them. */
  private trail: NameLookup[] = [];
  private hasForked = false;

  private readonly found = new Set<Origin>();
  /** The name may be in something that cannot be read, or a re-export on the way has promised it. */
  private isOpen = false;
  /** The name may be a property of the value in `export =`; `likely` if a property of that name is declared. */
  private property: 'possible' | 'likely' | undefined;

  constructor(modules: Modules, known: OriginSearch['known']) {
    this.modules = modules;
    this.known = known;
  }

  enter(targets: readonly ImportedModule[], path: string[], isTypeOnly: boolean, isStar = false): void {
    for (const target of targets) {
      if (target.kind === 'module')
        this.pending.push({ module: target, table: target.table, path, isLocal: false, isTypeOnly });
      // It is an error for two `export *` to offer one name, so the search can stop at the first that has it.
      else if (isStar) this.isOpen = true;
      else if (target.kind === 'values' || path.length === 0 || (target.kind === 'asset' && path[0] === 'default')) {
        this.found.add(isTypeOnly ? 'type' : 'value');
      } else this.found.add('unknown');
    }
  }

  enterLocal(module: Module, name: string): void {
    this.pending.push({ module, table: module.table, path: [name], isLocal: true, isTypeOnly: false });
  }

  answer(from: Place): Origin {
    this.drain();
    if (this.found.size === 0) {
      this.trail = this.trail.slice(0, 1);
      this.hasForked = true;
      for (const { module, path, isTypeOnly } of this.lookups.splice(0)) {
        this.enter(this.modules.augmentationsOf(module, from), path, isTypeOnly, true);
      }
      this.drain();
    }
    const origin = this.conclude();
    if (this.found.has(origin)) for (const { table, path } of this.trail) this.known(table).set(String(path), origin);
    return origin;
  }

  private conclude(): Origin {
    if (this.found.has('value')) return 'value';
    if (this.found.has('unknown')) return 'unknown';
    if (this.found.has('type')) return this.property === 'likely' ? 'unknown' : 'type';
    if (this.property) return 'value';
    return this.isOpen ? 'unknown' : 'missing';
  }

  private drain(): void {
    for (let step = this.pending.pop(); step && !this.found.has('value'); step = this.pending.pop()) {
      const seen = this.seen(`${Number(step.isLocal)}${Number(step.isTypeOnly)}${step.path}`);
      if (seen.has(step.table)) continue;
      seen.add(step.table);
      this.hasForked ||= this.pending.length > 0 || this.found.size > 0;
      if (step.path.length > LONGEST_PATH) this.found.add('unknown');
      else if (step.isLocal) this.lookUpLocal(step);
      else this.lookUpExport(step);
    }
  }

  private add(origin: Origin, { isTypeOnly }: NameLookup): void {
    this.found.add(isTypeOnly ? 'type' : origin);
  }

  private lookUpLocal(step: NameLookup): void {
    const [name = '', ...rest] = step.path;
    let table: Table | undefined = step.table;
    while (table && !table.locals.has(name)) table = table.parent;
    if (!table) this.add('unknown', step);
    else for (const meaning of table.locals.get(name) ?? []) this.follow(meaning, rest, { ...step, table });
  }

  private lookUpExport(step: NameLookup): void {
    const { module, table, path } = step;
    const [name, ...rest] = path;
    const meanings = name === undefined ? undefined : table.exports.get(name);
    if (meanings || table.assigned || table.stars.length > 0) {
      const known = this.known(table).get(String(path));
      if (known) {
        this.add(known, step);
        return;
      }
      if (!this.hasForked && !step.isTypeOnly) this.trail.push(step);
    }
    if (meanings) {
      for (const meaning of meanings) this.follow(meaning, rest, step);
      return;
    }
    if (table === module.table) this.lookups.push(step);
    this.isOpen ||= !module.isComplete;
    if (table.assigned) this.follow(table.assigned, name === 'default' ? rest : path, step);
    else if (name === undefined) this.add('value', step);
    else if (name === 'default') {
      // `export *` never re-exports a default. If a module may be CommonJS, its default is the module itself.
      if (!module.isComplete) this.property ??= 'possible';
    } else {
      for (const { specifier, isType } of table.stars) {
        this.enter(this.modules.targetsOf(specifier, module.place), path, step.isTypeOnly || isType, true);
      }
    }
  }

  /** Follows one declaration of a name, and then its members `rest`. */
  private follow(meaning: Meaning, rest: string[], step: NameLookup): void {
    this.isOpen = true;
    const [member] = rest;
    switch (meaning.kind) {
      case 'value':
        if (member === undefined) this.add('value', step);
        else if (step.module.properties?.has(member)) this.property = 'likely';
        else this.property ??= 'possible';
        break;
      case 'type':
        if (member === undefined) this.add('type', step);
        break;
      case 'namespace':
        if (member === undefined) this.add(meaning.isValue ? 'value' : 'type', step);
        else this.pending.push({ ...step, table: meaning.members, path: rest, isLocal: false });
        break;
      case 'import':
        this.enter(
          this.modules.targetsOf(meaning.specifier, step.module.place),
          [...meaning.path, ...rest],
          step.isTypeOnly,
        );
        break;
      case 'local':
        this.pending.push({ ...step, path: [...meaning.path, ...rest], isLocal: true });
        break;
    }
  }
}

/** Answers whether a name is a type or a value, across files and packages. */
export class ExportGraph {
  private readonly modules: Modules;
  private readonly known = memoize((_table: Table) => new Map<string, Origin>());

  constructor(modules: Modules) {
    this.modules = modules;
  }

  /** A name that is imported from a specifier. */
  originOf(specifier: string, name: string, place: Place): Origin {
    const targets = this.modules.targetsOf(specifier, place);
    // Most names are declared in the very module that they are imported from.
    const [target] = targets;
    const meanings = targets.length === 1 && target?.kind === 'module' ? target.table.exports.get(name) : undefined;
    const kind = meanings?.length === 1 && name !== '*' ? meanings[0]?.kind : undefined;
    if (kind === 'value' || kind === 'type') return kind;
    const search = new OriginSearch(this.modules, this.known);
    search.enter(targets, name === '*' ? [] : [name], false);
    return search.answer(place);
  }

  /** A name at the top level of a file. */
  originOfLocal(file: string, name: string): Origin {
    const module = this.modules.inFile(file);
    if (module.kind !== 'module') return 'unknown';
    const search = new OriginSearch(this.modules, this.known);
    search.enterLocal(module, name);
    return search.answer(module.place);
  }

  /** Whether a module certainly exports nothing that exists at run time. */
  hasOnlyTypes(specifier: string, place: Place): boolean {
    const pending = [...this.modules.targetsOf(specifier, place)];
    const seen = new Set<Table>();
    for (const module of pending) {
      if (module.kind !== 'module' || module.table.assigned) return false;
      if (seen.has(module.table)) continue;
      seen.add(module.table);
      for (const name of module.table.exports.keys()) {
        const search = new OriginSearch(this.modules, this.known);
        search.enter([module], [name], false);
        if (search.answer(place) !== 'type') return false;
      }
      for (const star of module.table.stars)
        if (!star.isType) pending.push(...this.modules.targetsOf(star.specifier, module.place));
    }
    return true;
  }
}
