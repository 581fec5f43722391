import { memoize } from '../base/memoize.ts';
import type { Place } from '../resolve/resolution.ts';
import type { Meaning, Table } from '../syntax/facts.ts';
import type { Module, Modules } from './modules.ts';

/** Where a name is declared. */
export interface Leaf {
  file: string;
  /** The name that it is declared under. */
  name: string;
  meaning: Meaning;
  /** How many parts of the dotted name lie past it, as the member of an enum does. */
  rest: number;
}

const LONGEST_TRAIL = 200;

/** Follows a dotted name to its declarations, through type-only imports too. `ExportGraph` tells only their kind. */
export class Tracer {
  private readonly modules: Modules;
  private readonly known = memoize((_table: Table) => new Map<string, Leaf[]>());
  private depth = 0;

  constructor(modules: Modules) {
    this.modules = modules;
  }

  imported(specifier: string, names: readonly string[], place: Place): Leaf[] {
    return this.modules
      .targetsOf(specifier, place)
      .flatMap((target) => (target.kind === 'module' ? this.exported(target, target.table, names) : []));
  }

  /** From the top level of a file. */
  local(file: string, names: readonly string[]): Leaf[] {
    const module = this.modules.inFile(file);
    return module.kind === 'module' ? this.inScope(module, module.table, names) : [];
  }

  /** The names that a module's declarations export, but for its default. */
  namesOf(specifier: string, place: Place): string[] {
    const pending = [...this.modules.targetsOf(specifier, place)];
    const tables = new Set<Table>();
    for (const target of pending) {
      if (target.kind !== 'module' || tables.has(target.table)) continue;
      tables.add(target.table);
      const { assigned, stars } = target.table;
      for (const { meaning } of assigned ? this.follow(target, target.table, assigned, []) : [])
        if (meaning.kind === 'namespace') tables.add(meaning.members);
      for (const star of stars) if (!star.isType) pending.push(...this.modules.targetsOf(star.specifier, target.place));
    }
    return [...tables].flatMap(({ exports }) => [...exports.keys()]).filter((name) => name !== 'default');
  }

  private exported(module: Module, table: Table, names: readonly string[]): Leaf[] {
    const [name, ...rest] = names;
    if (name === undefined) return [];
    const known = this.known(table);
    const key = String(names);
    if (known.has(key)) return known.get(key) ?? [];
    // A placeholder, so that a cycle which comes back here stops.
    known.set(key, []);
    let leaves = table.exports.get(name)?.flatMap((meaning) => this.follow(module, table, meaning, rest, name));
    if (table.assigned) leaves ??= this.follow(module, table, table.assigned, name === 'default' ? rest : names);
    leaves ??=
      name === 'default'
        ? []
        : table.stars.flatMap(({ specifier }) =>
            this.follow(module, table, { kind: 'import', specifier, path: [] }, names),
          );
    known.set(key, leaves);
    return leaves;
  }

  private inScope(module: Module, table: Table | undefined, [name = '', ...rest]: readonly string[]): Leaf[] {
    if (!table) return [];
    return (
      table.locals.get(name)?.flatMap((meaning) => this.follow(module, table, meaning, rest, name)) ??
      this.inScope(module, table.parent, [name, ...rest])
    );
  }

  private follow(module: Module, table: Table, meaning: Meaning, rest: readonly string[], name = ''): Leaf[] {
    if (this.depth > LONGEST_TRAIL) return [];
    this.depth++;
    try {
      if (meaning.kind === 'type' && meaning.of) return this.follow(module, table, meaning.of, rest);
      if (meaning.kind === 'import') return this.imported(meaning.specifier, [...meaning.path, ...rest], module.place);
      if (meaning.kind === 'local') return this.inScope(module, table, [...meaning.path, ...rest]);
      if (meaning.kind === 'namespace' && rest.length > 0) return this.exported(module, meaning.members, rest);
      return [{ file: module.file, name, meaning, rest: rest.length }];
    } finally {
      this.depth--;
    }
  }
}
