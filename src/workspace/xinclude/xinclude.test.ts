import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { treeOf } from '../../xml/document.ts';
import { createPushParser, parse, query, serialize } from '../../xml/index.ts';
import { verdictText } from '../../xml/parse/verdict-text.ts';
import { renderAssembled } from '../../xml/write/markup.ts';
import { chunksOf, joinChunks } from '../../xml/write/rendering.ts';
import { pathIn } from '../paths.ts';
import { usesXInclude, withXInclude } from './xinclude.ts';

const XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"';
const include = (attributes: string, content?: string) =>
  `<xi:include ${XI} ${attributes}${content === undefined ? '/>' : `>${content}</xi:include>`}`;
const fallback = (content: string) => `<xi:fallback>${content}</xi:fallback>`;

const optionsFor = (files, options = {}) =>
  withXInclude({ uri: 'file:///main.xml', resolve: (uri) => files[pathIn(uri)], ...options });
const open = (text: string, files = {}, options = {}) => parse(text, optionsFor(files, options));
const textOf = (document) => joinChunks(chunksOf(renderAssembled(treeOf(document))));
const errorsOf = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === 'error');

/** The assembled text must be as expected, and must say what the nodes say. The source must stay as it is. */
function check(text: string, files, expected: string) {
  const document = open(text, files);
  expect(errorsOf(document)).toEqual([]);
  expect(textOf(document).replaceAll(` ${XI}`, '')).toBe(expected);
  expect(serialize(document, { mode: 'c14n' })).toBe(serialize(parse(textOf(document)), { mode: 'c14n' }));
  expect(serialize(document)).toBe(text);
}

describe('an include of XML', () => {
  it('gives the file without its declaration and DOCTYPE', () =>
    check(
      `<a>x${include('href="b.xml"')}y</a>`,
      { 'b.xml': `<?xml version="1.0"?>\n<!DOCTYPE b [<!--no-->]>\n<!--c-->\n<b k='1'><![CDATA[<]]></b>\n<?p d?>\n` },
      `<a>x<!--c--><b k='1'><![CDATA[<]]></b><?p d?>y</a>`,
    ));

  it('finds a nested file from the one that names it, and keeps its base', () =>
    check(
      `<a>${include('href="one/b.xml"')}</a>`,
      {
        'one/b.xml': `<b>${include('href="../two/c.xml"')}${include('href="d.xml"')}</b>`,
        'two/c.xml': '<c/>',
        'one/d.xml': '<d/>',
      },
      '<a><b xml:base="one/b.xml"><c xml:base="../two/c.xml"/><d/></b></a>',
    ));

  it('follows xml:base, and rewrites that of the included element', () =>
    check(
      `<a xml:base="one/">${include('xml:base="two/" href="b.xml"')}</a>`,
      { 'one/two/b.xml': '<b xml:base="pictures/"/>' },
      '<a xml:base="one/"><b xml:base="two/pictures/"/></a>',
    ));

  it('keeps the language of what it includes', () =>
    check(
      `<a xml:lang="en">${include('href="b.xml" xpointer="element(/1/1)"')}${include('href="c.xml"')}</a>`,
      { 'b.xml': '<b xml:lang="de"><p/></b>', 'c.xml': '<c/>' },
      '<a xml:lang="en"><p xml:lang="de"/><c xml:lang=""/></a>',
    ));

  it('keeps the namespaces of the two files apart', () =>
    check(
      `<a xmlns="urn:a" xmlns:p="urn:a">${include('href="b.xml" xpointer="element(/1/1)"')}</a>`,
      { 'b.xml': '<b xmlns:p="urn:b"><c><p:d/></c></b>' },
      '<a xmlns="urn:a" xmlns:p="urn:a"><c xmlns="" xmlns:p="urn:b"><p:d/></c></a>',
    ));

  it("uses the file's own entities, defaults and encoding", () =>
    check(
      `<!DOCTYPE a [<!ENTITY e "ours">]><a>&e;${include('href="b.xml"')}</a>`,
      {
        'b.xml': Buffer.from(
          '\ufeff<!DOCTYPE b [<!ENTITY e "é]]"><!ATTLIST b d CDATA "1">]><b v="&e;">&e;></b>',
          'utf16le',
        ),
      },
      '<!DOCTYPE a [<!ENTITY e "ours">]><a>&e;<b v="é]]" d="1">é]]&gt;</b></a>',
    ));

  it('may be the root', () => check(`<!--c-->${include('href="b.xml"')}\n`, { 'b.xml': '<b/>' }, '<!--c--><b/>\n'));

  it('may stand in an entity, and is then relative to its file', () =>
    check(
      '<!DOCTYPE a [<!ENTITY e SYSTEM "one/e.ent">]><a>&e;</a>',
      { 'one/e.ent': include('href="b.xml"'), 'one/b.xml': '<b/>' },
      '<!DOCTYPE a [<!ENTITY e SYSTEM "one/e.ent">]><a><b xml:base="one/b.xml"/></a>',
    ));

  it('needs no resolver for DTDs, and then reads none', () => {
    const files = { 'b.xml': '<!DOCTYPE b SYSTEM "b.dtd"><b>&e;</b>', 'b.dtd': '<!ENTITY e "x">' };
    const document = parse(
      `<a>${include('href="b.xml"')}</a>`,
      withXInclude({}, (uri) => files[pathIn(uri)]),
    );
    expect(textOf(document)).toBe('<a><b>&e;</b></a>');
    expect(document.diagnostics.map(({ code }) => code)).toEqual(['unread-external', 'unknown-entity']);
  });
});

