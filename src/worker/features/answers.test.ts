import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { anyText } from '../../testing/documents.ts';
import { everydayCases } from '../../testing/test-data.ts';
import { ALL, opening, OUTLINE, PATH, queryOf, ROOM, WorkerClient } from '../../testing/worker-client.ts';
import { OpenWorkspace } from '../document/open-workspace.ts';

const open = (text) => new WorkerClient(text).ask;

const SHOP = `<shop xmlns:p="urn:p">
  <item id="1"><name>Tea &amp; cake</name></item>
  <item id="2"><name>Jam</name></item>
  <!-- end -->
  <p:note/>
</shop>`;

const cursorAt = (text, mark) => ({ start: text.indexOf(mark), end: text.indexOf(mark) });
const rowText = ({ depth, parts }) =>
  '  '.repeat(depth) +
  parts
    .map(({ text, joined }) => (joined ? text : ` ${text}`))
    .join('')
    .trim();

describe('what the panes show of a small shop', () => {
  const ask = open(SHOP);
  const inTea = cursorAt(SHOP, 'Tea');

  it('the status bar has the verdict, the counts and the way to the cursor', async () => {
    expect(await ask('summary')).toMatchObject({
      verdict: 'Well-formed',
      errors: 0,
      elements: 6,
      lineEnds: 'LF',
      diagnostics: [],
    });
    const { position, open: path, span } = await ask('focus', inTea);
    expect(position).toEqual({ line: 2, column: 22 });
    expect(path.map(({ name, position: nth }) => [name, nth])).toEqual([
      ['shop', undefined],
      ['item', 1],
      ['name', undefined],
    ]);
    expect(SHOP.slice(span.start, span.end)).toBe('<name>Tea &amp; cake</name>');
  });

  it('Tokens lists each token, and the parts of an opened tag', async () => {
    const view = { hidden: ['whitespace'], opened: SHOP.indexOf('<item') };
    const { rows } = await ask('tokenRows', { from: 1, to: 9 }, view);
    expect(rows.map(({ label, text, position }) => `${position} ${label} ${text}`)).toEqual([
      '2:3 start <item id="1">',
      '2:4 name item',
      '2:9 attr id',
      '2:12 value "1"',
      '2:16 start <name>',
      '2:22 text Tea ',
      '2:26 entity &amp;',
      '2:31 text  cake',
    ]);
    expect((await ask('tokenStep', inTea, 1, view)).row).toMatchObject({ text: '&amp;', meaning: '&' });
    expect((await ask('strip')).slice(0, 5).map(({ colour }) => colour)).toEqual([
      'tag',
      'tag',
      'tag',
      'text',
      'entity',
    ]);
  });

  it('Events lists the calls of a handler', async () => {
    const { rows } = await ask('eventRows', { from: 0, to: 7 }, true);
    expect(rows.map(({ label, text }) => `${label} ${text}`.trim())).toEqual([
      'startDocument',
      'startPrefixMapping p urn:p',
      'startElement shop xmlns:p="urn:p"',
      'startElement item id="1"',
      'startElement name',
      'text Tea',
      'text &',
    ]);
  });

  it('the Outline has a row for each element and comment, and finds the row of the cursor', async () => {
    expect((await ask('outlineRows', ALL, OUTLINE, 0)).rows.map(rowText)).toEqual([
      'shop p = urn:p',
      '  item id="1"',
      '    name Tea & cake',
      '  item id="2"',
      '    name Jam',
      '  end',
      '  p note',
    ]);
    expect(await ask('outlineReveal', inTea, OUTLINE)).toBe(2);
    expect((await ask('outlineMove', inTea, 'left', OUTLINE)).index).toBe(1);
  });

  it('the Diagram draws the same nodes', async () => {
    const { cards } = await ask('diagram', OUTLINE, ROOM, { selection: inTea }, 0);
    expect(cards[0].cells.map(({ name }) => name)).toEqual(['shop', 'xmlns:p urn:p', '<!-- end -->', 'p:note']);
    expect(cards[1].cells[0].name).toBe('item × 2');
  });

  it('the details give the path, the value as written and as read, and each form of the path', async () => {
    expect(await ask('details', inTea)).toMatchObject({
      path: '/shop/item[1]/name',
      raw: 'Tea &amp; cake',
      value: 'Tea & cake',
      needsBindings: false,
    });
    expect(await ask('details', cursorAt(SHOP, 'p:note'))).toMatchObject({
      path: '/shop/p:note',
      name: '{urn:p}note',
      needsBindings: true,
    });
    expect(await ask('pathText', inTea, 'byId')).toBe("//item[@id='1']/name");
    expect(await ask('pathText', inTea, 'bookmark')).toBe('shop.item[1].name');
    expect(await ask('nodeText', inTea, 'xml')).toBe('<name>Tea &amp; cake</name>');
  });

  it('Structure counts each path, and the Table has a row for each record', async () => {
    expect((await ask('structureRows', ALL)).rows.map(({ path, count, samples }) => [path, count, ...samples])).toEqual(
      [
        ['/shop', 1],
        ['/shop/item', 2],
        ['/shop/item/@id', 2, '1', '2'],
        ['/shop/item/name', 2, 'Tea & cake', 'Jam'],
        ['/shop/p:note', 1],
      ],
    );
    expect((await ask('structureStep', inTea, 0)).index).toBe(3);
    expect((await ask('tableRows', ALL, {})).rows.map(({ cells }) => cells)).toEqual([
      ['1', 'Tea & cake'],
      ['2', 'Jam'],
    ]);
    expect((await ask('tableStep', inTea, 1, {})).index).toBe(1);
  });

  it('the box lists its matches with their paths', async () => {
    expect(await ask('search', queryOf('jam'))).toMatchObject({ reading: 'text', count: 1 });
    expect((await ask('resultRows', ALL, queryOf('//@id'))).rows.map(({ path, value }) => `${path} ${value}`)).toEqual([
      '…/item[1]/@id 1',
      '…/item[2]/@id 2',
    ]);
    expect(await ask('resultsText', queryOf('count(//item)'))).toBe('2');
  });

  it('Source folds the root, and completes the names that the document has', async () => {
    expect((await ask('folds', [])).folds).toMatchObject([{ start: 1, end: 5 }]);
    const typing = SHOP.replace('<p:note/>', '<item ');
    const { items } = await open(typing)('completions', typing.indexOf('<item \n') + 6);
    expect(items.map(({ label }) => label)).toEqual(['id']);
  });

  it('Output writes it again', async () => {
    expect(await ask('outputText', { pane: 'output', options: {} })).toBe(SHOP);
  });
});

