import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('./packages', import.meta.url));

export default defineConfig({
  resolve: {
    // Tests run on the source, so that an edit needs no build.
    alias: [
      { find: /^@superbasic\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@superbasic\/([\w-]+)\/(\w+)$/, replacement: `${packages}/$1/src/$2.ts` },
    ],
  },
  test: {
    include: ['{packages,apps}/*/src/**/*.test.ts', 'docs/test/*.test.ts'],
    testTimeout: 120_000,
  },
});
