import { defineConfig } from 'vitest/config';

// The limit only ends a hang. Speed is the benchmark's business.
const limits = { testTimeout: 300_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        test: {
          ...limits,
          name: 'own',
          include: ['test/**/*.test.ts'],
          exclude: ['**/node_modules/**', 'test/real-tools/**', 'test/other-options/**'],
        },
      },
      { test: { ...limits, name: 'tools', include: ['test/real-tools/*.test.ts'] } },
      { test: { ...limits, name: 'options', include: ['test/other-options/*.test.ts'] } },
    ],
  },
});
