/**
 * Given no file, pm2 looks for ecosystem.config.js and for no other name. A switch would have to rename that file.
 * https://github.com/Unitech/pm2/blob/master/constants.js (APP_CONF_DEFAULT_FILE)
 */

import path from 'node:path';
import { blocker } from '../base/blocker.ts';
import type { Command } from './commands/command.ts';
import type { Tool } from './core/tool.ts';

const PROGRAMS = /^pm2(-runtime|-dev)?$/;
const DEFAULT_FILE = /^ecosystem\.config\.js$/;

export const pm2: Tool = {
  needsCommonJs(setup) {
    if (setup.named(DEFAULT_FILE).length === 0) return undefined;
    const namesFile = ({ words }: Command): boolean => words.some((word) => DEFAULT_FILE.test(path.basename(word)));
    const starts = setup.calls(PROGRAMS).filter((call) => call.words[0] === 'start' || namesFile(call));
    return starts.length > 0 && starts.every(namesFile)
      ? undefined
      : blocker(
          'tool-error',
          'pm2 would not find ecosystem.config.js as a .cjs file',
          'name that file in a "pm2 start" script',
        );
  },
};
