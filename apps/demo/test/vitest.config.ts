import { defineConfig } from 'vitest/config';

/** Only a failure waits this long: every test waits on a condition. */
const PATIENCE = 120_000;

export default defineConfig({
  test: {
    include: ['test/*.test.ts'],
    fileParallelism: false,
    testTimeout: 3 * PATIENCE,
    hookTimeout: PATIENCE,
    expect: { poll: { timeout: PATIENCE } },
  },
});
