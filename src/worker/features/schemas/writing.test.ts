import { describe, expect, it } from 'vitest';
import { SHOP } from '../../../testing/shop-schemas.ts';
import { opening, WorkerClient } from '../../../testing/worker-client.ts';

/** `|` is the cursor. */
function typing(marked: string, files) {
  const text = marked.replace('|', '');
  const change = opening(text);
  const put = [...change.put, ...Object.entries(files).map(([path, each]) => ({ path, parts: [each] }))];
  const { ask } = new WorkerClient(text, { ...change, put });
  const offers = async () => (await ask('completions', marked.indexOf('|'), {})).items;
  return {
    ask,
    offers,
    labels: async () => (await offers()).map(({ label }) => label),
    description: () => ask('description', marked.indexOf('|'), {}),
  };
}

describe.each(Object.entries(SHOP))('with %s', (name, schema) => {
  const doctype = name.endsWith('dtd') ? `<!DOCTYPE shop SYSTEM "${name}">` : '';
  const at = (marked) => typing(doctype + marked, { [name]: schema });

  it.each([
    ['<shop><item code=""><|</item></shop>', ['name']],
    ['<shop><item code=""><name/><si|\n</item></shop>', ['size']],
    ['<shop><item code=""><name/><size/><|', ['note']],
    ['<shop><item code=""><name/><size/><|<note/></item></shop>', []],
    ['<shop><item code=""><name/><s|ise>1</sise></item></shop>', ['size']],
    ['<shop><item code=""><oops/><size/><|</item></shop>', ['note']],
    ['<shop><item |</shop>', ['code', 'colour']],
    ['<shop><item |code=""></item></shop>', ['colour']],
    ['<shop><item code="" c|\n</shop>', ['colour']],
    ['<shop><item code=""><name/><size unit="|"/></item></shop>', ['cm', 'inch']],
    ["<shop><item code=''><name/><size unit='i|\n</item></shop>", ['cm', 'inch']],
    ['<shop><item code=""></|', ['item']],
  ])('%j is offered %j', async (marked, labels) => expect(await at(marked).labels()).toEqual(labels));

  it('an element comes with all that it needs', async () =>
    expect(await at('<shop>\n<it|\n</shop>').offers()).toMatchObject([
      {
        detail: 'at least once',
        documentation: 'A thing for sale.',
        snippet: { text: 'item code="${1}">\n\t<name>${2}</name>\n\t<size>${3}</size>\n</item>' },
      },
    ]));

  it('an empty document is offered its root', async () => expect((await at('<|').labels())[0]).toBe('shop'));

  it('a name is described, with the place of its declaration', async () => {
    const item = await at('<shop><it|em code=""/></shop>').description();
    expect(item).toMatchObject({ name: 'item', documentation: 'A thing for sale.', declared: { file: name } });
    expect(item.facts).toContainEqual(['Occurs', 'at least once']);
    expect(schema.slice(item.declared.start, item.declared.end)).toContain('item');
    expect((await at('<shop><item><name/><size un|it=""/></item></shop>').description()).facts).toContainEqual([
      'Values',
      'cm or inch',
    ]);
    expect(await at('<shop><un|known/></shop>').description()).toBeNull();
  });
});

it("the errors against a document's own DTD have fixes", async () => {
  const { ask } = typing('<!DOCTYPE shop SYSTEM "shop.dtd"><shop><item code=""><nmae/><size/></item></shop>', {
    'shop.dtd': SHOP['shop.dtd'],
  });
  expect((await ask('summary')).diagnostics[0]).toMatchObject({
    message: expect.stringContaining('Did you mean `name`?'),
    fixes: [{ title: 'Change to <name>' }, {}],
  });
});

describe('with the types of XSD', () => {
  const files = {
    'a.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:a="urn:a" xmlns:b="urn:b" targetNamespace="urn:a" elementFormDefault="qualified">
      <import namespace="urn:b" schemaLocation="b.xsd"/>
      <element name="r"><complexType><sequence>
        <element ref="b:first" minOccurs="0"/><element ref="a:head" minOccurs="0"/><element name="s" type="a:shape"/>
        <element name="free" minOccurs="0"><complexType><sequence><any processContents="skip" maxOccurs="9"/></sequence></complexType></element>
      </sequence></complexType></element>
      <element name="head" abstract="true" type="boolean"/><element name="member" substitutionGroup="a:head"/>
      <complexType name="shape"><all><element name="x" minOccurs="0"/><element name="y"/></all></complexType>
      <complexType name="point"><complexContent><restriction base="a:shape"><all><element name="y"/></all></restriction></complexContent></complexType>
    </schema>`,
    'b.xsd':
      '<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:b"><element name="first" type="int"/></schema>',
  };
  const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

  it.each([
    ['<|', ['s', 'b:first', 'member']],
    ['<s><|</s>', ['y', 'x']],
    ['<s><|<y/></s>', ['x']],
    [`<s ${XSI} xsi:type="point"><|</s>`, ['y']],
    [`<s ${XSI} xsi:type="|"/>`, ['point']],
    ['<member>|</member>', ['true', 'false']],
    ['<s/><free><mine/><|</free>', ['mine', 'r', 's', 'free']],
  ])('%j is offered %j', async (marked, labels) =>
    expect(await typing(`<r xmlns="urn:a">${marked}</r>`, files).labels()).toEqual(labels),
  );

  it('a namespace is declared where it is missing', async () => {
    expect((await typing('<r xmlns="urn:a"><|</r>', files).offers())[1].snippet.text).toBe(
      'b:first xmlns:b="urn:b">${1}</b:first>',
    );
    expect((await typing('<|', files).offers())[0].snippet.text).toMatch(/^r xmlns="urn:a">\n\t<s>\n\t\t<y/);
  });
});
