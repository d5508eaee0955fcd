import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { chunkSizes, cut, soundDocuments } from '../../testing/documents.ts';
import { hasTestData, testData } from '../../testing/test-data.ts';
import {
  byRecord,
  manifold,
  parse,
  pipeline,
  query,
  rules,
  run,
  runRecipe,
  runStream,
  serialize,
  tap,
  writer,
} from '../index.ts';

const IDLE = {
  'an empty pipeline': () => pipeline(),
  'a tap': () => tap(() => {}),
  'by-record with no steps': () => byRecord('/*/*'),
  'by-record on the root': () => byRecord('/*'),
  'a manifold of one branch': () => manifold(pipeline()),
  'a rule that changes nothing': () => rules().onElement('/*/*', () => {}),
};
const namespaces = { p: 'urn:p', q: 'urn:q' };
const resolve = () => '<!ENTITY e "E"><!ENTITY u "U">';
const meaning = (text) => serialize(parse(text, { resolve }), { mode: 'c14n', comments: true });

describe.each(Object.entries(IDLE))('%s', (_, make) => {
  it('gives back any well-formed document, however it is cut', () =>
    fc.assert(
      fc.asyncProperty(soundDocuments, chunkSizes, async (text, sizes) => {
        expect(await runStream(cut(text, sizes), pipeline(make(), writer()))).toBe(text);
      }),
    ));

  it.skipIf(!hasTestData)('gives back each well-formed document of the W3C suite', () => {
    const cases = JSON.parse(readFileSync(testData('xmlconf/cases.json'), 'utf8')).filter(
      ({ applies, type }) => applies && /valid/.test(type),
    );
    const changed = cases.filter(({ path, namespace }) => {
      const file = testData('xmlconf', path);
      const options = {
        uri: pathToFileURL(file).href,
        namespaces: namespace !== 'no' && namespace !== false,
        resolve: (uri) => readFileSync(fileURLToPath(uri)),
      };
      return run(readFileSync(file), pipeline(make(), writer()), options) !== parse(readFileSync(file), options).source;
    });
    expect(cases.length).toBeGreaterThan(1000);
    expect(changed.map(({ path }) => path)).toEqual([]);
  });
});

const paths = fc.constantFrom(
  '//a',
  '/r/*/*',
  '//*[@id]',
  '/r/*[2]',
  '//*/*[last()]',
  '//p:*',
  '//b | //item',
  '//*/*[*]',
  '//*/*[not(text())]',
  '//text()',
  '//comment()',
  '//text()[contains(., "x")]',
  '//@id',
  '//@p:k',
  '//*[b]/a',
  '//*[../@id]',
  '//a/following-sibling::*',
  '//*[ancestor::a][1]',
  '/r//*[. = ""]',
  '//processing-instruction()',
  '(//b)[1]',
);

describe('a step', () => {
  it('matches in the stream what the query finds in the tree', () =>
    fc.assert(
      fc.property(soundDocuments, paths, (text, match) => {
        const { log } = runRecipe({ version: 1, namespaces, steps: [{ step: 'tap', match }] }, text);
        expect(log.length).toBe(query(parse(text), `count(${match})`, { namespaces }));
      }),
      { numRuns: fc.readConfigureGlobal().numRuns * 3 },
    ));

  it('drops what the same edit of the tree would', () =>
    fc.assert(
      fc.property(
        soundDocuments,
        paths.filter((path) => !path.includes('@')),
        (text, match) => {
          const document = parse(text);
          for (const node of query(document, match, { namespaces }).toReversed()) node.detach();
          expect(meaning(runRecipe({ version: 1, namespaces, steps: [{ step: 'drop', match }] }, text).output)).toBe(
            meaning(serialize(document)),
          );
        },
      ),
    ));

  const steps = fc
    .tuple(
      paths,
      fc.constantFrom(
        { step: 'drop', tidy: true },
        { step: 'keep-only' },
        { step: 'unwrap' },
        { step: 'set-text', value: ']]>\r<&' },
        { step: 'redact' },
        { step: 'parse-chunk' },
        { step: 'replace-text', pattern: '[x>]|$', with: ']]$&' },
        { step: 'set-attribute', name: 'q:k', value: '"\'\n' },
        { step: 'remove-attribute', name: 'k' },
        { step: 'by-record', steps: [{ step: 'strip-namespaces' }] },
        {
          step: 'by-record',
          steps: [
            { step: 'rename', match: '/*', to: 'p:z' },
            { step: 'unwrap', match: 'a' },
          ],
        },
      ),
    )
    .map(([match, step]) => ({ ...step, match }));

  it('leaves a well-formed document, after any others', () =>
    fc.assert(
      fc.property(soundDocuments, fc.array(steps, { minLength: 1, maxLength: 3 }), (text, list) => {
        expect(
          parse(runRecipe({ version: 1, namespaces, steps: list }, text).output).diagnostics.filter(
            ({ severity }) => severity === 'error',
          ),
        ).toEqual([]);
      }),
      { numRuns: fc.readConfigureGlobal().numRuns * 3 },
    ));
});
