import { Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { cut } from '../../testing/documents.ts';
import { createAsyncReader, createPushParser, createReader, parseStream } from '../index.ts';
import { Parser } from './parser.ts';
import { NO_SINK } from './sink.ts';

const FEED = '<feed xmlns="urn:f"><skip><item>0</item></skip><item n="1">one <b>more</b></item><item>two</item></feed>';

const summary = (text, options) =>
  Array.from(createReader(text, options), (event) =>
    [event.type, event.name ?? event.text ?? event.prefix ?? event.target].join(' ').trim(),
  );

describe('events', () => {
  it('come in the order of SAX', () => {
    const dtd =
      '<!DOCTYPE a [<!ELEMENT a ANY><!ATTLIST a xmlns:p CDATA "u:p"><!ENTITY e "<p:b/>"><!NOTATION n SYSTEM "n">]>';
    expect(summary(`<?xml version="1.0"?>${dtd}<a>&e;<![CDATA[x]]><!--c--><?p d?></a>`).join(', ')).toBe(
      'startDocument, declaration, startDoctype a, elementDeclaration a, attributeDeclaration xmlns:p, entityDeclaration e, ' +
        'notationDeclaration n, endDoctype, startPrefixMapping p, startElement a, startEntity e, startElement p:b, endElement p:b, ' +
        'endEntity e, startCdata, text x, endCdata, comment c, processingInstruction p, endElement a, endPrefixMapping p, endDocument',
    );
  });

  it('carry names, values and positions', () =>
    expect(
      createReader('<a xmlns:p="u:p">\r\n <p:b p:c="1&#10;\t2"/></a>').advanceTo('startElement', '{u:p}b'),
    ).toEqual({
      type: 'startElement',
      start: 20,
      end: 41,
      line: 2,
      column: 2,
      name: 'p:b',
      prefix: 'p',
      localName: 'b',
      uri: 'u:p',
      attributes: [{ name: 'p:c', prefix: 'p', localName: 'c', uri: 'u:p', value: '1\n 2', specified: true }],
    }));

  it('can leave out ignorable whitespace, and merge CDATA', () => {
    const text = '<!DOCTYPE a [<!ELEMENT a (b)>]><a> <b><![CDATA[x]]></b></a>';
    expect(summary(text, { ignorableWhitespace: false, mergeCdata: true }).slice(4, -1)).toEqual([
      'startElement a',
      'startElement b',
      'text x',
      'endElement b',
      'endElement a',
    ]);
  });
});

describe('the push parser', () => {
  const counter = { startElement: (_, state) => state.count++ };

  it.each([
    ['a Node stream', () => Readable.from(cut(Buffer.from(FEED), [7]))],
    ['a Web stream', () => new Blob([FEED]).stream()],
    ['an array of text', () => cut(FEED, [5])],
  ])('reads %s, and passes the state on', async (_, source) => {
    const state = { count: 0 };
    expect(await parseStream(source(), counter, { state })).toMatchObject({ wellFormed: true });
    expect(state.count).toBe(6);
  });

  it('calls the handler as soon as a tag is whole', () => {
    const state = { count: 0 };
    createPushParser(counter, { state }).write('<stream><message to="a">');
    expect(state.count).toBe(2);
  });

  it('does not take the front of a name at the end of a chunk for a known name', () => {
    const text = '<?xml version="1.0"?><r><x-1.y></x-\n1.y></r>';
    expect(summary(cut(text, [1]))).toEqual(summary(text));
  });

  it('stops when the handler says so', () => {
    const seen = [];
    const parser = createPushParser({ diagnostic: () => 'stop', startElement: ({ name }) => seen.push(name) });
    expect(parser.write('<a>&x;<b/>&y;</a>')).toBe(false);
    expect(parser.end()).toMatchObject({ wellFormed: false, diagnostics: [{ start: 3 }] });
    expect(seen).toEqual(['a']);
  });

  it('holds only a window of a long stream, and still knows where an open element began', () => {
    const parser = new Parser({}, NO_SINK);
    let widest = 0;
    for (const chunk of cut(`<a>\n <b>${'<c d="e">f</c>\n'.repeat(50_000)}${'text '.repeat(200_000)}</a>`, [4096])) {
      parser.write(chunk);
      while (parser.step());
      widest = Math.max(widest, parser.source.text.length);
    }
    parser.end();
    while (parser.step());
    expect(widest).toBeLessThan(100_000);
    expect(parser.verdict().diagnostics).toMatchObject([{ code: 'unclosed-element', line: 2, column: 2 }]);
  });
});

describe.each([
  ['the reader', () => createReader(cut(FEED, [3]))],
  ['the async reader', () => createAsyncReader(Readable.from(cut(FEED, [3])))],
])('%s', (_, open) => {
  it('peeks, advances, skips and reads', async () => {
    const reader = open();
    expect(await reader.peek()).toBe(await reader.next());
    await reader.advanceTo('startElement', 'skip');
    await reader.skipElement();
    expect(await reader.advanceTo('startElement', 'item')).toMatchObject({ attributes: [{ value: '1' }] });
    expect(reader.path).toEqual(['feed', 'item']);
    expect((await reader.readElement()).map((event) => event.name ?? event.text)).toEqual([
      'item',
      'one ',
      'b',
      'more',
      'b',
      'item',
    ]);
    await reader.next();
    expect(await reader.readText()).toBe('two');
    expect(await reader.advanceTo('comment')).toBeUndefined();
    expect(reader.verdict.wellFormed).toBe(true);
  });

  it('iterates', async () => {
    let text = '';
    for await (const event of open()) text += event.text ?? '';
    expect(text).toBe('0one moretwo');
  });
});
