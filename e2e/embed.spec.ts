import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, linkTo, test } from './playground.ts';

const SOURCE = '<menu>\n  <dish>Pie</dish>\n  <dish>Soup</dish>\n</menu>';

/** Serves a page from another port of this machine, and gives its address. */
async function hostPage(html: string): Promise<{ address: string; close(): void }> {
  const server = createServer((_, response) => response.setHeader('content-type', 'text/html').end(html));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { address: `http://127.0.0.1:${server.address().port}/`, close: () => void server.close() };
}

test('a click in an embedded stylesheet starts editing at that place', async ({ xylem, page }) => {
  const text = `<transform xmlns="http://www.w3.org/1999/XSL/Transform" version="1.0">\n<output method="text"/>\n<template match="/">old\n</template></transform>`;
  const recipe = { version: 1, steps: [{ step: 'xslt', stylesheet: 's.xsl' }] };
  const view = { panes: ['Steps', 'Output'] };
  await xylem.visit(linkTo({ source: '<a/>', files: [{ name: 's.xsl', text }], recipe, view }).replace('#', '?embed#'));
  await page.getByRole('group', { name: /Press Enter to edit/ }).click({ position: { x: 500, y: 8 + 2.5 * 22 } });
  await page.keyboard.type('er');
  await expect(xylem.output).toContainText('older');
});

test('two views in a page of another origin are light, polite and editable, and store nothing', async ({
  xylem,
  page,
  browser,
  baseURL,
}) => {
  await xylem.start(SOURCE, { name: '"><b>.xml', query: { text: '//dish[2]' }, selection: { start: 9, end: 15 } });
  await xylem.button('Share').click();
  await xylem.button('Embed it in a page').click();
  const field = page.getByRole('textbox', { name: 'Embed code' });
  await expect(field).toHaveValue(/\?embed#v1\./);
  const broken = { source: '<a>x & y</a>', selection: { start: 5, end: 6 }, view: { panes: ['Source', 'Output'] } };
  const host = await hostPage(
    `<input autofocus>${await field.inputValue()}<div style="height: 1500px"></div>
     <iframe width="720" height="300" src="${new URL(linkTo(broken).replace('#', '?embed#'), baseURL).href}"></iframe>`,
  );

  // A context of its own has empty storage, and allows service workers.
  const fresh = await browser.browserType().launch();
  try {
    const context = await fresh.newContext({ serviceWorkers: 'allow' });
    const [requests, faults] = [[], []];
    context.on('request', (request) => requests.push(request.url()));
    context.on('weberror', (error) => faults.push(String(error.error())));
    const reader = await context.newPage();
    await reader.goto(host.address);
    const [first, second] = [0, 1].map((index) => reader.locator('iframe').nth(index).contentFrame());
    const pane = (frame, name) => frame.getByRole('region', { name, exact: true });
    const verdictOf = (frame) => frame.getByRole('status', { name: 'Verdict' });

    await expect(first.getByRole('status', { name: 'Results' })).toHaveText('1 match');
    await expect(first.getByRole('treeitem', { selected: true })).toContainText('Pie');
    await expect(pane(second, 'Errors').locator('[aria-current=true]')).toBeVisible();
    const [left, right] = await Promise.all(['Source', 'Tree'].map((name) => pane(first, name).boundingBox()));
    expect([right.y, right.x > left.x + left.width]).toEqual([left.y, true]);
    await expect(first.getByRole('button', { name: 'Share' })).toHaveCount(0);
    expect(await reader.evaluate(() => [scrollY, document.activeElement.tagName, document.querySelector('b')])).toEqual(
      [0, 'INPUT', null],
    );
    expect(requests.filter((url) => /monaco|Editor/.test(url))).toEqual([]);

    // What is typed while the editor loads goes where the click was.
    await first
      .getByRole('group', { name: 'Source text' })
      .getByText('Soup')
      .click({ position: { x: 1, y: 8 } });
    await reader.keyboard.type('Hot ');
    await expect(first.getByRole('treeitem', { name: /Hot Soup/ })).toBeVisible();
    expect(requests.filter((url) => /monaco|Editor/.test(url))).not.toEqual([]);

    const link = first.getByRole('link', { name: 'Open in Xylem' });
    const before = await link.getAttribute('href');
    await link.focus();
    await expect(link).not.toHaveAttribute('href', before);
    const edited = await link.getAttribute('href');

    await second.getByRole('button', { name: 'Write &amp;' }).click();
    await expect(verdictOf(second)).toHaveText('Well-formed');
    await expect(pane(second, 'Output')).toContainText('x &amp; y');
    await second.getByRole('button', { name: 'Reset' }).click();
    await expect(verdictOf(second)).toContainText('Not well-formed');

    const stored = await reader
      .frames()[1]
      .evaluate(async () => [
        localStorage.length,
        sessionStorage.length,
        await indexedDB.databases(),
        await caches.keys(),
        await navigator.serviceWorker.getRegistrations(),
      ]);
    expect(stored).toEqual([0, 0, [], [], []]);
    expect(faults).toEqual([]);

    await xylem.keys('Escape');
    await xylem.visit(edited);
    await expect(xylem.editor).toContainText('Hot Soup');
  } finally {
    host.close();
    await fresh.close();
  }
});
