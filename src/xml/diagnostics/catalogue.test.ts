import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { parse } from '../index.ts';
import { CATALOGUE } from './catalogue.ts';

const CATEGORIES = {
  'Not well-formed': /fatal/,
  Invalid: /validity/,
  'Warnings and notes': /warning|info/,
  Undetermined: /limit/,
};

const rows = readFileSync('docs/errors.md', 'utf8')
  .split('\n### ')
  .slice(1)
  .flatMap((section) =>
    Array.from(
      section.matchAll(/^\| `([\w-]+)` +\| (?:`(.+?)`(?: with `(.+?)`| (as the external DTD))?)?/gm),
      ([, code, example, options, isDtd]) => ({
        heading: section.split('\n')[0],
        code,
        example,
        options,
        isDtd,
      }),
    ),
  );

const bytesOf = (example) =>
  Buffer.concat(example.split(/\\x(..)/).map((part, i) => Buffer.from(part, i % 2 ? 'hex' : 'utf8')));

describe('docs/errors.md', () => {
  it('lists every code', () => expect(rows.map(({ code }) => code)).toEqual(Object.keys(CATALOGUE)));

  it.each(rows.filter(({ example }) => example))(
    'has a true example of $code',
    ({ heading, code, example, options, isDtd }) => {
      const input = isDtd ? '<?xml version="1.0" standalone="yes"?><!DOCTYPE a SYSTEM "a.dtd"><a/>' : bytesOf(example);
      const { diagnostics } = parse(input, {
        validate: 'auto',
        resolve: () => (isDtd ? example : undefined),
        ...runInNewContext(`({${options ?? ''}})`),
      });
      const errors = diagnostics.filter(({ severity }) => severity === 'error');
      expect(diagnostics.map((each) => each.code)).toContain(code);
      expect(errors).toHaveLength(heading === 'Warnings and notes' ? 0 : 1);
      expect(CATALOGUE[code].category).toMatch(CATEGORIES[heading]);
    },
  );
});
