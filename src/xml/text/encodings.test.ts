import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { checkChunking } from '../../testing/invariants.ts';
import { everydayCases } from '../../testing/test-data.ts';
import { parse, serializeToBytes } from '../index.ts';
import { decode } from './decode.ts';
import { applyEdits } from './edits.ts';
import { canEncode, encode } from './encode.ts';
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

describe('a legacy encoding', () => {
  const hexOf = (bytes) => Buffer.from(bytes).toString('hex');

  it.each([
    ['big5', '者都起十', 'aaccb3a3b05fa451'],
    ['gb18030', '€😀', 'a2e39439fc36'],
    ['shift_jis', '髙', 'fbfc'],
    ['euc-kr', '똠', '8c63'],
    ['iso-8859-16', 'ș', 'ba'],
  ])('%s has the usual bytes for %s', (encoding, text, hex) => {
    expect(hexOf(encode(text, encoding))).toBe(hex);
    expect(decode(Buffer.from(hex, 'hex'), encoding)).toBe(text);
  });

  const hasIconv = spawnSync('iconv', ['--version']).status === 0;
  const span = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => String.fromCodePoint(first + at));
  const [han, kana, hangul] = [span(0x4e00, 0x9fa5), span(0x3041, 0x3093), span(0xac00, 0xd7a3)];
  const alphabets = [...span(0xa1, 0x17f), ...span(0x391, 0x3c9), ...span(0x410, 0x44f), '€'];

  it
    .skipIf(!hasIconv)
    .each([
      ['big5', 'BIG5', han, 13000],
      ['gbk', 'GBK', [...han, ...kana], 20000],
      ['gb18030', 'GB18030', [...han, ...alphabets, '😀'], 21000],
      ['shift_jis', 'CP932', [...han, ...kana], 6500],
      ['euc-jp', 'EUC-JP', [...han, ...kana], 6300],
      ['iso-2022-jp', 'ISO-2022-JP', [...han, ...kana], 6300],
      ['euc-kr', 'CP949', [...han, ...hangul], 15000],
      ...['windows-1250', 'windows-1251', 'windows-1252', 'iso-8859-1', 'iso-8859-7', 'iso-8859-9', 'koi8-r'].map(
        (name) => [name, name, alphabets, 60],
      ),
    ])('%s is written as iconv writes %s', (encoding, theirName, characters, least) => {
    const iconv = (input, from, to) => spawnSync('iconv', ['-c', '-f', from, '-t', to], { input }).stdout;
    const theirs = new Set(iconv(iconv(characters.join(''), 'UTF-8', theirName), theirName, 'UTF-8').toString());
    const text = characters.filter((each) => theirs.has(each) && canEncode(each, encoding)).join('');
    expect(text.length).toBeGreaterThan(least);
    expect(hexOf(encode(text, encoding))).toBe(hexOf(iconv(text, 'UTF-8', theirName)));
    expect(decode(iconv(text, 'UTF-8', theirName), encoding)).toBe(text);
  });

  it.each([
    ['Shift_JIS', '¥‾−', '&#xA5;&#x203E;&#x2212;'],
    ['ISO-2022-JP', 'ｱ', '&#xFF71;'],
    ['Big5', 'é', '&#xE9;'],
    ['Big5', '义', '&#x4E49;'],
    ['EUC-JP', '①', '&#x2460;'],
    ['GBK', '😀', '&#x1F600;'],
  ])('%s gets references for %s, and no look-alike or extension', (encoding, text, references) => {
    expect(Buffer.from(serializeToBytes(parse(`<a>${text}</a>`), { encoding })).toString()).toContain(references);
  });

  it('refuses a typed character that it lacks, though its decoder would read an extension for it', () =>
    expect(() => encodeLike('<a>😀</a>', 'gbk', Buffer.from('<a></a>'))).toThrow('GBK has no way to write 😀'));

  it.each([
    ['EUC-JP', '8fabb1'],
    ['Big5', '8862886d'],
    ['Shift_JIS', 'f040'],
    ['GBK', '9439fc36'],
    ['ISO-2022-JP', '1b2849311b2842'],
  ])('%s keeps the extension %s in a file that has it', (encoding, hex) => {
    const bytes = file(encoding, `3c212d2d${hex}2d2d3e${hex}`);
    expect(hexOf(serializeToBytes(parse(bytes), { mode: 'minify' }))).toBe(hexOf(bytes));
  });
});

describe('stray bytes in UTF-8', () => {
  const mixed = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
  const mended = (bytes) => {
    const { diagnostics, source } = parse(bytes);
    expect(diagnostics.map(({ code, suggestedEncoding }) => [code, suggestedEncoding])).toEqual([
      ['undecodable-byte', undefined],
    ]);
    return [diagnostics[0].fixes[0].title, applyEdits(source, diagnostics[0].fixes[0].edits)];
  };

  it('are mended, and the rest is left as it is', () =>
    expect(mended(mixed('<a>Café Zürich<b>it', [0x92], 's</b></a>'))).toEqual([
      'Write ’ for the byte 0x92',
      '<a>Café Zürich<b>it’s</b></a>',
    ]));

  it('are told by evidence that stands far from them', () =>
    expect(mended(mixed('<a>', [0x93], 'caf', [0xe9, 0x94], ' '.repeat(99_000), 'ü</a>'))[1]).toMatch(/^<a>“café” +ü/));

  it('are removed where they are the front of a cut character', () =>
    expect(mended(mixed('<a>日本語', [0xe3, 0x81], '</a>'))).toEqual(['Remove the 2 stray bytes', '<a>日本語</a>']));

  it('are not assumed where windows-1252 spells some UTF-8 by chance', () =>
    expect(parse(Buffer.from('<a>«\xa0été\xa0» à côté</a>', 'latin1')).diagnostics).toMatchObject([
      { suggestedEncoding: 'windows-1252' },
    ]));
});

describe('a binary file', () => {
  it.each([
    ['a PNG picture', readFileSync('public/icon-192.png')],
    ['a ZIP archive', Buffer.from('PK\x03\x04\x14\0\0\0mimetype<a>&</a>', 'latin1')],
    ['compiled Android XML', Buffer.from('030008009c080000', 'hex')],
    ['binary data', Buffer.from('\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0\xc0', 'latin1')],
  ])('is named as %s, with no encoding and no fix', (name, bytes) => {
    const { wellFormed, diagnostics } = parse(bytes);
    expect(wellFormed).toBe(false);
    expect(diagnostics).toMatchObject([{ code: 'binary-file', message: expect.stringContaining(name), fixes: [] }]);
    checkChunking(bytes, [3]);
  });

  it('is not assumed for a document behind a length prefix', () =>
    expect(parse(Buffer.from('\0\0\0\x04<a/>')).diagnostics[0].fixes).not.toEqual([]));
});
