import { describe, expect, it } from 'vitest';
import { queryOf, WorkerClient } from '../../../testing/worker-client.ts';
import { analyse } from '../../../xml/repair/analyse.ts';
import { complete } from '../../../xml/tree/tree.ts';
import { readingOf } from './query-reading.ts';

const INVOICE = `<Invoice xmlns="urn:i" see="http://example.org/Invoice-2.xsd">
  <Line>1</Line><Line>2</Line><Note>see /usr/bin (x)</Note>
</Invoice>`;
const search = (text, reading?) => new WorkerClient(INVOICE).ask('search', queryOf(text, reading));

describe('what the box holds is taken for', () => {
  const tree = complete(analyse({ text: INVOICE }, {}));
  const cases = {
    xpath: [
      '/Invoice',
      '//a[@b=',
      '//a[b!',
      "//a[.='x to y || z']",
      'count (//a)',
      '1 + count(//a)',
      '*/a',
      'concat(a, b',
      'concat(a, (b))',
      '//a[b and (c or d)]',
      '//a/text()',
      '//a/child::text()',
      "//a[contains(., 'x')",
      '//to | //is',
      '//a[to = 1]',
      "//a[starts-with(b, 'c') or contains (d, 'e')",
    ],
    xquery: [
      "format-date(., '[D]', 'de', (), ())",
      '0.1 + 0.2',
      'if (//a) then 1 else 2',
      'declare namespace i = "urn:i"; //i:Line',
      'declare default element namespace "u"; //a',
      'for $l in //a return $l',
      'let $a := 1 return $a',
      'xquery version "3.1"; 1',
      'map { "a": 1 }',
      '<r>{//a}</r>',
      'upper-case(//a)',
      'xs:date("2024-03-01")',
      '//*:Line',
      '//a/string()',
      '//a ! name()',
      '"a" || //b',
      '1 to 5',
      'count((1 to 9)[. < 0])',
      '(//a, //b)',
      '//a[. eq "x"]',
    ],
    text: [
      'rope',
      'if only',
      'declare war',
      'back to school',
      '2024-03-01',
      'for sale',
      'http://example.org/a?b',
      '<Line>',
      "it's",
      'price (net)',
      'a, b',
    ],
    bookmark: ['Invoice.Line(2)'],
  };
  for (const [reading, texts] of Object.entries(cases))
    it.each(texts)(`${reading}: %s`, (text) => expect(readingOf(tree, text)).toBe(reading));
});

describe('a path that finds nothing', () => {
  it('stays a path if it starts at an element of the document, though its letters are in a value', async () => {
    expect(await search('/Invoice')).toMatchObject({ reading: 'xpath', explanation: { suggestion: '/d:Invoice' } });
    expect(await search('/usr/bin')).toMatchObject({ reading: 'text', count: 1 });
    expect(await search('(x)')).toMatchObject({ reading: 'text', count: 1 });
  });

  it.each([
    ['count(//Line)', 'count(//d:Line)'],
    ['sum(//d:line)', 'sum(//d:Line)'],
    ['string(//d:Not)', 'string(//d:Note)'],
    ['not(//Line)', 'not(//d:Line)'],
    ['count(//Line) + 1', 'count(//d:Line) + 1'],
  ])('is explained inside %s', async (text, suggestion) => {
    expect((await search(text)).explanation.suggestion).toBe(suggestion);
  });

  it.each(['count(//d:Line)', 'not(//d:Lime)', 'count(//d:Line) = 3', '1 - count(/*)'])(
    'is not suspected in %s',
    async (text) => {
      expect(await search(text)).toMatchObject({ count: 1, explanation: undefined });
    },
  );
});

it('a query that is read as XPath 1.0 on request says when it needs 3.1', async () => {
  expect(await search('upper-case(//a)', 'xpath')).toMatchObject({ needsXPath31: true });
  expect(await search('//a[', 'xpath')).toMatchObject({ needsXPath31: false });
});