describe('what the panes show of a faulty text', () => {
  it('Errors has the place and the fix, and Fix all the edit', async () => {
    const session = new WorkerClient('<a>\n  x & y</a>');
    const { verdict, diagnostics } = await session.ask('summary');
    expect(verdict).toBe('Not well-formed: 1 error');
    expect(diagnostics).toMatchObject([{ line: 2, column: 5, fixes: [{ title: 'Write &amp;' }] }]);
    session.change((await session.ask('repairs', undefined, { chosen: {}, others: 0 }, 0)).edits[0]);
    expect(session.text).toBe('<a>\n  x &amp; y</a>');
  });

  it('Fix all tells of a guess in the lines of the text as it stands', async () => {
    const session = new WorkerClient('HTTP/1.1 200 OK\n\n<p>See <b>this page.</p>');
    expect((await session.ask('repairs', undefined, { chosen: {}, others: 0 }, 1)).guesses).toMatchObject([
      { message: expect.stringContaining('line 3'), places: [{ line: 3 }, { line: 1 }] },
    ]);
  });

  it('Source offers the XML that a JSON string holds', async () => {
    expect(await open('{"body":"<a k=\\"1\\"/>"}')('wrappings')).toMatchObject([
      { wrapping: 'json', text: '<a k="1"/>' },
    ]);
  });
});

