import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { anyText, fullyReadDocuments, soundDocuments } from '../../testing/documents.ts';
import { everydayCases } from '../../testing/test-data.ts';
import { createReader, parse, serialize, serializeTo, serializeToBytes } from '../index.ts';

const write = (text, options) => serialize(parse(text), options);
const pretty = (text, options = {}) => write(text, { mode: 'pretty', ...options });

describe('everyday cases', () => {
  it.each(everydayCases('format', 'minify', 'roundtrip', 'c14n'))('$kind', ({ operation, args, input, expected }) => {
    const document = parse(input, { fragment: args.fragment });
    const mode = { format: 'pretty', minify: 'minify', roundtrip: 'preserve', c14n: 'exc-c14n' }[operation];
    const output = serialize(document, { mode, indent: args.indent });
    expect(document.wellFormed).toBe(expected.wellFormed ?? true);
    if (expected.output) expect(output).toBe(expected.output);
    for (const part of expected.outputContains ?? []) expect(output).toContain(part);
    if (expected.errorLines) expect(document.diagnostics.map((each) => each.line)).toEqual(expected.errorLines);
  });
});

describe('pretty', () => {
  it.each([
    ['a word space', '<p><b>a</b> <i>b</i></p>'],
    ['mixed content and all below it', '<p>a<ul>\n<li><b>b</b></li></ul></p>'],
    ['xml:space', '<a xml:space="preserve"><b>\n<c/></b></a>'],
    ['a default of xml:space', '<!DOCTYPE a [<!ATTLIST a xml:space (preserve) "preserve">]>\n<a><b/></a>'],
    ['a leaf of whitespace', '<a>\n  </a>'],
    ['a no-break space', '<a>\u00a0<b/></a>'],
    ['a reference to a space', '<a>&#32;<b/></a>'],
    ['an entity that is empty today', '<!DOCTYPE a [<!ENTITY e "">]>\n<a>&e;<b/></a>'],
    ['content that the DTD calls mixed', '<!DOCTYPE a [<!ELEMENT a (#PCDATA|b)*>]>\n<a><b/>\n<b/></a>'],
    ['XHTML inline content', '<p xmlns="http://www.w3.org/1999/xhtml"><b>a</b><i>b</i></p>'],
    ['SVG text', '<text xmlns="http://www.w3.org/2000/svg"><tspan>a</tspan><tspan>b</tspan></text>'],
  ])('leaves %s as it is', (_, text) => {
    expect(pretty(text)).toBe(text);
    expect(write(text, { mode: 'minify' })).toBe(text.replace(']>\n', ']>'));
  });

  it.each([
    ['<m> <a/> <b/> </m>', '<m>\n  <a/>\n  <b/>\n</m>'],
    ["<a x = '1'><b></b><!--c--></a>\n\n", "<a x = '1'>\n  <b></b>\n  <!--c-->\n</a>\n"],
    ['<a>\r\n<b><c/></b></a>', '<a>\r\n  <b>\r\n    <c/>\r\n  </b>\r\n</a>'],
    ['<!DOCTYPE a [<!ELEMENT a (b*)>]><a><b/> <b/></a>', '<!DOCTYPE a [<!ELEMENT a (b*)>]>\n<a>\n  <b/>\n  <b/>\n</a>'],
    [
      '<html><body><div><p>a</p></div></body></html>',
      '<html>\n  <body>\n    <div>\n      <p>a</p>\n    </div>\n  </body>\n</html>',
    ],
    ['<a><b><c>1 & 2</c><d>cut', '<a>\n  <b>\n    <c>1 & 2</c>\n    <d>cut'],
    ['<a><b x=1><c/></B></a>', '<a>\n  <b x=1>\n    <c/>\n  </B>\n</a>'],
  ])('lays out %j', (text, expected) => expect(pretty(text)).toBe(expected));
});

