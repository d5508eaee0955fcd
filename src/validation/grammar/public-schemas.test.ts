import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { schemaOf, textsIn } from '../../testing/schemas.ts';
import { hasTestData, testData } from '../../testing/test-data.ts';
import { parse, treeOf } from '../../xml/document.ts';
import { NodeKind } from '../../xml/tree/node-table.ts';
import { complete } from '../../xml/tree/tree.ts';
import { Completer } from './completions.ts';
import { diagnose } from './mistakes.ts';
import { GrammarWalk } from './walk.ts';
import { sampleFor } from './sample.ts';

const opened = new Map();
const open = (folder, path) =>
  opened.get(path) ?? opened.set(path, schemaOf(textsIn(testData(folder), path))).get(path);
const ubl = (root) => open('en16931/ubl-2.1', `maindoc/UBL-${root}-2.1.xsd`);

describe.skipIf(!hasTestData)('public schemas', () => {
  it.each([
    ['project', () => open('real', 'maven-4.0.0.xsd')],
    ['Invoice', () => ubl('Invoice')],
    ['CreditNote', () => ubl('CreditNote')],
    ['book', () => open('real', 'docbook.rng')],
  ])('give a valid %s, minimal and full', async (root, schema) => {
    const [minimal, full] = [false, true].map((isFull) =>
      sampleFor(schema().grammar(), root === 'book' ? root : undefined, isFull),
    );
    for (const sample of [minimal, full]) {
      const { valid, findings } = await schema().validate(sample.text);
      expect([
        sample.root,
        sample.unsatisfied,
        findings.filter(({ severity }) => severity === 'error').slice(0, 3),
        valid,
      ]).toEqual([root, [], [], true]);
    }
    expect(full.text.length).toBeGreaterThan(10 * minimal.text.length);
  });

  /** Each element but the root of each example that is valid. */
  async function places() {
    const all = [];
    for (const name of readdirSync(testData('en16931/examples'))) {
      const text = readFileSync(join(testData('en16931/examples'), name), 'utf8');
      const tree = treeOf(parse(text));
      const elements = Array.from({ length: tree.nodes.count }, (_, node) => node).filter(
        (node) => tree.nodes.kind(node) === NodeKind.Element,
      );
      const schema = ubl(tree.name(elements[0]).local);
      const reading = new GrammarWalk(tree, schema.grammar());
      expect([name, (await schema.validate(text)).valid, complete(diagnose(reading)).mistakes]).toEqual([
        name,
        true,
        [],
      ]);
      all.push(...elements.slice(1).map((node) => ({ tree, node, schema, completer: new Completer(reading) })));
    }
    return all;
  }

  it('of UBL offer each name of the examples, and nothing that libxml2 rejects there', async () => {
    const all = await places();
    const offersAt = ({ tree, node, completer }, own) =>
      completer.elements(tree.nodes.parent(node), tree.span(node).start, own);
    const unoffered = all.filter((each) =>
      offersAt(each, each.node)?.every(({ label }) => label !== each.tree.name(each.node).text),
    );
    expect(all.length).toBeGreaterThan(5000);
    expect(unoffered.map(({ tree, node }) => tree.name(node).text)).toEqual([]);

    const rejected = [];
    let tried = 0;
    for (const place of fc.sample(fc.constantFrom(...all), 60)) {
      const { text } = place.tree.source;
      const { start } = place.tree.span(place.node);
      for (const { label, bare } of offersAt(place, undefined) ?? []) {
        const { findings } = await place.schema.validate(`${text.slice(0, start)}<${bare}/>${text.slice(start)}`);
        // It is empty, so that it may lack something. Nothing may be out of its place.
        if (
          findings.some(
            ({ start: at, message }) =>
              at !== start || /not allowed|not expected|comes too|only one|must come/.test(message),
          )
        )
          rejected.push(label);
        tried++;
      }
    }
    expect(tried).toBeGreaterThan(50);
    expect(rejected).toEqual([]);
  });
});
