import { existsSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { suiteFormWriter } from '../testing/suite-form.ts';
import { hasTestData, testData } from '../testing/test-data.ts';
import { createPushParser, parse } from './index.ts';

const cases = hasTestData
  ? JSON.parse(readFileSync(testData('xmlconf/cases.json'), 'utf8')).filter((each) => each.applies)
  : [];

const bytesOf = (each) => readFileSync(testData('xmlconf', each.path));

const optionsOf = (each, validate = false) => ({
  validate,
  namespaces: each.namespace,
  uri: pathToFileURL(testData('xmlconf', each.path)).href,
  resolve: (uri) => (uri.startsWith('file:') && existsSync(new URL(uri)) ? readFileSync(new URL(uri)) : undefined),
});

/** The cases for which `actual` is not `expected`, each with the first thing that the parser said. */
function failures(chosen, expected, actual) {
  return chosen
    .filter((each) => actual(each) !== expected(each))
    .map((each) => `${each.id} ${each.path}: ${parse(bytesOf(each), optionsOf(each, true)).diagnostics[0]?.message}`);
}

function streamed(each, size, handler, validate) {
  const bytes = bytesOf(each);
  const parser = createPushParser(handler, optionsOf(each, validate));
  for (let at = 0; at < bytes.length; at += size) parser.write(bytes.subarray(at, at + size));
  return parser.end();
}

describe.skipIf(!hasTestData)('the W3C XML Conformance Test Suite', () => {
  const wellFormed = cases.filter((each) => each.type !== 'not-wf');

  it('gives all 2,240 well-formedness verdicts', () => {
    expect(cases).toHaveLength(2240);
    expect(
      failures(
        cases,
        (each) => each.type !== 'not-wf',
        (each) => parse(bytesOf(each), optionsOf(each)).wellFormed,
      ),
    ).toEqual([]);
  });

  it('gives all 1,054 validity verdicts', () => {
    expect(wellFormed).toHaveLength(1054);
    expect(
      failures(
        wellFormed,
        (each) => each.type === 'valid',
        (each) => parse(bytesOf(each), optionsOf(each, true)).valid,
      ),
    ).toEqual([]);
  });

  it('gives the same verdicts when the bytes come three at a time', () => {
    const typeOf = (verdict) => (verdict.valid ? 'valid' : verdict.wellFormed ? 'invalid' : 'not-wf');
    expect(
      failures(
        cases,
        (each) => each.type,
        (each) => typeOf(streamed(each, 3, {}, true)),
      ),
    ).toEqual([]);
  });

  it('gives all 424 expected outputs', () => {
    const withOutput = cases.filter((each) => each.output);
    const written = (each) => {
      const { handler, output } = suiteFormWriter();
      streamed(each, 1000, handler, false);
      return output();
    };
    expect(withOutput).toHaveLength(424);
    expect(failures(withOutput, (each) => readFileSync(testData('xmlconf', each.output), 'utf8'), written)).toEqual([]);
  });

  it('calls no well-formed case broken when its external files are left unread', () => {
    expect(
      failures(
        wellFormed,
        () => true,
        (each) => parse(bytesOf(each), { namespaces: each.namespace }).wellFormed,
      ),
    ).toEqual([]);
  });
});
