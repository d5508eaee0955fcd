import { readdirSync, readFileSync } from 'node:fs';
import zlib from 'node:zlib';
import { describe, expect, it } from 'vitest';
import * as xylem from './xml/index.ts';

const AsyncFunction = (async () => {}).constructor;

const examples = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) =>
    Array.from(readFileSync(page, 'utf8').matchAll(/^```js\n([^]*?)^```/gm), ([, code]) => [page, code]),
  );

describe('the manual', () => {
  it.each(examples)('has a true example in %s', async (_, code) => {
    const body = code
      .replace(/^import (.*) from (.*);$/gm, 'const $1 = modules[$2];')
      .replace(/^(.*); \/\/ → (.*)$/gm, 'expect($1).toEqual($2);');
    expect(body).toContain('expect(');
    await AsyncFunction('modules', 'expect', body)({ 'xylem-xml': xylem, 'node:zlib': zlib }, expect);
  });

  it('names everything that the library exports', () => {
    const manual = readFileSync('docs/library.md', 'utf8');
    expect(Object.keys(xylem).filter((name) => !new RegExp(`\\b${name}\\b`).test(manual))).toEqual([]);
  });
});
