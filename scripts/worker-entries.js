// WebKit evaluates a worker's entry a second time when another chunk imports it. The worker then has two of everything,
// and both copies answer each message.

/** Fails the build of a worker whose entry is imported. */
export const workerEntryCheck = {
  name: 'worker-entry-check',
  generateBundle(_, bundle) {
    const chunks = Object.values(bundle).filter(({ type }) => type === 'chunk');
    for (const entry of chunks.filter(({ isEntry }) => isEntry)) {
      const importers = chunks
        .filter(({ imports, dynamicImports }) => [...imports, ...dynamicImports].includes(entry.fileName))
        .map(({ fileName }) => fileName);
      if (importers.length > 0)
        this.error(
          `The worker's entry ${entry.facadeModuleId} is imported by ${importers.join(', ')}, so WebKit would run it twice. Move what they need into a module of its own.`,
        );
    }
  },
};

/** Vite lets the bundler put shared code into a worker's entry, where lazy chunks then import it. This forbids that. */
export const separateWorkerEntries = {
  name: 'separate-worker-entries',
  options: (options) => ({ ...options, preserveEntrySignatures: 'strict' }),
};
