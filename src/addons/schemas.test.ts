import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { fullyReadDocuments } from '../testing/documents.ts';
import { against } from '../testing/schemas.ts';
import { corpusFiles, testData } from '../testing/test-data.ts';
import { treeOf } from '../xml/document.ts';
import { parse } from '../xml/index.ts';
import { draftDtd } from '../xml/schemas/draft-dtd.ts';
import { draftXsd } from '../xml/schemas/draft-xsd.ts';
import { complete } from '../xml/tree/tree.ts';
import { runSchemaJob } from './schemas.ts';

const xsd = (body, rest = '') => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${rest}>${body}</xs:schema>`;

const LIST = xsd(
  `<xs:element name="r"><xs:complexType><xs:choice maxOccurs="unbounded"><xs:element name="x"/><xs:element name="n" type="t"/></xs:choice></xs:complexType></xs:element>
   <xs:complexType name="t"><xs:simpleContent><xs:extension base="xs:integer"><xs:attribute name="k" type="xs:date"/></xs:extension></xs:simpleContent></xs:complexType>`,
  'targetNamespace="u" xmlns="u" elementFormDefault="qualified"',
);

describe('files of one name in two folders', () => {
  const rng = (body) => `<element xmlns="http://relaxng.org/ns/structure/1.0" ${body}</element>`;
  const items = { 'in/item.rng': rng('name="in"><empty/>'), 'out/item.rng': rng('name="out"><empty/>') };

  it('are told apart', async () => {
    const main = rng('name="r"><externalRef href="in/item.rng"/><externalRef href="out/item.rng"/>');
    expect((await against('<r><in/><out/></r>', { main, ...items })).valid).toBe(true);
    expect((await against('<r><out/><out/></r>', { main, ...items })).valid).toBe(false);
  });

  it('give no verdict where either could be meant', async () =>
    expect(await against('<r/>', { main: rng('name="r"><externalRef href="item.rng"/>'), ...items })).toMatchObject({
      valid: undefined,
      findings: [
        {
          source: 'relaxng',
          file: 'main',
          message: '`item.rng` was not read: it could be `in/item.rng` or `out/item.rng`.',
          missingFile: 'item.rng',
          candidates: ['in/item.rng', 'out/item.rng'],
        },
      ],
    }));
});

describe('a file that a schema names', () => {
  const MODULE = '<!ENTITY % m SYSTEM "lib/m.mod">%m;';

  it.each([
    [{ 'xsd/a': xsd('<xs:include schemaLocation="../lib/b.xsd"/>') }, { missingFile: 'lib/b.xsd' }],
    [{ 'xsd/a': xsd('<xs:include schemaLocation="http://example.invalid/v/b.xsd"/>') }, { missingFile: 'b.xsd' }],
    [{ 'dtd/a.dtd': MODULE }, { missingFile: 'dtd/lib/m.mod' }],
    [
      { 'a.dtd': MODULE, 'x/m.mod': '', 'y/m.mod': '' },
      { missingFile: 'lib/m.mod', candidates: ['x/m.mod', 'y/m.mod'] },
    ],
  ])('is asked for by the path that would find it: %j', async (files, remedy) =>
    expect((await against('<a/>', files)).findings[0]).toMatchObject({ code: 'missing-schema', ...remedy }),
  );
});

describe('a compiled schema', () => {
  const typed = (type) => xsd(`<xs:simpleType name="t"><xs:restriction base="xs:${type}"/></xs:simpleType>`);
  const main = xsd('<xs:include schemaLocation="xylem-file-1"/><xs:element name="a" type="t"/>');
  const counts = (document, type) => {
    const { faults, errors } = runSchemaJob({ kind: 'xsd', document, files: [main, typed(type)] });
    return [faults.length > 0, errors.length];
  };

  async function compilations() {
    const spy = vi.spyOn((await import('libxml2-wasm')).XsdValidator, 'fromDoc');
    onTestFinished(() => spy.mockRestore());
    return spy.mock.calls;
  }

  it('serves each document until one of its files changes', async () => {
    const compiled = await compilations();
    expect(['<a>1</a>', '<a>x</a>', '<a>2</a>'].map((each) => counts(each, 'short'))).toEqual([
      [false, 0],
      [false, 1],
      [false, 0],
    ]);
    expect(compiled).toHaveLength(1);
    expect(counts('<a>x</a>', 'token')).toEqual([false, 0]);
    expect(compiled).toHaveLength(2);
  });

  it('gives its faults again without being compiled again', async () => {
    const compiled = await compilations();
    expect([counts('<a/>', 'nope'), counts('<a/>', 'nope')]).toEqual([
      [true, 0],
      [true, 0],
    ]);
    expect(compiled).toHaveLength(1);
  });

  it('is dropped after an error or a result that is cut', async () => {
    const compiled = await compilations();
    expect(() => counts('<a>'.repeat(3000), 'byte')).toThrow('cannot read this document');
    expect(counts('<a>1</a>', 'byte')).toEqual([false, 0]);
    const attributes = Array.from({ length: 1001 }, (_, index) => `k${index}=""`).join(' ');
    expect(counts(`<a ${attributes}>1</a>`, 'byte')).toEqual([false, 1000]);
    expect(counts('<a>1</a>', 'byte')).toEqual([false, 0]);
    expect(compiled).toHaveLength(3);
  });

  it("remembers nothing of one document's IDs for the next", () => {
    const id = '<data type="ID" datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"/>';
    const files = [
      `<element name="a" xmlns="http://relaxng.org/ns/structure/1.0"><attribute name="id">${id}</attribute></element>`,
    ];
    const isValid = (document) => runSchemaJob({ kind: 'rng', document, files }).errors.length === 0;
    expect(['<a id="x"/>', '<a/>', '<a id="x"/>'].map(isValid)).toEqual([true, false, true]);
  });
});

describe('an XSD', () => {
  it('marks the exact element or attribute, on one line and whatever the prefixes', async () => {
    const { valid, findings } = await against(
      '<r xmlns="u" xmlns:p="u"><x/><n>1</n><p:n>2</p:n><n k="2024-01-01">a</n><p:n k="soon">3</p:n></r>',
      { s: LIST },
    );
    expect(valid).toBe(false);
    expect(findings.map(({ marked, message }) => [marked, message])).toEqual([
      ['<n k="2024-01-01">', '`<n>`: `a` is not a valid value of the atomic type `xs:integer`.'],
      ['k="soon"', '`k` on `<p:n>`: `soon` is not a valid value of the atomic type `xs:date`.'],
    ]);
  });

  it('does so past line 65,535', async () =>
    expect(
      (await against(`<r xmlns="u">${'\n<n>1</n>'.repeat(70_000)}<n z="1">1</n></r>`, { s: LIST })).findings,
    ).toMatchObject([{ marked: 'z="1"' }]));

  it('sees entities, defaults and any encoding as the document has them', async () => {
    const text =
      '<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE r [<!ENTITY e "<n>é</n>"><!ATTLIST r xmlns CDATA "u">]><r><x/>&e;</r>';
    expect((await against(text, { s: LIST })).findings).toMatchObject([
      { marked: '&e;', message: expect.stringContaining('`é`') },
    ]);
  });

  it('marks each dangling key reference', async () => {
    const keyed =
      xsd(`<xs:element name="r"><xs:complexType><xs:sequence><xs:element name="a" maxOccurs="9"><xs:complexType>
      <xs:attribute name="id" type="xs:int"/><xs:attribute name="to" type="xs:int"/></xs:complexType></xs:element></xs:sequence></xs:complexType>
      <xs:key name="k"><xs:selector xpath="a"/><xs:field xpath="@id"/></xs:key><xs:keyref name="f" refer="k"><xs:selector xpath="a"/><xs:field xpath="@to"/></xs:keyref></xs:element>`);
    const { findings } = await against('<r><a id="1" to="2"/><a id="2" to="9"/><a id="3" to="9"/></r>', { keyed });
    expect(findings.map(({ marked }) => marked)).toEqual(['<a id="2" to="9"/>', '<a id="3" to="9"/>']);
  });

  it('names the namespace where that is the mistake', async () =>
    expect((await against('<r xmlns="u"><x xmlns=""/></r>', { LIST })).findings[0].message).toBe(
      '`<x>` is in no namespace, but the schema expects it in the namespace `u`.',
    ));

  it('gives no verdict that it cannot know', async () => {
    const any = { any: xsd('<xs:element name="r"/>') };
    expect((await against('<r xmlns:x="a b"><x:a/></r>', any)).valid).toBe(true);
    expect((await against('<!DOCTYPE r SYSTEM "d"><r>&x;</r>', any)).valid).toBeUndefined();
    await expect(against('<r>'.repeat(3000) + '</r>'.repeat(3000), any)).rejects.toThrow('cannot read this document');
  });

  it('stops at 1,000 errors', async () =>
    expect(await against(`<r xmlns="u">${'<n/>'.repeat(5000)}</r>`, { s: LIST })).toMatchObject({
      valid: false,
      isCut: true,
      findings: { length: 1000 },
    }));

  const including = (location) => xsd(`<xs:include schemaLocation="${location}"/><xs:element name="a" type="t"/>`);

  it('finds its includes, in a cycle and by any path', async () =>
    expect(
      (
        await against('<a>1</a>', {
          'a.xsd': including('http://example.invalid/my b.xsd'),
          'my b.xsd': xsd(
            '<xs:include schemaLocation="../x/a.xsd"/><xs:simpleType name="t"><xs:restriction base="xs:int"/></xs:simpleType>',
          ),
        })
      ).valid,
    ).toBe(true));

  it.each([
    ['a missing file', { a: including('types.xsd') }, { code: 'missing-schema', file: 'a', marked: 'types.xsd' }],
    [
      'a fault in an included file',
      { a: including('b'), b: xsd('<xs:simpleType name="t"><xs:restriction base="xs:nope"/></xs:simpleType>') },
      { code: 'faulty-schema', file: 'b', marked: expect.stringMatching(/^<xs:simpleType|base=/) },
    ],
    ['broken XML', { 'a.xsd': xsd('&') }, { code: 'faulty-schema', marked: '&' }],
    [
      'XSD 1.1',
      { a: xsd('<xs:complexType name="t"><xs:assert test="1"/></xs:complexType>') },
      { code: 'newer-schema', marked: '<xs:assert test="1"/>' },
    ],
    ['what is no schema', { a: '<a/>' }, { message: expect.stringContaining('is not an XSD schema') }],
  ])('cannot be used with %s', async (_, files, finding) => {
    const { valid, findings } = await against('<a/>', files);
    expect([valid, findings[0]]).toMatchObject([undefined, finding]);
  });
});

describe('a RELAX NG grammar', () => {
  const NS = 'xmlns="http://relaxng.org/ns/structure/1.0"';
  const files = {
    main: `<element name="r" ${NS}><oneOrMore><externalRef href="n.rng"/></oneOrMore></element>`,
    'n.rng': `<element name="n" ${NS}><text/></element>`,
  };
  it('has its fault marked once, at its own line in its own file', async () => {
    const main = `<element name="r" ${NS}><externalRef href="lib/n.rng"/><externalRef href="lib/n.rng"/></element>`;
    const part = `<element name="n" ${NS}>\n<bogus/>\n<empty/></element>`;
    expect((await against('<r/>', { main, 'lib/n.rng': part })).findings).toMatchObject([
      { file: 'lib/n.rng', line: 2, marked: '<bogus/>' },
    ]);
  });

  it('accepts and refuses', async () => {
    expect((await against('<r><n>1</n></r>', files)).valid).toBe(true);
    expect((await against('<r><n/><m/></r>', files)).findings[0]).toMatchObject({
      code: 'schema-violation',
      marked: '<m/>',
    });
    expect((await against('<r><n k="1"/></r>', files)).findings[0]).toMatchObject({ marked: 'k="1"' });
  });
});

describe('a RELAX NG grammar with IDs', () => {
  it('marks a reference to none', async () => {
    const type = '<data type="IDREF" datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"/>';
    const grammar = `<element name="r" xmlns="http://relaxng.org/ns/structure/1.0"><element name="a"><attribute name="to">${type}</attribute></element></element>`;
    expect((await against('<r><a to="x"/></r>', { grammar })).findings).toMatchObject([
      { marked: '<a to="x"/>', message: expect.stringContaining('unknown ID') },
    ]);
  });
});

describe('a draft', () => {
  const tree = (text) => treeOf(parse(text));
  const byDtd = (text, draft = complete(draftDtd(tree(text)))) => against(text, { 'd.dtd': draft });
  const byXsd = (text, draft = complete(draftXsd(tree(text)))) => against(text, { draft });
  const VALID = { valid: true, findings: [] };
  const SHOP = '<s><h/><i n="1" d="2024-02-29"><a>1.5</a><b/><b/></i><i n="2"><a>2</a>  </i><p>x<e/></p></s>';

  it('says the order, the counts and the types', async () => {
    expect(complete(draftDtd(tree(SHOP)))).toMatch(
      /s \(h, i\+, p\)>[^]*i \(a, b\*\)>\s*<!ATTLIST i\s+n CDATA #REQUIRED\s+d CDATA #IMPLIED>[^]*p \(#PCDATA \| e\)\*/,
    );
    expect(complete(draftXsd(tree(SHOP)))).toMatch(
      /name="a" type="xs:decimal"[^]*name="n" type="xs:integer" use="required"[^]*name="d" type="xs:date"\/>/,
    );
    const other = SHOP.replace('<h/>', '');
    expect([
      (await byDtd(other, complete(draftDtd(tree(SHOP))))).valid,
      (await byXsd(other, complete(draftXsd(tree(SHOP))))).valid,
    ]).toEqual([false, false]);
  });

  it.each([
    '<r xmlns="u" xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:x="http://www.w3.org/2001/XMLSchema"><a i:nil="true"/><a><b/></a><c i:type="x:int">1</c><d i:type="Own"><e/></d></r>',
    '<?xml version="1.0" standalone="yes"?><r>\n <d>2023-02-30</d><n>007</n><e> </e><e/></r>',
    `<r><n>${'1'.repeat(200)}</n><v>1<![CDATA[]]></v><v/></r>`,
  ])('fits %s', async (text) => expect([await byDtd(text), await byXsd(text)]).toMatchObject([VALID, VALID]));

  it('fits any document', () =>
    fc.assert(
      fc.asyncProperty(fullyReadDocuments, async (text) => {
        expect([await byDtd(text), await byXsd(text)]).toMatchObject([VALID, VALID]);
      }),
    ));

  it.each(corpusFiles())('fits %s', async (name) => {
    const text = readFileSync(testData('corpus', name), 'utf8');
    expect([await byDtd(text), await byXsd(text)]).toMatchObject([VALID, VALID]);
  });
});
