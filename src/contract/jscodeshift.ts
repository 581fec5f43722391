/** What jscodeshift hands to a transform. */

export interface FileInfo {
  path: string;
  source: string;
}

export interface Api {
  report?: (message: string) => void;
  stats?: (name: string, quantity?: number) => void;
}
