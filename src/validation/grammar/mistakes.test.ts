import { describe, expect, it } from 'vitest';
import { against } from '../../testing/schemas.ts';
import { SHOP } from '../../testing/shop-schemas.ts';
import { applyEdits } from '../../xml/text/edits.ts';

const shop = (inside: string) =>
  `<shop>\n  <item code="a">\n    ${inside.replaceAll('><', '>\n    <')}\n  </item>\n</shop>`;
const SOUND = shop('<name>x</name><size unit="cm">1</size><note>n</note>');

describe.each(Object.entries(SHOP))('against %s', (name, schema) => {
  const check = (text) => against(text, { [name]: schema });

  it.each([
    ['a misspelt element', SOUND.replaceAll('size', 'sise'), '<sise unit="cm">', 'Did you mean `size`?'],
    ['a misspelt attribute', SOUND.replace('unit', 'unti'), 'unti="cm"', 'Did you mean `unit`?'],
    ['a misspelt value', SOUND.replace('"cm"', '"CM"'), 'unit="CM"', 'Did you mean `cm`?'],
    ['an element too late', shop('<name>x</name><note>n</note><size unit="cm">1</size>'), '<note>', ''],
    ['an element too early', shop('<size unit="cm">1</size><name>x</name><note>n</note>'), '<size unit="cm">', ''],
    ['one too many', SOUND.replace('<size', '<name>y</name>\n    <size'), '<name>', ''],
  ])('%s is one error, and its fix gives the sound document', async (_, text, marked, words) => {
    const { findings } = await check(text);
    expect(findings).toMatchObject([{ marked, message: expect.stringContaining(words) }]);
    expect(applyEdits(text, findings[0].fixes[0].edits)).toBe(SOUND);
  });

  it.each([
    ['an element before another', shop('<size>1</size>'), '<name></name>\n    <size>'],
    ['the last element', shop('<name>x</name>'), '</name>\n    <size>'],
    ['all elements', '<shop><item code="a"/></shop>', '<item code="a"><name></name><size>'],
    ['an attribute', SOUND.replace(' code="a"', ''), '<item code="">'],
  ])('the lack of %s is mended', async (_, text, part) => {
    const { findings } = await check(text);
    const mended = applyEdits(text, findings[0].fixes[0].edits);
    expect([findings.length, (await check(mended)).findings]).toEqual([1, []]);
    expect(mended).toContain(part);
  });
});

describe('RELAX NG', () => {
  const RNG = `<element name="r" xmlns="http://relaxng.org/ns/structure/1.0" datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes">
    <oneOrMore><element name="p"><optional><attribute name="id"><data type="ID"/></attribute></optional><interleave>
      <element name="a"><text/></element><element name="n"><data type="int"><param name="maxInclusive">9</param></data></element>
      <optional><element name="d"><data type="date"/></element></optional>
    </interleave></element></oneOrMore></element>`;

  it.each([
    [
      '<r><p><n>1</n><a/></p><p><n>12</n><a/></p></r>',
      '<n>',
      '`<n>` is `12`, but must be of the type `int` (at most 9).',
    ],
    ['<r><p id="1"><n>1</n><a/></p></r>', 'id="1"', '`id` on `<p>` is `1`, but must be of the type `ID`.'],
    ['<r><p><n>1</n></p></r>', '<p>', '`<p>` lacks `<a>`.'],
  ])('gives one error for %s', async (text, marked, message) =>
    expect((await against(text, { 'a.rng': RNG })).findings).toMatchObject([{ marked, message }]),
  );

  it('takes a date with space around it', async () =>
    expect((await against('<r><p><a/><n>1</n><d> 2024-01-01\n</d></p></r>', { 'a.rng': RNG })).valid).toBe(true));
});

describe('XSD', () => {
  const xsd = (body, rest = '') => `<schema xmlns="http://www.w3.org/2001/XMLSchema" ${rest}>${body}</schema>`;
  const DATED = xsd(`<element name="d"><complexType><simpleContent><extension base="date"><attribute name="at">
    <simpleType><restriction base="dateTime"><minInclusive value="2000-01-01T00:00:00"/></restriction></simpleType>
    </attribute></extension></simpleContent></complexType></element>`);

  it.each([
    ['<d at=" 2024-01-01T00:00:00 ">\n 2024-01-01 </d>', true],
    ['<!DOCTYPE d [<!ENTITY e " 2024-01-01 ">]><d>&e;</d>', true],
    ['<d> 2024-02-30 </d>', false],
    ['<d at=" 1999-01-01T00:00:00 ">2024-01-01</d>', false],
  ])('does not count the space around a date in %j', async (text, valid) =>
    expect((await against(text, { 'a.xsd': DATED })).valid).toBe(valid),
  );

  it.each([
    ['<r xmlns="u" knid=""><a><b/></a></r>', '<r xmlns="u" kind=""><a><b/></a></r>'],
    ['<p:r xmlns:p="u" kind=""><a xmlns="v"><b/></a></p:r>', '<p:r xmlns:p="u" kind=""><a xmlns="u"><b/></a></p:r>'],
    ['<r kind=""><a><b/></a></r>', '<r xmlns="u" kind=""><a><b/></a></r>'],
  ])('has one error for %s', async (text, mended) => {
    const holding = (name, inner, more = '') =>
      `<element name="${name}"><complexType><sequence>${inner}</sequence>${more}</complexType></element>`;
    const body = holding('r', holding('a', '<element name="b"/>'), '<attribute name="kind" use="required"/>');
    const { findings } = await against(text, {
      'a.xsd': xsd(body, 'xmlns:t="u" targetNamespace="u" elementFormDefault="qualified"'),
    });
    expect(findings.map(({ fixes }) => applyEdits(text, fixes[0].edits))).toEqual([mended]);
  });

  it('names files in what it says of a schema', async () => {
    const imports =
      '<import namespace="u" schemaLocation="b.xsd"/><import namespace="u" schemaLocation="c.xsd"/><element name="r" type="none"/>';
    const other = xsd('', 'targetNamespace="u"');
    const { findings } = await against('<r/>', { 'a.xsd': xsd(imports), 'b.xsd': other, 'c.xsd': other });
    expect(findings[0].message).toMatch(/`c\.xsd`.*`b\.xsd`/);
  });

  it('names the rules in its annotations, which it does not check', async () => {
    const rules =
      '<annotation><appinfo><assert xmlns="http://purl.oclc.org/dsdl/schematron" test="false()"/></appinfo></annotation>';
    expect(await against('<r/>', { 'a.xsd': xsd(`${rules}<element name="r"/>`) })).toMatchObject({
      valid: true,
      unchecked: ['the Schematron rules in a.xsd'],
    });
  });
});
