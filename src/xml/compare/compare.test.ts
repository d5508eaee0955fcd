import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { soundDocuments } from '../../testing/documents.ts';
import { treeOf } from '../document.ts';
import { create, parse, query, serialize } from '../index.ts';
import { complete } from '../tree/tree.ts';
import { Paths } from '../xpath/paths.ts';
import { changesBetween } from './changes.ts';
import { relationOf } from './relation.ts';

const treesOf = (...texts) => texts.map((text) => treeOf(parse(text)));

function changes(before, after, options?) {
  const trees = treesOf(before, after);
  return complete(changesBetween(...trees, options)).map(({ kind, left, right }) =>
    kind === 'added'
      ? `added ${Paths.of(trees[1]).byPosition(right.item)}`
      : `${kind} ${Paths.of(trees[0]).byPosition(left.item)}`,
  );
}

describe('the structural changes', () => {
  it.each([
    ['attribute order and quotes', `<a x="1" y="2"/>`, `<a y='2' x='1'></a>`],
    ['prefixes', '<p:a xmlns:p="u" p:k="1"/>', '<a xmlns="u" xmlns:q="u" q:k="1"/>'],
    ['CDATA against escapes', '<a>x&lt;&#121;</a>', '<a>x<![CDATA[<y]]></a>'],
    ['layout', '<a><b/><c/></a>', '<a>\r\n\t<b/>\r\n\t<c/>\r\n</a>\r\n'],
    ['comments', '<a>xy</a>', '<!--c--><a>x<!--c-->y</a>'],
  ])('ignore %s', (_, before, after) => expect(changes(before, after)).toEqual([]));

  it.each([
    [
      '<a k="1" j="1"><b>x</b></a>',
      '<a k="2" n="1"><b>y</b></a>',
      ['changed /a/@k', 'removed /a/@j', 'added /a/@n', 'changed /a/b/text()'],
    ],
    ['<a><b/><c/><d/></a>', '<a><c/><d/><b/></a>', ['moved /a/b']],
    ['<a><b><x k="1"/></b><c/></a>', '<a><b/><c><x k="1"/></c></a>', ['moved /a/b/x']],
    ['<a k="1"><b>1</b></a>', '<z k="1"><b>2</b></z>', ['changed /a', 'changed /a/b/text()']],
    ['<a><b>1</b></a>', '<a><c>1</c></a>', ['changed /a/b']],
    ['<a><i n="1">x</i><i n="2">y</i></a>', '<a><i n="2">z</i></a>', ['removed /a/i[1]', 'changed /a/i[2]/text()']],
    ['<p><b>a</b><i>b</i></p>', '<p><b>a</b> <i>b</i></p>', ['added /p/text()']],
    ['<a xml:space="preserve"><b/></a>', '<a xml:space="preserve">\n<b/></a>', ['added /a/text()']],
  ])('from %s to %s', (before, after, expected) =>
    expect(changes(before, after).toSorted()).toEqual(expected.toSorted()),
  );

  it('see text that has moved past an element', () =>
    expect(changes('<p>not <b>ok</b></p>', '<p><b>ok</b>not <br/></p>')).toHaveLength(2));

  it('pair many changed records by what sets each apart', () => {
    const list = (from, value) =>
      `<r>${Array.from({ length: 300 }, (_, id) => `<a id="${id}" v="${value}"/>`)
        .slice(from)
        .join('')}</r>`;
    expect(changes(list(0, 1), list(1, 2))).toHaveLength(300);
  });

  it.each([100, 1500])('take %i changes among repeated values for changes', (count) => {
    const list = (flips) =>
      `<r>${Array.from({ length: 12_000 }, (_, i) => `<a>${(i + Number(i % 7 === 0 && i < flips * 7)) % 2}</a>`).join('')}</r>`;
    expect(changes(list(0), list(count)).map((change) => change.split(' ')[0])).toEqual(Array(count).fill('changed'));
  });

  it('count comments when asked', () =>
    expect(changes('<a><!--x--></a>', '<a><!--y--></a>', { comments: true })).toEqual(['changed /a/comment()']));

  it('can ignore order, and match by a key', () => {
    const [before, after] = [
      '<a><i id="1">x</i><i id="2">y</i><i id="3"/></a>',
      '<a><i id="4"/><i id="2">x</i><i id="1">x</i></a>',
    ];
    expect(changes(before, after, { ignoresOrder: true, key: 'id' }).toSorted()).toEqual([
      'added /a/i[1]',
      'changed /a/i[2]/text()',
      'removed /a/i[3]',
    ]);
  });

  describe('take a qualified name in a value by its namespace', () => {
    const typed = (declarations, type) =>
      `<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance" ${declarations} i:type="${type}"/>`;
    const schema = (prefix) =>
      `<${prefix}:union xmlns:${prefix}="http://www.w3.org/2001/XMLSchema" memberTypes="${prefix}:int  ${prefix}:date"/>`;
    const fault = (prefix) =>
      `<${prefix}:Fault xmlns:${prefix}="http://schemas.xmlsoap.org/soap/envelope/"><faultcode>${prefix}:Client</faultcode></${prefix}:Fault>`;

    it.each([
      [typed('xmlns:p="u"', 'p:T'), typed('xmlns:q="u"', ' q:T'), []],
      [typed('xmlns="u"', 'T'), typed('xmlns="u" xmlns:q="u"', 'q:T'), []],
      [typed('xmlns:p="u"', 'p:T'), typed('xmlns:p="v"', 'p:T'), ['changed /a/@i:type']],
      [typed('', 'p:T'), typed('', 'q:T'), ['changed /a/@i:type']],
      ['<a xmlns:p="u" type="p:T"/>', '<a xmlns:q="u" type="q:T"/>', ['changed /a/@type']],
      [schema('xs'), schema('xsd'), []],
      [fault('s'), fault('soap'), []],
    ])('%s and %s', (before, after, expected) => expect(changes(before, after)).toEqual(expected));
  });

  describe('go on inside an element whose namespace has changed', () => {
    const values = (before, after) =>
      complete(changesBetween(...treesOf(before, after))).map(({ left, right }) => `${left.value} → ${right.value}`);
    const order = (namespace, price) => `<o${namespace}><i n="1"><p>5</p></i><i n="2"><p>${price}</p></i></o>`;

    it.each([
      [order(' xmlns="v1"', 6), order(' xmlns="v2"', 7), ['<o> in v1 → <o> in v2', '6 → 7']],
      [order('', 6), order(' xmlns="v2"', 7), ['<o> in no namespace → <o> in v2', '6 → 7']],
      [`<e>${order(' xmlns="v1"', 6)}</e>`, `<e>${order(' xmlns="v2"', 6)}</e>`, ['<o> in v1 → <o> in v2']],
      [
        '<a xmlns:p="u" p:k="1"><b p:k="2"/></a>',
        '<a xmlns:p="v" p:k="1"><b p:k="3"/></a>',
        ['p:k in u → p:k in v', '2 → 3'],
      ],
      ['<a xmlns="u"><b>1</b></a>', '<z xmlns="v"><b>2</b></z>', ['<a> in u → <z> in v', '1 → 2']],
      [
        '<a><b><c>1</c></b></a>',
        '<a><b xmlns="v"><c xmlns="">2</c></b></a>',
        ['<b> in no namespace → <b> in v', '1 → 2'],
      ],
    ])('%s and %s', (before, after, expected) => expect(values(before, after)).toEqual(expected));
  });

  describe('match by child elements', () => {
    const pom = (name, ...dependencies) =>
      `<project><artifactId>${name}</artifactId>${dependencies
        .map((each) => each.split(':'))
        .map(
          ([group, artifact, version]) =>
            `<d><groupId>${group}</groupId><artifactId>${artifact}</artifactId><v>${version}</v></d>`,
        )
        .join('')}</project>`;

    it.each(['artifactId', './artifactId', 'artifactId/text()', 'groupId, artifactId'])('with the key %s', (key) =>
      expect(changes(pom('x', 'g:a:1', 'g:b:2'), pom('y', 'g:c:1', 'g:a:2'), { key, ignoresOrder: true })).toEqual([
        'changed /project/artifactId/text()',
        'added /project/d[1]',
        'changed /project/d[1]/v/text()',
        'removed /project/d[2]',
      ]),
    );

    it('need every part of the key to agree', () =>
      expect(changes(pom('x', 'g:a:1'), pom('x', 'h:a:1'), { key: 'groupId,artifactId' })).toEqual([
        'removed /project/d',
        'added /project/d',
      ]));

    it('unless a bare name is that of an attribute', () => {
      const [before, after] = [1, 2].map((id) => `<r id="r"><i><id>${id}</id></i></r>`);
      for (const key of ['id', '@id']) expect(changes(before, after, { key })).toEqual(['changed /r/i/id/text()']);
      expect(changes(before, after, { key: './id' })).toEqual(['removed /r/i', 'added /r/i']);
    });
  });

  it('cope with the deepest document, and with one that is all reordered', () => {
    const deep = (text) => `${'<a>'.repeat(9999)}${text}${'</a>'.repeat(9999)}`;
    expect(complete(changesBetween(...treesOf(deep('x'), deep('y'))))).toHaveLength(1);
    const rows = Array.from({ length: 30_000 }, (_, index) => `<i>${index}</i>`);
    expect(
      complete(changesBetween(...treesOf(`<a>${rows.join('')}</a>`, `<a>${rows.toReversed().join('')}</a>`))),
    ).toHaveLength(29_999);
  });

  it('are none between a document and its pretty form', () =>
    fc.assert(
      fc.property(soundDocuments, (text) => {
        expect(changes(text, serialize(parse(text), { mode: 'pretty' }), { comments: true })).toEqual([]);
      }),
    ));

  it('tell a reference that was not read from a value that spells one', () =>
    expect(changes('<!DOCTYPE a SYSTEM "x"><a k="&e;"/>', '<!DOCTYPE a SYSTEM "x"><a k="&amp;e;"/>')).toHaveLength(1));

  const EDITS = [
    ['//@id | //@k[. != "]>"]', (node) => node.setText(`${node.text}!`), ['changed']],
    ['//*[not(node()[2])]/text()[normalize-space()]', (node) => node.setText(`${node.text}!`), ['changed']],
    ['/r//*[not(node())]', (node) => node.detach(), ['removed']],
    ['//*', (node) => node.prepend(create.element('leaf')), ['added']],
    ['//*', (node) => node.append(create.element('a')), ['added']],
  ];
  it.each(EDITS)('are one for one edit at %s', (path, edit, kinds) =>
    fc.assert(
      fc.property(soundDocuments, fc.nat(), (text, where) => {
        const document = parse(text);
        const nodes = query(document, path);
        fc.pre(nodes.length > 0);
        edit(nodes[where % nodes.length]);
        expect(changes(text, serialize(document)).map((change) => change.split(' ')[0])).toEqual(kinds);
      }),
    ),
  );
});

