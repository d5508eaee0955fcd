import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { firstScreenBudget } from './scripts/first-screen.js';
import { manual } from './scripts/manual.js';
import { patchMonaco } from './scripts/monaco.js';
import { separateWorkerEntries, workerEntryCheck } from './scripts/worker-entries.js';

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

const offline = VitePWA({
  injectRegister: false,
  manifest: {
    name: 'Xylem',
    short_name: 'Xylem',
    description: 'An XML playground. Nothing leaves the tab.',
    theme_color: '#17705a',
    background_color: '#f3f3f0',
    icons: [192, 512].map((size) => ({ src: `icon-${size}.png`, sizes: `${size}x${size}`, type: 'image/png' })),
  },
  workbox: {
    globPatterns: ['**/*.{html,js,css,wasm,woff2,ttf,svg}', 'assets/*.png'],
    maximumFileSizeToCacheInBytes: 8 * 2 ** 20,
    clientsClaim: true,
    navigateFallback: null,
    ignoreURLParametersMatching: [/./],
  },
});

export default defineConfig({
  base: './',
  plugins: [react(), contentSecurityPolicy, { ...patchMonaco(), apply: 'build' }, manual, firstScreenBudget, offline],
  worker: {
    format: 'es',
    plugins: () => [separateWorkerEntries, workerEntryCheck],
    // The add-ons import Node's modules only where they find themselves in Node.
    rolldownOptions: { external: [/^node:/] },
  },
  optimizeDeps: { rolldownOptions: { plugins: [patchMonaco()] } },
  build: { outDir: 'dist/app', chunkSizeWarningLimit: 4000, license: { fileName: 'licenses.md' } },
});
