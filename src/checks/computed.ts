import { IGNORE_LINE } from '../base/fixes.ts';
import type { CheckContext } from '../context/check.ts';
import { isJavaScript } from '../text/extensions.ts';

export function reportComputed(context: CheckContext): void {
  const { facts, lookup, file, settings } = context;
  const isBuilt = (): boolean =>
    lookup.programs.configsReading(file).some((config) => !lookup.programs.toolchainOf(file).roleOf(config).onlyChecks);
  for (const offset of facts.computed) {
    const isWrapped =
      settings.to === 'ts' &&
      isBuilt() &&
      (isJavaScript(file) || /\bimport\s*\(\s*$/.test(context.source.text.slice(Math.max(0, offset - 80), offset)));
    context.report('computed-specifier', offset, {
      message: 'This specifier is computed at run time, so the codemod cannot correct it.',
      note: isWrapped
        ? 'Under the rewrite option, tsc wraps it in a helper that turns a relative .ts path into .js.'
        : undefined,
      fixes: ['check that it names real files, with their extensions', IGNORE_LINE],
    });
  }
}
