import { expect, test } from './playground.ts';

const xsd = (body, rest = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${rest}>\n${body}\n</xs:schema>`;
const ORDER = xsd(
  `<xs:import namespace="urn:t" schemaLocation="../common/types.xsd"/>
<xs:element name="order"><xs:complexType><xs:sequence><xs:element name="qty" type="t:count" maxOccurs="9"/></xs:sequence>
<xs:attribute name="due" type="xs:date"/></xs:complexType></xs:element>`,
  'xmlns:t="urn:t"',
);
const TYPES = xsd(
  '<xs:simpleType name="count"><xs:restriction base="xs:positiveInteger"/></xs:simpleType>',
  'targetNamespace="urn:t"',
);
const file = (name, text) => ({ name, mimeType: 'application/xml', buffer: Buffer.from(text) });

test('an XSD in several files validates, names what is missing, and travels in the link', async ({ xylem, page }) => {
  await xylem.visit();
  await page
    .getByLabel('Open file')
    .setInputFiles([file('order.xsd', ORDER), file('order.xml', '<order due="soon"><qty>1</qty><qty>0</qty></order>')]);
  await expect(xylem.verdict).toHaveText('Well-formed. order.xsd cannot be used');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), xylem.button('Add types.xsd…').click()]);
  await chooser.setFiles(file('downloaded.xml', TYPES));
  await expect(xylem.verdict).toHaveText('Well-formed, but invalid against order.xsd: 2 errors');
  await expect(xylem.button(/due on <order>.* 1:8$/)).toBeVisible();
  await expect(xylem.button(/<qty>: 0 is not a valid value.* 1:31$/)).toBeVisible();

  await xylem.pasteOver('<order><qty>2</qty></order>');
  await expect(xylem.verdict).toHaveText('Well-formed and valid against order.xsd');
  const link = await xylem.link();
  await page.goto('about:blank');
  await xylem.visit(link);
  await expect(xylem.verdict).toHaveText('Well-formed and valid against order.xsd');

  await xylem.chooseFile('types.xsd');
  await xylem.pasteOver(TYPES.replace('positiveInteger', 'positive'));
  await expect(xylem.button(/does not resolve.* 2:/)).toBeVisible();
  await xylem.pasteOver(TYPES.replace('/>', '><xs:assertion test="1"/></xs:restriction>'));
  await expect(xylem.pane('Errors')).toContainText('needs XSD 1.1');
  await xylem.chooseFile('document.xml');
  await xylem.button('Schema: order.xsd').click();
  await page.getByRole('menuitemradio', { name: 'No schema' }).click();
  await expect(xylem.verdict).toHaveText('Well-formed');
});

test('a comparison shows what cannot be seen, and names its canonical form', async ({ xylem, page }) => {
  const list = (namespace, ...texts) => `<r xmlns="${namespace}">${texts.map((text) => `<i>${text}</i>`).join('')}</r>`;
  await xylem.start(list('urn:1', 'abc', 'a b', 'pay', 'one two'), {
    files: [{ name: 'new.xml', text: list('urn:2', 'abc ', 'a\tb', 'p\u0430y', 'one three') }],
  });
  await xylem.compare();
  await expect(page.getByRole('list', { name: 'Changes' }).locator('.change .code')).toHaveText([
    '<r> in urn:1 → <r> in urn:2',
    'abc → abc·',
    'a·b → a→b',
    'pay → p\u0430y (U+0061 → U+0430)',
    'one two → one three',
  ]);
  await expect(page.getByRole('dialog')).toContainText('inclusive Canonical XML 1.0 without comments');
});

test('two documents are compared, with a jump to both places', async ({ xylem, page }) => {
  await xylem.start('<shop>\n  <item id="1"><price>5</price></item>\n  <item id="2"/>\n  <item id="3"/>\n</shop>');
  await xylem.compare();
  await page.getByLabel('The second document').focus();
  await xylem.paste("<shop><!--new-->\n<item id='2'/><item id='3'/>\n\n<item id='1'><price>6</price></item></shop>");
  const [dialog, changes] = [
    page.getByRole('dialog'),
    page.getByRole('list', { name: 'Changes' }).getByRole('listitem'),
  ];
  await expect(page.getByRole('status', { name: 'Relation' })).toContainText('Different.');
  await page.getByLabel('Match by attribute').fill('id');
  await expect(changes).toHaveText([
    /moved \/shop\/item\[1\] → \/shop\/item\[3\]/,
    /changed \/shop\/item\[1\]\/price\/text\(\) 5 → 6/,
  ]);
  await page.getByLabel('Ignore the order of children').check();
  await page.getByLabel('Compare comments').check();
  await expect(dialog.getByRole('heading', { name: '1 added, 1 changed' })).toBeVisible();
  await changes.getByRole('button', { name: /changed/ }).click();
  await expect(dialog.locator('.compared-place')).toHaveCount(2);
  await xylem.button('Go to line 4 of other.xml').click();
  await expect(xylem.editor).toContainText('<!--new-->');
  await xylem.compare();
  await xylem.button('Go to line 2 of document.xml').click();
  await expect(xylem.selectedNode).toContainText('price 5');
});

test('rules tell the values that they compared, lead to the rule, and give a report', async ({ xylem, page }) => {
  await xylem.visit();
  await xylem.choose('Examples', /^Business rules/);
  await expect(xylem.verdict).toHaveText('Well-formed, but invalid against bill.sch: 1 error');
  await expect(xylem.pane('Errors')).toContainText('total is 122.92; the sum of line is 122.29.');
  const report = await xylem.downloaded(() => xylem.choose('Schema: bill.sch', 'Download the report'));
  expect(String(report)).toContain('id="SUM" location="/bill[1]/total[1]"');

  await xylem.cursorAt(6, 14);
  await xylem.keys('Delete', 'Delete', '2', '9');
  await expect(xylem.verdict).toHaveText('Well-formed and valid against bill.sch, with 1 warning');
  await page.reload();
  await xylem.button('The rule (bill.sch, line 10)').click();
  await expect(xylem.pane('Source').getByRole('heading', { name: 'bill.sch' })).toBeVisible();
});

test('a schema completes, describes and mends, and gives a new document', async ({ xylem, page }) => {
  await xylem.visit();
  await xylem.choose('Examples', /^Writing with a schema/);
  await xylem.button('Change to sail').click();
  await expect(xylem.verdict).toHaveText('Well-formed and valid against voyage.xsd');

  await xylem.cursorAt(7, 3);
  await page.keyboard.type('<le');
  await expect(page.getByRole('option', { name: /^leg/ })).toBeVisible();
  await xylem.keys('Tab');
  await expect(page.getByRole('option', { name: /^engine/ })).toBeVisible();
  await xylem.keys('ArrowDown', 'Enter');
  await page.keyboard.type('Mull');
  await xylem.keys('Tab');
  await page.keyboard.type('2026-05-06');
  await expect(xylem.editor).toContainText(/<leg\sunder="engine">\s*<to>Mull<\/to>\s*<date>2026-05-06<\/date>/);
  await expect(xylem.verdict).toHaveText('Well-formed and valid against voyage.xsd');

  await xylem.node(/^leg/).first().click();
  await expect(page.getByRole('group', { name: 'In the schema' })).toContainText('The passage from one harbour');
  await xylem.editor.getByText('<vessel').hover();
  await page.getByRole('link', { name: 'Declaration (voyage.xsd, line 6)' }).click();
  await expect(xylem.pane('Source').getByRole('heading', { name: 'voyage.xsd' })).toBeVisible();

  await xylem.choose('More editing commands', 'New from schema');
  await page.getByLabel('With the optional parts too').check();
  await xylem.button('Create').click();
  await expect(xylem.editor).toContainText('<miles>');
  await expect(xylem.verdict).toHaveText('Well-formed and valid against voyage.xsd');
});
