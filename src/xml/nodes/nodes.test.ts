import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { soundDocuments } from '../../testing/documents.ts';
import { everydayCases } from '../../testing/test-data.ts';
import { create, parse, query, serialize, serializeToBytes, SHOW } from '../index.ts';

function edited(text, edit) {
  const document = parse(text);
  edit(document.root, document);
  return serialize(document);
}

describe('reading', () => {
  const document = parse('<a xmlns:p="u:p" xml:lang="en"><b id="1">x<p:c k="v">y</p:c></b><!--n--><b id="2"/></a>');
  const c = document.first('{u:p}c');

  it('finds nodes, which keep their identity', () => {
    expect([c.name, c.prefix, c.localName, c.expandedName, c.span]).toEqual([
      'p:c',
      'p',
      'c',
      '{u:p}c',
      { start: 42, end: 60 },
    ]);
    expect(c.parent).toBe(document.byId('1'));
    expect(c.ancestor('a')).toBe(c.root);
    expect(query(document, '//p:c')[0]).toBe(c);
    expect(document.all('b', { id: '2' })[0]).toBe(document.root.elements('b')[1]);
    expect([c.attribute('k'), c.inheritedAttribute('xml:lang'), document.text]).toEqual(['v', 'en', 'xy']);
  });

  it('inherits user data, and never writes it', () => {
    document.root.setData('seen', 7);
    expect([c.getData('seen'), serialize(document)]).toEqual([7, document.source]);
  });

  it('walks with a mask, filters and pruning', () => {
    const names = (options) => Array.from(document.walk(options), (node) => node.name || node.text).join();
    const onB = (decision) => (node) => (node.name === 'b' ? decision : 'declined');
    expect(names({ show: SHOW.none })).toBe('');
    expect(names({ show: SHOW.text | SHOW.comment })).toBe('x,y,n');
    expect(names({ show: SHOW.element, filters: [onB('skip')] })).toBe('a,p:c');
    expect(names({ filters: [onB('declined'), onB('reject')] })).toBe('a,n');
    const [walker, seen] = [document.walk({ show: SHOW.element }), []];
    for (const node of walker) if (seen.push(node.name) && node.name === 'b') walker.prune();
    expect(seen).toEqual(['a', 'b', 'b']);
  });
});

describe('an edit touches nothing else', () => {
  it.each(everydayCases('other').filter(({ args }) => args.value))('$kind', ({ input, args, expected }) =>
    expect(edited(input, (_, document) => query(document, args.xpath)[0].setText(args.value))).toBe(expected.output),
  );

  it.each([
    [
      '<a  x = \'1\'\n y="&#50;" ></a >',
      (a) => a.setAttribute('x', "'").rename('b'),
      '<b  x = \'&apos;\'\n y="&#50;" ></b >',
    ],
    [
      '<a x="1"\n   y="2"/>',
      (a) => a.reorderAttributes(['y']).setAttribute('z', '3'),
      '<a y="2"\n   x="1"\n   z="3"/>',
    ],
    [
      '<a x="1" y="2" />',
      (a) => a.removeAttribute('x').append('<', create.cdata(']]>')),
      '<a y="2">&lt;<![CDATA[]]]]><![CDATA[>]]></a>',
    ],
    ['<a><![CDATA[x]]></a>', (a) => a.setText('<'), '<a><![CDATA[<]]></a>'],
    ['<a>]]<b/>>\r<b/>\n</a>', (a) => a.elements().forEach((b) => b.detach()), '<a>]]&gt;\r\n\n</a>'],
    [
      '<a>\r\n\t<b/>\r\n</a>',
      (a) => a.appendIndented(create.element('c')).prependIndented(create.comment('d')),
      '<a>\r\n\t<!--d-->\r\n\t<b/>\r\n\t<c/>\r\n</a>',
    ],
    ['<a>\n\t<b/>\n</a>', (a) => a.first().appendIndented(create.element('c')), '<a>\n\t<b>\n\t\t<c/>\n\t</b>\n</a>'],
    [
      '<a><b xmlns="u:u" xmlns:p="u:p"><c p:k="1"/></b></a>',
      (a) => a.append(a.first('c')),
      '<a><b xmlns="u:u" xmlns:p="u:p"></b><c p:k="1" xmlns="u:u" xmlns:p="u:p"/></a>',
    ],
    [
      '<a xmlns:p="u:p"/>',
      (a) => a.append(a.parseFragment("<p:b k='1'/>&#65;")),
      '<a xmlns:p="u:p"><p:b k=\'1\'/>&#65;</a>',
    ],
    [
      '<!DOCTYPE a [<!ENTITY e "<b/>x">]><a>&e;<c>&e;</c></a>',
      (a) => a.first('c').first().rename('d'),
      '<!DOCTYPE a [<!ENTITY e "<b/>x">]><a>&e;<c><d/>x</c></a>',
    ],
    [
      "<a><b k='1'>x<!--c--></b></a>",
      (a) => a.append(a.first().copy((node) => (node.type === 'text' ? 'y' : undefined))),
      "<a><b k='1'>x<!--c--></b><b k='1'>y</b></a>",
    ],
  ])('in %j', (text, edit, expected) => expect(edited(text, edit)).toBe(expected));

  it('and a new value fits the encoding', () => {
    const document = parse(Buffer.from('<?xml version="1.0" encoding="latin1"?><a/>'));
    document.root.setText('é€');
    expect(Buffer.from(serializeToBytes(document)).toString('latin1')).toBe(
      '<?xml version="1.0" encoding="latin1"?><a>é&#x20AC;</a>',
    );
  });
});

