import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { checkRepair } from '../../testing/marked.ts';
import { plantedMistakes } from '../../testing/planted-mistakes.ts';
import { everydayCases, hasTestData } from '../../testing/test-data.ts';
import { parse, repair, serialize } from '../index.ts';
import { applyEdits } from '../text/edits.ts';

describe('one mistake gives one error, at its cause, and is mended', () => {
  it.each([
    // Text
    ['<a>3 «<» 4</a>', 'bare-less-than', '<a>3 &lt; 4</a>'],
    ['<a>if a«<»b then</a>', 'bare-less-than', '<a>if a&lt;b then</a>'],
    ['<a>x«<»y and y>z</a>', 'bare-less-than', '<a>x&lt;y and y>z</a>'],
    ['<a>Jo «<»jo@example.com></a>', 'bare-less-than', '<a>Jo &lt;jo@example.com></a>'],
    ['<a>I «<»3 XML</a>', 'bare-less-than', '<a>I &lt;3 XML</a>'],
    ['<a>List«<String>» x</a>', 'unclosed-element', '<a>List&lt;String&gt; x</a>'],
    ['<a>AT«&»T</a>', 'bare-ampersand', '<a>AT&amp;T</a>'],
    ['<a u="?a=1«&»copy=2"/>', 'bare-ampersand', '<a u="?a=1&amp;copy=2"/>'],
    ['<a>«&nbsp;»</a>', 'undeclared-entity', '<a>&#160;</a>'],
    ['<a b="«&eacute;»"/>', 'undeclared-entity', '<a b="&#233;"/>'],
    ['<a>«&constructor;»</a>', 'undeclared-entity', '<a>&amp;constructor;</a>'],
    ['<a>R«&amp»D</a>', 'unterminated-reference', '<a>R&amp;D</a>'],
    ['<a>«&copy» 2020</a>', 'unterminated-reference', '<a>&#169; 2020</a>'],
    ['<a>«&#233» </a>', 'unterminated-reference', '<a>&#233; </a>'],
    ['<a>«&#55357;&#56832;»</a>', 'illegal-character-reference', '<a>&#128512;</a>'],
    ['<a>x«&#x1B;»</a>', 'illegal-character-reference', '<a>x</a>'],
    ['<a/>«\0\0\0»', 'illegal-character', '<a/>'],
    ['<a>x[y[0«]]>»1</a>', 'cdata-end-in-text', '<a>x[y[0]]&gt;1</a>'],
    // Nesting
    ['<a>\n  «<b>»1\n  <c>2</c>\n</a>', 'unclosed-element', '<a>\n  <b>1</b>\n  <c>2</c>\n</a>'],
    ['<a>«<b>»1<b>2</b></a>', 'unclosed-element', '<a><b>1</b><b>2</b></a>'],
    ['<a>\n  «<b>»\n    <c/>\n  <d/>\n</a>', 'unclosed-element', '<a>\n  <b>\n    <c/>\n  </b>\n  <d/>\n</a>'],
    [
      '<a>\r\n\t«<b>»\r\n\t\t<c/>\r\n\t<!--d-->\r\n\t<d/>\r\n</a>',
      'unclosed-element',
      '<a>\r\n\t<b>\r\n\t\t<c/>\r\n\t</b>\r\n\t<!--d-->\r\n\t<d/>\r\n</a>',
    ],
    [
      '<a>\n <d>\n  «<d>»\n   <p/>\n </d>\n <e/>\n</a>',
      'unclosed-element',
      '<a>\n <d>\n  <d>\n   <p/>\n  </d>\n </d>\n <e/>\n</a>',
    ],
    [
      '<d>\n «<d>»\n  <p/>\n <d>\n  <p/>\n </d>\n</d>',
      'unclosed-element',
      '<d>\n <d>\n  <p/>\n </d>\n <d>\n  <p/>\n </d>\n</d>',
    ],
    ['<p>one«<br>»two</p>', 'unclosed-element', '<p>one<br/>two</p>'],
    ['<p>«<img src="a">»text<b>c</b></p>', 'unclosed-element', '<p><img src="a"/>text<b>c</b></p>'],
    [
      '<c>\n  «<link>»http://x/\n  <t>y</t>\n</c>',
      'unclosed-element',
      '<c>\n  <link>http://x/</link>\n  <t>y</t>\n</c>',
    ],
    ['<a><name>x«</nmae>»</a>', 'mismatched-end-tag', '<a><name>x</name></a>'],
    ['<a><name>x</name>«<nmae>»y</name></a>', 'mismatched-end-tag', '<a><name>x</name><name>y</name></a>'],
    ['<a>x«</A>»', 'mismatched-end-tag', '<a>x</a>'],
    ['<p:a xmlns:p="u:u"><p:b>x«</b>»</p:a>', 'mismatched-end-tag', '<p:a xmlns:p="u:u"><p:b>x</p:b></p:a>'],
    ['<a><b>x«<b>»<c/></a>', 'missing-slash', '<a><b>x</b><c/></a>'],
    ['<p>a <b>bold«<b>» c</p>', 'missing-slash', '<p>a <b>bold</b> c</p>'],
    ['<a>\n <b/>\n«<a>»\n', 'missing-slash', '<a>\n <b/>\n</a>\n'],
    ['<a>\n <b/>\n «</c>»\n</a>', 'stray-end-tag', '<a>\n <b/>\n</a>'],
    ['<a><b x="1"/>text«</b>»</a>', 'stray-end-tag', '<a><b x="1">text</b></a>'],
    ['<a>\n b>text«</b>»\n</a>', 'stray-end-tag', '<a>\n <b>text</b>\n</a>'],
    ['<a><b><i>x«</b>»</i></a>', 'crossed-tags', '<a><b><i>x</i></b></a>'],
    ['<a/>«<a/>»<a/>', 'multiple-roots', '<root><a/><a/><a/></root>'],
    ['<a><b>te«x»', 'truncated-document', '<a><b>tex</b></a>'],
    ['<a><b>text«</b»', 'truncated-document', '<a><b>text</b></a>'],
    ['<a><b>text«</»', 'truncated-document', '<a><b>text</b></a>'],
    ['<a><b/>«<b x="1»', 'truncated-document', '<a><b/></a>'],
    ['<a><b/>«<b x»', 'truncated-document', '<a><b/></a>'],
    ['<a>«<![CDATA[text»', 'truncated-document', '<a><![CDATA[text]]></a>'],
    // Tags
    ['<a>«<b x="1"»\n<c/></b></a>', 'unclosed-tag', '<a><b x="1">\n<c/></b></a>'],
    ['<a>«<title»Dune</title></a>', 'unclosed-tag', '<a><title>Dune</title></a>'],
    ['<a><b>x«</b»<c/></a>', 'unclosed-tag', '<a><b>x</b><c/></a>'],
    ['<a><b/>«</a»\n', 'unclosed-tag', '<a><b/></a>\n'],
    ['<a «x»"1"/>', 'missing-equals', '<a x="1"/>'],
    ['<a x="1"«y»="2"/>', 'missing-space', '<a x="1" y="2"/>'],
    ['<a w="0" x=«two words» y="2"/>', 'unquoted-value', '<a w="0" x="two words" y="2"/>'],
    ['<a x=«"1» y="2"/>', 'unclosed-value', '<a x="1" y="2"/>'],
    ['<a x=«"1»><b y="2"/></a>', 'unclosed-value', '<a x="1"><b y="2"/></a>'],
    ['<a x="1«\'»/>', 'wrong-quotes', '<a x="1"/>'],
    ['<a x=«“it’s”»/>', 'wrong-quotes', '<a x="it’s"/>'],
    ['<a x="5«"» wide" y="2"/>', 'quote-in-value', '<a x="5&quot; wide" y="2"/>'],
    ["<a x='it«'»s so'/>", 'quote-in-value', "<a x='it&apos;s so'/>"],
    ['<a x="«<»b>c</b>"/>', 'less-than-in-value', '<a x="&lt;b>c&lt;/b>"/>'],
    ['<f>\n <input «disabled»/></f>', 'missing-value', '<f>\n <input disabled="disabled"/></f>'],
    ["<a x=«1» y='2'/>", 'unquoted-value', `<a x="1" y='2'/>`],
    ['<a x="true«"»"/>', 'quote-in-value', '<a x="true"/>'],
    ['<a x="3/4«"»" y="2"/>', 'quote-in-value', '<a x="3/4&quot;" y="2"/>'],
    ['<a u="?a=1«&»b=2&c=3"/>', 'bare-ampersand', '<a u="?a=1&amp;b=2&amp;c=3"/>'],
    ['<a x="1" «checked» y="2"/>', 'missing-value', '<a x="1" checked="checked" y="2"/>'],
    ['<a x="1" «x="2"»/>', 'duplicate-attribute', '<a x="1"/>'],
    ['<a x="1"«,» y="2"/>', 'malformed-tag', '<a x="1" y="2"/>'],
    ['<a«\u00a0»x="1"/>', 'malformed-tag', '<a x="1"/>'],
    ['<a x="1" «<!-- y -->» z="2"/>', 'comment-in-tag', '<!-- y --><a x="1" z="2"/>'],
    ['<a><«Zip Code»>1</Zip Code></a>', 'invalid-name', '<a><ZipCode>1</ZipCode></a>'],
    ['<a><«1st» x="1">1</1st></a>', 'invalid-name', '<a><_1st x="1">1</_1st></a>'],
    ['<a><«3d» x="1"/></a>', 'invalid-name', '<a><_3d x="1"/></a>'],
    ['<a><«3d»/></a>', 'invalid-name', '<a><_3d/></a>'],
    ['<a «2x»="1"/>', 'invalid-name', '<a _2x="1"/>'],
    ['<r>\n  «<a x="1"»\n  <b/>\n</r>', 'unclosed-tag', '<r>\n  <a x="1"/>\n  <b/>\n</r>'],
    ["<a x=«\"'1' == '2'»>\n<b/></a>", 'unclosed-value', "<a x=\"'1' == '2'\">\n<b/></a>"],
    ['<a x=«=»"1"/>', 'malformed-tag', '<a x="1"/>'],
    ['<a xmlns:p="u:p" p:« »x="1"/>', 'malformed-tag', '<a xmlns:p="u:p" p:x="1"/>'],
    ['<a x="1 «&&» 2"/>', 'bare-ampersand', '<a x="1 &amp;&amp; 2"/>'],
    ['<a><v>1«<\\»v></a>', 'malformed-tag', '<a><v>1</v></a>'],
    ['<a>«<v>»1/v></a>', 'unclosed-element', '<a><v>1</v></a>'],
    ['<p>Hi «<b>»you</p>', 'unclosed-element', '<p>Hi <b>you</b></p>'],
    ['<p>one«</br>»two</p>', 'stray-end-tag', '<p>one<br/>two</p>'],
    ['<a x="1"/>\n  <b/>\n  <c/>\n«</a>»', 'stray-end-tag', '<a x="1">\n  <b/>\n  <c/>\n</a>'],
    ['<a>\n    <c/>\n  «</b>»\n  <b/>\n</a>', 'stray-end-tag', '<a>\n  <b>\n    <c/>\n  </b>\n  <b/>\n</a>'],
    // The rest
    ['<a «xmnls:m»="u:m"><m:b/></a>', 'undeclared-prefix', '<a xmlns:m="u:m"><m:b/></a>'],
    ['<a xmlns:android="u:a" «andriod:x»="1"/>', 'undeclared-prefix', '<a xmlns:android="u:a" android:x="1"/>'],
    ['<a>«<--» x --></a>', 'unknown-markup', '<a><!-- x --></a>'],
    ['«?xml version="1.0"?>»\n<a/>', 'text-outside-root', '<?xml version="1.0"?>\n<a/>'],
    ['<!DOCTYPE a SYSTEM "a.dtd«"»\n<a/>', 'malformed-dtd', '<!DOCTYPE a SYSTEM "a.dtd">\n<a/>'],
    [
      '<a><«dc:b»/><dc:c/></a>',
      'undeclared-prefix',
      '<a xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:b/><dc:c/></a>',
    ],
    ['Warning: x\n«<?xml version="1.0"?>»<a/>', 'misplaced-declaration', '<?xml version="1.0"?><a/>'],
    ['<!--c-->\n«<?xml version="1.0"?>»\n<a/>', 'misplaced-declaration', '<?xml version="1.0"?>\n<!--c-->\n<a/>'],
    [
      '«<?xml version=“1.0” encoding=“UTF-8”?>»<a/>',
      'malformed-declaration',
      '<?xml version="1.0" encoding="UTF-8"?><a/>',
    ],
    ['<a><!-- run «--»fast --></a>', 'hyphens-in-comment', '<a><!-- run - -fast --></a>'],
    ['<a>«<!--» x\n<b/><!-- y --></a>', 'unclosed-comment', '<a><!-- x -->\n<b/><!-- y --></a>'],
    ['<a>«<!--» x -><b/></a>', 'unclosed-comment', '<a><!-- x --><b/></a>'],
    ['<a><b>«<![CDATA[»<p>x</p></b></a>', 'unclosed-cdata', '<a><b><![CDATA[<p>x</p>]]></b></a>'],
    [
      '<a><b>«<![CDATA[»x</b><c><![CDATA[y]]></c></a>',
      'unclosed-cdata',
      '<a><b><![CDATA[x]]></b><c><![CDATA[y]]></c></a>',
    ],
    ['<a/> «(41 ms)»', 'text-outside-root', '<a/> '],
  ])('%j', checkRepair);
});