describe('an include of text', () => {
  it.each([
    ['', '\ufeff<&]]>\r\n', '&lt;&amp;]]&gt;&#13;\n'],
    ['encoding="ISO-8859-1"', Buffer.from([0xe9]), 'é'],
    ['encoding="UTF-16"', Buffer.from('\ufeffé', 'utf16le'), 'é'],
    ['', '', ''],
  ])('reads %s %j', (attributes, content, expected) =>
    check(`<a>${include(`href="t" parse="text" ${attributes}`)}</a>`, { t: content }, `<a>${expected}</a>`),
  );

  it('makes no `]]>` with its neighbours', () =>
    check(`<a>]]${include('href="t" parse="text"')}></a>`, { t: '' }, '<a>]]&gt;</a>'));

  it('may quote its own document', () => {
    const text = `<a>${include('parse="text"')}</a>`;
    expect(query(open(text), 'string(/)')).toBe(text);
  });
});

describe('a pointer', () => {
  const files = {
    'b.xml': `<!DOCTYPE b [<!ATTLIST c k ID #IMPLIED>]><b>t<c k="i"><d/><e/></c><f xml:id="j"/>${include('href="g.xml"')}</b>`,
    'g.xml': '<g xml:id="deep"/>',
  };
  it.each([
    ['i', '<c k="i"><d/><e/></c>'],
    ['j', '<f xml:id="j"/>'],
    ['deep', '<g xml:id="deep"/>'],
    ['element(i/2)', '<e/>'],
    ['element(/1/1/1)', '<d/>'],
    ['xmlns(p=urn:p) xpointer(//x[f(^))]) element(none)element(j) element(i)', '<f xml:id="j"/>'],
  ])('%s finds %s', (pointer, expected) =>
    check(`<a>${include(`href="b.xml" xpointer="${pointer}"`)}</a>`, files, `<a>${expected}</a>`),
  );

  it('may lead to a later part of the same document, which has includes of its own', () =>
    check(
      `<a>${include('xpointer="i"')}<s xml:base="one/"><p xml:id="i">${include('href="b.xml"')}</p></s></a>`,
      { 'one/b.xml': '<b/>' },
      '<a><p xml:id="i" xml:base="one/"><b/></p><s xml:base="one/"><p xml:id="i"><b/></p></s></a>',
    ));

  it('reads a file once, however many lead into it', () => {
    const numbers = Array.from({ length: 1000 }, (_, i) => i);
    const asked: string[] = [];
    const resolve = (uri) => (asked.push(uri), `<b>${numbers.map((i) => `<c xml:id="i${i}">${i}</c>`).join('')}</b>`);
    const text = `<a>${numbers.map((i) => include(`href="b.xml" xpointer="i${i}"`)).join('')}</a>`;
    expect(query(parse(text, withXInclude({}, resolve)), 'sum(/a/c)')).toBe(499_500);
    expect(asked).toEqual(['file:///b.xml']);
  });
});

