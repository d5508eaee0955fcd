import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { ParseOption, XmlC14NMode, XmlDocument } from 'libxml2-wasm';
import { describe, expect, it } from 'vitest';
import { fullyReadDocuments } from '../../testing/documents.ts';
import { corpusFiles, hasTestData, testData } from '../../testing/test-data.ts';
import { treeOf } from '../document.ts';
import { parse, serialize } from '../index.ts';
import { NodeKind } from '../tree/node-table.ts';
import { complete } from '../tree/tree.ts';
import { render } from './render.ts';
import { chunksOf } from './rendering.ts';

const read = (path) => readFileSync(testData('c14n', path), 'utf8');
const load = (path) =>
  parse(readFileSync(testData('c14n', path)), {
    uri: pathToFileURL(testData('c14n', path)).href,
    resolve: (uri) => readFileSync(new URL(uri)),
  });
const vectors = hasTestData ? JSON.parse(read('cases.json')).filter((each) => !each.mode.startsWith('1-1')) : [];
const subtreeName = (vector) =>
  vector.xpath &&
  /\[\s*ancestor-or-self::([\w:]+)\s*\]\s*<\/XPath>/.exec(read(vector.xpath).replace(/<!--[^]*?-->/g, ''))?.[1];

function byLibxml2(bytes, mode, withComments) {
  const document = XmlDocument.fromBuffer(bytes, {
    option: ParseOption.XML_PARSE_DTDATTR | ParseOption.XML_PARSE_NOENT,
  });
  try {
    return document.canonicalizeToString({
      mode: mode === 'c14n' ? XmlC14NMode.XML_C14N_1_0 : XmlC14NMode.XML_C14N_EXCLUSIVE_1_0,
      withComments,
    });
  } finally {
    document.dispose();
  }
}

describe.skipIf(!hasTestData)('the Canonical XML vectors', () => {
  const whole = vectors.filter((each) => !each.xpath);
  const subtrees = vectors.filter(subtreeName);

  it('are all found', () => expect([whole.length, subtrees.length]).toEqual([12, 9]));

  it.each(whole)('$input', ({ mode, input, expected }) =>
    expect(serialize(load(input), { mode: 'c14n', comments: mode === 'with-comments' })).toBe(read(expected)),
  );

  it.each(subtrees)('the subtree of $input', (vector) => {
    const tree = treeOf(load(vector.input));
    let node = 0;
    while (tree.nodes.kind(node) !== NodeKind.Element || !subtreeName(vector).endsWith(tree.name(node).text)) node++;
    const inclusivePrefixes = vector.inclusivePrefixes
      ? read(vector.inclusivePrefixes)
          .trim()
          .split(/[\s,]+/)
      : [];
    const rendering = complete(
      render(tree, { mode: vector.mode.startsWith('exc') ? 'exc-c14n' : 'c14n', inclusivePrefixes }, node),
    );
    expect([...chunksOf(rendering)].join('')).toBe(read(vector.expected));
  });
});

describe.each(['c14n', 'exc-c14n'])("%s equals libxml2's", (mode) => {
  it.skipIf(!hasTestData)('on the corpus', () => {
    const differs = (name) => {
      const bytes = readFileSync(testData('corpus', name));
      return serialize(parse(bytes), { mode, comments: true }) !== byLibxml2(bytes, mode, true);
    };
    expect(corpusFiles()).toHaveLength(8);
    expect(corpusFiles().filter(differs)).toEqual([]);
  });

  it('on generated documents', () =>
    fc.assert(
      // libxml2 does not give the elements in an entity the default namespace of the place where it is used.
      fc.property(
        fullyReadDocuments.filter((text) => !text.includes('&m;')),
        fc.boolean(),
        (text, comments) => {
          expect(serialize(parse(text), { mode, comments })).toBe(byLibxml2(Buffer.from(text), mode, comments));
        },
      ),
    ));
});
