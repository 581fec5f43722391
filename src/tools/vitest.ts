import type { Tool } from './tool.ts';

/** Vitest follows every spelling, and needs nothing. It shows that tests run from their sources. */
export const vitest: Tool = (evidence) =>
  evidence.project.packages.isKnown('vitest', evidence.folder) || evidence.calls(/^vitest$/).length > 0
    ? [{ name: 'Vitest', file: evidence.manifest.path, output: 'loaded', inputs: [evidence.folder], runsTests: true }]
    : [];
