import { describe, expect, it } from 'vitest';
import { everydayCases } from '../../testing/test-data.ts';
import { parse } from '../index.ts';
import { decode } from './decode.ts';
import { encode } from './encode.ts';
import { encodeLike } from './splice.ts';

const file = (declared, hex) =>
  Buffer.concat([
    Buffer.from(`<?xml version="1.0" encoding="${declared}"?><a>`),
    Buffer.from(hex, 'hex'),
    Buffer.from('</a>'),
  ]);

const SAMPLES = [
  ['ISO-8859-1', '80e9', '\u0080é'],
  ['ISO-8859-2', 'b3', 'ł'],
  ['ISO-8859-15', 'a4', '€'],
  ['windows-1252', '80e9', '€é'],
  ['windows-1251', 'cff0e8e2e5f2', 'Привет'],
  ['Shift_JIS', '93fa967b82cc955c', '日本の表'],
  ['EUC-JP', 'c6fccbdca4ce', '日本の'],
  ['ISO-2022-JP', '1b2442467c4b5c1b2842', '日本'],
  ['GBK', 'd6d0cec4', '中文'],
  ['Big5', 'a4a4a4e5', '中文'],
];

describe('encodings', () => {
  it.each(SAMPLES)('%s is read and written', (name, hex, text) => {
    const document = parse(file(name, hex));
    expect(document).toMatchObject({
      wellFormed: true,
      diagnostics: [],
      source: expect.stringContaining(`<a>${text}</a>`),
    });
    expect(Buffer.from(encode(document.source, document.encoding))).toEqual(file(name, hex));
  });

  it.each(['utf-16le', 'utf-16be', 'utf-32le'])('%s is found by its byte order mark', (encoding) =>
    expect(
      parse(encode('\ufeff<?xml version="1.0" encoding="' + encoding.slice(0, 6) + '"?><a>😀</a>', encoding)),
    ).toMatchObject({ encoding, diagnostics: [] }),
  );

  it.each([
    ['436166e920e0206c61', 'windows-1252', '0xE9'],
    ['cff0e8e2e5f2', 'windows-1251', '0xCF'],
    ['93fa967b82cc955c', 'shift_jis', '0x93'],
    ['d6d0cec4b5c4', 'gbk', '0xD6'],
  ])('bytes %s under a UTF-8 label give one error that suggests %s', (hex, suggestedEncoding, byte) => {
    const { diagnostics, source: text } = parse(file('UTF-8', hex));
    expect(diagnostics).toMatchObject([
      { code: 'undecodable-byte', suggestedEncoding, message: expect.stringContaining(byte) },
    ]);
    expect(text).not.toContain('\ufffd');
  });

  it.each(everydayCases('decode').filter((each) => each.args.inputEncoding))('$kind', ({ input, expected }) =>
    expect(parse(Buffer.from(input, 'base64'))).toMatchObject({
      source: expect.stringContaining(expected.text),
      diagnostics: [{ code: 'wrong-encoding', suggestedEncoding: expected.suggestedEncoding }],
    }),
  );

  it('does not hold pasted text to its declaration', () =>
    expect(parse('<?xml version="1.0" encoding="UTF-16"?><a>é</a>')).toMatchObject({
      wellFormed: true,
      diagnostics: [],
    }));
});

describe('an edited file keeps the bytes that were not edited', () => {
  const ascii = (text) => Buffer.from(text).toString('hex');
  it.each([
    ['undecodable bytes', 'utf-8', `e9${ascii('1<b/>1')}ff`],
    ['a second spelling of one character', 'shift_jis', `81e08790${ascii('1<b/>8')}8790${ascii('1')}81e0`],
    ['an older shift', 'iso-2022-jp', `1b2440467c1b2842${ascii('<b/>1<b/>')}1b24404b5c1b2842`],
  ])('with %s', (_, encoding, hex) => {
    const original = file(encoding, hex);
    const edited = decode(original, encoding).replaceAll('<b/>', '<bb/>');
    expect(Buffer.from(encodeLike(edited, encoding, original))).toEqual(
      file(encoding, hex.replaceAll(ascii('<b/>'), ascii('<bb/>'))),
    );
  });
});
