import path from 'node:path';
import { isObject, stringsOf } from '../project/json.ts';
import { readText } from '../project/read.ts';
import { type Literal, literalAt, readLiteral } from '../settings-files/literal.ts';
import type { Keys } from '../settings-files/set-keys.ts';
import { isSource } from '../text/extensions.ts';
import { type PackageSetup, pathOptions, settingIn, type Tool, type ToolUse } from './tool.ts';

const MAPPER: Keys = { '^(\\.{1,2}/.*)\\.js$': '$1' };
/** A pattern that ends in `\.js$` or the like, and maps to its group; or a resolver that does the same. */
const HAS_MAPPER =
  /\\\.[^'"\s]*js[^'"\s]*['"]\s*:\s*\[?\s*['"]\$1|ts-jest-resolver|jest-ts-webcompat-resolver|@nx\/jest/;
const TS_JEST = /ts-jest|jest-preset-angular/;
const OTHER_TRANSFORM = /swc|babel|esbuild|sucrase|next\/jest|jest-expo|react-native/;

function readersAt(
  setup: PackageSetup,
  file: string,
  text: string,
  root: Literal | undefined,
  keyPath: string[],
): ToolUse[] {
  const settings = literalAt(root, keyPath);
  const projects = literalAt(settings, ['projects']);
  // A project that is a path has settings of its own, which are found in its package.
  if (projects?.kind === 'list')
    return projects.properties.flatMap(({ key = '', value }) =>
      value.kind === 'scalar' ? [] : readersAt(setup, file, text, root, [...keyPath, 'projects', key]),
    );
  const own = settings?.kind === 'object' ? text.slice(settings.start, settings.end) : text;
  // In a script, the transform may come from a variable.
  const context = isSource(file) ? text : own;
  const isTsJest = TS_JEST.test(context) || (setup.dependsOn('ts-jest') && !OTHER_TRANSFORM.test(context));
  const hasBabel = setup.dependsOn('@babel/preset-typescript');
  if (!isTsJest && !hasBabel && !OTHER_TRANSFORM.test(context)) return [];
  const rootDir = path.resolve(path.dirname(file), stringsOf(literalAt(settings, ['rootDir'])?.value)[0] ?? '.');
  const named = pathOptions(context, 'tsconfig').flatMap(
    (given) => setup.config(rootDir, given) ?? setup.config(setup.folder, given) ?? [],
  );
  const configs = !isTsJest ? [undefined] : named.length > 0 ? named : [setup.config(rootDir)];
  const setting = HAS_MAPPER.test(own) ? undefined : settingIn(file, root, [...keyPath, 'moduleNameMapper'], MAPPER);
  return configs.map((config) => ({
    name: isTsJest ? 'ts-jest' : 'Jest',
    file,
    config,
    output: 'loaded',
    inputs: [setup.folder],
    runsTests: true,
    setting,
  }));
}

export const jest: Tool = (setup) => {
  const { manifest } = setup;
  const files = setup.settingsFiles(/^jest([.-].+)?\.config([.-].+)?\.([cm]?[jt]s|json)$/, setup.calls(/^jest$/));
  return [...new Set([...files, ...(isObject(manifest.fields.jest) ? [manifest.path] : [])])].flatMap((file) => {
    const text = readText(file);
    return readersAt(setup, file, text, readLiteral(file, text), file === manifest.path ? ['jest'] : []);
  });
};
