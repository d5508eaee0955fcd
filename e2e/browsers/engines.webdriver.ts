import { signed } from '../../src/testing/signing.ts';
import { zipOf } from '../../src/testing/zip.ts';
import { expect, labelled, OUTPUT, pane, test, VERDICT } from './playground.ts';

const SCHEMA = {
  name: 'n.xsd',
  text: '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="n" type="int"/></schema>',
};
const stylesheet = (body: string) => ({
  name: 's.xsl',
  text: `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:template match="/" name="t">${body}</xsl:template></xsl:stylesheet>`,
});
const running = (step: object) => ({ version: 1, steps: [step] });
const XSLT = running({ step: 'xslt', stylesheet: 's.xsl' });

test('XSLT and XSD both follow many edits', async ({ xylem }) => {
  const files = [SCHEMA, stylesheet('<length n="{string-length(n)}"/>')];
  await xylem.start('<n>0</n>', { recipe: XSLT, files });
  await xylem.cursorAt(5);
  // WebKit runs out of memory after about twenty runs if each one starts an engine.
  for (let length = 2; length <= 26; length++) {
    await xylem.type('0');
    await xylem.expectText(OUTPUT).toContain(`<length n="${length}"/>`);
  }
  await xylem.expectText(VERDICT).toBe('Well-formed and valid against n.xsd');
  await xylem.type('x');
  await xylem.expectText(VERDICT).toBe('Well-formed, but invalid against n.xsd: 1 error');
});

test('XSD validates before and after another document has been through XSLT', async ({ xylem }) => {
  await xylem.start('<n>1</n>', { files: [SCHEMA] });
  await xylem.expectText(VERDICT).toBe('Well-formed and valid against n.xsd');
  await xylem.follow('<n/>', { recipe: XSLT, files: [stylesheet('<done/>')] });
  await xylem.expectText(OUTPUT).toContain('<done/>');
  await xylem.follow('<n>x</n>', { files: [SCHEMA] });
  await xylem.expectText(VERDICT).toBe('Well-formed, but invalid against n.xsd: 1 error');
});

test('a template that never ends is explained', async ({ xylem }) => {
  await xylem.start('<n/>', { recipe: XSLT, files: [stylesheet('<a><b><xsl:call-template name="t"/></b></a>')] });
  await xylem.expectText(pane('Output')).toContain('Look for a template that calls itself without end.');
});

test('a script runs, and one that never returns is explained', async ({ xylem }) => {
  const code = `rules.onText('n', (text) => { const f = () => f() + 1; if (text !== '1') f() })`;
  await xylem.start('<n>1</n>', { recipe: running({ step: 'script', code }) });
  await xylem.press('Allow scripts');
  await xylem.expectText(OUTPUT).toContain('<n>1</n>');
  await xylem.cursorAt(5);
  await xylem.type('2');
  await xylem.expectText(pane('Output')).toContain('stack overflow');
});

test('XPath 3.1 answers', async ({ xylem }) => {
  await xylem.start('<n>2024-03-01+02:00</n>', { query: { text: 'xs:date(/n)', reading: 'xquery', bindings: [] } });
  await xylem.expectText(labelled('Result list')).toBe('2024-03-01+02:00');
});

test('a signature and rules are checked', async ({ xylem }) => {
  const text = `<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2"><pattern><rule context="n"><assert test="0.1 + 0.2 = 0.3"/></rule></pattern></schema>`;
  await xylem.start(signed('<n>1</n>'), { files: [{ name: 'n.sch', text }] });
  await xylem.expectText(VERDICT).toContain('valid against n.sch. Signature: intact');
});

const STORED_KEYS = `const done = arguments[0];
indexedDB.open('xylem').onsuccess = ({ target: { result: database } }) => {
  database.transaction('drafts').objectStore('drafts').getAllKeys().onsuccess = ({ target }) => done(target.result.join());
};`;

test('an archive is listed and checked, and comes back after a reload', async ({ xylem }) => {
  // Leaving with an unsaved change starts a write, which must not hold the database against the next page.
  await xylem.start('<n/>');
  await xylem.driver.executeScript(() => {
    const modes = document.querySelectorAll<HTMLElement>('[aria-label="Output mode"] button');
    let turn = 0;
    setInterval(() => modes[++turn % 2].click(), 20);
  });
  await xylem.expectText(`${labelled('Output mode')} [aria-checked="true"]`).toBe('Pretty');
  await xylem.visit();
  await xylem.openFile(
    'set.zip',
    Buffer.from(await zipOf({ 'a.xml': '<n>1</n>', 'b.xml': '<n>x</n>', 'lib/n.xsd': SCHEMA.text })),
  );
  await xylem.expectText(labelled('All files')).toBe('1 file with errors');
  await xylem.click(labelled('b.xml'));
  await xylem.expectText(VERDICT).toBe('Well-formed, but invalid against n.xsd: 1 error');
  // Copying the archive into the browser's storage takes a moment.
  await expect.poll(() => xylem.driver.executeAsyncScript<string>(STORED_KEYS), { timeout: 20_000 }).toContain('pack.');
  await xylem.driver.navigate().refresh();
  await xylem.expectText(VERDICT).toBe('Well-formed, but invalid against n.xsd: 1 error');
});
