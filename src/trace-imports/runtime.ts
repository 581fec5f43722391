import path from 'node:path';
import { memoize } from '../base/memoize.ts';
import type { Project } from '../project/project.ts';
import { read, readText } from '../project/read.ts';
import { type LoadMode, type NodeResolution, resolveAsNode } from '../resolve/as-node.ts';
import { type CommonJsFacts, memberAssignments, readCommonJs } from '../syntax/commonjs-exports.ts';
import { DATA, formatOfExtension } from '../text/extensions.ts';
import type { Sources } from './sources.ts';

/** What Node gives to an import of a file. */
export interface RuntimeModule extends Pick<CommonJsFacts, 'isMarked' | 'default'> {
  format: 'module' | 'commonjs' | 'json';
  names: ReadonlySet<string>;
}

/** A package with one entry for `require` and another for `import`, which may leave out what the first one adds. */
export interface Twins {
  /** The default of the ES module comes from the script that `require` loaded. */
  sharesDefault: boolean;
  /** Whether `require` gave a member that this form of import does not. */
  lacks(form: 'default' | 'namespace', member: string): boolean;
  /** The name under which the ES module exports the same value. */
  exportFor(member: string): string | undefined;
}

const UNMARKED_SCRIPT = { isMarked: false, default: 'none' } as const;

/** A module that has no named exports. */
export const OPAQUE: RuntimeModule = { format: 'commonjs', names: new Set(), ...UNMARKED_SCRIPT };

/** The modules that Node would load, where `Modules` has those that tsc reads. Nothing is run. */
export class Runtime {
  private readonly project: Project;
  private readonly sources: Sources;

  constructor(project: Project, sources: Sources) {
    this.project = project;
    this.sources = sources;
  }

  private readonly answers = memoize((mode: LoadMode) =>
    memoize((folder: string) => memoize((specifier: string) => resolveAsNode(this.project, specifier, folder, mode))),
  );

  resolve(specifier: string, folder: string, mode: LoadMode): NodeResolution {
    return this.answers(mode)(folder)(specifier);
  }

  /** Returns nothing if some of its exports are unknown. */
  readonly moduleAt = memoize((file: string): RuntimeModule | undefined => {
    if (file.endsWith('.json')) return { ...OPAQUE, format: 'json' };
    if (file.endsWith('.node')) return OPAQUE;
    return this.commonJsIn(file) ? this.asCommonJs(file) : this.asModule(file);
  });

  /** With no format by its extension or its package, a file is an ES module if it has the syntax of one. */
  readonly commonJsIn = memoize((file: string): CommonJsFacts | undefined => {
    const format = formatOfExtension(file) ?? this.project.manifests.scopeOf(path.dirname(file))?.fields.type;
    const result = format === 'module' ? undefined : read(file);
    return result?.kind === 'text' ? readCommonJs(result.source.text) : undefined;
  });

  /** Nothing unless `import` finds an ES module for a package path, and `require` finds CommonJS. */
  twinsOf(specifier: string, folder: string): Twins | undefined {
    const [imported, required] = [
      this.resolve(specifier, folder, 'import'),
      this.resolve(specifier, folder, 'require'),
    ];
    if (imported.kind !== 'file' || required.kind !== 'file' || imported.path === required.path) return undefined;
    return this.twinsAt(imported.path)(required.path);
  }

  private readonly twinsAt = memoize((imported: string) =>
    memoize((required: string): Twins | undefined => {
      const module = this.moduleAt(imported);
      if (module?.format !== 'module' || !this.commonJsIn(required)) return undefined;
      const assigned = memberAssignments(readText(required));
      const inner = this.scriptBehindDefault(imported);
      const kept = inner === undefined ? assigned : memberAssignments(readText(inner));
      const isInner = (specifier: string): boolean => {
        const found = this.resolve(specifier, path.dirname(required), 'require');
        return found.kind === 'file' && found.path === inner;
      };
      const synonyms = (member: string): (string | undefined)[] => [
        member,
        assigned.get(member),
        ...[...assigned].map(([other, value]) => (value === member ? other : undefined)),
      ];
      return {
        sharesDefault: inner === required || this.sources.specifiersOf(required).some(isInner),
        lacks: (form, member) => assigned.has(member) && !(form === 'default' ? kept : module.names).has(member),
        exportFor: (member) => synonyms(member).find((name) => name !== undefined && module.names.has(name)),
      };
    }),
  );

  /** The CommonJS file whose exports an ES module passes on as its default. */
  private scriptBehindDefault(file: string): string | undefined {
    const table = this.sources.exportsOf(file)?.table;
    const [exported] = table?.exports.get('default') ?? [];
    const [meaning] = exported?.kind === 'local' ? (table?.locals.get(exported.path.join('.')) ?? []) : [exported];
    const found =
      meaning?.kind === 'import' ? this.resolve(meaning.specifier, path.dirname(file), 'import') : undefined;
    return found?.kind === 'file' && this.commonJsIn(found.path)?.reexports.length === 0 ? found.path : undefined;
  }

  private asCommonJs(entry: string): RuntimeModule {
    const files = new Set([entry]);
    const all: CommonJsFacts[] = [];
    for (const file of files) {
      const facts = this.commonJsIn(file);
      if (facts) all.push(facts);
      for (const specifier of facts?.reexports ?? []) {
        const found = this.resolve(specifier, path.dirname(file), 'require');
        if (found.kind === 'file' && !DATA.includes(path.extname(found.path))) files.add(found.path);
      }
    }
    // A transpiled `export *` passes on no default. `module.exports = require()` does.
    const marked = all.findIndex(({ isMarked }) => isMarked);
    const decisive = all.slice(0, marked < 0 ? undefined : marked + 1).find((facts) => facts.default !== 'none');
    return {
      format: 'commonjs',
      names: new Set(all.flatMap(({ names }) => names)),
      isMarked: marked >= 0,
      default: decisive?.default ?? 'none',
    };
  }

  private asModule(entry: string): RuntimeModule | undefined {
    const names = new Set<string>();
    const files = new Set([entry]);
    for (const file of files) {
      const table = this.commonJsIn(file) ? undefined : this.sources.exportsOf(file)?.table;
      if (!table && !this.commonJsIn(file)) return undefined;
      for (const name of table?.exports.keys() ?? this.asCommonJs(file).names)
        if (file === entry || name !== 'default') names.add(name);
      for (const { specifier } of table?.stars ?? []) {
        const found = this.resolve(specifier, path.dirname(file), 'import');
        if (found.kind !== 'file') return undefined;
        files.add(found.path);
      }
    }
    return { format: 'module', names, ...UNMARKED_SCRIPT };
  }
}