describe('the everyday mistakes', () => {
  const read = (name) => readFileSync(new URL(`../../testing/cases/mistakes/${name}`, import.meta.url), 'utf8');

  it.each(JSON.parse(read('cases.json')))('$kind', ({ file, fixed, line }) => {
    const { diagnostics } = parse(read(file));
    expect(diagnostics).toHaveLength(1);
    expect(line).toContain(diagnostics[0].line);
    const canonical = (text) => serialize(parse(serialize(parse(text), { mode: 'minify' })), { mode: 'c14n' });
    expect(canonical(repair(read(file)).text)).toBe(canonical(read(fixed)));
  });

  it.each(everydayCases('check'))('$kind', ({ input, expected }) => {
    expect(parse(input).diagnostics).toMatchObject(expected.errors.map(({ line, column }) => ({ line, column })));
    expect(repair(input).text).toBe(expected.fixed);
  });

  it.skipIf(!hasTestData)('planted in the corpus are blamed and mended 99 times in 100', () => {
    const results = [...plantedMistakes(7, 3)];
    expect(results.length).toBeGreaterThan(1000);
    expect(results.filter((each) => each.blamed).length / results.length).toBeGreaterThan(0.996);
    expect(results.filter((each) => each.repaired).length / results.length).toBeGreaterThan(0.99);
  });
});