describe('for any text and any cursor', () => {
  it('the panes agree with the text and with each other', () =>
    fc.assert(
      fc.asyncProperty(anyText, fc.nat(), async (text, where) => {
        const session = new WorkerClient(text);
        const { ask } = session;
        const start = where % (text.length + 1);
        const [pointer, outline, query] = [{ start, end: start }, { hidden: [] }, queryOf('a')];
        const written = (row) => text.slice(row.start, row.end);
        const expectStepInto = (step, { rows }) =>
          step && expect(rows[step.index]).toMatchObject(step.row ?? { pointer: step.pointer });

        const summary = await ask('summary');
        expect(summary.length).toBe(text.length);
        expect((await ask('tokenRows', ALL, { hidden: [] })).rows.map(written).join('')).toBe(text);
        const tokens = { hidden: ['whitespace'], opened: start };
        expectStepInto(await ask('tokenStep', pointer, 1, tokens), await ask('tokenRows', ALL, tokens));
        const events = await ask('eventRows', ALL, true);
        expect(events.rows.filter(({ label }) => label === 'startElement')).toHaveLength(summary.elements);
        expectStepInto(await ask('eventStep', pointer, 1, true), events);
        const structure = await ask('structureRows', ALL);
        const elementRows = structure.rows.filter(({ name }) => !name.startsWith('@'));
        expect(elementRows.reduce((sum, { count }) => sum + count, 0)).toBe(summary.elements);
        expectStepInto(await ask('structureStep', pointer, 1), structure);
        const table = await ask('tableRows', ALL, {});
        if (table) expectStepInto(await ask('tableStep', pointer, 1, {}), table);
        expect((await ask('resultRows', ALL, query)).rows).toHaveLength((await ask('search', query)).count);

        const [{ node }, index] = [await ask('focus', pointer), await ask('outlineReveal', pointer, outline)];
        const { rows } = await ask('outlineRows', ALL, outline, 0);
        const sentence = rows[index]?.sentence;
        expect(sentence?.from <= node && node < sentence.to ? node : (rows[index]?.node ?? 0)).toBe(node);
        expect((await ask('outlineMove', pointer, 'left', outline))?.index ?? 0).toBeLessThanOrEqual(
          Math.max(0, index),
        );
        // The path in the details leads back to the node that it is of.
        const path = (await ask('details', pointer))?.path;
        if (path && summary.wellFormed) expect(await (await session.selectMatch(path)).selectedPath()).toBe(path);

        expect((await ask('strip')).at(-1)?.end ?? 0).toBe(text.length);
        for (const fold of (await ask('folds', [])).folds) expect(fold.end).toBeGreaterThan(fold.start);
        expect((await ask('completions', start)).typed).toBeLessThanOrEqual(start);
        expect(
          (await ask('diagram', outline, ROOM, { selection: pointer }, 0)).cards.length > 0 || summary.elements === 0,
        ).toBe(true);
        expect((await ask('wrappings')).length === 0 || !summary.wellFormed).toBe(true);
        expect(await ask('outputFacts', { pane: 'output', options: { mode: 'pretty' } })).toMatchObject({
          format: 'xml',
          assumedFixes: 0,
        });
      }),
    ));

  it('the windows of the output add up to the output', () =>
    fc.assert(
      fc.asyncProperty(
        anyText,
        fc.constantFrom('preserve', 'pretty'),
        fc.integer({ min: 1, max: 9 }),
        async (text, mode, height) => {
          const ask = open(text);
          const request = { pane: 'output', options: { mode } };
          const rows = [];
          for (let from = 0, count = 1; from < count; from += height) {
            const window = await ask('textRows', { from, to: from + height }, request, 24);
            count = window.count;
            rows.push(...window.rows);
          }
          const shown = rows
            .map(({ line, segments }) => (line > 1 ? '\n' : '') + segments.map((segment) => segment.text).join(''))
            .join('');
          expect(shown).toBe((await ask('outputText', request)).replace(/\r\n?/g, '\n'));
        },
      ),
    ));
});

describe('the open workspace', () => {
  it('calls a question about an older revision stale', async () => {
    const document = new OpenWorkspace();
    document.change(1, opening('<a>'));
    const early = document.ask(1, PATH, 'summary', []);
    document.change(2, { edited: { path: PATH, steps: [[{ start: 2, end: 2, text: '/' }]] } });
    expect(await early).toEqual({ revision: 1, status: 'stale' });
    expect(await document.ask(2, PATH, 'summary', [])).toMatchObject({ value: { verdict: 'Well-formed' } });
  });

  it.each(everydayCases('decode').filter(({ args }) => args.action === 'openEmbedded'))(
    '$kind',
    async ({ input, args, expected }) => {
      const ask = open(input);
      const { rows } = await ask('resultRows', ALL, { text: args.xpath, bindings: [] });
      expect(await ask('embedded', rows[0].pointer)).toBe(expected.output);
    },
  );
});