describe('options', () => {
  const DTD = '<!DOCTYPE a [<!ENTITY e "<b k=\'&f;\'>x</b>"><!ENTITY f "&#38;#60;"><!ATTLIST a d CDATA "1">]>';
  it.each([
    [{ mode: 'pretty', indent: '\t' }, '<a><b/></a>', '<a>\n\t<b/>\n</a>'],
    [{ lineEnd: 'crlf' }, '<a>\n\r&#10;</a>', '<a>\r\n\r\n&#10;</a>'],
    [{ finalNewline: true }, '<a/>', '<a/>\n'],
    [{ finalNewline: true }, '<a/>\n', '<a/>\n'],
    [{ finalNewline: false }, '<a/>\n\n', '<a/>'],
    [
      { mode: 'pretty', wrapAttributes: 18 },
      '<a><b one="1" two="2"/><b\nx="1"/></a>',
      '<a>\n  <b\n    one="1"\n    two="2"/>\n  <b x="1"/>\n</a>',
    ],
    [{ sortAttributes: true }, '<a z="1"\n b="2" xmlns="u:u"/>', '<a xmlns="u:u"\n b="2" z="1"/>'],
    [{ quote: "'" }, '<?xml version="1.0"?><a b="it\'s"/>', '<?xml version="1.0"?><a b=\'it&apos;s\'/>'],
    [{ declarationQuote: "'" }, '<?xml version="1.0"?><a b="1"/>', '<?xml version=\'1.0\'?><a b="1"/>'],
    [
      { dtdQuote: '"' },
      "<!DOCTYPE a SYSTEM 'a\"b' [<!ENTITY e '\"'>]><a/>",
      '<!DOCTYPE a SYSTEM \'a"b\' [<!ENTITY e "&#34;">]><a/>',
    ],
    [{ emptyElements: 'compact' }, '<a><b></b><c /><d> </d></a>', '<a><b/><c/><d> </d></a>'],
    [{ emptyElements: 'spaced' }, '<a/>', '<a />'],
    [{ emptyElements: 'paired' }, '<a x="1" />', '<a x="1"></a>'],
    [{ comments: false }, '<a>]]<!--c-->></a>', '<a>]]&gt;</a>'],
    [{ mode: 'pretty', comments: false }, '<!--c--><a>\n<!--c-->\n<b/></a>', '<a>\n  <b/>\n</a>'],
    [{ cdata: 'escape' }, '<a><![CDATA[<&>]]></a>', '<a>&lt;&amp;&gt;</a>'],
    [{ entities: 'expand' }, `${DTD}<a>&e;&amp;</a>`, `${DTD}<a><b k='&lt;'>x</b>&amp;</a>`],
    [{ defaultAttributes: true }, `${DTD}<a/>`, `${DTD}<a d="1"/>`],
    [{ declaration: true }, '\ufeff<a/>', '\ufeff<?xml version="1.0" encoding="UTF-8"?>\n<a/>'],
    [{ declaration: false }, '<?xml version="1.0"?>\n<a/>', '<a/>'],
    [
      { indentDtd: true },
      '<!DOCTYPE a [<!ELEMENT a ANY> <!--c-->]><a/>',
      '<!DOCTYPE a [\n  <!ELEMENT a ANY>\n  <!--c-->\n]><a/>',
    ],
    [
      { indentDtd: true, attlists: 'aligned' },
      '<!DOCTYPE a [<!ATTLIST a id ID #IMPLIED><!ATTLIST a kind (x|y) #FIXED "x">]><a/>',
      '<!DOCTYPE a [\n  <!ATTLIST a\n    id   ID    #IMPLIED\n    kind (x|y) #FIXED "x">\n]><a/>',
    ],
    [
      { encoding: 'iso-8859-1' },
      '<a b="€">é😀<![CDATA[€]]></a>',
      '<?xml version="1.0" encoding="ISO-8859-1"?>\n<a b="&#x20AC;">é&#x1F600;<![CDATA[]]>&#x20AC;<![CDATA[]]></a>',
    ],
    [
      { encoding: 'us-ascii', characterReferences: 'decimal' },
      "<?xml version='1.0'?><a>é</a>",
      "<?xml version='1.0' encoding='US-ASCII'?><a>&#233;</a>",
    ],
  ])('%j on %j', (options, text, expected) => expect(write(text, options)).toBe(expected));

  it('says where an encoding lacks a character that no reference can replace', () => {
    expect(() => write('<a>\n<é/></a>', { encoding: 'us-ascii' })).toThrow(
      'US-ASCII lacks `é` (U+00E9), which line 2 has in a name',
    );
    expect(() => write('<a><!--é--></a>', { encoding: 'us-ascii' })).toThrow('in a comment');
  });

  it('names an option or a value that it does not know', () => {
    expect(() => write('<a/>', { mode: 'ugly' })).toThrow('"mode" is "ugly"');
    expect(() => write('<a/>', { tabs: true })).toThrow('no output option "tabs"');
  });

  it('writes bytes in the encoding that the output declares', () => {
    const bytes = serializeToBytes(parse('<a>é日</a>'), { encoding: 'utf-16' });
    expect(Buffer.from(bytes).toString('utf16le')).toBe('\ufeff<a>é日</a>');
  });

  it('writes to a sink in chunks', () => {
    const text = `<a>${'<b>text</b>'.repeat(30_000)}</a>`;
    const chunks = [];
    serializeTo(parse(text), (chunk) => chunks.push(chunk));
    expect(chunks.length).toBeGreaterThan(3);
    expect(chunks.join('')).toBe(text);
  });
});

