import type { Plugin } from 'vite';

export const workerEntryCheck: Plugin;
export const separateWorkerEntries: Plugin;
