/**
 * AVA hands its `nodeArguments` to the worker of each test file.
 * https://github.com/avajs/ava/blob/main/docs/06-configuration.md
 * https://github.com/avajs/ava/blob/main/lib/worker/base.js
 */

import { stringsIn } from '../settings-files/literal.ts';
import { withoutEntries } from '../settings-files/set-keys.ts';
import type { PackageSetup } from './core/package-setup.ts';
import type { Reading } from './core/reading.ts';
import type { Tool } from './core/tool.ts';
import type { ToolSettings } from './core/tool-settings.ts';

const TESTS = ['{,src/,source/}test.*', '**/{__tests__,test,tests}/**/*', '**/*.{spec,test}.*', '**/test-*.*'];
const PRELOAD = /^(?:-r|--require|--import|--loader|--experimental-loader)(?:=(.*))?$/;

function configsOf(setup: PackageSetup): ToolSettings[] {
  return setup.settings(/^ava\.config\./, setup.calls(/^ava$/), 'ava');
}

function readArguments(reading: Reading, config: ToolSettings): void {
  const list = config.at('nodeArguments');
  const { file, files } = config;
  const items = list?.kind === 'list' ? list.properties : [];
  const hooks = items.flatMap((item, i) => {
    const [flag, inline] = PRELOAD.exec(String(item.value.value)) ?? [];
    const own = items.slice(i, inline === undefined ? i + 2 : i + 1);
    return flag && reading.useHook(inline ?? String(own[1]?.value.value)) ? own : [];
  });
  const text = files[0]?.text ?? '';
  if (!list || hooks.length === 0) return;
  reading.edits.push(...withoutEntries(text, list, hooks).map((splice) => ({ ...splice, file })));
  const [first = list] = items;
  const quote = text[first.start];
  const comma = hooks.length < items.length ? ', ' : '';
  reading.addFlags = (flags) => [
    { file, start: first.start, end: first.start, text: flags.map((flag) => quote + flag + quote).join(', ') + comma },
  ];
}

function read(reading: Reading): void {
  const configs = configsOf(reading.setup);
  for (const config of configs) {
    readArguments(reading, config);
    const known = reading.loaders.length;
    const elsewhere = [...config.find('require'), ...(config.at('nodeArguments') ? [] : config.find('nodeArguments'))];
    for (const name of elsewhere.flatMap(stringsIn)) reading.useHook(name.replace(/^-[\w-]+=/, ''));
    // AVA 8 imports every test. Earlier ones load a list of extensions with `require`, which only a hook can serve.
    const importsAll = reading.setup.versionIn('ava', '>=8') !== undefined;
    if (!importsAll && config.at('extensions', 'ts')?.value !== 'module')
      reading.keep('AVA does not import these tests as ES modules by itself', 'set "extensions": { "ts": "module" }');
    if (reading.loaders.length > known || config.at('require'))
      reading.keep('the codemod cannot tell what the "require" of AVA loads', 'remove it by hand');
  }
  const patterns = configs.flatMap((config) => stringsIn(config.at('files')));
  reading.addTests(
    patterns.filter((pattern) => !pattern.startsWith('!')),
    TESTS,
  );
}

export const ava: Tool = {
  runners: [{ name: 'ava', programs: /^ava$/, read, configIn: (setup) => configsOf(setup)[0]?.file }],
};
