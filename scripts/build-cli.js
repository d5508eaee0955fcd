// Bundles the command line into dist/lib/cli. Node takes longer to load its many modules one by one than to check 20 MB.
import { chmodSync } from 'node:fs';
import { build } from 'vite';

await build({
  configFile: false,
  logLevel: 'warn',
  publicDir: false,
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/lib/cli',
    rolldownOptions: {
      input: ['src/cli/main.ts', 'src/cli/schema-worker.ts'],
      // Each chunk stands beside main.js, so that an address relative to its own means the same as in the source.
      output: { chunkFileNames: '[name]-[hash].js', topLevelVar: false },
    },
  },
});
chmodSync('dist/lib/cli/main.js', 0o755);
