import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { soundDocuments } from '../testing/documents.ts';
import { runWith } from '../xml/run-recipe.ts';
import { enginesFor } from './engines.ts';

async function running(text, steps, rest = {}) {
  const recipe = { version: 1, steps, ...rest };
  return runWith(await enginesFor(recipe, fs), recipe, text);
}

describe('a script', () => {
  const script = (code, text = '<a/>') => running(text, [{ step: 'script', code }]);

  it('filters events, and what it passes on stays as written', async () => {
    const code = `filter({
      comment() {},
      text(event) { this.emit({ ...event, text: event.text.toUpperCase() }) },
      startElement(event) { emit(event.name === 'b' ? { ...event, name: 'c' } : event); if (event.name === 'a') emit(make.element('new', { n: 1 }, '<')) },
    })`;
    expect((await script(code, "<a xmlns='d'><!--c--><b k='1' >x&#38;</b></a>")).output).toBe(
      "<a xmlns='d'><new n=\"1\">&lt;</new><c k='1' >X&#38;</c></a>",
    );
  });

  it('has rules, small trees and a console', async () => {
    const code = `const ids = [];
      rules.onAttribute('i/@id', ids).onText('p', (text) => console.log('price', +text)).onEnd('/r', () => console.log(ids));
      rules.onElement('i', (item) => {
        if (item.attribute('id') === '2') return item.detach();
        item.first('p').setText(item.first('p').text * 2);
        item.setAttribute('seen', true).append(make.element('n'));
      });`;
    expect(await script(code, "<r><i id='1'><p>4</p>&#65;</i><i id='2'/></r>")).toMatchObject({
      output: "<r><i id='1' seen='true'><p>8</p>&#65;<n/></i></r>",
      log: ['price 4', '["1","2"]'],
    });
  });

  it('may hold events across batches', async () => {
    const code = `const held = []; filter({ comment: (e) => held.push(e), endElement(e) { if (e.name === 'a') emit(held); emit(e) } })`;
    expect((await script(code, `<a><!--c-->${'<b/>'.repeat(3000)}</a>`)).output).toBe(
      `<a>${'<b/>'.repeat(3000)}<!--c--></a>`,
    );
  });

  it('gives back any document that it does not change', async () => {
    const code = `rules.onElement('/*/*', () => {}); filter({ startElement: emit, text: (e) => emit({ ...e }) })`;
    const recipe = { version: 1, steps: [{ step: 'script', code }] };
    const engines = await enginesFor(recipe);
    fc.assert(
      fc.property(soundDocuments, (text) => {
        expect(runWith(engines, recipe, text).output).toBe(text);
      }),
    );
  });

  it('can reach nothing', async () =>
    expect(
      (
        await script(
          'console.log([typeof fetch, typeof process, typeof require, typeof indexedDB, typeof postMessage].join())',
        )
      ).log,
    ).toEqual(['undefined,undefined,undefined,undefined,undefined']));

  it.each([
    ['\nfilter({', /SyntaxError.*line 2 of the script/],
    [
      'filter({\nstartElement(e) { e.x.y }})',
      /^Step 1 \(script\), at line 1, column 1: TypeError.*line 2 of the script/,
    ],
    ['filter({ text() {}, endElement() {} })', 'started `<a>` and never ended it'],
    ['filter({ startElement(e) { emit(e, make.comment("--")) } })', 'A comment may not hold'],
    ['filter({ startElement() { for (;;); } })', 'stopped after 3 seconds'],
    ['rules.onElement("a", async () => {})', 'cannot be async'],
    ['const f = () => f() + 1; f()', 'stack overflow'],
    ['const all = []; for (;;) all.push(new ArrayBuffer(1e7))', 'more than 256 MB'],
  ])('%s fails with a reason', (code, message) => expect(script(code)).rejects.toThrow(message));
});

