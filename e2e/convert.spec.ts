import { expect, test } from './playground.ts';

test('pasted CSV and JSON become XML in one click, Undo takes that back, and Output has YAML', async ({
  xylem,
  page,
}) => {
  const csv = 'Stock\r\nid;Full name\r\n007;Rope\r\n8;Buoy\r\n';
  await xylem.start('<a/>');
  await xylem.pasteOver(csv);
  await xylem.button('Convert to XML').click();
  await expect(xylem.node(/Full_name.*Rope/)).toBeVisible();
  await expect(page.getByText('above the headings was left out')).toBeVisible();
  await expect(xylem.pane('Source').getByRole('textbox')).toBeFocused();
  await xylem.keys('ControlOrMeta+z');
  await xylem.expectText(csv);

  await xylem.pasteOver('{"a": [1,\n}');
  await xylem.button('Convert to XML').click();
  await expect(page.getByRole('alert').filter({ hasText: 'Nothing was converted. Line 2' })).toBeVisible();
  await xylem.pasteOver('{"a": {"b": ["007", 1.50]}}');
  await expect(xylem.editor).toContainText('007');
  await xylem.settled();
  await xylem.button('Convert to XML').click();
  await expect(xylem.verdict).toHaveText('Well-formed');

  await xylem.mode('YAML');
  await xylem.button('Options').click();
  await page.getByLabel('Numbers and booleans').selectOption('Without quotes');
  await xylem.keys('Escape');
  expect(String(await xylem.downloaded())).toBe('a:\n  b:\n    - "007"\n    - 1.50\n');
});

test('a CSV file in a legacy encoding is reopened in it, and then converted', async ({ xylem }) => {
  await xylem.start('<a/>');
  await xylem.openFile('a.csv', Buffer.from('Artikel;Größe\nSeil;20\n', 'latin1'));
  await xylem.button('Convert to XML').click();
  await xylem.button('Reopen as windows-1252').click();
  await expect(xylem.editor).toContainText('Größe');
  await xylem.settled();
  await xylem.button('Convert to XML').click();
  await expect(xylem.node(/Größe.*20/)).toBeVisible();
});

test('the second table of a CSV file is converted with the option that the refusal names, on a phone', async ({
  xylem,
  page,
}) => {
  await page.setViewportSize({ width: 390, height: 780 });
  await xylem.start('Date,Sum\n1.1.,5\n2.1.,6\n\nUnit,Total,Count\nEUR,11,2');
  await xylem.button('Convert to XML').click();
  await expect(page.getByRole('alert').filter({ hasText: 'row of headings to 5. See Options' })).toBeVisible();
  await xylem.pane('Source').getByRole('button', { name: 'Options' }).click();
  await page.getByLabel('Row of headings').fill('5');
  await page.getByLabel('Delimiter').selectOption('Semicolon');
  await xylem.button('Convert to XML').click();
  await expect(xylem.editor).toContainText('<Unit_Total_Count>EUR,11,2');
});
