import type { Plugin } from 'vite';

export const leanMonaco: Plugin;
