import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { soundDocuments } from '../../../testing/documents.ts';
import { ALL, WorkerClient } from '../../../testing/worker-client.ts';
import { runRecipe } from '../../../xml/index.ts';
import { parseRecipeJson } from '../../../xml/recipes/check.ts';
import { csvLine } from '../../../xml/write/csv.ts';
import { cellOrder } from './cell-order.ts';

/** The Table's CSV, having checked that the recipe which the page would save gives the same. */
async function csvOf(text, choice = {}) {
  const { ask } = new WorkerClient(text);
  const own = Buffer.from(await (await ask('tableCsv', choice)).arrayBuffer()).toString();
  const recipe = { version: 1, steps: [], output: await ask('tableOutput', choice) };
  const saved = JSON.stringify(await ask('portableRecipe', { recipe, bindings: [] }));
  expect(runRecipe(JSON.parse(saved), text).output).toBe(own);
  return own;
}
const linesOf = async (...args) => (await csvOf(...args)).slice(1).trimEnd().split('\r\n');

describe('the CSV of the Table', () => {
  const people =
    '<r><p id="7"><n>Ann</n><tel>1</tel><tel type="work">2</tel><vip/></p><p id="8"><n>Bo</n><tel type="home">3</tel></p></r>';

  it.each([
    [undefined, ['7,Ann,"1; 2","; work",true', '8,Bo,3,home,false']],
    ['first', ['7,Ann,1,,true', '8,Bo,3,home,false']],
    ['last', ['7,Ann,2,work,true', '8,Bo,3,home,false']],
    ['count', ['7,Ann,2,1,true', '8,Bo,1,1,false']],
  ])('keeps values paired, offers flags, and applies %s only to what repeats', async (repeats, rows) =>
    expect(await linesOf(people, { repeats })).toEqual(['id,n,tel,tel/@type,vip', ...rows]),
  );

  it('has a byte order mark unless that is switched off, and can use semicolons', async () => {
    const text = '<r><p a="é" b="-12,50"/><p a="x;y" b="1"/></r>';
    expect(await csvOf(text)).toMatch(/^\ufeffa,b\r\n/);
    expect(await csvOf(text, { byteOrderMark: false, delimiter: ';' })).toBe('a;b\r\né;"-12,50"\r\n"x;y";1\r\n');
  });

  it('loses no value whose name is in another namespace than the first', async () =>
    expect(await linesOf('<r><p><v>1</v></p><p><v xmlns="u">2</v></p><p xmlns="w"><v>3</v></p></r>')).toEqual([
      'v',
      '1',
      '2',
      '3',
    ]));

  it('shows a reference that was not read', async () =>
    expect(await linesOf('<!DOCTYPE r SYSTEM "x"><r><p><v>10&nbsp;km</v></p><p><v>&dash;</v></p></r>')).toEqual([
      'v',
      '"10&nbsp;km"',
      '"&dash;"',
    ]));

  it('says how many fields it does not offer', async () => {
    const record = `<p>${Array.from({ length: 1005 }, (_, at) => `<f${at}>1</f${at}>`).join('')}</p>`;
    const { fields, omittedFields } = await new WorkerClient(`<r>${record}${record}</r>`).ask('tableRows', ALL, {});
    expect([fields.length, omittedFields]).toEqual([1000, 5]);
  });

  it("equals the recipe's, for any document, record and choice", () =>
    fc.assert(
      fc.asyncProperty(
        soundDocuments,
        fc.nat(),
        fc.record({
          repeats: fc.constantFrom(undefined, 'first', 'last', 'count'),
          delimiter: fc.constantFrom(undefined, ';'),
          guardsFormulas: fc.boolean(),
        }),
        async (text, where, options) => {
          const { ask } = new WorkerClient(text);
          const { candidates } = await ask('tableRows', ALL, {});
          const choice = { ...options, record: candidates[where % candidates.length].path };
          fc.pre((await ask('tableRows', ALL, choice)).columns.length > 0);
          await csvOf(text, choice);
        },
      ),
    ));
});

describe("a recipe's columns", () => {
  const csv = (columns, more = '') =>
    runRecipe(
      parseRecipeJson(`{"version":1,"steps":[],"output":{"mode":"csv","record":"p","columns":${columns}${more}}}`),
      '<r><p id="7"><y>a</y><y>b</y></p></r>',
    ).output;

  it('keep the order of the text, also where a heading is a number', () =>
    expect(csv('{"id": "@id", "2024" : "y[1]", "a\\":": "\\"1\\""}')).toBe('id,2024,"a"":"\r\n7,a,1\r\n'));

  it('can be a list, in which a heading may stand twice', () =>
    expect(csv('[["y", "y[1]"], ["y", "y[2]"]]')).toBe('y,y\r\na,b\r\n'));

  it('are counted only where they can be several', () =>
    expect(csv('{"id": "@id", "y": "y"}', ',"repeats":"count"')).toBe('id,y\r\n7,2\r\n'));
});

describe('a cell', () => {
  const isGuarded = (cell) => /^"?'/.test(csvLine([cell, ''], {}));

  it('that is a number in any notation gets no apostrophe', () =>
    expect(['-12,50', '-1.234,56', '+1 234.5', "-1'000", '-5 %', '-3€', '-1e-3', '-'].filter(isGuarded)).toEqual([]));

  it('that a spreadsheet would work out gets one', () =>
    expect(
      ['-1+1', '+49-30-1234', '+49 30 12 34', '=1', '-A1', '@a', '-1,2|x', '--1'].filter((cell) => !isGuarded(cell)),
    ).toEqual([]));

  it.each([
    [
      ['1.5', 'N/A', '', '1.10', '1.25'],
      ['1.10', '1.25', '1.5', 'N/A', ''],
      ['1.5', '1.25', '1.10', 'N/A', ''],
    ],
    [
      ['2,5', '-12,50', '1.000,00'],
      ['-12,50', '2,5', '1.000,00'],
      ['1.000,00', '2,5', '-12,50'],
    ],
    [
      ['a10', 'a9'],
      ['a9', 'a10'],
      ['a10', 'a9'],
    ],
    [
      ['9007199254740993', '9007199254740992'],
      ['9007199254740992', '9007199254740993'],
      ['9007199254740993', '9007199254740992'],
    ],
  ])('sorts by value among %j', (cells, ascending, descending) =>
    expect([false, true].map((isDescending) => cellOrder(cells, isDescending).map((at) => cells[at]))).toEqual([
      ascending,
      descending,
    ]),
  );
});

it.each([
  ['//p[n = 2]', ['2']],
  ['//n[. != 2] | //@id', ['1', '3']],
  ['/r/g[2]', ['3']],
  ['/r/@day', []],
  ['//nothing', []],
])('the Table keeps the records that %s touches', async (text, kept) => {
  const { ask } = new WorkerClient('<r day="1"><g><p id="a"><n>1</n></p><p><n>2</n></p></g><g><p><n>3</n></p></g></r>');
  const choice = { record: '/r/g/p', columns: ['n'], matching: { text, bindings: [] } };
  expect((await (await ask('tableCsv', choice)).text()).trim().split('\r\n')).toEqual(['n', ...kept]);
});