describe('a fallback', () => {
  it('stands in for a missing file, with its own includes', () =>
    check(
      `<a>${include('href="no.xml" xmlns:p="urn:p"', ` <other/> ${fallback(`x<p:q>${include('href="no.xml"', fallback(include('href="b.xml"')))}</p:q>`)}`)}</a>`,
      { 'b.xml': '<b/>' },
      '<a>x<p:q xmlns:p="urn:p"><b/></p:q></a>',
    ));

  it('may be empty', () => check(`<a>x${include('href="no.xml"', '<xi:fallback/>')}y</a>`, {}, '<a>xy</a>'));

  it('stands in for a pointer that finds nothing', () =>
    check(`<a>${include('href="b.xml" xpointer="no"', fallback('x'))}</a>`, { 'b.xml': '<b/>' }, '<a>x</a>'));

  it('is ignored when it is not needed', () =>
    check(`<a>${include('href="b.xml"', fallback(include('href="no.xml"')))}</a>`, { 'b.xml': '<b/>' }, '<a><b/></a>'));

  it('leaves a note with the file that is wanted', () =>
    expect(open(`<a>${include('href="no.xml"', fallback(''))}</a>`)).toMatchObject({
      wellFormed: true,
      diagnostics: [{ code: 'include-fallback', severity: 'info', unreadUri: 'file:///no.xml' }],
    }));
});

describe('an include that fails', () => {
  const files = { 'b.xml': '<b/>', nul: 'a\0', latin: Buffer.from([0xe9]) };
  it.each([
    [include('href="no.xml"'), '`no.xml` cannot be included: there is no such file.'],
    [include('href="http://example.org/c.xml"'), 'nothing is fetched'],
    [include('href="b.xml" xpointer="no"'), 'no element has the ID `no`'],
    [include('href="b.xml" xpointer="element(/2)"'), 'points to no element'],
    [include('href="b.xml" xpointer="element(/1"'), 'is not a pointer'],
    [include('href="b.xml" xpointer="xpointer(/b)"'), 'does not support the pointer scheme `xpointer()`'],
    [include('href="b.xml" parse="text" encoding="none"'), '`none` is not an encoding'],
    [include('href="nul" parse="text"', fallback('')), 'it holds U+0000'],
    [include('href="latin" parse="text"'), 'has bytes that are not UTF-8'],
    [include('href="b.xml#i"', fallback('')), 'use `xpointer`'],
    [include('href="b.xml" parse="html"'), '`parse` must be'],
    [include('href="b.xml" parse="text" xpointer="i"'), 'cannot have an `xpointer`'],
    [include('href="b.xml" accept="é"'), 'only printable ASCII'],
    [include(''), 'needs an `href`'],
    [include('href="b.xml"', fallback('') + fallback('')), 'only one fallback'],
    [include('href="b.xml"', include('href="b.xml"')), 'cannot stand directly in an include'],
    [`<xi:fallback ${XI}/>`, 'can stand only directly in an include'],
  ])('%s leaves the verdict open', (content, message) => {
    const document = open(`<a>${content}</a>`, files);
    expect(errorsOf(document)).toMatchObject([{ message: expect.stringContaining(message) }]);
    expect(verdictText(document, 1)).toBe('Undetermined: an include failed');
  });

  it.each([
    [include('href="b.xml" parse="text"'), 'gives text'],
    [include('href="no.xml"', fallback('')), 'gives no element'],
    [include('href="no.xml"', fallback('<a/><b/>')), 'gives 2 elements'],
  ])('as the root, %s, says what it gives', (text, message) =>
    expect(errorsOf(open(text, files))).toMatchObject([{ message: expect.stringContaining(message) }]),
  );

  it('stays in the document, and the others are still asked for', () => {
    const text = `<a>${include('href="no.xml"')}${include('href="empty.xml"')}${include('href="c.xml"')}</a>`;
    const document = open(text, { 'empty.xml': '', 'c.xml': `<c>\n${include('href="gone.xml"')}</c>` });
    expect(document.diagnostics).toMatchObject([
      { code: 'failed-include', start: 3, unreadUri: 'file:///no.xml' },
      { code: 'missing-root', uri: 'file:///empty.xml' },
      { code: 'failed-include', uri: 'file:///c.xml', line: 2, start: 4, unreadUri: 'file:///gone.xml' },
    ]);
    expect(query(document, 'count(//*[@href])')).toBe(3);
  });

  it('has the errors of a broken file at their own places, whatever its fallback', () => {
    const document = open(`<a>${include('href="b.xml"', fallback(''))}</a>`, { 'b.xml': '<b>\n x & y</b>' });
    expect(document.wellFormed).toBe(false);
    expect(document.diagnostics).toMatchObject([{ code: 'bare-ampersand', uri: 'file:///b.xml', line: 2, start: 7 }]);
  });
});

