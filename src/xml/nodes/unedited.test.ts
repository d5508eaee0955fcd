import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { anyText, soundDocuments } from '../../testing/documents.ts';
import { cellOf } from './node.ts';
import { parse, query, serialize } from '../index.ts';

/** Makes every later reading go by the cells, as after an edit, and changes nothing. */
function touched(document) {
  cellOf(document).touch();
  return document;
}

const withAttributes = (nodes) => [...nodes].flatMap((node) => [node, ...node.attributes]);
const factsOf = (node) => [node.type, node.name, node.prefix, node.expandedName, node.text, node.span];
const relativesOf = (node) => [node.parent, ...node.children, ...node.attributes, ...node.all()];

describe('a document that has not been edited', () => {
  it('reads the same from its rows as from its cells, and its nodes stay the same objects', () =>
    fc.assert(
      fc.property(anyText, (text) => {
        const document = parse(text);
        const nodes = withAttributes([document, ...document.walk()]);
        const places = new Map(nodes.map((node, index) => [node, index]));
        const reading = () => nodes.map((node) => [factsOf(node), relativesOf(node).map((each) => places.get(each))]);
        const before = reading();
        touched(document);
        expect(reading()).toEqual(before);
        expect(withAttributes([document, ...document.walk()]).map((node) => places.get(node))).toEqual([
          ...nodes.keys(),
        ]);
      }),
    ));

  it('is walked alike when the first edit comes on the way', () =>
    fc.assert(
      fc.property(soundDocuments, fc.nat(12), fc.constantFrom('detach', 'replaceContent'), (text, at, edit) => {
        const walked = (document) => {
          const seen = [];
          for (const node of document.root.walk())
            if (seen.push(node.span) > at && node.type === 'element' && seen.length % 2) node[edit]();
          return [seen, serialize(document)];
        };
        expect(walked(parse(text))).toEqual(walked(touched(parse(text))));
      }),
    ));

  it('gives a query the nodes that an edit then changes', () => {
    const document = parse('<a j="1" k="2"><b/></a>');
    const [j, k, b] = query(document, '//@* | //b');
    j.detach();
    k.setText('3');
    b.rename('c');
    expect([j.text, j.parent, k.text, b.name]).toEqual(['1', undefined, '3', 'c']);
    expect(document.root.attributes[0]).toBe(k);
    expect(serialize(document)).toBe('<a k="3"><c/></a>');
  });

  it('can be copied whole, and the copy is a document of its own', () => {
    const document = parse('<a><b/></a>');
    const copy = document.copy();
    query(copy, '//b')[0].rename('c');
    expect([serialize(document), serialize(copy)]).toEqual(['<a><b/></a>', '<a><c/></a>']);
  });
});
