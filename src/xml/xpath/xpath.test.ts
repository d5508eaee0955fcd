import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { XmlDocument } from 'libxml2-wasm';
import { describe, expect, it } from 'vitest';
import { fullyReadDocuments } from '../../testing/documents.ts';
import { everydayCases, hasTestData, testData } from '../../testing/test-data.ts';
import { treeOf } from '../document.ts';
import { parse, query } from '../index.ts';
import { bindingsOf } from './bindings.ts';
import { Compiler } from './evaluate.ts';
import { explainEmpty } from './explain.ts';
import { Navigator } from './navigator.ts';
import { Paths, resolveBookmark } from './paths.ts';
import { AXES, parseXPath } from './syntax.ts';

function open(text) {
  const tree = treeOf(parse(text));
  const [navigator, environment] = [Navigator.of(tree), { namespaces: bindingsOf(tree) }];
  return {
    tree,
    find: (xpath) => new Compiler(navigator, environment).evaluate(parseXPath(xpath)),
    explain: (xpath) => explainEmpty(navigator, xpath, environment),
  };
}

describe.skipIf(!hasTestData)('the Jaxen assertions', () => {
  it('pass, apart from those that call extension functions', () => {
    const failures = [];
    let [passed, extensions] = [0, 0];
    const run = (assertion, context, variables) => {
      const select = assertion.attribute('select');
      if (/\b(evaluate|document|upper-case|lower-case|ends-with)\(/.test(select)) return false;
      const namespaces = Object.fromEntries(query(assertion, 'namespace::*').map(({ name, text }) => [name, text]));
      let [actual, found] = ['an error', []];
      try {
        found = query(context, assertion.name === 'valueOf' ? `string(${select})` : select, { namespaces, variables });
        actual = assertion.name === 'valueOf' ? found : String(Array.isArray(found) ? found.length : 1);
      } catch (error) {
        if (error.name !== 'XPathError') throw error;
      }
      const expected = assertion.attribute('exception')
        ? 'an error'
        : assertion.name === 'valueOf'
          ? assertion.text
          : assertion.attribute('count');
      if (expected === undefined ? actual === 'an error' : actual !== expected)
        failures.push(`${select} gave ${actual}, not ${expected}`);
      for (const inner of assertion.elements()) for (const node of found) run(inner, node, variables);
      return true;
    };
    for (const context of parse(readFileSync(testData('xpath/tests.xml'))).all('context')) {
      const document = parse(readFileSync(testData('xpath', context.parent.attribute('url'))));
      const variables = Object.fromEntries(
        context.attributes.filter(({ prefix }) => prefix === 'var').map(({ localName, text }) => [localName, text]),
      );
      const nodes = query(document, context.attribute('select'));
      for (const assertion of context.elements()) {
        const count = 1 + assertion.all().length;
        if (nodes.map((node) => run(assertion, node, variables)).includes(true)) passed += count;
        else extensions += count;
      }
    }
    // Seventeen call an extension, and two more stand inside one of those.
    expect({ failures, passed, extensions }).toEqual({ failures: [], passed: 277, extensions: 19 });
  });
});

describe('XPath 1.0', () => {
  it.each([
    ['string(1 div 10000000)', '0.0000001'],
    ['string(1000000000 * 1000000000000)', '1000000000000000000000'],
    ['string(-0)', '0'],
    ['number("1e3")', NaN],
    ['string-length("😀")', 1],
    ['substring("a😀c", 2, 1)', '😀'],
    ['substring("12345", -1 div 0, 1 div 0)', ''],
    ['substring("12345", 1.5, 2.6)', '234'],
    ['count(/a/text())', 1],
    ['string(/a/text())', 'x<yz'],
    ['name(/a/@k/following::*)', 'div'],
    ['a/div div a/div * 2', 2],
    ['count(id("i") | //*[lang("EN")])', 2],
    ['$n + 1', 3],
  ])('%s', (xpath, expected) => {
    const document = parse(
      '<!DOCTYPE a [<!ENTITY e "z">]><a k="1" xml:lang="en-GB">x<![CDATA[<]]>y&e;<div xml:id="i">4</div></a>',
    );
    expect(query(document, xpath, { variables: { n: 2 } })).toBe(expected);
  });

  it.each([
    ['//a[@b=]', 7],
    ['//a[', 4],
    ['/a/upper(.)', 3],
    ['//x:a', 2],
    ['count(1)', 6],
    ['/a#', 2],
  ])('points at the fault in %s', (xpath, start) =>
    expect(() => query(parse('<a/>'), xpath)).toThrow(expect.objectContaining({ name: 'XPathError', start })),
  );

  it('agrees with libxml2 on generated expressions', () => {
    const text =
      '<r n="1"><a n="2">1<b n="3"/>x<a><b>2</b><!--c--><b n="2">x y</b></a></a><?p d?><b xmlns:p="u:p" p:n="4"><p:a>3</p:a><a n="x"/></b> </r>';
    const [ours, theirs] = [parse(text), XmlDocument.fromString(text)];
    const join = (...parts) =>
      fc
        .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
        .map((all) => all.join(''));
    // libxml2 departs from the standard on the following and preceding axes of an attribute, so attributes end a path.
    const axes = fc.constantFrom(...AXES.filter((axis) => axis !== 'attribute' && axis !== 'namespace'));
    const { value, path } = fc.letrec((tie) => ({
      step: join(
        axes,
        '::',
        fc.constantFrom('a', 'b', '*', 'p:*', 'node()', 'text()', 'comment()'),
        fc.oneof(
          { maxDepth: 3 },
          fc.constantFrom('', '', '[1]', '[2]', '[last()]', '[position()<3]', '[@n][1]', '[b][last()]'),
          join('[', tie('value'), ']'),
        ),
      ),
      path: join(
        fc.constantFrom('', '/', '//', './/'),
        fc.array(tie('step'), { minLength: 1, maxLength: 3 }).map((steps) => steps.join('/')),
        fc.constantFrom('', '', '/@n', '/@*'),
      ),
      value: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom('1', '2', '"x"', '""', '@n', '.', 'true()'),
        tie('path'),
        join(
          '(',
          tie('value'),
          ')',
          fc.constantFrom(' = ', ' != ', ' < ', ' >= ', ' + ', ' mod ', ' and ', ' or '),
          '(',
          tie('value'),
          ')',
        ),
        join(
          fc.constantFrom('count', 'sum', 'name', 'local-name', 'string-length', 'normalize-space', 'not', 'round'),
          '(',
          tie('path'),
          ')',
        ),
        join(
          fc.constantFrom('contains', 'substring-after', 'substring', 'concat', 'starts-with'),
          '(',
          tie('value'),
          ',',
          tie('value'),
          ')',
        ),
        join('(', tie('path'), '|', tie('path'), ')[2]'),
      ),
    }));
    const namespaces = { p: 'u:p' };
    fc.assert(
      fc.property(value, path, (scalar: string, nodes: string) => {
        for (const xpath of [`string(${scalar})`, `concat(count(${nodes}), name(${nodes}), (${nodes})[last()])`]) {
          expect(query(ours.root, xpath, { namespaces })).toBe(theirs.root.eval(xpath, namespaces));
        }
      }),
    );
    theirs.dispose();
  });
});

