import { labelled, OUTPUT, pane, test, VERDICT } from './playground.ts';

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

test('XSD validates, also after many runs of XSLT', async ({ xylem }) => {
  await xylem.start('<n>1</n>', { recipe: XSLT, files: [SCHEMA, stylesheet('<twice n="{n * 2}"/>')] });
  await xylem.cursorAt(5);
  let number = '1';
  for (const digit of '2345678') {
    await xylem.type(digit);
    await xylem.expectText(OUTPUT).toContain(`<twice n="${Number((number += digit)) * 2}"/>`);
    await xylem.expectText(VERDICT).toBe('Well-formed and valid against n.xsd');
  }
  await xylem.type('x');
  await xylem.expectText(VERDICT).toBe('Well-formed, but invalid against n.xsd: 1 error');
});

test('XSD validates when its engine is first loaded after XSLT', async ({ xylem }) => {
  await xylem.start('<n>x</n>', { recipe: XSLT, files: [stylesheet('<done/>')] });
  await xylem.expectText(OUTPUT).toContain('<done/>');
  await xylem.openFile(SCHEMA.name, SCHEMA.text);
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