describe('the limits', () => {
  it.each([
    [include('href="main.xml"'), '`main.xml` includes itself, so it would never end.'],
    [include('href="b.xml"', fallback('')), '`main.xml` includes itself, by way of `b.xml`, so it would never end.'],
    [include('xpointer="element(/1)"'), '`element(/1)` leads back to this include, so it would never end.'],
  ])('stop the loop of %s', (content, message) =>
    expect(open(`<a>${content}</a>`, { 'b.xml': `<b>${include('href="main.xml"')}</b>` })).toMatchObject({
      wellFormed: undefined,
      diagnostics: [{ code: 'limit-include-loop', message }],
    }),
  );

  it('stop a chain without end', () => {
    const text = `<a>${include('href="deeper/a.xml"')}</a>`;
    expect(
      parse(
        text,
        withXInclude({}, () => text),
      ).diagnostics,
    ).toMatchObject([{ code: 'limit-depth' }]);
  });

  it('count the depth of included elements', () =>
    expect(
      open(`<a><a>${include('href="b.xml"')}</a></a>`, { 'b.xml': '<b><c/></b>' }, { limits: { depth: 3 } })
        .diagnostics,
    ).toMatchObject([{ code: 'limit-depth', uri: 'file:///b.xml', start: 3 }]));

  it('refuse a bomb of files', () => {
    const level = (n: number) => (n > 12 ? '<a>lol</a>' : `<a>${include(`href="${n + 1}"`).repeat(10)}</a>`);
    const document = parse(
      level(0),
      withXInclude({}, (uri) => level(Number(pathIn(uri)))),
    );
    expect(document).toMatchObject({ wellFormed: undefined, diagnostics: [{ code: 'limit-expansion' }] });
  });

  it('refuse a bomb within one document', () => {
    const levels = Array.from(
      { length: 12 },
      (_, n) => `<b xml:id="i${n}">${`<xi:include xpointer="i${n + 1}"/>`.repeat(10)}</b>`,
    );
    expect(open(`<a ${XI}>${levels.join('')}<b xml:id="i12"/></a>`).diagnostics).toMatchObject([
      { code: 'limit-expansion' },
    ]);
  });
});

