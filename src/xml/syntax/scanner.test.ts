import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { anyText } from '../../testing/documents.ts';
import { Source } from '../text/source.ts';
import { MarkupReader } from './markup.ts';
import { NameTable } from './names.ts';
import { PlainReader } from './plain-reader.ts';
import { Scanner } from './scanner.ts';

function tokensOf(text: string) {
  const names = new NameTable();
  const scanner = new Scanner(new Source(text, ''), names);
  scanner.scan(Infinity);
  const { tokens } = scanner;
  return Array.from({ length: tokens.count }, (_, row) => {
    const attributes = tokens.attributeNames(row).map((id, index) => {
      const field = tokens.firstAttributes[row] + index * 4;
      return [names.all[id].text, tokens.attributeSpan(field), tokens.valueSpan(field), tokens.refersToEntities(field)];
    });
    const written = text.slice(tokens.starts[row], tokens.starts[row + 1]);
    const isNamed = /^(<[^!?]|&[^#])/.test(written) && !tokens.isTroubled(row);
    const name = isNamed ? names.all[tokens.names[row]].text : written.startsWith('&#') && tokens.names[row];
    return { kind: tokens.kinds[row], written, name, attributes, problems: tokens.problems.get(row) };
  });
}

function checkBothWays(text: string) {
  const short = tokensOf(text);
  const off = vi.spyOn(PlainReader.prototype, 'read').mockImplementation((start) => start);
  const whole = tokensOf(text);
  off.mockRestore();
  expect(short).toEqual(whole);
}

// prettier-ignore
const soup = fc.array(fc.constantFrom(
  '<a', '<ab', '<a>', '</a>', '</ab', '</a', '>', '/>', '<', ' ', '\r\n', ' b="', " bc='", ' b = "', ' b="1"', '"', "'", '=', 'x',
  '&amp;', '&e;', '&', '&#10;', '&#x1F600;', '&#0;', '&#1;', '&#X41;', '&#xD800;', '&#1114112;', '&#', ';', '&#xg;', '&#1a;',
  '<!--', '-->', '--', '-', '<![CDATA[', ']]>', ']', '😀', '\ud83d', '\ude00', '\x01', '\x85', '\x7f', '\u2028', '\uffff', '          ',
), { maxLength: 24, size: 'max' }).map((parts) => parts.join(''));

describe('the short way', () => {
  it('cuts any text as the full grammar does', () => fc.assert(fc.property(anyText, checkBothWays)));

  it.each(['', '<?xml version="1.1"?>'])('does so for scraps of markup after %j', (head) =>
    fc.assert(
      fc.property(soup, (text) => checkBothWays(`${head}<a b="1">${text}</a><!-- end -->`)),
      { numRuns: fc.readConfigureGlobal().numRuns * 3 },
    ),
  );

  it('sees the references in what only began like a tag', () => checkBothWays('<r>x <a b="&amp;" && c</r><!---->'));

  it.each(['😀', '\ud83d', '\x01', '\uffff'])('judges %j alike on each side of the end of a block', (character) => {
    for (let length = 16_380; length < 16_388; length++)
      checkBothWays(`<a>${'x'.repeat(length)}${character}y</a><!---->`);
  });

  it.each([
    '<a b="😀">😀</a>',
    '<a b="&#10;&#x41;&lt;">&#233;&amp;</a>',
    '<a b="1\r\n2"\r\n c = \'3\' >\r\n</a >',
    '<![CDATA[<b> & ]]]><!-- 😀 - -->',
  ])('takes all of %j', (content) => {
    const careful = vi.spyOn(MarkupReader.prototype, 'read');
    tokensOf(`<r>${content}</r>\n`);
    const starts = careful.mock.calls.map(([start]) => start);
    careful.mockRestore();
    expect(starts.filter((start) => start < 3 + content.length)).toEqual([]);
  });
});
