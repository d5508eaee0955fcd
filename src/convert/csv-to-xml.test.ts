import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse, query, runRecipe, serialize } from '../xml/index.ts';
import { csvLine } from '../xml/write/csv.ts';
import { convert } from './convert.ts';

const bare = (csv, choices?) =>
  serialize(parse(convert(csv, 'csv', choices).text), { mode: 'minify', comments: false }).trim();

describe('CSV as spreadsheets save it', () => {
  const CLEAN =
    '<rows><row><id>007</id><name>Rope, 20 m</name><price>1,5</price></row><row><id>2</id><name>a\n"b"</name><price/></row></rows>';
  it.each([
    ['clean', 'id,name,price\n007,"Rope, 20 m","1,5"\n2,"a\n""b""",\n'],
    ['semicolons', 'id;name;price\n007;Rope, 20 m;1,5\n2;"a\n""b""";\n'],
    ['tabs', 'id\tname\tprice\n007\tRope, 20 m\t1,5\n2\t"a\n""b"""\t'],
    ['a byte order mark', '\ufeff"id","name","price"\n007,"Rope, 20 m","1,5"\n2,"a\n""b""",\n'],
    ['mixed line ends', 'id;name;price\r\n007;Rope, 20 m;1,5\r2;"a\r\n""b""";\n'],
    ['spaces after the commas', 'id, name, price\n007, "Rope, 20 m", "1,5"\n2, "a\n""b""", \n'],
    ['a Markdown fence', '```csv\nid;name;price\n007;Rope, 20 m;1,5\n2;"a\n""b""";\n```\n'],
    ['comments', '# ---\n# Stock; all; now\n# ---\nid;name;price\n007;Rope, 20 m;1,5\n2;"a\n""b""";\n'],
    ['a sep line', 'sep=;\r\nid;name;price\n007;Rope, 20 m;1,5\n2;"a\n""b""";\n'],
    ['a title', 'Stock, March\nid;name;price\n007;Rope, 20 m;1,5\n2;"a\n""b""";\n'],
    ['padded titles', 'Stock;;\nMarch;;\nid;name;price\n007;Rope, 20 m;1,5\n2;"a\n""b""";\n'],
    ['facts above an empty row', 'Stock;;\nDate:;1.3.;\n;;\nid;name;price\n007;Rope, 20 m;1,5\n2;"a\n""b""";\n'],
    ['empty rows', '\n;;\nid;name;price\n\n007;Rope, 20 m;1,5\n;;\n2;"a\n""b""";\n\n;;\n'],
    ['empty columns', ';id;name;price;;\n;007;Rope, 20 m;1,5;;\n;2;"a\n""b""";;;\n'],
    ['a short row', 'id; name ;price\n007;Rope, 20 m;1,5\n2;"a\n""b"""'],
  ])('gives the same with %s', (_, csv) => expect(bare(csv)).toBe(CLEAN));

  it('says when the headings look like data', () =>
    expect(convert('01/02/2026,-5.00\n01/03/2026,7', 'csv').notes[0]).toContain('--no-header'));

  it('is refused where a small file would make too much XML', () => {
    const csv = `${Array.from({ length: 3000 }, (_, index) => `c${index}`).join()}\n${'1,2\n'.repeat(3000)}`;
    expect(convert(csv, 'csv').fault.message).toContain('5 million values');
  });

  it.each([
    ['id,name\n1,a\n2,b\n\nsku,qty\nx,1', ['Row 5, `sku,qty`']],
    [
      'Stock\nid,name,n\n1,a,2\n,,\n\nsku,qty,\nx,1,',
      ['A row above the headings was left out: `Stock`.', 'Row 6, `sku,qty,`'],
    ],
    ['id,name\n1,a\n\n2,b\nnone,c\n3,d', []],
    ['id,name\nx,a\n\ny,b\nz,c', []],
  ])('names a second table that fits under the first in %j', (csv, starts) =>
    expect(convert(csv, 'csv').notes.map((note) => note.split(', may be the headings')[0])).toEqual(starts),
  );

  it('says when the row of headings that it is given is not there', () =>
    expect(convert('a,b\n1,2', 'csv', { headerRow: 9 }).fault.message).toContain('no row 9'));

  it('says which rows it left out', () =>
    expect(convert('Stock,,\n\na,b,c\n1,2,3', 'csv').notes).toEqual([
      'A row above the headings was left out: `Stock`.',
    ]));

  it.each([
    ['name\nAnn\nBob', '<rows><row><name>Ann</name></row><row><name>Bob</name></row></rows>'],
    ['Name,,\nAl,1,2', '<rows><row><Name>Al</Name><column2>1</column2><column3>2</column3></row></rows>'],
    ['a, b;c, d\nMeier, Jo;1,50', '<rows><row><a_b>Meier, Jo</a_b><c_d>1,50</c_d></row></rows>'],
    ['| a | b |\n|:---|---|\n| 1 | 2 |\n', '<rows><row><a>1</a><b>2</b></row></rows>'],
    ['| a | b |\n|:---|---|\n| 1 \\| 3 | 2 |\n', '<rows><row><a>1 | 3</a><b>2</b></row></rows>'],
    ['a\tb\n"Al" CD\t2', '<rows><row><a>"Al" CD</a><b>2</b></row></rows>'],
    ['# id,b\nA1,Ann', '<rows><row><id>A1</id><b>Ann</b></row></rows>'],
    [',n\n0,5', '<rows><row><column1>0</column1><n>5</n></row></rows>'],
    ['a,a,Price (€)\n1,2,3', '<rows><row><a>1</a><a_2>2</a_2><Price>3</Price></row></rows>'],
    ['Sales\nplace,2025,2026\nx,1,2', '<rows><row><place>x</place><_2025>1</_2025><_2026>2</_2026></row></rows>'],
    [
      ',b,c\nx,y,z\n\nu,v,w',
      '<rows><row><column1>x</column1><b>y</b><c>z</c></row><row><column1>u</column1><b>v</b><c>w</c></row></rows>',
    ],
  ])('%j is %s', (csv, expected) => expect(bare(csv)).toBe(expected));

  it('takes the delimiter, the names and the row of headings that it is given', () => {
    expect(bare('1:2', { delimiter: ':', headerRow: 0, root: 'r', record: 'x' })).toBe(
      '<r><x><column1>1</column1><column2>2</column2></x></r>',
    );
    expect(bare('x,y\na,b\n1,2', { headerRow: 2 })).toBe('<rows><row><a>1</a><b>2</b></row></rows>');
  });

  it.each([
    ['a,b\r\n1,2\r\n3,4,5\r\n6,7', 3, 'has 3 cells, but the headings, `a,b`, have 2'],
    ['a,b\n1,2\n3,"4\n5,6', 3, 'never closed'],
    ['a,b\n1,"2"x\n3,4', 2, 'after its closing quote'],
    ['a,b\n1,\udce9', 2, 'encoding'],
    ['Preis\n1,50\n2,75', 2, 'the headings, `Preis`, have 1'],
    ['Name\nSmith, John\nDoe, Jane', 2, 'the headings, `Name`, have 1'],
    ['Name\nAl\nSmith,John\nBo\nCy', 3, 'the headings, `Name`, have 1'],
    ['Date,Sum\n1.1.,5\n2.1.,6\n\nUnit,Total,Count\nEUR,11,2', 5, 'row of headings to 5'],
    ['id,name\n1,a\n2,b\n\nsku,qty,price\nx,1,2\ny,3,4', 5, 'A second table'],
    ['a,n,b\nx,1,p\ny,2,q\n\nc,d,e,f\n1,2,3,4', 5, 'A second table'],
    ['Name\nSmith, John\nDoe, Jane', 2, 'set the delimiter to tab'],
    [',\n,', 1, 'every row is empty'],
  ])('%j is refused with its cause', (csv, line, cause) =>
    expect(convert(csv, 'csv').fault).toMatchObject({ line, message: expect.stringContaining(cause) }),
  );
});

it('any table comes back cell for cell, and through the CSV output as the file that it was', () => {
  const cell = fc.string({ unit: fc.constantFrom(...',;\t|"\n <&=aé0'.split(''), '😀'), maxLength: 5 });
  const row = fc.tuple(cell, cell, cell).filter((cells) => cells.some((each) => each.trim()));
  const columns = { a: 'a', b: 'b', c: 'c' };
  fc.assert(
    fc.property(fc.array(row, { minLength: 1 }), fc.constantFrom(',', ';'), (rows, delimiter) => {
      const dialect = { delimiter, guardFormulas: false };
      const csv = [Object.keys(columns), ...rows].map((cells) => csvLine(cells, dialect)).join('');
      const { text } = convert(csv, 'csv');
      expect(query(parse(text), '/rows/row/*').map((node) => query(node, 'string()'))).toEqual(rows.flat());
      const output = { mode: 'csv', record: '/rows/row', columns, ...dialect };
      expect(runRecipe({ version: 1, steps: [], output }, text).output).toBe(csv);
    }),
  );
});
