/** The commands that a report offers. Each works as it is printed, in the working folder. */

import type { MigrateOptions } from '../contract/options.ts';
import { quoted } from '../text/quoting.ts';

/** `--aliases relative` as `{ aliases: 'relative' }`. */
export function optionsOf(flags: string): MigrateOptions {
  const [flag = '', value = true] = flags.split(' ');
  return { [flag.slice(2).replace(/-(.)/g, (_, letter) => letter.toUpperCase())]: value };
}

export function commandLineOf({ paths = [], cwd: _, types, ...options }: MigrateOptions): string {
  const flags = Object.entries(options).flatMap(([name, given]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return [given ?? []].flat().flatMap((value) => {
      if (typeof value === 'boolean') return value ? flag : [];
      return value.startsWith('-') ? `${flag}=${quoted(value)}` : `${flag} ${quoted(value)}`;
    });
  });
  const named = paths.map((given) => quoted(given.startsWith('-') ? `./${given}` : given));
  if (options.updateTsconfig === false && !options.native) flags.push('--no-update-tsconfig');
  if (types === false) flags.push('--no-types');
  return ['correct-ts-specifiers', ...named, ...flags].join(' ');
}
