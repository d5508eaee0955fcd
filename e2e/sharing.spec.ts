import { randomBytes } from 'node:crypto';
import { expect, linkTo, Playground, test } from './playground.ts';

test('a link restores the document, its files, options, view and selection', async ({ xylem, page, browser }) => {
  await xylem.visit();
  await xylem.choose('Examples', 'DTD validation');
  await xylem.mode('Minified');
  await xylem.mode('Events');
  await xylem.node('Boil').click();
  await xylem.button('Share').click();
  await expect(page.getByRole('dialog')).toContainText('The link itself holds the document');
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
  await expect(page.getByRole('dialog')).toContainText(`${link.length} characters`);
  await xylem.button('Copy as Markdown').click();
  await expect.poll(xylem.clipboard).toBe(`[recipes.xml in Xylem](${link})`);

  const other = new Playground(await browser.newPage());
  await other.visit(link);
  await expect(other.verdict).toHaveText('Well-formed, but invalid: 2 errors');
  await expect(other.selectedNode).toContainText('Boil');
  for (const name of ['Minified', 'Events']) await expect(other.page.getByRole('radio', { name })).toBeChecked();
  await other.page.close();

  await xylem.keys('Escape');
  await xylem.cursorAt(3, 1);
  await xylem.keys('Space');
  await expect(page).not.toHaveURL(/#/);
});

test('a long link gets a warning, and a workspace file opens again', async ({ xylem, page }) => {
  const text = `<a>${randomBytes(3000).toString('hex')}</a>`;
  await xylem.start(text, { options: { fragment: true } });
  await xylem.button('Share').click();
  await expect(page.getByRole('dialog')).toContainText('longer than 2,000');
  const workspace = await xylem.downloaded(() => xylem.button('Download workspace file').click());
  await xylem.keys('Escape');
  await xylem.choose('Examples', 'A first document');
  await page
    .getByLabel('Open file')
    .setInputFiles({ name: 'w.xylem.json', mimeType: 'application/json', buffer: workspace });
  await xylem.expectText(text);
});

test('a bad link is called what it is, and the page goes on', async ({ xylem, page }) => {
  const good = linkTo({ source: `<a>${randomBytes(200).toString('hex')}</a>` });
  await xylem.visit(good.slice(0, -40));
  await expect(page.locator('.notices').getByRole('alert')).toContainText('cut short');
  await expect(xylem.node('catalog urn')).toBeVisible();
  for (const [link, words] of [
    ['./#v1.____', 'damaged'],
    [linkTo({ source: 'x'.repeat(17 * 2 ** 20) }), 'too large'],
    [good.replace('v1', 'v2'), 'newer version'],
  ]) {
    await page.goto(link);
    await expect(page.locator('.notices').getByRole('alert').last()).toContainText(words);
  }
  await expect(xylem.verdict).toHaveText('Well-formed');
});

test('the draft survives a reload, and whatever replaces it', async ({ xylem, page }) => {
  await xylem.visit();
  await xylem.pasteOver('<mine/>');
  await page.keyboard.type(' ');
  await page.reload();
  await xylem.expectText('<mine/> ');
  await xylem.choose('Examples', 'Namespaces');
  await xylem.button('Bring it back').click();
  await xylem.expectText('<mine/> ');
  await xylem.openFile('other.xml', '<other/>');
  await page.goto('about:blank');
  await xylem.start('<linked/>');
  await xylem.choose('Recent', /<mine/);
  await xylem.expectText('<mine/> ');
  await xylem.choose('Recent', /other.xml/);
  await xylem.expectText('<other/>');
});

test('two tabs do not overwrite each other', async ({ xylem, page, context }) => {
  await xylem.visit();
  await xylem.pasteOver('<first/>');
  await xylem.expectText('<first/>');
  const second = new Playground(await context.newPage());
  await second.visit();
  await second.cursorAt(1, 7);
  await second.page.keyboard.type('2');
  await xylem.cursorAt(1, 7);
  await page.keyboard.type('1');
  await Promise.all([page.reload(), second.page.reload()]);
  await xylem.expectText('<first1/>');
  await second.expectText('<first2/>');
});

test('drafts can be turned off, which deletes them', async ({ xylem, page }) => {
  await xylem.visit();
  await xylem.pasteOver('<secret/>');
  await xylem.button('Settings').click();
  await page.getByLabel('Keep drafts').uncheck();
  await expect(page.getByText('All drafts were deleted')).toBeVisible();
  await page.getByLabel('Keep drafts').press('Escape');
  await xylem.pasteOver('<secret2/>');
  await page.reload();
  await expect(xylem.node('catalog urn')).toBeVisible();
  await xylem.button('Settings').click();
  await page.getByLabel('Keep drafts').check();
  await page.reload();
  await expect(xylem.node('catalog urn')).toBeVisible();
});

for (const [state, sabotage] of [
  [
    'full',
    () =>
      void (IDBObjectStore.prototype.put = () => {
        throw new DOMException('', 'QuotaExceededError');
      }),
  ],
  [
    'blocked',
    () =>
      ['indexedDB', 'localStorage', 'sessionStorage'].forEach((name) =>
        Object.defineProperty(window, name, {
          get() {
            throw new DOMException('', 'SecurityError');
          },
        }),
      ),
  ],
] as const) {
  test(`storage that is ${state} gives a notice, and the page goes on`, async ({ xylem, page }) => {
    await page.addInitScript(sabotage);
    await xylem.visit();
    await xylem.pasteOver('<a/>');
    await expect(page.locator('.notices').getByRole('alert')).toContainText(`storage is ${state}`);
    await xylem.expectText('<a/>');
  });
}

test('a worker that hangs is restarted, and the text is still there', async ({ xylem, page }) => {
  // The watchdog's seconds pass ten times as fast.
  await page.addInitScript(() => {
    const repeat = window.setInterval;
    window.setInterval = (work, delay) => repeat(work, delay === 100 ? 10 : delay);
  });
  await xylem.start('<a>kept</a>');
  const worker = page.workers().find((each) => /\/main-/.test(each.url()));
  await worker.evaluate(
    () =>
      void setTimeout(() => {
        for (;;);
      }),
  );
  await xylem.cursorAt(1, 4);
  await page.keyboard.type('all ');
  await expect(xylem.node('a all kept')).toBeVisible();
});
