import { expect, test } from './playground.ts';

const INVOICE = `<invoice xmlns="urn:i">
  <!-- draft -->
  <line sku="00420"><item>Rope</item><tag>a</tag><tag>b</tag><total>18.5</total></line>
  <line sku="00007"><item>=1+2</item><total>-4</total></line>
  <!-- check -->
  <line sku="00502"><item>Chart, "big"</item><total>100</total></line>
</invoice>`;

const box = (page) => page.getByRole('textbox', { name: 'Find text' });
const count = (page) => page.getByRole('status', { name: 'Results' });
const results = (page) => page.getByRole('listbox', { name: 'Result list' }).getByRole('option');

test('an empty XPath result explains itself, and its fix finds, lights and copies the values', async ({
  xylem,
  page,
}) => {
  await xylem.start(INVOICE);
  await box(page).fill('/invoice/line/total');
  await expect(page.getByRole('search')).toContainText('invoice is in the namespace urn:i');
  await xylem.button('Use /d:invoice/d:line/d:total').click();
  await expect(count(page)).toHaveText('3 matches');
  for (const pane of ['Source', 'Tokens', 'Tree', 'Output'])
    await expect(xylem.pane(pane).locator('.matched').first()).toBeVisible();
  await xylem.button('Previous match').click();
  await expect(xylem.selectedNode).toHaveText('total 100');
  await box(page).press('Enter');
  await expect(xylem.selectedNode).toHaveText('total 18.5');
  await box(page).fill('//@sku');
  await expect(results(page).first()).toContainText('00420');
  await xylem.choose('More for the results', 'Copy all');
  await expect.poll(xylem.clipboard).toBe('00420\n00007\n00502');
  await box(page).fill('//d:line[@sku=]');
  await expect(page.locator('.trouble mark')).toHaveText(']');
});

test('the box takes text, every copied path, and prefixes of your own', async ({ xylem, page }) => {
  await xylem.start(INVOICE);
  await box(page).fill('rope');
  await expect(xylem.button('as Text')).toBeVisible();
  await xylem.button('Show').click();
  await page.getByRole('menuitemcheckbox', { name: 'Only matches' }).click();
  await xylem.keys('Escape');
  await expect(page.getByRole('treeitem')).toHaveCount(3);
  await xylem.node('Rope').click();
  for (const [form, path, reading] of [
    ['Bookmark', 'invoice.line(1).item', 'as Bookmark'],
    [
      'without prefixes Works in any XPath tool',
      "/*[local-name()='invoice']/*[local-name()='line'][1]/*[local-name()='item']",
      'as XPath 1.0',
    ],
  ]) {
    await page.getByRole('group', { name: 'Details' }).getByRole('button', { name: 'Copy' }).click();
    await page.getByRole('menuitem', { name: form }).click();
    await expect.poll(xylem.clipboard).toBe(path);
    await box(page).fill(path);
    await expect(xylem.button(reading)).toBeVisible();
    await expect(results(page)).toHaveText([/item Rope/]);
  }
  await box(page).fill('sum(//i:total)');
  await xylem.button(/^Prefixes/).click();
  await page.getByLabel('Prefix 1').fill('i');
  await expect(results(page)).toHaveText(['114.5']);
});

test('text that looks like XPath is still found, and defaults cannot be deleted', async ({ xylem, page }) => {
  await xylem.start('<!DOCTYPE r [<!ATTLIST a k CDATA "d">]><r><a>see (x)</a></r>');
  await box(page).fill('(x)');
  await expect(xylem.button('as Text')).toBeVisible();
  await box(page).fill('//@k');
  await expect(results(page)).toHaveText([/@k d/]);
  await expect(count(page)).toHaveAttribute('aria-busy', 'false');
  await xylem.choose('More for the results', 'Delete all');
  await expect(page.locator('.notice')).toContainText('can be deleted only there');
});

