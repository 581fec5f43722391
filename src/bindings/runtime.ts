import path from 'node:path';
import { memoize } from '../base/memoize.ts';
import type { Project } from '../project/project.ts';
import { read } from '../project/read.ts';
import { type LoadMode, type NodeResolution, resolveAsNode } from '../resolve/as-node.ts';
import { type CommonJsFacts, readCommonJs } from '../syntax/commonjs.ts';
import { DATA, formatOfExtension } from '../text/extensions.ts';
import type { Sources } from './sources.ts';

/** What Node gives to an import of a file. */
export interface RuntimeModule extends Pick<CommonJsFacts, 'isMarked' | 'default'> {
  format: 'module' | 'commonjs' | 'json';
  names: ReadonlySet<string>;
}

const UNMARKED_SCRIPT = { isMarked: false, default: 'none' } as const;

/** A value that offers nothing by name. */
export const OPAQUE: RuntimeModule = { format: 'commonjs', names: new Set(), ...UNMARKED_SCRIPT };

/** The modules that Node would load, where `Modules` has those that tsc reads. Nothing is run. */
export class Runtime {
  private readonly project: Project;
  private readonly sources: Sources;

  constructor(project: Project, sources: Sources) {
    this.project = project;
    this.sources = sources;
  }

  private readonly answers = memoize((from: string) =>
    memoize((specifier: string) =>
      resolveAsNode(this.project, specifier, from.slice(1), from[0] === 'i' ? 'import' : 'require'),
    ),
  );

  resolve(specifier: string, folder: string, mode: LoadMode): NodeResolution {
    return this.answers(mode[0] + folder)(specifier);
  }

  /** Nothing if its names cannot all be told. */
  readonly moduleAt = memoize((file: string): RuntimeModule | undefined => {
    if (file.endsWith('.json')) return { ...OPAQUE, format: 'json' };
    if (file.endsWith('.node')) return OPAQUE;
    return this.commonJsIn(file) ? this.asCommonJs(file) : this.asModule(file);
  });

  /** With no format by its extension or its package, a file is an ES module if it has the syntax of one. */
  readonly commonJsIn = memoize((file: string): CommonJsFacts | undefined => {
    const format = formatOfExtension(file) ?? this.project.manifests.nearest(path.dirname(file))?.fields.type;
    const result = format === 'module' ? undefined : read(file);
    return result?.kind === 'text' ? readCommonJs(result.source.text) : undefined;
  });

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
