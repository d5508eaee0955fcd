/** The parse beside txml's, on files unlike the corpus: other real ones, and generated ones that are all of one awkward kind. */
import { hasTestData, testData } from '../../src/testing/test-data.ts';
import { records } from './records.ts';
import { files, geometricMean, pagesFor, race, sizeOf, stageFiles, stageText } from './stage.ts';

const many = (item: (id: number) => string) =>
  `<list>\n${Array.from({ length: 12_000 }, (_, id) => `  ${item(id)}\n`).join('')}</list>\n`;

const SHAPES = {
  emoji: many((id) => `<post mood="😀" by="user${id}">Good 👍🏽 news 🎉 for ${id} 🚀 of us</post>`),
  references: many(
    (id) => `<a href="/p?id=${id}&amp;q=caf&#233;" title="One&#10;two">&lt;b&gt; &#8220;${id}&#x201D;</a>`,
  ),
  'line-breaks-in-values': many((id) => `<path id="p${id}"\n    d="M ${id} 0\n       L 10 20\n       L 30 40 z"/>`),
  cdata: many((id) => `<item><title><![CDATA[News ${id}]]></title><body><![CDATA[<p>A & B</p>]]></body></item>`),
  comments: many((id) => `<!-- Setting number ${id}, in seconds -->\n  <timeout>${id}</timeout> <!-- rarely set -->`),
  'cr-lf': records(1).replaceAll('\n', '\r\n'),
  'spaces-in-tags': many((id) => `<row id = "${id}" kind = 'k' ><cell >${id}</cell ></row >`),
  namespaces: many((id) => `<v xmlns:x="urn:example:x" xmlns:y="urn:example:y" x:type="int" y:id="${id}">${id}</v>`),
  small: `<?xml version="1.0" encoding="UTF-8"?>\n${records(0.002)}`,
};

const generated = () => Object.entries(SHAPES).map(([name, text]) => stageText(`${name}.xml`, text));
const sets = process.argv[2]
  ? { 'The folder': files }
  : { 'Real files': hasTestData ? stageFiles(testData('real')) : [], Generated: generated() };

const pages = await pagesFor(['xylem', 'txml']);
for (const [set, names] of Object.entries(sets).filter(([, each]) => each.length > 0)) {
  const ratios = [];
  for (const name of names) {
    const [ours, theirs] = (await race(pages, name)).values();
    ratios.push(ours / theirs);
    const size = `${Math.round(sizeOf(name) / 1000)} kB`;
    console.log(`| ${name} | ${size} | ${ours.toFixed(0)} | ${theirs.toFixed(0)} | ${(ours / theirs).toFixed(2)}× |`);
  }
  console.log(`| ${set} | ${geometricMean(ratios).toFixed(2)}× txml | at worst ${Math.min(...ratios).toFixed(2)}× |`);
}
for (const page of pages.values()) await page.close();
