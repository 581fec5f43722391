/**
 * The commands that make would run for some targets, as far as plain rules and variables say.
 * https://www.gnu.org/software/make/manual/html_node/Rule-Syntax.html
 */

interface MakeRule {
  targets: string[];
  prerequisites: string[];
  recipe: string[];
}

const ASSIGNMENT = /^(?:export\s+|override\s+)?([\w.-]+)\s*(\+|\?|:{0,2})=\s*(.*)/;
/** With these, a Makefile has rules or runs commands that its text does not show. */
const COMPUTES = /^\s*(-?include|sinclude|define)\s|\$[({](eval|call)\s|^[\w.-]+\s*!=/m;
const DEEPEST = 8;

/** Each command is a line for a shell. Nothing if the Makefile computes its rules. */
export function recipesOf(text: string, goals: readonly string[]): string[] | undefined {
  if (COMPUTES.test(text)) return undefined;
  const variables = new Map([['MAKE', 'make']]);
  const rules: MakeRule[] = [];
  // A variable that is not set here stays one, for the reader of the shell's line to doubt.
  const expand = (line: string, depth = 0): string =>
    line.replace(/\$\$|\$[({]([\w.-]+)[)}]/g, (_, name?: string) => {
      const value = name && depth < DEEPEST ? variables.get(name) : undefined;
      return value === undefined ? `$${name ?? ''}` : expand(value, depth + 1);
    });
  const wordsOf = (list: string): string[] => expand(list).match(/[^\s|]+/g) ?? [];

  for (const line of text.replace(/\\\r?\n/g, ' ').split(/\r?\n/)) {
    const [, name, operator, value = ''] = ASSIGNMENT.exec(line) ?? [];
    const [, targets, prerequisites = '', inline] = /^([^\t#:][^#:]*)::?([^#;]*)(?:;(.*))?/.exec(line) ?? [];
    if (line.startsWith('\t')) rules.at(-1)?.recipe.push(line);
    else if (name) {
      // A conditional may set a variable twice, and then either value may hold.
      const old = variables.get(name);
      variables.set(name, old === undefined ? value : operator === '+' ? `${old} ${value}` : `$${name}`);
    } else if (targets)
      rules.push({ targets: wordsOf(targets), prerequisites: wordsOf(prerequisites), recipe: inline ? [inline] : [] });
  }

  const first = rules.flatMap(({ targets }) => targets).find((target) => !/^\.|%/.test(target)) ?? '';
  const wanted = new Set(goals.length > 0 ? goals : wordsOf(variables.get('.DEFAULT_GOAL') ?? first));
  const reached = new Set(rules.filter(({ targets }) => targets.some((target) => /[%$]|^\.DEFAULT$/.test(target))));
  for (const target of wanted) {
    for (const rule of rules) if (target.includes('$') || rule.targets.includes(target)) reached.add(rule);
    for (const { prerequisites } of reached) for (const one of prerequisites) wanted.add(one);
  }
  const substituted = [...text.matchAll(/\$\(shell ([^)\n]*)/g)].map(([, command = '']) => command);
  return [...substituted, ...[...reached].flatMap(({ recipe }) => recipe)].map((line) =>
    expand(line)
      .replace(/^[\s@+-]+/, '')
      .replaceAll('$(shell ', '$('),
  );
}
