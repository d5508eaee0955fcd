import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import { firstScreenBudget, slimMonaco } from './scripts/first-screen.js';

// Monaco sets inline styles, and the add-ons are WebAssembly. Nothing else is allowed that is not the page's own.
const POLICY = [
  "default-src 'self'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** Only the build gets the policy, since the dev server needs inline scripts. */
const contentSecurityPolicy: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: POLICY }, injectTo: 'head-prepend' },
  ],
};

export default defineConfig({
  base: './',
  plugins: [react(), contentSecurityPolicy, slimMonaco, firstScreenBudget],
  // The add-ons import Node's modules only where they find themselves in Node.
  worker: { format: 'es', rolldownOptions: { external: [/^node:/] } },
  build: { outDir: 'dist/app', chunkSizeWarningLimit: 4000, license: { fileName: 'licenses.md' } },
});
