import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fullyReadDocuments } from '../testing/documents.ts';
import { parse, query, serialize } from '../xml/index.ts';
import { convert, dataFormatOf } from './convert.ts';

const xml = (json, choices?) => convert(json, 'json', choices).text;
const bare = (json, choices?) => serialize(parse(xml(json, choices)), { mode: 'minify', comments: false }).trim();
const jsonOf = (text, options = {}) => serialize(parse(text), { mode: 'json', ...options });

describe('the JSON form', () => {
  it.each([
    '<a/>',
    '<a>&#10;<b/>&#32;</a>',
    '<a x="1">t</a>',
    '<p>Turn <key>left</key> <b>now</b></p>',
    '<a><b>1</b><c/><b>2</b></a>',
    '<p:a xmlns:p="urn:p" xmlns="urn:d" xml:lang="en"><p:b p:c="&#10;&lt;">&#13; x </p:b><b/><b/></p:a>',
    '<a xml:space="preserve"><b/>\n <c/></a>',
    '<?xml version="1.1"?><a xmlns:p="urn:p"><b xmlns:p="">&#1;</b></a>',
  ])('of %s comes back as that document', (text) => expect(bare(jsonOf(text))).toBe(text));

  it('comes back with numbers, booleans and forced arrays too', () => {
    const text = '<a n="1.50"><b>true</b><c>-0.10</c></a>';
    expect(bare(jsonOf(text, { typedValues: true, arrays: ['a', 'b'] }))).toBe(text);
  });

  it('of any document gives one that has the same JSON form, with nothing renamed', () =>
    fc.assert(
      fc.property(fullyReadDocuments, fc.boolean(), (text, typedValues) => {
        // An empty section holds no text that could come back.
        fc.pre(!text.includes('<![CDATA[]]>'));
        const json = jsonOf(text, { typedValues });
        expect(xml(json)).not.toContain('<!--');
        expect(jsonOf(xml(json), { typedValues })).toBe(json);
      }),
    ));
});

describe('any other JSON', () => {
  it.each([
    ['{"b":1,"a":2,"b":3}', '<root><b>1</b><a>2</a><b>3</b></root>'],
    [
      '[12345678901234567890.10,1E400,-0]',
      '<root><item>12345678901234567890.10</item><item>1E400</item><item>-0</item></root>',
    ],
    ['{"10":1,"2":2}', '<root><_10>1</_10><_2>2</_2></root>'],
    ['{"a":[1,2]}', '<root><a>1</a><a>2</a></root>'],
    ['{"a":[[1,2],[]],"b":[]}', '<root><a><item>1</item><item>2</item></a><a/><b/></root>'],
    ['{"a":null,"b":""}', '<root><a nil="true"/><b/></root>'],
    ['{"a b":1,"a_b":2,"a/b":3,"":4}', '<root><a_b_2>1</a_b_2><a_b>2</a_b><a_b_3>3</a_b_3><_>4</_></root>'],
    ['{"@context":{"dc:x":1},"@id":"i"}', '<root id="i"><context><dc_x>1</dc_x></context></root>'],
    ['{"@a":1,"@a":2,"@a b":3}', '<root a="1" a_b="3"><a_2>2</a_2></root>'],
    ['{"#content":["a","b"]}', '<root><content>a</content><content>b</content></root>'],
    ['{"__proto__":"<&]]>"}', '<__proto__>&lt;&amp;]]&gt;</__proto__>'],
    ['\ufeff{"a":1}\r\n\r\n{"a":2}\r\n', '<root><item><a>1</a></item><item><a>2</a></item></root>'],
    ['[[1]\n,[2]]', '<root><item><item>1</item></item><item><item>2</item></item></root>'],
  ])('%j is %s', (json, expected) => expect(bare(json)).toBe(expected));

  it('takes the names that it is given', () =>
    expect(bare('[{"a":1}]', { root: 'all', record: 'one' })).toBe('<all><one><a>1</a></one></all>'));

  it('says what was renamed, and keeps the key in a comment', () =>
    expect(convert('{"a--b c":1}', 'json')).toEqual({
      text: '<!-- Renamed keys:\n  "a\\u002d-b c" is a-b_c\n-->\n<a-b_c>1</a-b_c>\n',
      notes: ['A key was renamed: `a--b c` is `a-b_c`.'],
    }));

  it('keeps every value in order, under names that lead back to the keys', () => {
    const key = fc.string({ unit: 'binary', maxLength: 4 }).filter((each) => !/^[@#]/.test(each));
    const value = fc.oneof(
      fc.string({ unit: 'grapheme' }).map((text) => [JSON.stringify(text), text]),
      fc.bigInt().map((number) => [`${number}.50`, `${number}.50`]),
    );
    fc.assert(
      fc.property(fc.array(fc.tuple(key, value), { minLength: 2 }), (members) => {
        const text = xml(`{${members.map(([name, [written]]) => `${JSON.stringify(name)}:${written}`).join()}}`);
        const keys = new Map(
          Array.from(text.matchAll(/^ {2}(".*") is (.+)$/gm), ([, was, is]) => [is, JSON.parse(was)]),
        );
        const found = query(parse(text), '/root/*').map((node) => {
          const name = query(node, 'name()');
          return [keys.get(name) ?? name, query(node, 'string()')];
        });
        expect(found).toEqual(members.map(([name, [, meant]]) => [name, meant]));
      }),
    );
  });

  it('always gives well-formed XML', () =>
    fc.assert(fc.property(fc.json(), (json) => parse(xml(json)).wellFormed === true)));

  it.each([
    ['{\r\n"a": 1,\r\n}', 3, 1, 'No comma may follow'],
    ["{'a': 1}", 1, 2, 'double quotes'],
    ['{"a": [1, 2', 1, 12, 'cut short'],
    ['{"a": 007}', 1, 8, 'cannot start with 0'],
    ['{"a": 1 // b\n}', 1, 9, 'no comments'],
    ['{"a": "\\u0000"}', 1, 7, 'U+0000'],
    ['{"a": "\\ud800"}', 1, 7, 'U+D800'],
    ['{"a":1}\n{"a":}', 2, 6, 'A value must come'],
    ['['.repeat(100_000), 1, 1001, 'more than 1,000 deep'],
    [`{"${'k'.repeat(20_000)}":[${'1,'.repeat(4000)}1]}`, 1, 1, '120 million characters'],
    ['{"a":{"@xmlns:xml":"x"}}', 1, 1, 'would not be well-formed'],
  ])('is refused with its cause (%#)', (json, line, column, cause) =>
    expect(convert(json, 'json').fault).toEqual({ line, column, message: expect.stringContaining(cause) }),
  );

  it('may nest as deep as the limit', () =>
    expect(query(parse(xml(`${'{"a":'.repeat(1000)}1${'}'.repeat(1000)}`)), 'count(//a)')).toBe(1000));
});

it.each([
  ['{"a":1}', 'json'],
  ['\ufeff [\n 1, 2]', 'json'],
  ['a,b\n1,2', 'csv'],
  ['Report\n\na;b\n1,5;<b>', 'csv'],
  ['<a>1,2\n3,4</a', undefined],
  ['[INFO] started\n[INFO] done', undefined],
  ['[2026-01-01 10:00] <a/>', undefined],
  ['10:00:00,123 sent <a/>\n10:00:01,456 got <b/>', undefined],
  ['Hello, world.', undefined],
  ['', undefined],
])('%j is taken for %s', (text, format) => expect(dataFormatOf('document.xml', text)).toBe(format));
