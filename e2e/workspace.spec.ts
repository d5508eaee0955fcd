import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inflateRawSync } from 'node:zlib';
import { hasTestData, testData } from '../src/testing/test-data.ts';
import { zipOf } from '../src/testing/zip.ts';
import { openArchive } from '../src/workspace/archive.ts';
import { expect, linkTo, Playground, test } from './playground.ts';

/** Writes the files, and gives the path of the first one's top folder. */
function onDisk(contents: Record<string, string | Uint8Array>): string {
  const root = test.info().outputPath();
  for (const [path, content] of Object.entries(contents)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  return join(root, Object.keys(contents)[0].split('/')[0]);
}

const PIXEL = Buffer.from('R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAUwAOw==', 'base64');

test('a dropped folder is listed, checked, searched and managed by keyboard, and survives a reload', async ({
  xylem,
  page,
}) => {
  await xylem.visit();
  await xylem.drop(onDisk({ 'f/a.xml': '<a>needle</a>', 'f/sub/cut.xml': '<a>\n<b>needle', 'f/z.gif': PIXEL }));
  await expect(xylem.file('cut.xml')).toHaveAccessibleDescription('Not well-formed: 1 error');
  await xylem.chooseFile('z.gif');
  await expect(page.getByRole('img', { name: 'z.gif' })).toHaveJSProperty('naturalWidth', 1);
  await xylem.keys('ArrowUp', 'ArrowUp', 'Enter');
  await expect(xylem.verdict).toHaveText('Not well-formed: 1 error');
  await xylem.keys('Delete');
  await expect(xylem.file('cut.xml')).toBeHidden();
  await xylem.keys('ControlOrMeta+z');
  await expect(xylem.file('cut.xml')).toHaveAttribute('aria-selected', 'true');
  await xylem.keys('F2');
  await page.keyboard.type('whole\n');
  await xylem.chooseFile('a.xml');

  await page.getByLabel('Find text').fill('needle');
  await xylem.button('All files').click();
  await expect(page.getByRole('status', { name: 'Results in all files' })).toHaveText('2 results in 2 files');
  await page.getByRole('option', { name: 'needle line 2' }).click();
  await expect(xylem.pane('Source').getByRole('heading')).toHaveText('whole.xml');
  await page.reload();
  await xylem.expectText('<a>\n<b>needle');
  await expect(xylem.file('a.xml')).toHaveAccessibleDescription('Well-formed');
});

test('the UBL tree is dropped once, and validates one example after another', async ({ xylem }) => {
  test.skip(!hasTestData, 'It needs the public test data.');
  await xylem.visit();
  await xylem.drop(testData('en16931', 'ubl-2.1'));
  await expect(xylem.file('UBL-Invoice-2.1.xsd')).toBeVisible();
  for (const [name, schema] of [
    ['guide-example1.xml', 'Invoice'],
    ['CreditNote-Max_content.xml', 'CreditNote'],
  ]) {
    await xylem.drop(testData('en16931', 'examples', name));
    await expect(xylem.verdict).toContainText(`Well-formed and valid against UBL-${schema}-2.1.xsd. Not used: `);
  }
});

test('an archive is edited, reloaded and saved, and each file has its own undo', async ({ xylem, page }) => {
  await xylem.visit();
  await xylem.drop(
    onDisk({ 'b.epub': await zipOf({ mimetype: 'application/epub+zip', 'a.xml': '<a/>', 'b.xml': '<b/>' }) }),
  );
  for (const name of ['b.xml', 'a.xml']) {
    await xylem.chooseFile(name);
    await xylem.cursorAt(1, 3);
    await xylem.keys('x');
  }
  await xylem.chooseFile('b.xml');
  await xylem.cursorAt(1, 1);
  await xylem.keys('ControlOrMeta+z');
  await xylem.expectText('<b/>');
  await page.reload();
  await xylem.settled();
  const entries = await openArchive(new Blob([await xylem.downloaded(() => xylem.button('Save archive').click())]));
  const texts = await Promise.all(entries.map(async (entry) => Buffer.from(await entry.bytes()).toString()));
  expect(texts).toEqual(['application/epub+zip', '<ax/>', '<b/>']);
});

test('a paste goes where the user is working, and Share takes only what is read', async ({ xylem, page }) => {
  const document = '<!DOCTYPE a SYSTEM "a.dtd"><a/>';
  await xylem.start(document, { files: [{ name: 'private.xml', text: '<p/>' }] });
  await xylem.button('Paste it').click();
  await xylem.paste('<!ELEMENT a EMPTY>');
  await expect(xylem.pane('Errors')).toContainText('document.xml uses this file. Well-formed and valid');
  await xylem.chooseFile('private.xml');
  await xylem.paste('<!--x-->');
  await xylem.expectText('<!--x--><p/>');
  await xylem.chooseFile('document.xml');
  const sent = async () => {
    const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
    const { source, files } = JSON.parse(inflateRawSync(Buffer.from(link.split('#v1.')[1], 'base64url')).toString());
    return [source, ...files.map(({ name }) => name)];
  };
  await xylem.button('Share').click();
  expect(await sent()).toEqual([document, 'a.dtd']);
  await xylem.button('Choose more').click();
  await page.getByRole('checkbox', { name: 'private.xml' }).check();
  await expect.poll(sent).toEqual([document, 'a.dtd', 'private.xml']);
});

test('what the menu’s Paste or Delete wipes out is under Recent, and that paste keeps its line ends', async ({
  xylem,
  page,
}) => {
  await xylem.start('<first>\n</first>');
  await xylem.cursorAt(1, 1);
  await xylem.keys('ControlOrMeta+a');
  await page.evaluate(() => navigator.clipboard.writeText('<second>\r\n</second>'));
  await xylem.keys('Shift+F10');
  await page.getByRole('menuitem', { name: 'Paste' }).click({ delay: 150 });
  await xylem.expectText('<second>\r\n</second>');
  await xylem.cursorAt(1, 1);
  await xylem.keys('ControlOrMeta+a', 'Delete');
  await page.reload();
  await expect(xylem.pane('Errors')).toContainText('Nothing to check yet');
  await expect(xylem.pane('Source')).toContainText('Paste XML here');
  await xylem.choose('Recent', /<second/);
  await xylem.choose('Recent', /<first/);
  await xylem.expectText('<first>\n</first>');
});

test('a reload keeps an example and a large file', async ({ xylem, page }) => {
  await xylem.visit();
  await xylem.choose('Examples', 'DTD validation');
  await page.reload();
  await expect(xylem.verdict).toHaveText('Well-formed, but invalid: 2 errors');
  const path = onDisk({ 'large.xml': `<large>${'x'.repeat(21 * 2 ** 20)}</large>` });
  await xylem.drop(path);
  await expect(xylem.node('large')).toBeVisible();
  await page.reload();
  await xylem.settled();
  expect((await xylem.downloaded()).equals(readFileSync(path))).toBe(true);
});

test('a link that is opened again does not overwrite the draft that another tab has made of it', async ({
  xylem,
  page,
  context,
}) => {
  await xylem.start('<linked/>');
  const second = new Playground(await context.newPage());
  await second.start('<other/>');
  await xylem.cursorAt(1, 8);
  await xylem.keys('2');
  await page.reload();
  await xylem.expectText('<linked2/>');
  await page.goto('about:blank');
  await second.visit(linkTo({ source: '<linked/>' }));
  await second.cursorAt(1, 8);
  await second.keys('3');
  await second.page.reload();
  await second.choose('Recent', /<linked2/);
  await second.expectText('<linked2/>');
});

test('a file that is dropped on Compare is the second document', async ({ xylem, page }) => {
  await xylem.start('<a>1</a>');
  await xylem.compare();
  await xylem.drop(onDisk({ 'b.xml': '<a>2</a>' }));
  await expect(page.getByRole('heading', { name: '1 changed' })).toBeVisible();
});
