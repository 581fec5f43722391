/** What became of each command that names a loader. */

import path from 'node:path';
import { append } from '../base/append.ts';
import { memoize } from '../base/memoize.ts';
import type { LoaderBlocker, LoaderDecision } from '../choose-targets/loaders/decision.ts';
import type { LoaderCommand } from '../contract/report.ts';
import { isObject } from '../project/json.ts';
import { parseWithComments } from '../settings-files/json.ts';
import { locator } from '../text/lines.ts';
import { applyEdits } from '../text/splices.ts';
import { scriptText } from '../tools/commands/scripts.ts';
import type { Outcome } from './outcome.ts';

export interface CommandOutcome {
  command: LoaderCommand;
  /** The package of the loader that it has, or had. */
  loader: string;
  /** Its text after the run, if it is a script or a `#!` line. */
  text(): string | undefined;
}

/** A script that has several commands keeps its loader if any of them does. */
export function commandsOf({ project, lookup, plans, loaders, ending }: Outcome): CommandOutcome[] {
  const byName = new Map<string, LoaderDecision[]>();
  for (const decision of loaders) append(byName, `${decision.command.file}\0${decision.command.name}`, decision);
  const planOf = new Map(plans.map((plan) => [plan.path, plan]));
  const locate = memoize((file: string) => locator(planOf.get(file)?.source?.text ?? lookup.textOf(file)));
  const unwritten = ({ command }: LoaderDecision): Pick<LoaderBlocker, 'file' | 'offset' | 'code'>[] =>
    command.without().some(({ file }) => !planOf.get(file)?.isChanged)
      ? [{ file: command.file, offset: command.offset, code: ending === 'undone' ? 'verify-failed' : 'io-error' }]
      : [];
  return [...byName.values()].map((own) => {
    const { command } = own.find(({ blockers }) => blockers.length > 0) ?? (own[0] as LoaderDecision);
    const { file, name, isShebang } = command;
    const causes = own
      .flatMap((decision) => (decision.blockers.length > 0 ? decision.blockers : unwritten(decision)))
      .map((reason) => ({
        file: project.show(reason.file),
        line: locate(reason.file)(reason.offset ?? 0).line,
        code: reason.code,
      }));
    const distinct = [...new Map(causes.map((cause) => [JSON.stringify(cause), cause])).values()];
    return {
      command: { file: project.show(file), name, loader: causes.length > 0 ? 'kept' : 'dropped', causes: distinct },
      loader: command.loaders[0]?.name ?? '',
      text() {
        const { source, edits = [] } = planOf.get(file) ?? {};
        const text = applyEdits(source?.text ?? lookup.textOf(file), edits);
        if (isShebang) return /.*/.exec(text)?.[0];
        const fields = path.basename(file) === 'package.json' ? parseWithComments(text) : undefined;
        return (isObject(fields) && scriptText(fields, name)) || undefined;
      },
    };
  });
}
