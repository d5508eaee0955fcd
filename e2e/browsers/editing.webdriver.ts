import { gzipSync } from 'node:zlib';
import { EDITOR, expect, Key, labelled, OUTPUT, test, VERDICT } from './playground.ts';

test('a paste is parsed, and its error is fixed', async ({ xylem }) => {
  await xylem.start('<before/>');
  await xylem.pasteOver('<menu>fish & chips</menu>');
  await xylem.expectText(VERDICT).toBe('Not well-formed: 1 error');
  await xylem.press('Write &amp;');
  await xylem.expectText(VERDICT).toBe('Well-formed');
  await xylem.expectText(OUTPUT).toContain('<menu>fish &amp; chips</menu>');
});

test('after a search, which loads more of the worker, each keystroke is still answered', async ({ xylem }) => {
  await xylem.start('<r><a>.</a><a/></r>');
  await xylem.search('//a');
  await xylem.expectText(labelled('Results')).toBe('2 matches');
  await xylem.cursorAt(7);
  let typed = '';
  for (const digit of '0123456789') {
    await xylem.type(digit);
    await xylem.expectText(OUTPUT).toContain(`<a>${(typed += digit)}.</a>`);
    await xylem.expectText(VERDICT).toBe('Well-formed');
  }
});

test('Copy works for an output that takes the worker a while', async ({ xylem }) => {
  const source = `<r>\n${'<row id="1">some text here</row>\n'.repeat(15_000)}</r>`;
  await xylem.start(source);
  await xylem.press('Copy', 'Output');
  await xylem.expectText('body').toContain('Output copied.');
  await expect.poll(async () => (await xylem.clipboard()) === source).toBe(true);
});

test('a Copy that fails says why, and leaves the clipboard as it was', async ({ xylem }) => {
  await xylem.start('<before/>', { recipe: { version: 1, steps: [{ step: 'drop', match: '//a[' }] } });
  await xylem.pasteOver('<kept/>');
  await xylem.expectText(EDITOR).toBe('<kept/>');
  await xylem.press('Copy', 'Output');
  await xylem.expectText('body').toContain('Nothing was copied. Step 1 (drop)');
  await xylem.expectClipboard().toBe('<kept/>');
});

test('the draft survives a reload', async ({ xylem }) => {
  await xylem.start('<before/>');
  await xylem.pasteOver('<mine>draft</mine>');
  await xylem.expectText(OUTPUT).toContain('<mine>draft</mine>');
  await xylem.driver.navigate().refresh();
  await xylem.expectText(EDITOR).toBe('<mine>draft</mine>');
});

test('a link that is copied opens the same document', async ({ xylem }) => {
  await xylem.start('<before/>');
  await xylem.pasteOver('<shared>é 😀</shared>');
  await xylem.expectText(OUTPUT).toContain('<shared>');
  await xylem.press('Share');
  await xylem.press('Copy link');
  await xylem.expectText('body').toContain('Link copied.');
  await xylem.type(Key.ESCAPE);
  await xylem.expectText('[role="dialog"]').toBe('');
  await xylem.expectClipboard().toContain('#v1.');
  const link = await xylem.clipboard();
  await xylem.pasteOver('<later/>');
  await xylem.visit(link);
  await xylem.expectText(EDITOR).toBe('<shared>é 😀</shared>');
});

test('a gzip of several members opens', async ({ xylem }) => {
  await xylem.start('<before/>');
  await xylem.openFile('log.xml.gz', Buffer.concat([gzipSync('<log>one '), gzipSync('two</log>')]));
  await xylem.expectText(EDITOR).toBe('<log>one two</log>');
});