describe('the assembled document', () => {
  const text = `<!DOCTYPE a [<!ELEMENT a (b,b)><!ELEMENT b EMPTY>]><a>${include('href="b.xml"', fallback('<no/>'))}<b/></a>`;

  it('is what the DTD validates', () => expect(open(text, { 'b.xml': '<b/>' }, { validate: true }).valid).toBe(true));

  it('has its validity errors in their own files', () =>
    expect(open(text, { 'b.xml': '<!--c-->\n<b x="1"/>' }, { validate: true }).diagnostics).toMatchObject([
      { code: 'undeclared-attribute', uri: 'file:///b.xml', line: 2, column: 4, start: 12, end: 17 },
    ]));

  it('comes as the same events from a stream of single characters', () => {
    const names: string[] = [];
    const parser = createPushParser({ startElement: ({ name }) => names.push(name) }, optionsFor({ 'b.xml': '<b/>' }));
    for (const character of `<a>${include('xpointer="element(/1/3)"')}${include('href="b.xml"')}<c/></a>`)
      parser.write(character);
    expect(parser.end().wellFormed).toBe(true);
    expect(names).toEqual(['a', 'c', 'b', 'c']);
  });

  it('keeps its includes, and the text of their fallbacks, when it is laid out', () => {
    const own = include('href="b.xml"', fallback('<i>x</i> <i>y</i>'));
    expect(serialize(open(`<a>${own}<c/></a>`, { 'b.xml': '<b/>' }), { mode: 'pretty' })).toBe(
      `<a>\n  ${own}\n  <c/>\n</a>`,
    );
  });
});

describe('any mix of includes and mistakes', () => {
  const PIECES = [
    [
      '<p>',
      '</p>',
      '<q xml:id="i">',
      '</q>',
      '<r/>',
      'x',
      ' ',
      ']]',
      '>',
      '&',
      '&e;',
      '<!--c-->',
      '<![CDATA[',
      '<s k=',
      '</a>',
    ],
    ...[
      'href="b.xml"',
      'href="no.xml"',
      'xpointer="i"',
      'href="b.xml" xpointer="i"',
      'href="b.xml" parse="text"',
    ].flatMap((attributes) => [
      `<xi:include ${attributes}/>`,
      `<xi:include ${attributes}>`,
      `<xi:include ${attributes}><xi:fallback>`,
    ]),
    ['</xi:include>', '</xi:fallback></xi:include>', '<xi:fallback/>', '<q xml:id="i">y</q>'],
  ].flat();
  const file = fc
    .tuple(
      fc.constantFrom(
        '',
        `<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY e "<xi:include href='no.xml'><xi:fallback>z</xi:fallback></xi:include>">]>`,
      ),
      fc.array(fc.constantFrom(...PIECES), { maxLength: 7 }),
    )
    .map(([doctype, pieces]) => `${doctype}<a ${XI}>${pieces.join('')}</a>`);

  it('loses no text, places its diagnostics in their files, and is assembled as its nodes say', () =>
    fc.assert(
      fc.property(file, fc.oneof(file, fc.constant('<q xml:id="i"/>')), (text, other) => {
        const document = open(text, { 'b.xml': other }, { validate: 'auto' });
        expect(serialize(document)).toBe(text);
        for (const mode of ['pretty', 'minify'] as const)
          expect(serialize(document, { mode }).replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
        for (const { uri, start, end } of document.diagnostics)
          expect(0 <= start && start <= end && end <= (uri ? other : text).length).toBe(true);
        const assembled = parse(textOf(document));
        if (document.wellFormed)
          expect(serialize(assembled, { mode: 'c14n' })).toBe(serialize(document, { mode: 'c14n' }));
      }),
    ));
});

describe('usesXInclude', () => {
  it.each([
    [`<a>${include('href="b.xml"')}</a>`, true],
    ['<include xmlns="http://www.w3.org/2001/XInclude"/>', true],
    [`<a ${XI}><include/></a>`, false],
    ['<a/>', false],
  ])('of %s is %s, with the setting or without', (text, expected) =>
    expect([parse(text), open(text, { 'b.xml': '<b/>' })].map((each) => usesXInclude(treeOf(each)))).toEqual([
      expected,
      expected,
    ]),
  );
});
