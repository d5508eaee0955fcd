import { describe, expect, it } from 'vitest';
import { isQuoteDoubled, missingEndTag, partnerOfName, startTagIndent, twinEndTag } from './tags.ts';

/** `|` is the cursor, and `…` at either end is a cut. */
function at(marked) {
  const [before, after] = marked.replaceAll('…', '').split('|');
  return { before, after, isCutBefore: marked.startsWith('…'), isCutAfter: marked.endsWith('…') };
}

describe('after a `>`', () => {
  it.each([
    ['<a>|', '</a>'],
    ['<r><p:é k="1 > 0"\n l=\'"\'>|<b/></r>', '</p:é>'],
    ['<a><a>|</a>', '</a>'],
    ['<r><a>|<a>1</a></r>', '</a>'],
    ['<r><a>|<!-- </a> --></r>', '</a>'],
    ['<!DOCTYPE r [<!ENTITY e "<a>"><!-- it\'s -->]><r>|', '</r>'],
    ['…</row>\n  <row>|\n  <row>1</row>…', '</row>'],
    ['<a>|x</a>', undefined],
    ['<a><a>|</a></a>', undefined],
    ['<r>|\n  <row>1</row>…', undefined],
    ['<a/>|', undefined],
    ['<a k="1 >|', undefined],
    ['<a>1 >|', undefined],
    ['<a>1 <2 >|', undefined],
    ['<!-- <a>|', undefined],
    ['<r><![CDATA[<a>|]]></r>', undefined],
    ['<?p <a>|', undefined],
    ['<!DOCTYPE r [<!ENTITY e "<a>|', undefined],
  ])('%j is closed with %s', (text, tag) => expect(missingEndTag(at(text))).toBe(tag));

  it.each([
    ['<note>hi</note>|</note>', { length: 7, isCertain: true }],
    ['<r><a>\n</a>|\n</a></r>', { length: 5, isCertain: true }],
    ['<a><a></a>|</a></a>', { length: 4, isCertain: true }],
    ['…<a></a>|</a>', { length: 4, isCertain: false }],
    ['<a><a></a>|</a>', undefined],
    ['<r><a></a>|</r>', undefined],
    ['<!-- </a>|</a> -->', undefined],
  ])('%j has the twin %j', (text, twin) => expect(twinEndTag(at(text))).toEqual(twin));

  it('an end tag finds the indentation of its own start tag', () => {
    expect(startTagIndent(at('<a>\n  <a>\n    <a/><a>x</a>\n      </a>|'))).toBe('  ');
  });
});

it.each([
  ['<a k="v"|">', true],
  ["<a j=\"'\" k=''|'", true],
  ['<a k="|">', false],
  ['<a k=\'say="x"|"\'>', false],
  ['<a>k="v"|"</a>', false],
  ['<!-- <a k="v"|" -->', false],
])('in %j the quote is doubled: %s', (text, isDoubled) => expect(isQuoteDoubled(at(text))).toBe(isDoubled));

describe('the other tag of a name', () => {
  it.each([
    '<|note>x</^note>',
    '<^note k=">">x</|note >',
    '<|>x</^>',
    '<| id="1">x</^>',
    '<^>x</|>',
    '<|a><a>1</a><a/><!-- </a> --><br></^a>',
    '<a><|a></^a></a>',
  ])('is found in %s', (text) => {
    const place = (mark, other) => text.replace(other, '').indexOf(mark);
    expect(partnerOfName(at(text.replace('^', '')))).toBe(place('^', '|') - place('|', '^'));
  });

  it.each(['<|a/></a>', '<a><|a</a>', '<a><|a></a>', '<|a>x</b>', '<a><ab></|a></a>', '<!-- <|a></a> -->'])(
    'is not made up in %s',
    (text) => expect(partnerOfName(at(text))).toBeUndefined(),
  );

  it.each(['<|r><a/>…', '…<a/></|r>'])('may be past the cut in %s', (text) =>
    expect(partnerOfName(at(text))).toBe('beyond'),
  );
});
