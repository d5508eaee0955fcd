import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { soundDocuments } from '../../testing/documents.ts';
import { parse, runRecipe } from '../index.ts';

const redacted = (text, steps = [{ step: 'redact' }], options = {}) =>
  runRecipe({ version: 1, steps }, text, options).output;
const errorsIn = (text) => parse(text).diagnostics.filter(({ severity }) => severity === 'error');

describe('a redacted DOCTYPE', () => {
  it('keeps its names, and none of its values', () =>
    expect(
      redacted(`<!DOCTYPE a PUBLIC "-//Acme//EN" "https://user:pw@host/a.dtd" [
        <!ATTLIST a pin NMTOKEN "4417" site (north|south|up) "north" xmlToken CDATA "s3cret" xmlns CDATA "urn:a">
        <!ENTITY e "first"><!ENTITY e "second">]><a>&e;</a>`),
    ).toBe(`<!DOCTYPE a PUBLIC "-//Xxxx//XX" "xxxxx://xxxx:xx@xxxx/x.xxx" [
  <!ATTLIST a pin NMTOKEN "9999">
  <!ATTLIST a site (xxxxx|xx) "xxxxx">
  <!ATTLIST a xmlToken CDATA "x9xxxx">
  <!ATTLIST a xmlns CDATA "urn:a">
  <!ENTITY e "xxxxx">
]><a>xxxxx</a>`));

  it('is masked too where only the records are redacted', () =>
    expect(
      redacted('<!DOCTYPE r [<!ENTITY e "secret">]><r><i>&e;</i></r>', [
        { step: 'by-record', match: 'i', steps: [{ step: 'redact' }] },
      ]),
    ).toBe('<!DOCTYPE r [\n  <!ENTITY e "xxxxxx">\n]><r><i>xxxxxx</i></r>'));

  it('no longer leads to its external subset, so the defaults from there are written out', () =>
    expect(
      redacted('<!DOCTYPE p:a SYSTEM "a.dtd"><p:a/>', undefined, {
        resolve: () => '<!ATTLIST p:a xmlns:p CDATA #FIXED "urn:p" k CDATA "v">',
      }),
    ).toBe('<!DOCTYPE p:a SYSTEM "x.xxx"><p:a xmlns:p="urn:p" k="x"/>'));
});

describe('a marker in every place that can hold one', () => {
  const DECLARATIONS = [
    '<!ENTITY d "§">',
    '<!ENTITY d "§ again">',
    `<!ENTITY w '<b k="§">§<!--§--><![CDATA[§]]></b>'>`,
    '<!ENTITY s SYSTEM "§">',
    '<!ENTITY t PUBLIC "¶" "§" NDATA n>',
    '<!NOTATION n PUBLIC "¶">',
    '<!NOTATION n SYSTEM "§">',
    `<!ENTITY % i "<!ENTITY j '§'><!--§-->">%i;`,
    '<!ENTITY % unused "§">',
    '<!ENTITY % o SYSTEM "§">%o;',
    '<!ATTLIST r a1 CDATA "§" a2 NMTOKEN "¶" a3 (¶|b) "¶" xmlA CDATA #FIXED "§">',
    '<!ATTLIST r a1 CDATA "§ again" xml:lang CDATA "§" xml:space (¶) #IMPLIED xml:base CDATA "§">',
    '<!--§-->',
    '<?pi §?>',
  ];
  const CONTENT = [
    '§',
    '<![CDATA[§]]>',
    '<!--§-->',
    '<?pi §?>',
    '&d;&w;&j;&s;',
    '<c k="§" l="&d;" xml:lang="§" xml:space="§" xml:base="§" xml:id="¶" xmlFoo="§"/>',
    '<c xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="§" xsi:type="§ §" xsi:schemaLocation="§"/>',
    '<c xmlns:xsi="urn:other" xsi:type="¶"/>',
  ];
  /** `¶` is where only ASCII names can stand. */
  const planted = fc
    .tuple(
      soundDocuments,
      fc.shuffledSubarray(DECLARATIONS),
      fc.shuffledSubarray(CONTENT),
      fc.constantFrom('SYSTEM "§"', 'PUBLIC "¶" "§"'),
      fc.constantFrom('', '<?xml version="1.4417" encoding="¶"?>'),
      fc.constantFrom('Qz4417', 'Жж', '密', '\u{e0041}', '∑', '🔑'),
    )
    .map(([sound, declarations, content, identifier, head, marker]) => {
      const root = sound.slice(sound.indexOf('<r '), sound.lastIndexOf('</r>')).replaceAll('x', 'x¶');
      const body = `${root.replaceAll('x¶ml', 'xml').replaceAll('&#x¶', '&#x').replaceAll('x¶-1', 'x-1')}${content.join('')}</r>`;
      const text = `${head}<!--§--><!DOCTYPE r ${identifier} [${declarations.join('')}]><?pi §?>${body}<!--§-->`;
      return { text: text.replaceAll('§', marker).replaceAll('¶', 'Qz4417'), marker };
    });

  it('survives nowhere, and the result is well-formed', () =>
    fc.assert(
      fc.property(planted, ({ text, marker }) => {
        expect(errorsIn(text)).toEqual([]);
        const output = redacted(text);
        expect(output).not.toMatch(new RegExp(`${marker}|Qz|4417`, 'u'));
        expect(errorsIn(output)).toEqual([]);
      }),
    ));
});
