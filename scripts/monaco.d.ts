import type { Plugin } from 'vite';

export function patchMonaco(): Plugin;
