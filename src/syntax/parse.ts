import { isComponent } from '../text/extensions.ts';
import type { Parsed } from './babel.ts';
import { parseScript } from './babel.ts';
import { parseComponent } from './components/parse.ts';

/** The syntax tree of a script, or of the scripts in a component. */
export function parse(file: string, text: string): Parsed {
  return isComponent(file) ? parseComponent(file, text) : parseScript(file, text);
}