describe('paths', () => {
  it('of every node lead back to it, in every form', () =>
    fc.assert(
      fc.property(fullyReadDocuments, (text) => {
        const { tree, find } = open(text);
        const paths = Paths.of(tree);
        for (const item of find('//. | //@* | //namespace::*'))
          for (const form of ['byPosition', 'byId', 'byLocalName']) expect(find(paths[form](item))).toEqual([item]);
        for (const element of find('//*')) expect(resolveBookmark(tree, paths.bookmark(element))).toBe(element);
      }),
    ));

  it('are as short as they can be', () => {
    const { tree, find } = open('<c.x xmlns="u:u"><book id="b1"><p/><p/></book><book id="b2"/></c.x>');
    const [item] = find('//d:p[2]');
    expect(['byPosition', 'byId', 'bookmark'].map((form) => Paths.of(tree)[form](item))).toEqual([
      '/d:c.x/d:book[1]/d:p[2]',
      "//d:book[@id='b1']/d:p[2]",
      'c\\.x.book[b1].p(2)',
    ]);
  });

  it.each(everydayCases('other').filter(({ args }) => args.offset))('$kind', ({ input, args, expected }) => {
    const { tree } = open(input);
    expect(Paths.of(tree).byPosition(tree.nodeAt(args.offset))).toBe(expected.xpath);
  });
});

describe('an empty result', () => {
  it.each(everydayCases('xpath'))('$kind', ({ input, args, expected }) => {
    const { expr, namespaces, values } = expected.suggestion;
    expect(query(parse(input), args.expr)).toEqual([]);
    expect(open(input).explain(args.expr)).toMatchObject({
      suggestion: expr,
      message: expect.stringContaining(namespaces.d),
    });
    expect(query(parse(input), expr, { namespaces }).map((node) => node.text)).toEqual(values);
  });

  it.each([
    ['/shop/item', 'case-sensitive', '/shop/Item'],
    ['//Item/prise', 'there is `price`', '//Item/price'],
    ['//Item[@ID=1]', 'there is `id`', '//Item[@id=1]'],
    ['/shop/price', 'further down', '/shop//price'],
    ['//Item[@id=9]', 'predicate holds for none', undefined],
    ['/shop/basket', 'only `Item`', undefined],
  ])('of %s explains itself', (xpath, words, suggestion) =>
    expect(open('<shop><Item id="1"><price/></Item></shop>').explain(xpath)).toMatchObject({
      message: expect.stringContaining(words),
      suggestion,
    }),
  );
});
