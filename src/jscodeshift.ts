import path from 'node:path';
import { describePlan, planSource } from './api/correct-source.ts';
import { migrateSettings } from './api/settings.ts';
import { UsageError } from './base/errors.ts';
import { type FilePlan, refusal } from './context/file-plan.ts';
import { Session } from './context/session.ts';
import type { Api, FileInfo } from './contract/jscodeshift.ts';
import type { MigrateOptions } from './contract/options.ts';
import type { Finding } from './contract/report.ts';
import { isWithin } from './project/paths.ts';
import { read } from './project/read.ts';
import { type Decoded, encode, encodeEdited, fromText } from './text/encoding.ts';
import { isComponent, isRewritable } from './text/extensions.ts';
import { printable } from './text/printable.ts';
import { checkWritable, explain } from './write/files.ts';

interface Run {
  session: Session;
  /** Findings about a tsconfig or package.json come up with each of its files. */
  reported: Set<string>;
}

/**
 * Other workers may rewrite a file before or after this one reads it. That is harmless, since no edit changes which
 * files exist or what kind of thing a name is.
 */
const runs = new WeakMap<object, Run>();

function startRun(options: Record<string, unknown>): Run {
  if (
    options.aliases === 'subpath' ||
    options.native ||
    options.scripts ||
    options['update-tsconfig'] ||
    options.updateTsconfig
  ) {
    throw new UsageError(
      '--native, --scripts, --aliases subpath and --update-tsconfig edit JSON files. Use the correct-ts-specifiers command for them.',
    );
  }
  if (options.follow || options.verify || options['format-with'] || options.formatWith)
    throw new UsageError(
      '--follow, --verify and --format-with need the whole run. Use the correct-ts-specifiers command for them.',
    );
  // jscodeshift passes on flags that it does not know, and would write in spite of these.
  if ((options['dry-run'] || options.check) && !options.dry)
    throw new UsageError('Under jscodeshift, preview with --dry.');
  const { prefer, types, tsconfig, to, aliases, node, erasable, components, unsafe, ignore = [] } = options;
  const settings = migrateSettings({
    prefer,
    types,
    tsconfig,
    to,
    aliases,
    node,
    erasable,
    components,
    typeStyle: options['type-style'] ?? options.typeStyle,
    unsafe,
    updateTsconfig: false,
    ignore: [ignore].flat(),
  } as MigrateOptions);
  return { session: new Session(settings), reported: new Set() };
}

/** A worker process serves one run, and gets a new options object with each batch. In process, that object is the run. */
function runFor(options: Record<string, unknown>): Run {
  const key = /jscodeshift[\\/]src[\\/]Worker\.js$/.test(process.argv[1] ?? '') ? process : options;
  const run = runs.get(key) ?? startRun(options);
  runs.set(key, run);
  return run;
}

/** jscodeshift reads every file as UTF-8, which loses other bytes. */
function decodeSource(file: string, text: string): Decoded {
  const onDisk = /[\0\ufffd]/.test(text) ? read(file) : undefined;
  return onDisk?.kind === 'text' && encode(onDisk.source).toString() === text ? onDisk.source : fromText(text);
}

function describe({ file, line, column, severity, code, message, candidates }: Finding): string {
  return printable(
    `${file}:${line}:${column} ${severity} ${code}: ${message}${candidates.length > 0 ? ` (${candidates.join(', ')})` : ''}`,
  );
}

/** The plan, or one that says why its file stays as it is. */
function ifWritable(plan: FilePlan): FilePlan {
  try {
    checkWritable(plan);
    return plan;
  } catch (error) {
    return plan.with({ edits: [], findings: [...plan.findings, refusal(...explain(error))] });
  }
}

export function transformFile(
  info: FileInfo,
  api: Api,
  options: Record<string, unknown>,
): string | Uint8Array | undefined {
  const { session, reported } = runFor(options);
  const { git, cwd } = session.project;
  const file = session.project.locate(info.path);
  // jscodeshift does not say which paths were named, so no other repository is entered.
  const root = git.rootOf(path.dirname(file));
  if (root !== undefined && git.isNested(root) && !isWithin(root, cwd)) return undefined;
  if (session.exclusions.ofGiven(file)) return undefined;
  if (!isRewritable(file, session.settings.components)) {
    if (isComponent(file)) api.stats?.('components-skipped');
    return undefined;
  }

  const source = decodeSource(file, info.source);
  const single = planSource(session, file, source);
  const isWritten = single.plan.edits.length > 0 && session.project.files.isFile(single.plan.path);
  const plan = isWritten ? ifWritable(single.plan) : single.plan;
  const { changes, findings } = describePlan(session, { ...single, plan });
  for (const { kind } of changes) api.stats?.(`${kind} edits`);
  for (const finding of findings) {
    const message = describe(finding);
    if (finding.file !== session.project.show(plan.path) && reported.has(message)) continue;
    reported.add(message);
    api.stats?.(finding.code);
    api.report?.(message);
  }
  if (plan.edits.length === 0) return info.source;
  const bytes = encodeEdited(source, plan.edits);
  return source.encoding === 'utf8' ? bytes.toString() : bytes;
}
