import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.ts'],
    globalSetup: ['src/testing/announce.ts'],
    setupFiles: ['src/testing/setup.ts'],
    testTimeout: 120_000,
    isolate: false,
  },
});
