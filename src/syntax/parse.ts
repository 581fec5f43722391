import { isComponent } from '../text/extensions.ts';
import { parseComponent } from './components/parse.ts';
import type { Parsed } from './parsed.ts';
import { parseScript } from './parsers/babel.ts';

/** The syntax tree of a script, or of the scripts in a component. */
export function parse(file: string, text: string): Parsed {
  return isComponent(file) ? parseComponent(file, text) : parseScript(file, text);
}
