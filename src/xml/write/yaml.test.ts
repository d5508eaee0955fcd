import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse as readYaml } from 'yaml';
import { fullyReadDocuments } from '../../testing/documents.ts';
import { escapeText, parse, query, serialize } from '../index.ts';

function expectSameAsJson(node, options = {}) {
  const yaml = serialize(node, { ...options, mode: 'yaml' });
  const json = JSON.parse(serialize(node, { ...options, mode: 'json' }));
  for (const version of ['1.1', '1.2']) expect(readYaml(yaml, { version })).toEqual(json);
}

describe('YAML output', () => {
  it('is written in blocks, with quotes only where a reader needs them', () =>
    expect(
      serialize(parse('<a><b id="1">no</b><b>Fish, chips</b><p>Turn <k>left</k></p><q><r>x</r></q><q/></a>'), {
        mode: 'yaml',
      }),
    ).toBe(`a:
  b:
    - "@id": "1"
      "#text": "no"
    - Fish, chips
  p:
    "#content":
      - "Turn "
      - k: left
  q:
    - r: x
    - ""
`));

  it('holds the data of the JSON form, for any document and options', () => {
    const options = fc.record({
      indent: fc.constantFrom(0, 1, 2, 4, '\t'),
      typedValues: fc.boolean(),
      prefixes: fc.boolean(),
      arrays: fc.constantFrom([], ['a', 'b']),
    });
    fc.assert(
      fc.property(fullyReadDocuments, options, fc.nat(), (text, chosen, index) => {
        const elements = query(parse(text), '//*');
        expectSameAsJson(parse(text), chosen);
        expectSameAsJson(elements[index % elements.length], chosen);
      }),
    );
  });

  it('keeps any text a string', () => {
    const part = fc.constantFrom(
      ...'ab1 :#-~.,&*?%@\'"\n\t\u0085\u2028\ufeffé'.split(''),
      'null',
      'No',
      'e1',
      '2026-01-01',
      '<<',
    );
    fc.assert(
      fc.property(fc.string({ unit: part, maxLength: 4 }), (text) =>
        expectSameAsJson(parse(`<a>${escapeText(text)}</a>`)),
      ),
    );
  });

  it.each([`<${'a'.repeat(1500)}><b/></${'a'.repeat(1500)}>`, 'text', '', '<a/>text<on/>'])(
    'writes fragment %#',
    (text) => expectSameAsJson(parse(text, { fragment: true })),
  );
});

describe('options of the JSON form', () => {
  const json = (text, options) => serialize(parse(text), { mode: 'json', indent: 0, ...options });

  it.each(['0', '-12', '19.90', 'true', 'false'])('typedValues writes %s without quotes', (value) =>
    expect(json(`<a b="${value}">${value}</a>`, { typedValues: true })).toBe(`{"a":{"@b":${value},"#text":${value}}}`),
  );

  it.each(['007', '-0', '+1', '1e5', '1.', '.5', ' 1', '0x1F', '9007199254740993', 'TRUE', 'null', ''])(
    'typedValues leaves %j a string',
    (value) => expect(json(`<a>${value}</a>`, { typedValues: true })).toBe(`{"a":"${value}"}`),
  );

  it('prefixes: false loses no value where names then meet', () =>
    expect(json('<p:a xmlns:p="u" p:x="1" p:y="2" y="3"><p:b>4</p:b><b>5</b></p:a>', { prefixes: false })).toBe(
      '{"a":{"@x":"1","@p:y":"2","@y":"3","b":["4","5"]}}',
    ));
});
