import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { describe, expect, it, onTestFinished } from 'vitest';
import { workerEntryCheck } from '../scripts/worker-entries.js';
import config from '../vite.config.ts';

/** Builds a page whose worker loads `lazy.js` on first use. */
function buildWith(worker, lazy: string) {
  const root = mkdtempSync(join(tmpdir(), 'xylem-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const files = {
    'index.html': '<script type="module" src="page.js"></script>',
    'page.js': "new Worker(new URL('./entry.js', import.meta.url), { type: 'module' });",
    'entry.js': `import { shared } from './shared.js'; export const own = [];
      onmessage = async () => (await import('./lazy.js')).use(shared, own);`,
    'shared.js': 'export const shared = [];',
    'lazy.js': lazy,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text);
  return build({ root, configFile: false, logLevel: 'silent', worker, build: { write: false } });
}

describe("a worker's entry", () => {
  const SHARING = "import { shared } from './shared.js'; export const use = () => shared.push(1);";
  const REFUSAL = /entry\.js is imported by assets\/lazy-.*WebKit would run it twice/;

  it('is kept apart from the code that it shares with a lazy chunk', async () => {
    const { output } = await buildWith(config.worker, SHARING);
    const lazy = output.find(({ fileName }) => fileName.includes('lazy-'));
    expect(String(lazy.source)).toMatch(/from"\.\/shared-/);
  });

  it('fails the build if the bundler puts that code into it', () =>
    expect(buildWith({ format: 'es', plugins: () => [workerEntryCheck] }, SHARING)).rejects.toThrow(REFUSAL));

  it('fails the build if a lazy chunk imports it by name', () =>
    expect(buildWith(config.worker, "export const use = async () => (await import('./entry.js')).own")).rejects.toThrow(
      REFUSAL,
    ));
});
