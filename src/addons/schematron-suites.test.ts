import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { against, schemaOf, textsIn } from '../testing/schemas.ts';
import { hasTestData, testData } from '../testing/test-data.ts';
import { parse, query, serialize } from '../xml/index.ts';

const elementsIn = (node) => node.children.filter(({ type }) => type === 'element');

describe.skipIf(!hasTestData)('the rules of EN 16931', () => {
  const read = (path) => readFileSync(join(testData('en16931'), path), 'utf8');
  const rules = () => schemaOf(textsIn(join(testData('en16931'), 'schematron'), 'EN16931-UBL-validation.sch'));

  function documentOf({ file, test }) {
    if (test === undefined) return read(file);
    const holder = query(parse(read(file)), '/*/*[local-name() = "test"]')[test];
    return serialize(elementsIn(holder).find(({ uri }) => uri !== holder.uri));
  }

  it('give the ids that Saxon gives', { timeout: 1_200_000 }, async () => {
    const all = JSON.parse(read('cases.json'));
    const chosen =
      process.env.npm_lifecycle_event === 'test:invoices'
        ? all
        : fc.sample(fc.subarray(all, { minLength: 100, maxLength: 100 }), 1)[0];
    const { validate } = rules();
    const differences = [];
    for (const each of chosen) {
      const { findings } = await validate(documentOf(each));
      const ids = findings.map(({ id, message }) => id ?? message).toSorted();
      if (ids.join() !== each.saxon.toSorted().join()) differences.push({ ...each, ids });
    }
    expect(all).toHaveLength(1208);
    expect(differences).toEqual([]);
  });

  it('tell the values of a wrong total', async () => {
    const invoice = read('examples/ubl-tc434-example1.xml').replace(/(PayableAmount [^>]*>)[\d.]+/, '$01999.99');
    expect((await rules().validate(invoice)).findings).toMatchObject([
      {
        id: 'BR-CO-16',
        marked: '<cac:LegalMonetaryTotal>',
        compared: 'PayableAmount is 999.99; TaxInclusiveAmount is 250.33.',
      },
    ]);
  });
});

/** docs/conformance.md says why. */
const DISPUTED = [
  'let-name-collision-error-05.xml',
  'let-name-collision-error-06.xml',
  'let-value-element-content-01.xml',
];

it.skipIf(!hasTestData)('the conformance cases of Schematron pass, but for the disputed ones', async () => {
  const cases = ['core', 'svrl'].flatMap((folder) =>
    readdirSync(join(testData('schematron'), folder)).map((name) => [folder, name]),
  );
  const misses = new Set();
  for (const [folder, name] of cases) {
    const testCase = parse(readFileSync(join(testData('schematron'), folder, name)));
    const all = (path) => query(testCase, `/*/*/*[local-name() = "${path}"]`);
    const contentOf = (holder) => serialize(elementsIn(holder)[0]);
    const others = Object.fromEntries(
      all('secondary').map((each) => [query(each, 'string(@filename)'), contentOf(each)]),
    );
    const options = { phase: query(testCase, 'string(/*/*/@phase)') || undefined, wantsReport: true };
    for (const schema of all('schema')) {
      const { valid, report } = await against(
        contentOf(all('primary')[0]),
        { 'main.sch': serialize(schema), ...others },
        options,
      );
      const outcome = valid === undefined ? 'error' : valid ? 'valid' : 'invalid';
      const holds = (each) => query(parse(report), `boolean(${query(each, '@test')[0].text})`);
      if (outcome !== query(testCase, 'string(/*/@expect)') || !all('expectation').every(holds)) misses.add(name);
    }
  }
  expect(cases).toHaveLength(50);
  expect([...misses]).toEqual(DISPUTED);
});