describe('repair', () => {
  it('mends several mistakes at once, and lists them', () => {
    const { text, fixes } = repair('<ul>\n  <li>a & b\n  <li>c<br>d\n  <li x=1>e\n</ul>');
    expect(text).toBe('<ul>\n  <li>a &amp; b</li>\n  <li>c<br/>d</li>\n  <li x="1">e</li>\n</ul>');
    expect(fixes.map((each) => each.line)).toEqual([2, 2, 3, 3, 4, 4]);
  });

  it('mends more errors than a parse keeps', () =>
    expect(repair(`<a>${'& '.repeat(3000)}</a>`).text).toBe(`<a>${'&amp; '.repeat(3000)}</a>`));

  it('says what it cannot mend', () =>
    expect(repair('<!DOCTYPE a [<!ELEMENT a>]><a>&</a>').remaining).toMatchObject([{ code: 'malformed-dtd' }]));

  it('offers CDATA for a text full of markup characters', () => {
    const text = '<a>x < 1 && y[z[0]]> 2 &amp; 3</a>';
    expect(applyEdits(text, parse(text).diagnostics[0].fixes.at(-1).edits)).toBe(
      '<a><![CDATA[x < 1 && y[z[0]]]]><![CDATA[> 2 & 3]]></a>',
    );
  });

  it.each([
    [
      'cdata',
      '<r><code a="1"><![CDATA[if (a<b && c) <i> <]]></code><code>x</code><code><![CDATA[</code>]]></code></r>',
    ],
    [
      'escaped',
      '<r><code a="1">if (a&lt;b &amp;&amp; c) &lt;i> &lt;</code><code>x</code><code><![CDATA[</code>]]></code></r>',
    ],
  ])('writes literal elements as %s, escaping nothing twice', (literalForm, expected) => {
    const text = '<r><code a="1">if (a<b && c) <i> &lt;</code><code>x</code><code><![CDATA[</code>]]></code></r>';
    expect(repair(text, { literalElements: ['code'], literalForm }).text).toBe(expected);
  });
});

it.each(['\n', ''])('ends an unclosed record at the next one, though that has fewer fields (%j)', (gap) => {
  const feed = (end) =>
    [
      '<feed>',
      '<title>t</title>',
      '<item>',
      '<title>a</title>',
      '<text>b</text>',
      '<date>c</date>',
      ...end,
      '<item>',
      '<title>d</title>',
      '</item>',
      '</feed>',
    ].join(gap);
  expect(repair(feed([])).text).toBe(feed(['</item>']));
});
