import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { describe, expect, it } from 'vitest';

/** A folder of the engine imports only from those before it. The files beside them tie them together. */
const LAYERS = [
  'text',
  'diagnostics',
  'syntax',
  'dtd',
  'events',
  'parse',
  'tree',
  'repair',
  'write',
  'xpath',
  'nodes',
  'compare',
  'machines',
  'recipes',
  'schemas',
];

/** All that the page may run of the engine and the worker. None of it parses. */
const SHARED_WITH_PAGE = [
  'worker/protocol.ts',
  'worker/slices.ts',
  'worker/long-texts.ts',
  'xml/text/edits.ts',
  'xml/text/lines.ts',
  'xml/text/escapes.ts',
  'xml/diagnostics/diagnostic.ts',
  'xml/write/options.ts',
  'xml/recipes/catalogue.ts',
  'xml/recipes/check.ts',
];

const ENGINE_PACKAGES = ['@exodus/bytes', 'character-entities', 'diff'];

function isAllowed(from: string, target: string, isTypeOnly: boolean): boolean {
  const [area, folder] = from.split('/');
  if (!target.startsWith('.')) {
    if (area === 'xml') return ENGINE_PACKAGES.some((name) => `${target}/`.startsWith(`${name}/`));
    if (target.startsWith('monaco-editor')) return from.startsWith('app/editor/');
    return area === 'cli' || !target.startsWith('node:');
  }
  const to = posix.join(posix.dirname(from), target);
  const [toArea, toFolder] = to.split('/');
  const layer = (name: string) => (LAYERS.includes(name) ? LAYERS.indexOf(name) : LAYERS.length);
  if (area === 'xml') return toArea === 'xml' && layer(toFolder) <= layer(folder);
  if (area === 'app') return toArea === 'app' || SHARED_WITH_PAGE.includes(to) || (isTypeOnly && toArea === 'worker');
  return [area, 'xml', 'addons'].includes(toArea);
}

describe('imports', () => {
  it('run one way', () => {
    const files = readdirSync('src', { recursive: true })
      .map((name) => name.replaceAll('\\', '/'))
      .filter((name) => /\.tsx?$/.test(name) && !/\.test\.ts$|^testing\//.test(name));
    const imports = files.flatMap((file) =>
      Array.from(
        readFileSync(`src/${file}`, 'utf8').matchAll(
          /^(?:import|export) (type )?(?:[^;'=]*from )?'([^']+)'|\bimport\('([^']+)'\)/gm,
        ),
        ([, type, target, lazy]) => [file, target ?? lazy, !!type],
      ),
    );
    expect(imports.length).toBeGreaterThan(500);
    expect(imports.filter((each) => !isAllowed(...each))).toEqual([]);
  });

  it.each([
    ['xml/syntax/a.ts', '../parse/b.ts'],
    ['xml/parse/a.ts', 'node:fs'],
    ['app/panes/a.ts', '../../xml/index.ts'],
    ['app/panes/a.ts', 'monaco-editor/editor'],
    ['worker/a.ts', '../app/b.ts'],
  ])('from %s of %s would be refused', (from, target) => expect(isAllowed(from, target, false)).toBe(false));
});
