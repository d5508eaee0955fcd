import type { Plugin } from 'vite';

export const firstScreenBudget: Plugin;
