import { describe, expect, it } from 'vitest';
import { schemaOf } from '../../testing/schemas.ts';
import { SHOP } from '../../testing/shop-schemas.ts';
import { sampleFor } from './sample.ts';

const xsd = (body, rest = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${rest}>${body.replace(/<(\/?)/g, '<$1xs:')}</xs:schema>`;
const holding = (particles, rest = '') =>
  `<element name="r"><complexType><sequence>${particles}</sequence></complexType></element>${rest}`;
const valued = (base, facets) =>
  xsd(
    holding(
      `<element name="v" minOccurs="2" maxOccurs="2"><simpleType><restriction base="xs:${base}">${facets}</restriction></simpleType></element>`,
    ),
  );

const BUILT_IN =
  'string boolean decimal float duration dateTime time date gYearMonth gYear gMonthDay gDay gMonth hexBinary base64Binary anyURI QName language Name ID IDREF NMTOKENS negativeInteger nonPositiveInteger unsignedByte';

const SCHEMAS = {
  ...Object.fromEntries(Object.entries(SHOP).map(([name, text]) => [name, { [name]: text }])),
  'built-in types': {
    a: xsd(
      holding(
        BUILT_IN.split(' ')
          .map((type) => `<element name="${type}" type="xs:${type}"/>`)
          .join(''),
      ),
    ),
  },
  'a pattern': { a: valued('string', '<pattern value="[A-Z]{2}\\d{2}(-[^a-z\\s]+|\\p{IsGreek})"/>') },
  'a pattern and a length': { a: valued('string', '<pattern value="[0-9]+"/><minLength value="8"/>') },
  bounds: { a: valued('decimal', '<minExclusive value="0.1"/><maxExclusive value="0.2"/><fractionDigits value="2"/>') },
  'a late date': { a: valued('date', '<minExclusive value="2030-01-01"/>') },
  'a length in octets': { a: valued('base64Binary', '<length value="4"/>') },
  'a choice that can recurse': {
    a: xsd(
      '<element name="r"><complexType><choice><element ref="r"/><element name="leaf"/></choice></complexType></element>',
    ),
  },
  'an abstract element and an abstract type': {
    a: xsd(
      holding(
        '<element ref="head"/><element name="s" type="shape"/>',
        `<element name="head" abstract="true" type="xs:int"/><element name="member" substitutionGroup="head"/>
        <complexType name="shape" abstract="true"><attribute name="f" fixed="1" use="required"/></complexType>
        <complexType name="circle"><complexContent><extension base="shape"><sequence><element name="radius" type="xs:int"/></sequence></extension></complexContent></complexType>`,
      ),
      'targetNamespace="u" xmlns="u"',
    ),
  },
  'an abstract type with no heir': {
    a: xsd(
      holding(
        '<choice><element name="a" type="t"/><element name="b"/></choice>',
        '<complexType name="t" abstract="true"/>',
      ),
    ),
  },
  'a wildcard, a list and a union': {
    a: xsd(
      holding(
        '<any namespace="##other" processContents="lax"/><element name="l"><simpleType><list><simpleType><union memberTypes="xs:date xs:int"/></simpleType></list></simpleType></element>',
      ),
    ),
  },
  'a chameleon, redefined': {
    a: xsd(
      '<redefine schemaLocation="b"><complexType name="t"><complexContent><extension base="t"><sequence><element name="y"/></sequence></extension></complexContent></complexType></redefine><element name="r" type="t"/>',
      'targetNamespace="u" xmlns="u"',
    ),
    b: xsd(
      '<complexType name="t"><group ref="g"/></complexType><group name="g"><sequence><element name="x"/></sequence></group>',
      'elementFormDefault="qualified"',
    ),
  },
};

describe('a sample', () => {
  it.each(Object.entries(SCHEMAS))('of %s is valid, minimal and full', async (_, files) => {
    const { grammar, validate } = schemaOf(files);
    for (const isFull of [false, true]) {
      const { text, unsatisfied } = sampleFor(grammar(), undefined, isFull);
      expect({ ...(await validate(text)), unsatisfied }, text).toMatchObject({
        findings: [],
        valid: true,
        unsatisfied: [],
      });
    }
  });

  it('names a pattern that it cannot satisfy', () =>
    expect(
      sampleFor(
        schemaOf({ a: valued('string', '<pattern value="a{3}"/><maxLength value="2"/>') }).grammar(),
        'r',
        false,
      ).unsatisfied,
    ).toEqual(['No value was found for `v` that satisfies the pattern `a{3}` and a length of at most 2.']));

  it.each([
    [xsd(holding('<element ref="r"/>')), 'r', 'Nothing that ends can satisfy `<r>`.'],
    [xsd(holding('<element name="a" minOccurs="9999999" maxOccurs="unbounded"/>')), 'r', 'more than 50,000 elements'],
    [xsd(holding('')), 'x', 'The schema has no root `x`. It has `r`.'],
  ])('is refused where there can be none', (schema, root, reason) =>
    expect(() => sampleFor(schemaOf({ a: schema }).grammar(), root, false)).toThrow(reason),
  );
});
