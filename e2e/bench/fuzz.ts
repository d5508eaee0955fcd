/** Runs the properties on fresh documents, and compares each verdict with libxml2's. Usage: npm run fuzz -- [MINUTES] [SEED] */
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { ParseOption, XmlDocument } from 'libxml2-wasm';
import { anyText, chunkSizes, damaged } from '../../src/testing/documents.ts';
import { checkChunking, checkLossless, checkRepairInvariants } from '../../src/testing/invariants.ts';
import { hasTestData, testData } from '../../src/testing/test-data.ts';
import { parse } from '../../src/xml/index.ts';

/** The documents of the W3C suite bring in every kind of declaration. */
function suiteDocuments(): string[] {
  const cases = JSON.parse(readFileSync(testData('xmlconf/cases.json'), 'utf8')).filter(
    (each) => each.applies && each.type !== 'not-wf',
  );
  return cases
    .map((each) => readFileSync(testData('xmlconf', each.path), 'utf8'))
    .filter((text) => text.length < 3000 && !text.includes('\ufffd'));
}

function libxml2Errors(bytes: Uint8Array): string[] {
  try {
    XmlDocument.fromBuffer(bytes, { option: ParseOption.XML_PARSE_NOENT | ParseOption.XML_PARSE_NO_XXE }).dispose();
    return [];
  } catch (error) {
    return error.details.filter((each) => each.level >= 2).map((each) => each.message.trim());
  }
}

/** Where libxml2 is known to depart from the standard. docs/conformance.md has the reasons. */
const DEPARTURES: ((text: string, ours: string[], theirs: string[]) => boolean)[] = [
  (text) => /version\s*=\s*["']1\.(?!0["'])/.test(text),
  (text, ours) => ours.length > 0 && text.includes('\0'),
  (_, __, theirs) =>
    theirs.length > 0 &&
    theirs.every((each) => /not a valid URI|already defined|Redefinition of|multiple ID/.test(each)),
  (_, ours, theirs) => ours.length === 0 && /Invalid URI|Fragment not allowed|Can't resolve URI/.test(theirs[0]),
  (text, ours) =>
    ours.length > 0 && text.includes('<!DOCTYPE') && ours.every((each) => each.startsWith('invalid-qualified-name')),
  (_, ours) => ours.length > 0 && ours.every((each) => each.startsWith('unsupported-encoding')),
];

function compareVerdicts(text: string) {
  const bytes = Buffer.from(text);
  const ours = parse(bytes)
    .diagnostics.filter((each) => each.severity === 'error')
    .map((each) => `${each.code}: ${each.message}`);
  const theirs = libxml2Errors(bytes);
  if (ours.length > 0 === theirs.length > 0 || DEPARTURES.some((applies) => applies(text, ours, theirs))) return;
  throw new Error(`Xylem: ${ours[0] ?? 'well-formed'}\nlibxml2: ${theirs[0] ?? 'well-formed'}`);
}

const [minutes = '1', firstSeed = String(Date.now() % 1e9)] = process.argv.slice(2);
const texts = hasTestData ? fc.oneof(anyText, damaged(fc.constantFrom(...suiteDocuments()))) : anyText;
const property = fc.property(texts, chunkSizes, (text, sizes) => {
  checkLossless(text);
  checkChunking(text, sizes);
  checkChunking(Buffer.from(text), sizes);
  checkRepairInvariants(text);
  compareVerdicts(text);
});

const findings = new Set<string>();
let documents = 0;
for (let seed = Number(firstSeed), end = Date.now() + Number(minutes) * 60_000; Date.now() < end; seed++) {
  const { failed, numRuns, counterexample, errorInstance } = fc.check(property, { seed, numRuns: 500 });
  documents += numRuns;
  const finding = failed
    ? String(errorInstance)
        .replace(/`[^`]*`|'[^']*'|\d+/g, '…')
        .slice(0, 120)
    : undefined;
  if (!finding || findings.has(finding)) continue;
  findings.add(finding);
  console.log(`Seed ${seed}: ${JSON.stringify(counterexample)}\n${String(errorInstance).slice(0, 500)}\n`);
}
console.log(`${documents} documents from seed ${firstSeed}, ${findings.size} findings`);
process.exitCode = findings.size > 0 ? 1 : 0;