test('XPath 3.1 and XQuery run in their own worker, which a deadline stops', async ({ xylem, page }) => {
  await xylem.start(INVOICE);
  await box(page).fill('upper-case((//d:item)[1])');
  await expect(results(page)).toHaveText(['ROPE']);
  await box(page).fill('for $l in //d:line order by $l/@sku return <r>{string($l/@sku)}</r>');
  await expect(results(page).first()).toHaveText('<r>00007</r>');
  await box(page).fill('count((1 to 1000000000)[. < 0])');
  await expect(page.getByRole('search')).toContainText('stopped after 5 seconds');
  await box(page).fill('count(//*:tag[. = //Line])');
  await expect(xylem.button('Use count(//*:tag[. = //d:line])')).toBeVisible();
  await box(page).fill('//d:tag | //d:tag');
  await expect(xylem.button('as XPath 1.0')).toBeVisible();
  await xylem.choose('as XPath 1.0', 'XPath 3.1');
  await expect(xylem.button('as XPath 3.1, XQuery')).toBeVisible();
  await expect(count(page)).toHaveText('2 matches');
  await box(page).fill('rope');
  await expect(xylem.button('as Text')).toBeVisible();
});

test('Structure and Table show the records, and the CSV keeps strings and guards formulas', async ({ xylem, page }) => {
  await xylem.start(INVOICE);
  await xylem.mode('Structure');
  await expect(page.getByRole('row', { name: 'tag' })).toHaveText(/^tag a · b20–2/);
  await page.getByRole('row', { name: '@sku' }).click();
  await expect(page.getByRole('group', { name: 'Details' })).toContainText('/d:invoice/d:line[1]/@sku');
  await xylem.mode('Table');
  await expect(page.getByRole('row', { selected: true })).toContainText('00420');
  await xylem.button('total').click();
  await expect(page.getByRole('row').nth(1)).toContainText('00007');
  const csv = async () => (await xylem.downloaded(() => xylem.button('Save CSV').click())).toString();
  expect(await csv()).toBe(
    '\ufeffsku,item,tag,total\r\n00007,\'=1+2,,-4\r\n00420,Rope,"a; b",18.5\r\n00502,"Chart, ""big""",,100\r\n',
  );
  await xylem.button(/^Columns/).click();
  for (const name of ['None', 'tag', '@sku']) await page.getByRole('menuitemcheckbox', { name }).click();
  await xylem.keys('Escape');
  await xylem.button('Cells').click();
  await page.getByRole('menuitemcheckbox', { name: 'Count them' }).click();
  await xylem.keys('Escape');
  expect(await csv()).toBe('\ufeffsku,tag\r\n00007,0\r\n00420,2\r\n00502,0\r\n');
});

test('the Diagram folds long runs, joins the selection, and exports', async ({ xylem, page }) => {
  await xylem.start(`<r>\n${Array.from({ length: 50 }, (_, i) => `<i>v${i} &lt;</i>\n`).join('')}</r>`, {
    view: { tree: 'diagram' },
  });
  await expect(xylem.node('i × 50')).toBeInViewport();
  await xylem.node('i v1 <').click();
  await expect(page.getByText('Ln 3, Col 1')).toBeVisible();
  await xylem.keys('ArrowDown');
  await expect(page.getByText('Ln 4, Col 1')).toBeVisible();
  // Details has taken the room of the card's last row.
  await xylem.button('Fit').click();
  await xylem.node('Show all 50').click();
  await expect(xylem.node('Show fewer')).toBeAttached();
  await xylem.cursorAt(42, 2);
  await expect(xylem.selectedNode).toHaveAccessibleName('i v40 <');
  await expect(xylem.selectedNode).toBeInViewport();
  const svg = (await xylem.downloaded(() => xylem.choose('Export', 'SVG'))).toString();
  expect(
    await page.evaluate(
      (text) =>
        Array.from(
          new DOMParser().parseFromString(text, 'image/svg+xml').querySelectorAll('text'),
          (each) => each.textContent,
        ),
      svg,
    ),
  ).toEqual(expect.arrayContaining(['r', '× 50', 'v0 <', 'v49 <']));
  expect((await xylem.downloaded(() => xylem.choose('Export', 'PNG'))).subarray(1, 4).toString()).toBe('PNG');
});

