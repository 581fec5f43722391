/**
 * Node 22 to 25 compile enums and the like under a flag, which Node 26 refuses. So that flag is a loader too.
 * https://nodejs.org/api/typescript.html#type-stripping
 */

import type { Tool } from './core/tool.ts';

export const nodeFlags: Tool = {
  loaders: [{ name: '--experimental-transform-types', isFlag: true }],
};
