import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { soundDocuments } from '../../../testing/documents.ts';
import { ALL, OUTLINE, queryOf, WorkerClient } from '../../../testing/worker-client.ts';

const selecting = (text, xpath) => new WorkerClient(text).selectMatch(xpath);

const POM = `<deps>
  <dep id="a"><groupId>g1</groupId><v>1</v></dep>
  <dep id="b" scope="test"><groupId>g2</groupId></dep>
  <dep id="c"><groupId>g3</groupId></dep>
</deps>`;
const DTD = '<!DOCTYPE r [<!ENTITY co "Acme Ltd"><!ENTITY two "<b/>t<c k=\'v\'/>"><!ATTLIST a d CDATA "x">]>';

describe('Delete', () => {
  it('goes on to the next record, then to the one before, and never to the parent', async () => {
    const session = await selecting(POM, '//dep[2]');
    const left = [];
    for (let turn = 0; turn < 3; turn++) {
      await session.edit('delete');
      left.push([session.text.match(/id="\w"/g)?.join(), await session.selectedPath()]);
    }
    expect(left).toEqual([
      ['id="a",id="c"', '/deps/dep[2]'],
      ['id="a"', '/deps/dep'],
      [undefined, undefined],
    ]);
    expect(session.text).toBe('<deps>\n</deps>');
    await expect(session.edit('delete')).rejects.toThrow('no node');
  });

  it.each([
    ['//dep[1]/groupId', '/deps/dep[1]/v'],
    ['//dep[2]/groupId', undefined],
    ['//dep[2]/@id', '/deps/dep[2]/@scope'],
    ['//dep[1]/@id', undefined],
    ['//v/text()', undefined],
  ])('of %s leaves %s selected', async (xpath, path) => {
    const session = await selecting(POM, xpath);
    await session.edit('delete');
    expect(await session.selectedPath()).toBe(path);
  });

  it('of a comment goes on to its neighbour, and not to a comment far away', async () => {
    const session = await selecting('<r><!--1--><a/><b/><!--2--></r>', '//comment()');
    await session.edit('delete');
    expect(await session.selectedPath()).toBe('/r/a');
  });

  it('keeps the place for the arrow keys when nothing is left to select', async () => {
    const session = await selecting(POM, '//dep[2]/groupId');
    await session.edit('delete');
    const gap = session.selection;
    const pathAfter = async (move) =>
      session.select((await session.ask('outlineMove', gap, move, OUTLINE)).pointer).selectedPath();
    expect([await pathAfter(-1), await pathAfter(1)]).toEqual(['/deps/dep[2]', '/deps/dep[3]']);
  });

  it.each([
    ['<r><a>x</a></r>', '//a/text()', '<r><a></a></r>'],
    ['<r><a>x&co;<![CDATA[y]]></a></r>', '//a/text()', '<r><a></a></r>'],
    ['<r>x<a/>y</r>', '/r/text()[2]', '<r>x<a/></r>'],
    ['<r xmlns:p="u"/>', '/r/namespace::p', '<r/>'],
    ['<r>&two;</r>', '//c', '<r><b/>t</r>'],
    ['<r>&two;</r>', '//@k', '<r><b/>t<c/></r>'],
  ])('in %s of %s takes that node alone', async (text, xpath, expected) => {
    const session = await selecting(DTD + text, xpath);
    await session.edit('delete');
    expect(session.text).toBe(DTD + expected);
  });

  it('refuses a default and an inherited namespace, and leaves their element', async () => {
    const text = `${DTD}<r xmlns:p="u"><a/></r>`;
    await expect((await selecting(text, '//@d')).edit('delete')).rejects.toThrow('only there');
    await expect((await selecting(text, '//a/namespace::p')).edit('delete')).rejects.toThrow('no node');
  });

  it('of one row of a text leaves the other rows', async () => {
    const session = new WorkerClient(`${DTD}<r><b/>by &co; and ]]<![CDATA[z]]>></r>`);
    for (const words of ['Acme Ltd', 'z']) {
      await session.ask('outlineSet', undefined, true);
      const { rows } = await session.ask('outlineRows', ALL, OUTLINE, 0);
      await session.select(rows.find(({ parts }) => parts[0].text === words)).edit('delete');
    }
    expect(session.text).toBe(`${DTD}<r><b/>by  and ]]&gt;</r>`);
  });

  it('of all matches counts those that it could not take', async () => {
    const { ask } = new WorkerClient(`${DTD}<r><a/><a d="1"/></r>`);
    expect(await ask('deleteMatches', queryOf('//@d'))).toMatchObject({ count: 1, left: 1 });
    await expect(ask('deleteMatches', queryOf('/'))).rejects.toThrow('No match is a node');
  });
});