test('one value changed from the Tree is all that differs in a file with a BOM, CRLF and single quotes', async ({
  xylem,
  page,
}) => {
  const file = "\ufeff<Project Sdk='Demo'>\r\n\r\n\t<Version>1.4.0</Version>\r\n\t<Flag on='no' />\r\n</Project>\r\n";
  await xylem.visit();
  await xylem.openFile('app.csproj', file);
  await xylem.node('Version').click();
  await xylem.keys('F2');
  await page.getByRole('textbox', { name: 'Value' }).fill('1.5.0');
  await xylem.keys('Enter');
  await xylem.expectText(file.replace('1.4.0', '1.5.0'));
  await xylem.node('Flag').click();
  await expect(page.getByRole('group', { name: 'Details' })).toContainText('/Project/Flag');
  await xylem.node('Flag').getByText('no').click();
  await xylem.choose('Edit', 'Change value');
  await page.getByRole('textbox', { name: 'Value' }).fill("it's");
  await xylem.button('Apply').click();
  await xylem.expectText(file.replace('1.4.0', '1.5.0').replace("'no'", "'it&apos;s'"));
});

test('the Tree renames, adds, duplicates, moves and deletes, each as one undo step', async ({ xylem, page }) => {
  await xylem.start('<r>\n  <a/>\n  <!--x-->\n  <b>1</b>\n</r>');
  await xylem.node('b 1').click();
  await xylem.choose('Edit', 'Rename');
  await page.getByRole('textbox', { name: 'Name' }).fill('2b');
  await xylem.keys('Enter');
  await expect(page.getByRole('dialog')).toContainText('2b is not a name');
  await page.getByRole('textbox', { name: 'Name' }).fill('c');
  await xylem.keys('Enter');
  await expect(xylem.selectedNode).toHaveText('c 1');
  await xylem.choose('Edit', 'Move up');
  await xylem.expectText('<r>\n  <a/>\n  <c>1</c>\n  <!--x-->\n</r>');
  await xylem.choose('Edit', 'Duplicate');
  await xylem.node(/^a$/).click();
  await xylem.choose('Edit', 'Add element');
  await page.getByRole('textbox', { name: 'Name' }).fill('n');
  await xylem.keys('Enter');
  const text = '<r>\n  <a>\n    <n/>\n  </a>\n  <c>1</c>\n  <c>1</c>\n  <!--x-->\n</r>';
  await xylem.expectText(text);
  await box(page).fill('//comment() | //c');
  await expect(count(page)).toHaveText('3 matches');
  await xylem.choose('More for the results', 'Delete all');
  await xylem.expectText('<r>\n  <a>\n    <n/>\n  </a>\n</r>');
  await xylem.keys('ControlOrMeta+z');
  await xylem.expectText(text);
});

test('keys go through the results, the attributes and Structure, and keep headings over their columns', async ({
  xylem,
  page,
}) => {
  const fields = Array.from({ length: 12 }, (_, index) => `<field${index}>value</field${index}>`).join('');
  await xylem.start(`<r>\n<row id="1">${fields}</row>\n<row id="2">${fields}</row>\n</r>`, {
    query: { text: '//field0' },
  });
  const details = page.getByRole('group', { name: 'Details' });
  await expect(count(page)).toHaveText('2 matches');
  await box(page).selectText();
  await page.keyboard.type('//row\n');
  await expect(xylem.selectedNode).toContainText('row id="1"');
  await page.getByRole('listbox', { name: 'Result list' }).press('End');
  await expect(results(page).nth(1)).toHaveAttribute('aria-selected', 'true');
  await page.getByRole('tree').press('Shift+ArrowRight');
  await expect(details).toContainText('/r/row[2]/@id');
  await expect(page.locator('.chosen-part')).toHaveText(['id', '="2"']);

  await xylem.mode('Structure');
  await page.getByRole('rowgroup').press('Enter');
  await expect(page.getByRole('grid', { name: 'Table' }).getByRole('rowgroup')).toBeFocused();
  await xylem.keys('Shift+Tab');
  const left = async (role) => (await page.getByRole(role).last().boundingBox()).x;
  await expect(page.getByRole('columnheader').last()).toBeInViewport({ ratio: 0.8 });
  expect(await left('columnheader')).toBe(await left('gridcell'));
});