describe('for generated documents', () => {
  const options = fc.record(
    {
      mode: fc.constantFrom('preserve', 'pretty', 'minify'),
      indent: fc.constantFrom(0, 4, '\t'),
      lineEnd: fc.constantFrom('lf', 'crlf'),
      finalNewline: fc.boolean(),
      wrapAttributes: fc.constantFrom(0, 30),
      sortAttributes: fc.boolean(),
      quote: fc.constantFrom('"', "'"),
      declarationQuote: fc.constantFrom('"', "'"),
      dtdQuote: fc.constantFrom('"', "'"),
      emptyElements: fc.constantFrom('compact', 'spaced', 'paired'),
      comments: fc.boolean(),
      cdata: fc.constant('escape'),
      entities: fc.constant('expand'),
      defaultAttributes: fc.boolean(),
      declaration: fc.boolean(),
      indentDtd: fc.boolean(),
      attlists: fc.constantFrom('merged', 'aligned'),
      encoding: fc.constantFrom('utf-8', 'utf-16'),
    },
    { requiredKeys: [] },
  );

  /** The canonical form without whitespace between elements, worked out apart from the writer's own rules. */
  function withoutLayout(canonical: string) {
    const open = [{ parts: [], isMixed: false }];
    const whole = (element) => element.parts.map((part) => part.whole ?? part.blank ?? part).join('');
    for (const event of createReader(canonical)) {
      const top = open.at(-1);
      if (event.type === 'startElement')
        open.push({
          parts: [JSON.stringify([event.name, event.attributes])],
          isMixed: event.attributes.some(({ name }) => name === 'xml:space'),
        });
      else if (event.type === 'endElement') {
        const keeps = top.isMixed || !top.parts.some((part) => part.whole);
        const bare = keeps ? whole(top) : top.parts.map((part) => part.bare ?? (part.blank ? '' : part)).join('');
        open.at(-2).parts.push({ whole: `${whole(top)})`, bare: `${bare})` });
        open.pop();
      } else if (event.type === 'text' && /^[ \t\n]+$/.test(event.text)) top.parts.push({ blank: event.text });
      else if (['text', 'comment', 'processingInstruction'].includes(event.type)) {
        top.parts.push(event.text ?? event.data);
        top.isMixed ||= event.type === 'text';
      }
    }
    return open[0].parts.map((part) => part.bare ?? part).join('');
  }

  /** What the writer was not told, so that the test sees whether its references have survived. */
  const resolve = () => '<!ENTITY e "E"><!ENTITY u "U">';

  it('every mode and option gives a well-formed document with the same canonical form, apart from layout', () =>
    fc.assert(
      fc.property(soundDocuments, options, (text, chosen) => {
        const output = parse(serializeToBytes(parse(text), chosen), { resolve });
        expect(output.diagnostics.filter((each) => each.severity === 'error')).toEqual([]);
        const canonical = { mode: 'c14n', comments: chosen.comments !== false };
        const compare = chosen.mode === 'pretty' || chosen.mode === 'minify' ? withoutLayout : String;
        expect(compare(serialize(output, canonical))).toBe(compare(serialize(parse(text, { resolve }), canonical)));
      }),
    ));

  it.each(['pretty', 'minify', 'c14n', 'exc-c14n'])('%s twice changes nothing more', (mode) =>
    fc.assert(
      fc.property(mode.endsWith('c14n') ? fullyReadDocuments : soundDocuments, (text) => {
        expect(write(write(text, { mode }), { mode })).toBe(write(text, { mode }));
      }),
    ),
  );

  it('no option makes the writer fail on a broken document', () =>
    fc.assert(
      fc.property(anyText, options, (text, chosen) => {
        expect(() => write(text, { ...chosen, declaration: true })).not.toThrow();
      }),
    ));
});