describe('the relation', () => {
  const relation = (before, after) => complete(relationOf(...treesOf(before, after)));

  it.each([
    ['text', '<a/>', '<a/>'],
    ['canonical', '<a k="1"/>\r\n', "\ufeff<a k='1'></a>"],
    ['layout', '<a><b/></a>', '<a>\n <b/>\n</a>'],
    ['different', '<a xmlns="u"/>', '<p:a xmlns:p="u"/>'],
    ['different', '<a>', '<a/>'],
    ['different', '<!DOCTYPE a SYSTEM "d"><a>&e;</a>', '<a>&amp;e;</a>'],
  ])('is %s for %s and %s', (kind, before, after) => expect(relation(before, after).kind).toBe(kind));

  it('has the first differing character, whole, at its place in each source', () => {
    expect(relation("<a k='1'>x y</a>", '<a k="1" >x\u00a0y</a>').inCanonical).toMatchObject([
      { character: ' ', offset: 10, before: '<a k="1">x' },
      { character: '\u00a0', offset: 11 },
    ]);
    expect(relation('<a>😀</a>', '<a>😁</a>').inText.map(({ character }) => character)).toEqual(['😀', '😁']);
    expect(relation('<a/>', '<a/>\n').inText.map(({ character }) => character)).toEqual(['', '\n']);
  });
});
