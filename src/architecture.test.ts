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

/** The areas that each area may import from, besides itself. */
const AREAS = {
  xml: [],
  protocol: ['xml'],
  workspace: ['xml', 'protocol'],
  validation: ['xml', 'workspace'],
  convert: ['xml'],
  addons: ['xml', 'validation'],
  worker: ['xml', 'protocol', 'workspace', 'validation', 'convert', 'addons'],
  app: ['xml', 'protocol', 'workspace'],
  cli: ['xml', 'workspace', 'validation', 'convert', 'addons'],
};

/** All that the page may run of the engine. None of it parses. */
const SHARED_WITH_PAGE = [
  'xml/compare/relation-text.ts',
  'xml/recipes/catalogue.ts',
  'xml/recipes/check.ts',
  'xml/recipes/step-ids.ts',
  'xml/text/characters.ts',
  'xml/text/edits.ts',
  'xml/text/escapes.ts',
  'xml/text/lines.ts',
  'xml/text/wording.ts',
  'xml/write/options.ts',
];

const ENGINE_PACKAGES = ['@exodus/bytes', 'character-entities', 'diff', 'pako'];

const resolved = (from: string, target: string) => posix.join(posix.dirname(from), target);

function isAllowed(from: string, target: string): boolean {
  const [area, folder] = from.split('/');
  if (!target.startsWith('.')) {
    if (area === 'xml') return ENGINE_PACKAGES.some((name) => `${target}/`.startsWith(`${name}/`));
    if (target.startsWith('monaco-editor')) return from.startsWith('app/editor/');
    if (/^(react|zustand)/.test(target)) return area === 'app';
    return area === 'cli' || !target.startsWith('node:');
  }
  const [toArea, toFolder] = resolved(from, target).split('/');
  const layer = (name: string) => (LAYERS.includes(name) ? LAYERS.indexOf(name) : LAYERS.length);
  if (area === 'xml') return toArea === 'xml' && layer(toFolder) <= layer(folder);
  return toArea === area || AREAS[area].includes(toArea);
}

const files = readdirSync('src', { recursive: true })
  .map((name) => name.replaceAll('\\', '/'))
  .filter((name) => /\.tsx?$/.test(name) && !/\.test\.ts$|^testing\//.test(name));

const imports = files.flatMap((from) =>
  Array.from(
    readFileSync(`src/${from}`, 'utf8').matchAll(
      /^(?:import|export) (type )?(?:[^;'=]*from )?'([^']+)'|\bimport\('([^']+)'\)/gm,
    ),
    ([, type, target, lazy]) => ({ from, target: target ?? lazy, isTypeOnly: !!type }),
  ),
);

function graphOf(chosen: typeof imports): Map<string, string[]> {
  const graph = new Map<string, string[]>();
  for (const { from, target } of chosen)
    if (target.startsWith('.')) graph.set(from, [...(graph.get(from) ?? []), resolved(from, target)]);
  return graph;
}

/** The files of one circle, or none. */
function circleIn(graph: Map<string, string[]>): string[] {
  const cleared = new Set<string>();
  const search = (file: string, way: string[]): string[] | undefined => {
    if (way.includes(file)) return way.slice(way.indexOf(file));
    if (cleared.has(file)) return undefined;
    for (const next of graph.get(file) ?? []) {
      const circle = search(next, [...way, file]);
      if (circle) return circle;
    }
    cleared.add(file);
    return undefined;
  };
  return [...graph.keys()].map((file) => search(file, [])).find(Boolean) ?? [];
}

describe('imports', () => {
  it('run one way', () => {
    expect(imports.length).toBeGreaterThan(500);
    expect(imports.filter(({ from, target }) => !isAllowed(from, target))).toEqual([]);
  });

  it.each([
    ['xml/syntax/a.ts', '../parse/b.ts'],
    ['xml/parse/a.ts', 'node:fs'],
    ['app/panes/a.ts', '../../worker/main.ts'],
    ['app/panes/a.ts', 'monaco-editor/editor'],
    ['workspace/a.ts', 'react'],
    ['protocol/a.ts', '../worker/b.ts'],
    ['worker/a.ts', '../app/b.ts'],
  ])('from %s of %s would be refused', (from, target) => expect(isAllowed(from, target)).toBe(false));

  it('form no circle, types included', () => expect(circleIn(graphOf(imports))).toEqual([]));

  it('would be found to form one', () =>
    expect(circleIn(new Map(Object.entries({ a: ['b'], b: ['c'], c: ['b'] })))).toEqual(['b', 'c']));

  it('bring no parser into the page', () => {
    const graph = graphOf(imports.filter(({ isTypeOnly }) => !isTypeOnly));
    const reached = new Set(['app/main.tsx']);
    for (const file of reached) for (const next of graph.get(file) ?? []) reached.add(next);
    expect([...reached].filter((file) => file.startsWith('xml/')).toSorted()).toEqual(SHARED_WITH_PAGE);
  });
});

describe('how the tree is stored', () => {
  it('is known only to the engine', () => {
    const storage =
      /tree\.parser\b|\.parser\.(reporter|settings|scanner|driver)|\b(VALUE_START|VALUE_END|ATTRIBUTE_SIZE|firstAttributes)\b|(floor|isInteger)\(item\)/;
    expect(
      files.filter((file) => !file.startsWith('xml/') && storage.test(readFileSync(`src/${file}`, 'utf8'))),
    ).toEqual([]);
  });
});

describe('the worker', () => {
  it('has only its entry loose', () =>
    expect(files.filter((file) => /^worker\/[^/]*$/.test(file))).toEqual(['worker/main.ts']));
});
