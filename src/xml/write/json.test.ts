import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fullyReadDocuments } from '../../testing/documents.ts';
import { everydayCases } from '../../testing/test-data.ts';
import { parse, serialize } from '../index.ts';

const json = (text, options = {}) => JSON.parse(serialize(parse(text), { mode: 'json', ...options }));

const stringsIn = (value) =>
  typeof value === 'string'
    ? [value]
    : Object.entries(value).flatMap(([key, each]) => (key.startsWith('@') ? [] : stringsIn(each)));

describe('JSON output', () => {
  it.each(everydayCases('json'))('$kind', ({ input, expected }) =>
    expect(expected.json ? json(input) : stringsIn(json(input))).toEqual(expected.json ?? expected.textInOrder),
  );

  it.each([
    ['<a/>', { a: '' }],
    ['<a x="1"/>', { a: { '@x': '1' } }],
    ['<a x="1"> t<![CDATA[<]]><!--c--></a>', { a: { '@x': '1', '#text': ' t<' } }],
    [
      '<a>\n <g><i>1</i></g>\n <g><i>2</i><i/></g>\n <i>3</i>\n</a>',
      { a: { g: [{ i: ['1'] }, { i: ['2', ''] }], i: '3' } },
    ],
    ['<a><b/><c/><b/></a>', { a: { '#content': [{ b: '' }, { c: '' }, { b: '' }] } }],
    ['<s n="1">Turn <key>left</key></s>', { s: { '@n': '1', '#content': ['Turn ', { key: 'left' }] } }],
    ['<p><b>a</b> <i>b</i></p>', { p: { '#content': [{ b: 'a' }, ' ', { i: 'b' }] } }],
  ])('%j', (text, expected) => expect(json(text)).toEqual(expected));

  it('forces arrays for chosen names', () =>
    expect(json('<a><b>1</b><c>2</c></a>', { arrays: ['b'] })).toEqual({ a: { b: ['1'], c: '2' } }));

  it('is indented as JSON.stringify would', () => {
    const text = '<a x="1"><b>1</b><b y="2">2</b><c><d/></c></a>';
    expect(serialize(parse(text), { mode: 'json' })).toBe(JSON.stringify(json(text), undefined, 2));
  });

  it('refuses a broken document, and says why', () =>
    expect(() => json('<a>&</a>')).toThrow('needs a well-formed document. On line 1: A bare'));

  it('refuses a reference whose text is not known', () =>
    expect(() => json('<!DOCTYPE a SYSTEM "a"><a>&e;</a>')).toThrow('needs the text of `&e;`'));

  it('keeps all the text of any document, in order', () =>
    fc.assert(
      fc.property(fullyReadDocuments, fc.constantFrom(0, 2), (text, indent) => {
        const inXml = serialize(parse(text), { mode: 'c14n' }).replace(
          /<\?[^]*?\?>|<(?:[^>"]|"[^"]*")*>|&#xD;|[ \t\n]/g,
          '',
        );
        const inJson = stringsIn(json(text, { indent }))
          .join('')
          .replace(/[ \t\r\n]/g, '');
        expect(inJson.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')).toBe(inXml);
      }),
    ));
});
