/** What a parse gives. */

import type * as t from '@babel/types';
import type { Component } from './components/blocks.ts';

export type Failure = { kind: 'parse-error' | 'too-large' | 'io-error'; cause: string; offset: number };
export interface Syntax {
  kind: 'parsed';
  tree: t.File;
  isFlow: boolean;
  component?: Component;
}
export type Parsed = Syntax | Failure;

export const TOO_DEEP: Failure = {
  kind: 'too-large',
  cause: 'It is nested more deeply than the parser can follow',
  offset: 0,
};
