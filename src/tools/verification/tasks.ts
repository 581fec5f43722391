/** The scripts that a task runner such as Turborepo or Nx starts. */

import { indexBy } from '../../base/append.ts';
import { once } from '../../base/memoize.ts';
import type { Project } from '../../project/project.ts';
import { literalAt, stringsIn } from '../../settings-files/literal.ts';
import type { Command, Script } from '../commands/command.ts';
import { selectWorkspaces } from '../commands/filters.ts';
import { programNamed } from '../commands/programs.ts';
import { flagsOf, programName } from '../commands/words.ts';
import { ToolSettings } from '../core/tool-settings.ts';
import type { Toolchain } from '../core/toolchain.ts';

/** With these, the runner picks its workspaces in a way that the codemod does not follow. */
const PICKS = /^(affected|--affected|--since|--scope|-p|--projects?|--exclude|--to|--dry(-run)?)(=|$)|\[/;

/** The words of a command that may name tasks. Nothing unless its program is a task runner. */
function taskWordsOf({ program, args }: Command): string[] {
  if (programNamed(programName(program?.text ?? '')).takes !== 'tasks') return [];
  return args.flatMap(({ text }) => text.replace(/^(--targets?|-t)=/, '').split(','));
}

export class Tasks {
  private readonly project: Project;
  private readonly toolchain: Toolchain;

  constructor(project: Project, toolchain: Toolchain) {
    this.project = project;
    this.toolchain = toolchain;
  }

  /** The scripts and targets of a name, in every package. */
  readonly scriptsNamed = once(() =>
    indexBy(this.toolchain.manifests.flatMap(this.toolchain.scriptsIn), ({ name }) => [name]),
  );

  /** The tasks that run before each, or beside it. https://turborepo.com/docs/reference/configuration#with */
  private readonly companions = once(() => {
    const files = [...this.toolchain.setups.values()].flatMap((setup) =>
      setup.named(/^(turbo\.jsonc?|nx\.json|project\.json|package\.json|lage\.config\.[cm]?js)$/),
    );
    const projects = this.toolchain.manifests.flatMap(this.toolchain.scriptsIn).map(({ line }) => line.file);
    const tasks = [...new Set([...files, ...projects])]
      .flatMap((file) => new ToolSettings(this.project, file).find('tasks', 'pipeline', 'targetDefaults', 'targets'))
      .flatMap(({ properties }) => properties);
    const tasksNamed = indexBy(tasks, ({ key = '' }) => [key.replace(/.*#/, '')]);
    return (task: string): string[] =>
      tasksNamed(task).flatMap(({ value }) =>
        value.kind === 'list'
          ? stringsIn(value)
          : ['dependsOn', 'with'].flatMap((key) => stringsIn(literalAt(value, [key]))),
      );
  });

  /** The name of each task that a command may start. */
  namesIn(command: Command): string[] {
    const tasks = new Set(taskWordsOf(command));
    const isNx = programName(command.program?.text ?? '') === 'nx';
    for (const task of tasks) {
      // `^build`, `web#build`, `web:build` and `web:build:production` all name the task `build`.
      tasks.add(task.replace(/^\^|.*#/, ''));
      if (isNx) tasks.add(task.replace(/^[^:]*:/, '')).add(task.replace(/:[^:]*$/, ''));
      for (const other of this.companions()(task)) tasks.add(other);
    }
    return [...tasks];
  }

  /** The scripts that a command is certain to start. */
  startedBy(command: Command): Script[] {
    const words = taskWordsOf(command);
    const isNx = programName(command.program?.text ?? '') === 'nx';
    if (words.length === 0 || words.some((word) => PICKS.test(word)) || (isNx && words[0] !== 'run-many')) return [];
    const filters = flagsOf({ ...command, words }, '--filter', '-F');
    const selected = new Set(selectWorkspaces(this.project, command.cwd, filters));
    return words.flatMap(this.scriptsNamed()).filter(({ manifest }) => selected.has(manifest));
  }
}
