import type { Plugin } from 'vite';

export const slimMonaco: Plugin;
export const firstScreenBudget: Plugin;
