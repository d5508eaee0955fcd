/** Inputs that a careless algorithm would take far too long for: broken ones beside a sound one, and growth with n. */
import { parse, query, repair, runRecipe } from '../../src/xml/index.ts';
import { records } from './records.ts';

/** The best of some runs, which together take a second or more. */
function timeOf(work: () => unknown): number {
  let best = Infinity;
  for (let runs = 0, spent = 0; runs < 3 || spent < 1000; runs++) {
    const start = performance.now();
    work();
    const time = performance.now() - start;
    [best, spent] = [Math.min(best, time), spent + time];
  }
  return best;
}

const SIZE = 415_000;
const sound = records(SIZE / 2 ** 20);
const filled = (unit: string) => `<r>${unit.repeat(SIZE / unit.length)}</r>`;
const times = (count: number, item: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => item(index)).join('');

const BROKEN = {
  '5,000 `<a>`, then 100,000 `</b>`': '<a>'.repeat(5000) + '</b>'.repeat(100_000),
  'An export with one end tag missing': sound.replace('</name>', ''),
  'An export with an end tag missing in each record': sound.replaceAll('</name>', ''),
  'An export with a start tag missing in each record': sound.replaceAll('<name>', ''),
  'An export with no quotes': sound.replaceAll('"', ''),
  'Nothing but `a & b`': filled('a & b '),
  'Nothing but `<`': filled('<'),
  'Nothing but `<name>x</nmae>`': filled('<name>x</nmae>\n'),
  'Nothing but `<a><b></a></b>`': filled('<a><b></a></b>'),
  'Nothing but `x<br>`': filled('x<br>\n'),
  'Nothing but `<a b=“1”/>`': filled('<a b=“1”/>'),
  'Nothing but `<a`': filled('<a'),
};

const base = timeOf(() => parse(sound));
console.log(`| A sound export of 415 kB | ${base.toFixed(1)} ms |`);
for (const [name, text] of Object.entries(BROKEN)) {
  if (parse(text).wellFormed !== false) throw new Error(`${name} is not broken.`);
  const [checking, mending] = [timeOf(() => parse(text)), timeOf(() => repair(text))];
  console.log(
    `| ${name} | ${checking.toFixed(0)} ms | ${(checking / base).toFixed(0)}× | repair ${mending.toFixed(0)} ms |`,
  );
}

function validating(n: number, content: string) {
  const model = times(n, (index) => `,a${index}?`).slice(1);
  const declarations = times(n, (index) => `<!ELEMENT a${index} EMPTY>`);
  const text = `<!DOCTYPE r [<!ELEMENT r (e*)><!ELEMENT e (${model})>${declarations}]><r>${content}</r>`;
  return () => {
    if (!parse(text, { validate: true }).valid) throw new Error('It should be valid.');
  };
}

const running = (text: string, step: object) => () =>
  runRecipe({ version: 1, namespaces: { n: 'urn:new' }, steps: [step] } as never, text);
const nested = (n: number) =>
  `<r>${times(n, (level) => `<p${level}:e xmlns:p${level}="urn:${level}">`)}<last/>${times(n, (level) => `</p${n - 1 - level}:e>`)}</r>`;
const underNamespaces = (n: number) =>
  `<r${times(n, (index) => ` xmlns:p${index}="urn:${index}"`)}>${times(n, (index) => `<row><p${index}:v/><x/></row>`)}</r>`;

const GROWING = {
  'Validating all of `(a0?,a1?,…)`': (n) => validating(n, `<e>${times(n, (index) => `<a${index}/>`)}</e>`),
  'Validating n pairs of them': (n) =>
    validating(
      n,
      times(n - 1, (index) => `<e><a${index}/><a${n - 1}/></e>`),
    ),
  '`by-record`, n records under n namespaces': (n) =>
    running(underNamespaces(n), {
      step: 'by-record',
      match: '/r/row',
      steps: [{ step: 'rename', match: '//x', to: 'y' }],
    }),
  '`//*` at depth n': (n) => () => query(parse('<a>'.repeat(n) + '</a>'.repeat(n)), '//*'),
  '`unwrap`, a new prefix on each of n levels': (n) =>
    running(nested(n), { step: 'unwrap', match: '//*[local-name() = "e"]' }),
  '`rename`, the same': (n) => running(nested(n), { step: 'rename', match: '//*', to: 'n:e' }),
};

for (const [name, workFor] of Object.entries(GROWING)) {
  const [small, large] = [workFor(400), workFor(4000)];
  // The small one runs ten times, so that both pay for their garbage.
  const [tenSmall, oneLarge] = [timeOf(() => Array.from({ length: 10 }, small)), timeOf(large)];
  console.log(
    `| ${name} | ${oneLarge.toFixed(0)} ms at 4,000 | ${((10 * oneLarge) / tenSmall).toFixed(1)}× the time at 400 |`,
  );
}