describe('after an edit', () => {
  it('a query gives all of a text that has come together', () => {
    const document = parse('<a>x<b/>y</a>');
    document.first('b').detach();
    expect([query(document, 'count(//text())'), query(document, '//text()').map((node) => node.text)]).toEqual([
      1,
      ['x', 'y'],
    ]);
  });

  it('no XML 1.0 document holds what only XML 1.1 can', () =>
    expect(() => parse('<o/>').root.append(parse('<?xml version="1.1"?><a><b>&#1;</b></a>').first('b'))).toThrow(
      'U+0001',
    ));
});

describe('writing a node', () => {
  it('gives an element its namespaces, or gives its content alone', () => {
    const b = parse('<!DOCTYPE a [<!ENTITY e "x">]><a xmlns:p="u:p"><b>&e;<p:c/></b></a>').first('b');
    expect(serialize(b)).toBe('<b xmlns:p="u:p">x<p:c/></b>');
    expect(serialize(b, { contentOnly: true })).toBe('x<p:c xmlns:p="u:p"/>');
  });

  it('calls generators at each write, with the arguments of that write', () => {
    const list = create.element(
      'ul',
      {},
      create.generator((items) => items.map((item) => create.element('li', {}, item))),
    );
    expect(serialize(list, { args: [['a', '<']] })).toBe('<ul><li>a</li><li>&lt;</li></ul>');
    expect(serialize(list, { args: [['b']], mode: 'pretty' })).toBe('<ul>\n  <li>b</li>\n</ul>');
  });
});

describe('random edits', () => {
  const names = ['n', 'p:n', 'q:n', 'z:n', 'xmlns', 'xmlns:p', 'xmlns:z', '1', 'k', 'xml:lang'];
  const values = ['', 'v', ']]', '>', '--', '?>', '\r', '\n', '<&"\'', 'urn:q', '\0', ' '];
  const EDITS = [
    (node, other) => node.append(other),
    (node, other) => node.prepend(other.copy()),
    (node, other) => node.replace(other),
    (node, other, _, value) => node.replaceContent(value, other),
    (node) => node.detach(),
    (node, _, name) => node.rename(name),
    (node, _, __, value) => node.setText(value),
    (node, _, name, value) => node.setAttribute(name, value),
    (node, _, name) => node.removeAttribute(name),
    (node, _, name) => node.reorderAttributes([name]),
    (node, _, name, value) =>
      node.appendIndented(
        create.element(name, {}, create.cdata(value)),
        create.comment(value),
        create.processingInstruction('t', value),
      ),
  ];

  /** Everything that a parser would see. The DTD's own defaults are left out, since they come and go with names. */
  function outline(node) {
    if (node.type !== 'element' && node.type !== 'document')
      return node.type === 'text'
        ? node.parent.type === 'document'
          ? ''
          : node.text
        : `(${node.type} ${node.name} ${node.text})`;
    const attributes = node.attributes
      .filter(({ name }) => name !== 'k' && name !== 'n')
      .map((each) => `${each.name} ${each.uri}=${each.text}`);
    return `(${node.name} ${node.uri} ${attributes.join()}|${node.children.map(outline).join('')})`;
  }

  it('give a well-formed output that parses to the edited tree, or are refused and change nothing', () =>
    fc.assert(
      fc.property(
        soundDocuments,
        fc.array(
          fc.tuple(fc.nat(EDITS.length - 1), fc.nat(), fc.nat(), fc.constantFrom(...names), fc.constantFrom(...values)),
        ),
        (text, edits) => {
          const document = parse(text);
          for (const [kind, first, second, name, value] of edits) {
            const nodes = [document, ...document.walk()].flatMap((node) => [node, ...node.attributes]);
            const before = outline(document);
            try {
              EDITS[kind](nodes[first % nodes.length], nodes[second % nodes.length], name, value);
            } catch (error) {
              expect([error.name, outline(document)]).toEqual(['EditError', before]);
            }
          }
          const reparsed = parse(serialize(document));
          expect(reparsed.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
          expect(outline(reparsed)).toBe(outline(document));
          expect(query(document, '//*').map(outline)).toEqual(document.all().map(outline));
        },
      ),
    ));
});
