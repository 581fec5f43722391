import type { Colors } from 'picocolors/types.js';

/** What the stream of a report can show. */
export interface Layout {
  colors: Colors;
  /** The columns of a terminal. In a pipe it is Infinity, and no sentence is wrapped. */
  width: number;
  /** The columns that a text takes. */
  widthOf(text: string): number;
}