describe('a stylesheet', () => {
  const sheet = (body, top = '') =>
    `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">${top}\n<xsl:template match="/">${body}</xsl:template></xsl:stylesheet>`;
  const XSLT = { step: 'xslt', stylesheet: 'my sheet.xsl' };
  const BARE = '<xsl:output omit-xml-declaration="yes"/>';
  const apply = (text, stylesheet, files = {}, steps = [XSLT]) =>
    running(text, steps, { files: { 'my sheet.xsl': stylesheet, ...files } });

  it('makes events for the next step', async () =>
    expect(
      (
        await apply(
          '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>',
          sheet('<b><xsl:value-of select="."/></b>', BARE),
          {},
          [XSLT, { step: 'rename', match: '/b', to: 'c' }],
        )
      ).output,
    ).toBe('<c>é</c>\n'));

  it('runs on each record', async () =>
    expect(
      (
        await apply('<r><i>1</i><i>2</i></r>', sheet('<n v="{i}"/>'), {}, [
          { step: 'by-record', match: '//i', steps: [XSLT] },
        ])
      ).output,
    ).toBe('<r><n v="1"/><n v="2"/></r>'));

  it('writes HTML and text as they are, and only as the last step', async () => {
    expect((await apply('<a/>', sheet('<html><br/></html>'))).output).toBe('<html><br></html>\n');
    const text = sheet('a &lt; b', '<xsl:output method="text"/>');
    expect((await apply('<a/>', text)).output).toBe('a < b');
    await expect(apply('<a/>', text, {}, [XSLT, { step: 'tap' }])).rejects.toThrow('Make it the last step');
  });

  it('may call a template a thousand deep', async () => {
    const again = '<xsl:call-template name="t"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template>';
    const template = `<xsl:template name="t"><xsl:param name="n" select="1000"/><xsl:if test="$n">x${again}</xsl:if></xsl:template>`;
    expect(
      (await apply('<a/>', sheet('<xsl:call-template name="t"/>', `<xsl:output method="text"/>${template}`))).output,
    ).toBe('x'.repeat(1000));
  });

  it('fits the encoding that it asks for', async () =>
    expect(
      (await apply('<a>é€</a>', sheet('<xsl:copy-of select="."/>', '<xsl:output encoding="ISO-8859-1"/>'))).output,
    ).toMatch(/ISO-8859-1"\?>\n<a>(é|&#233;|&#xE9;)&#(x20AC|8364);<\/a>/));

  it('reads the user’s files, and fetches nothing', async () => {
    const fetching = vi.spyOn(globalThis, 'fetch').mockRejectedValue(new Error('No network'));
    const body = `<b><xsl:call-template name="t"/><xsl:value-of select="document('data.xml')"/><xsl:value-of select="document('https://example.invalid/x.xml')"/><xsl:message>hello</xsl:message></b>`;
    const files = { 'data.xml': '<d>2</d>', 'base.xsl': sheet('', '<xsl:template name="t">1</xsl:template>') };
    expect(await apply('<a/>', sheet(body, `<xsl:import href="base.xsl"/>${BARE}`), files)).toMatchObject({
      output: '<b>12</b>\n',
      log: ['hello'],
      remarks: [
        { severity: 'warning', message: expect.stringContaining('example.invalid/x.xml` is not among your files') },
      ],
    });
    expect(fetching).not.toHaveBeenCalled();
    fetching.mockRestore();
  });

  it.each([
    [sheet('<xsl:value-of select="(("/>'), /failed.*value-of/],
    [sheet('<xsl:value-of select="$x"/>'), /failed.*x/],
    [sheet('<xsl:apply-templates select="/"/>'), /recursion|calls itself/],
    [sheet('<xsl:message terminate="yes">No good</xsl:message>'), 'No good'],
    [sheet('<b>'), 'is not well-formed'],
    [sheet('<xsl:for-each-group/>').replace('1.0', '2.0'), 'XSLT 1.0'],
    ['<a/>', 'not a stylesheet'],
  ])('%s fails with a reason', (stylesheet, message) => expect(apply('<a/>', stylesheet)).rejects.toThrow(message));
});