test('Delete takes one record after another, and Undo works with the Tree maximised', async ({ xylem, page }) => {
  const text = '<r>\n  <g>\n    <d id="1"><n/></d>\n    <d id="2"><n/></d>\n  </g>\n</r>';
  await xylem.start(text);
  await xylem.pane('Tree').getByRole('button', { name: 'Maximise pane' }).click();
  await xylem.node('d id="1"').click({ position: { x: 400, y: 10 } });
  await xylem.keys('Delete', 'Delete', 'Delete', 'ArrowUp');
  await expect(xylem.selectedNode).toHaveText(/^g/);
  await expect(page.getByRole('treeitem')).toHaveCount(2);
  await xylem.keys('ControlOrMeta+z', 'ControlOrMeta+z');
  await xylem.button('Restore pane').click();
  await xylem.expectText(text);
});

test('Undo of a removed step keeps what was done to the others since', async ({ xylem }) => {
  const steps = ['b', 'c', 'd'].map((to) => ({ step: 'rename', match: '/*', to }));
  await xylem.start('<a/>', { recipe: { version: 1, steps }, view: { layout: 'transform' } });
  await xylem.button(/^Step 1/).press('Delete');
  await xylem.button(/^Step 1.*c$/).press('Alt+ArrowRight');
  await xylem.button('Undo').click();
  await expect(xylem.button(/^Step \d/)).toHaveText([/d$/, /b$/, /c$/]);
});

test("the Tree's keys go on after the Edit menu, and a reload keeps a view chosen after a link", async ({
  xylem,
  page,
}) => {
  await xylem.start('<r><a>1</a><b>2</b></r>');
  await xylem.mode('Structure');
  await page.reload();
  await expect(page.getByRole('radio', { name: 'Structure' })).toBeChecked();
  await xylem.mode('Outline');
  await xylem.node('a 1').click();
  await xylem.choose('Edit', /^Duplicate/);
  await expect(xylem.node('a 1')).toHaveCount(2);
  await xylem.keys('Delete');
  await xylem.expectText('<r><a>1</a><b>2</b></r>');
});

test('the box keeps the keyboard, however soon after a document has come it is given it', async ({ xylem, page }) => {
  await xylem.start('<a/>');
  const watching = await page.evaluateHandle(() => ({
    isFocused: new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        const input = document.querySelector('[role=search] input');
        if (input?.value !== '//row') return;
        observer.disconnect();
        input.focus();
        resolve(document.activeElement === input);
      });
      observer.observe(document.body, { subtree: true, childList: true, attributes: true });
    }),
  }));
  await xylem.start('<r><row/><row/></r>', { query: { text: '//row' } });
  expect(await watching.evaluate(({ isFocused }) => isFocused)).toBe(true);
  await expect(count(page)).toHaveText('2 matches');
  await expect(box(page)).toBeFocused();
});

test('Find has the keyboard before the next key, which would otherwise change the document', async ({
  xylem,
  page,
}) => {
  await xylem.start('<a/>');
  await xylem.cursorAt(1, 1);
  const after = await page.evaluateHandle(() => ({
    label: new Promise((resolve) =>
      addEventListener('keydown', ({ code }) => code === 'KeyF' && resolve(document.activeElement.ariaLabel), true),
    ),
  }));
  await xylem.keys('ControlOrMeta+Shift+KeyF');
  expect(await after.evaluate(({ label }) => label)).toBe('Find text, or type an XPath');
  await page.keyboard.type('old');
  await xylem.keys('Alt+Shift+Digit1', 'ControlOrMeta+k');
  await page.keyboard.type('Find text or');
  await expect(page.getByRole('option', { selected: true, name: 'Find text or XPath' })).toBeVisible();
  await page.keyboard.type('\nnew');
  await expect(box(page)).toHaveValue('new');
  await xylem.expectText('<a/>');
});