describe('after an edit', () => {
  it.each([
    ['//dep[1]', 'add-element', { name: 'v' }, '/deps/dep[1]/v[2]'],
    ['//dep[1]', 'add-attribute', { name: 'k' }, '/deps/dep[1]/@k'],
    ['//dep[1]', 'add-comment', { value: 'c' }, '/deps/dep[1]/comment()'],
    ['//dep[1]', 'add-text', { value: 't' }, '/deps/dep[1]/text()'],
    ['//dep[1]', 'duplicate', {}, '/deps/dep[2]'],
    ['//dep[1]', 'down', {}, '/deps/dep[2]'],
    ['//dep[3]', 'up', {}, '/deps/dep[2]'],
    ['//@scope', 'rename', { name: 's' }, '/deps/dep[2]/@s'],
    ['//@scope', 'value', { value: 'x' }, '/deps/dep[2]/@scope'],
    ['//v', 'value', { value: '' }, '/deps/dep[1]/v'],
    ['//v/text()', 'value', { value: '2' }, '/deps/dep[1]/v/text()'],
  ])('of %s by %s, what it made is selected', async (xpath, action, words, path) => {
    const session = await selecting(POM, xpath);
    await session.edit(action, words);
    expect(await session.selectedPath()).toBe(path);
  });

  it('inside an entity, it says which reference was written out', async () => {
    expect((await (await selecting(`${DTD}<r>&two;</r>`, '//c')).edit('rename', { name: 'e' })).expanded).toBe('&two;');
  });
});

describe('Change value', () => {
  it.each([
    ['<a>&co;</a>', 'Acme Ltd.', '<a>&co;.</a>'],
    ['<a>&co;</a>', 'A "Acme Ltd" & co', '<a>A "&co;" &amp; co</a>'],
    ['<a>&co;</a>', 'Acme Inc', '<a>Acme Inc</a>'],
    ['<a>Acme Ltd is &co;</a>', '(Acme Ltd is Acme Ltd)', '<a>(Acme Ltd is &co;)</a>'],
    ['<a>caf&#233; > &quot;</a>', 'café > "!', '<a>caf&#233; > &quot;!</a>'],
    ['<a>1.0<!-- pinned --></a>', '1.0.1', '<a>1.0.1<!-- pinned --></a>'],
    ['<a><!-- pinned -->1.0</a>', 'two', '<a><!-- pinned -->two</a>'],
    ['<a><!-- none --></a>', 'x', '<a><!-- none -->x</a>'],
    ['<a>\r\n <?p?>\r\n old\r\n</a>', '\n \n new\nline\n', '<a>\r\n <?p?>\r\n new\r\nline\r\n</a>'],
    ['<a> <![CDATA[a<b]]> </a>', ' a<b]]>c ', '<a> <![CDATA[a<b]]]]><![CDATA[>c]]> </a>'],
    ['<a>]x]></a>', ']]>', '<a>]]&gt;</a>'],
  ])('of %j to %j changes only what differs', async (before, value, after) => {
    const session = await selecting(`${DTD}<r>${before}</r>`, '//a');
    expect((await session.ask('details', session.selection)).value).toBeDefined();
    await session.edit('value', { value });
    expect(session.text).toBe(`${DTD}<r>${after}</r>`);
  });

  it('keeps the references and line breaks of an attribute, and writes a default out', async () => {
    const session = await selecting(`${DTD}<r><a k='&co;\n  &#38;'/></r>`, '//@k');
    await session.edit('value', { value: "Acme Ltd's   &." });
    await (await session.selectMatch('//@d')).edit('value', { value: 'y' });
    expect(session.text).toBe(`${DTD}<r><a k='&co;&apos;s\n  &#38;.' d='y'/></r>`);
  });

  it('shows and keeps a reference that cannot be read', async () => {
    const session = await selecting('<!DOCTYPE p SYSTEM "x.dtd"><p>10&nbsp;km</p>', '/p');
    expect(await session.ask('editableValue', session.selection)).toBe('10&nbsp;km');
    await session.edit('value', { value: '12&nbsp;km' });
    expect(session.text).toContain('<p>12&nbsp;km</p>');
  });

  it('writes a reference for what the encoding lacks, and refuses what XML forbids', async () => {
    const session = await selecting('<?xml version="1.0" encoding="ISO-8859-2"?><p><![CDATA[a]]></p>', '/p');
    await session.edit('value', { value: 'a☃' });
    expect(session.text).toContain('<p><![CDATA[a]]>&#x2603;</p>');
    await expect(session.edit('value', { value: '\0' })).rejects.toThrow('does not allow');
  });

  it('gives any text or attribute the value that was typed, and changes nothing if it is the same', () =>
    fc.assert(
      fc.asyncProperty(
        soundDocuments,
        fc.nat(),
        fc.nat(),
        fc.nat(3),
        fc.stringMatching(/^[a\]>&<"' \n]{0,4}$/),
        async (text, nth, at, cut, typed) => {
          const session = new WorkerClient(text);
          const { rows } = await session.ask('resultRows', ALL, queryOf('//*[not(*)] | /*//text() | //@*'));
          session.select(rows[nth % rows.length].pointer);
          const old = await session.ask('editableValue', session.selection);
          // A value with a reference that is shown as written, or with a declared type, reads back as something else.
          fc.pre(old === (await session.ask('nodeText', session.selection, 'value')) && !/&\S+;|\r/.test(old));
          const isDefault =
            session.selection.attribute && (await session.ask('details', session.selection)).origins.length > 0;
          await session.edit('value', { value: old });
          if (!isDefault) expect(session.text).toBe(text);
          const value = Array.from(old)
            .toSpliced(at % (old.length + 1), cut, typed)
            .join('');
          await session.edit('value', { value });
          expect((await session.ask('summary')).wellFormed).toBe(true);
          expect((await session.ask('editableValue', session.selection)) ?? '').toBe(value);
        },
      ),
    ));
});
