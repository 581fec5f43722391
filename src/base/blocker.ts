/** Why the codemod does not do something. Code decides by a blocker's kind, and only shows its cause. */

import type { Fix } from './fixes.ts';

export type BlockerKind =
  /** tsc would report an error. */
  | 'type-error'
  /** tsc would refuse a `.ts` specifier, because it cannot rewrite that one. */
  | 'rejected-extension'
  /** Another tool would fail. The next two say in which of the project's checks, where that is known. */
  | 'tool-error'
  | 'build-error'
  | 'test-error'
  /** The build would pass, and its output would name a `.ts` file. */
  | 'unrewritten'
  /** Nothing would fail at once, but something else would load, or be written. */
  | 'different-result'
  /** Node could not run the code. */
  | 'node-error'
  /** The codemod cannot tell what would happen. */
  | 'unknown'
  /** The codemod cannot tell either, but harm is unlikely, so `--unsafe` overrides it. */
  | 'doubt'
  /** The project pins a Node that strips no types. */
  | 'old-node'
  /** A finding stands in the way. The cause is its message. */
  | 'finding';

export interface Blocker {
  kind: BlockerKind;
  /** Completes "…, because". */
  cause: string;
  fixes: readonly Fix[];
  /** Where it is, if that is not simply the thing that it blocks. */
  file?: string;
  offset?: number;
  /** The whole statement must stay as it is, so it gets no `type` either. */
  keepsStatement?: boolean;
}

/** A blocker that has a place. */
export type Placed = Blocker & { file: string };

export function blocker(kind: BlockerKind, cause: string, ...fixes: Fix[]): Blocker {
  return { kind, cause, fixes };
}

/** The words that follow "because" in a message. */
export function asClause({ kind, cause }: Blocker): string {
  return kind === 'finding' ? `of this: ${cause.slice(0, -1)}` : cause;
}

/** A cause that starts with one of these words gets a capital letter. Any other starts with a name, such as `nyc`. */
const PLAIN_WORD = /^(the|it|its|this|those|a|no) /;

export function asSentence({ kind, cause }: Blocker): string {
  return kind === 'finding'
    ? cause
    : `${cause.replace(PLAIN_WORD, (word) => word.charAt(0).toUpperCase() + word.slice(1))}.`;
}
