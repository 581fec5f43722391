import { defineConfig } from 'vitest/config';

// The limit only ends a hang. Speed is the benchmark's business.
const limits = { testTimeout: 300_000, hookTimeout: 300_000 };

/** These call the source directly. They need no build and start no compiler. */
const FAST = [
  'test/{projects,layers}.test.ts',
  'test/checks/node.test.ts',
  'test/config/configuration.test.ts',
  'test/choose-targets/{follow,formats,readers}.test.ts',
  'test/imports/{readers,types}.test.ts',
  'test/project/{configs,discover,versions}.test.ts',
  'test/resolve/{relative,spell}.test.ts',
  'test/syntax/sites.test.ts',
  'test/tools/commands.test.ts',
];

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      { test: { ...limits, name: 'fast', include: FAST, isolate: false } },
      {
        test: {
          ...limits,
          name: 'own',
          include: ['test/**/*.test.ts'],
          exclude: ['**/node_modules/**', 'test/real-tools/**', 'test/other-options/**', ...FAST],
        },
      },
      { test: { ...limits, name: 'tools', include: ['test/real-tools/*.test.ts'] } },
      { test: { ...limits, name: 'options', include: ['test/other-options/*.test.ts'] } },
    ],
  },
});
