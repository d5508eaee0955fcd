import { describe, expect, it } from 'vitest';
import { createPushParser, parse, repair, serialize } from '../index.ts';
import { checkStream } from '../parse/check-stream.ts';

const countOf = ({ diagnostics, omittedDiagnostics }) => diagnostics.length + omittedDiagnostics;
const many = (unit: string, count = 4000) => `<r>${unit.repeat(count)}</r>`;

describe('a text with more errors than anyone will see', () => {
  it.each([
    ['<name>x</nmae>', 'mismatched-end-tag', 4001],
    ['<p><b>x <i>y</b> z</i></p>', 'crossed-tags', 12_001],
    ['<p>x<br>y</p>', 'unclosed-element', 8001],
    ['<img src="a">', 'unclosed-element', 4001],
    ['<a b/>', 'missing-value', 4001],
    ['<a b="" b=""/>', 'duplicate-attribute', 4001],
    ['a\x01', 'illegal-character', 1],
    ['&e; ', 'undeclared-entity', 1],
  ])('of %j words the first, counts them all, and keeps its text and its elements', (unit, code, elements) => {
    const text = many(unit);
    const document = parse(text);
    expect(new Set(document.diagnostics.map((each) => each.code))).toEqual(new Set([code]));
    expect(document.diagnostics.slice(0, 900)).toEqual(
      parse(text, { limits: { diagnostics: 1e4 } }).diagnostics.slice(0, 900),
    );
    expect([document.diagnostics.length, countOf(document), document.all().length]).toEqual([1000, 4000, elements]);
    expect(serialize(document)).toBe(text);
  });

  it.each([
    ['<name>x</nmae>', '<name>x</name>'],
    ['<p>x<br>y</p>', '<p>x<br/>y</p>'],
  ])('of %j is still mended to its end', (unit, mended) => expect(repair(many(unit)).text).toBe(many(mended)));

  it('is told in full to a handler, and in part by a check of a stream', async () => {
    const heard = [];
    const parser = createPushParser({ diagnostic: ({ diagnostic }) => heard.push(diagnostic.message) });
    parser.write(many('a < b '));
    parser.end();
    expect([heard.length, new Set(heard).size]).toEqual([4000, 1]);
    const { verdict, errors, excerpts } = await checkStream(many('a < b '), {});
    expect([errors, verdict.diagnostics.filter((each) => excerpts.has(each)).length]).toEqual([4000, 1000]);
  });

  it('still has one error where one cause explains them all', () => {
    const { diagnostics } = parse(many('<a b=\\"1\\"/>', 12_000));
    expect(diagnostics).toHaveLength(1);
  });
});
