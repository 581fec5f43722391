/** https://github.com/istanbuljs/nyc#readme */

import { blocker } from '../base/blocker.ts';
import { byHand } from './commands/command.ts';
import type { Tool } from './core/tool.ts';
import { afterFlags } from './wrappers.ts';

const UNMEASURED = byHand('nyc would measure nothing without the loader, and still pass', 'use c8 in its place');

/** nyc instruments files in the hooks of `require`. It sees no ES module, reports 0 of 0 lines, and passes. */
export const nyc: Tool = {
  needsCommonJs: (setup) =>
    setup.calls(/^nyc$/).length > 0
      ? blocker('different-result', 'nyc would measure nothing in ES modules', 'use c8 in its place')
      : undefined,
  launchers: [
    { programs: /^nyc$/, launches: (call) => afterFlags(call).map((launch) => ({ ...launch, doubt: UNMEASURED })) },
  ],
};
