import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { soundDocuments } from '../testing/documents.ts';
import { runWith } from '../xml/run-recipe.ts';
import { enginesFor } from './engines.ts';

async function running(text, steps, rest = {}) {
  const recipe = { version: 1, steps, ...rest };
  return runWith(await enginesFor(recipe), recipe, text);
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
