import { expect, test } from './playground.ts';

const BROKEN = '<list>\r\n  <a>1 & 2</a>\r\n  <b>3 & 4\r\n  <c x=1/>\r\n</list>';

test('errors are grouped by cause, and fixed one by one or by kind', async ({ xylem, page }) => {
  await xylem.start(BROKEN);
  await expect(xylem.verdict).toHaveText('Not well-formed: 4 errors');
  await expect(xylem.node('c x="1"')).toHaveAttribute('aria-level', '2');
  await xylem.button('Add quotes').click();
  await xylem.button('Fix all of this kind…').click();
  await expect(page.getByRole('dialog')).toContainText('2 fixes. 1 error will be left');
  await xylem.button('Apply').click();
  await xylem.expectText(BROKEN.replaceAll('&', '&amp;').replace('=1', '="1"'));
});

test('Fix all shows a diff first, and is one undo step', async ({ xylem, page }) => {
  await xylem.start(BROKEN);
  await xylem.button('Fix all…').click();
  await expect(page.getByRole('dialog').locator('.char-insert').first()).toBeVisible();
  await xylem.button('Apply').click();
  await xylem.expectText('<list>\r\n  <a>1 &amp; 2</a>\r\n  <b>3 &amp; 4</b>\r\n  <c x="1"/>\r\n</list>');
  await xylem.keys('ControlOrMeta+z');
  await xylem.expectText(BROKEN);
});

test('the editor offers quick fixes, also after a diff has been shown', async ({ xylem, page }) => {
  await xylem.start('<a>x&nbsp;y</a>');
  await xylem.button('Fix all…').click();
  await page.locator('.char-insert').first().waitFor();
  await xylem.button('Cancel').click();
  await xylem.cursorAt(1, 7);
  await xylem.keys('ControlOrMeta+.');
  await expect(page.locator('.action-widget').first()).toContainText('Write &#160;');
  await xylem.keys('Enter');
  await xylem.expectText('<a>x&#160;y</a>');
});

test('literal elements become real XML', async ({ xylem, page }) => {
  await xylem.start('<r><code>if (a<b && c) <i></code></r>');
  await xylem.button('Fix all…').click();
  await page.getByLabel('Elements that hold raw text').fill('code');
  await expect(page.getByRole('dialog')).toContainText('Put it in CDATA');
  await xylem.button('Apply').click();
  await xylem.expectText('<r><code><![CDATA[if (a<b && c) <i>]]></code></r>');
});

test('wrapped XML is taken out a step at a time, and XML in a text node opens as a document', async ({ xylem }) => {
  const xml = '<reply><payload>&lt;status code="7"&gt;R&amp;amp;D&lt;/status&gt;</payload></reply>';
  await xylem.start(`INFO ${JSON.stringify({ body: Buffer.from(xml).toString('base64') })}`);
  await xylem.button('Decode the JSON string').click();
  await xylem.button('Decode the base64').click();
  await xylem.expectText(xml);
  await xylem.node('payload').click();
  await xylem.button('Open as a document').click();
  await xylem.expectText('<status code="7">R&amp;D</status>');
});

test('the selection can be escaped and unescaped, and nothing else is', async ({ xylem, page }) => {
  await xylem.start('<a>x<y&z</a>');
  await xylem.cursorAt(1, 4);
  await xylem.keys(...Array(5).fill('Shift+ArrowRight'));
  await xylem.choose('More editing commands', /^Escape/);
  await xylem.expectText('<a>x&lt;y&amp;z</a>');
  await xylem.cursorAt(1, 1);
  await xylem.choose('More editing commands', 'Escape selection < becomes &lt;');
  await expect(page.locator('.notice')).toContainText('Nothing was changed');
  await xylem.choose('More editing commands', 'Select all');
  await xylem.choose('More editing commands', /^Unescape/);
  await xylem.expectText('<a>x<y&z</a>');
});

test('typing closes tags, renames both, completes names and folds', async ({ xylem, page }) => {
  const dtd = '<!DOCTYPE r [<!ELEMENT r (apple|b)*><!ATTLIST apple colour CDATA #IMPLIED><!ELEMENT apple ANY>]>\n';
  await xylem.start(`${dtd}<r>\n\n</r>`);
  await xylem.cursorAt(3, 1);
  await page.keyboard.type('<');
  await expect(page.locator('.suggest-widget')).toContainText('apple');
  await xylem.keys('Tab', 'Space');
  await expect(page.locator('.suggest-widget')).toContainText('colour');
  await xylem.keys('Tab', 'End', '>');
  await expect(xylem.editor).toContainText('</apple>');
  await page.keyboard.type('x</apple>');
  await xylem.expectText(`${dtd}<r>\n<apple colour="">x</apple>\n</r>`);

  await xylem.cursorAt(3, 7);
  await expect(xylem.pane('Source').locator('.linked-name')).toHaveCount(2);
  await page.keyboard.type('s');
  await xylem.expectText(`${dtd}<r>\n<apples colour="">x</apples>\n</r>`);

  await xylem.pane('Source').locator('.codicon-folding-expanded').click();
  await expect(xylem.editor).not.toContainText('apples');
});

test('a document typed out in full is what was typed, indented', async ({ xylem, page }) => {
  await xylem.start('');
  await xylem.cursorAt(1, 1);
  await page.keyboard.type('<a>\n<b>\n<c>1</c>\n</b>\n</a>');
  await xylem.expectText('<a>\n  <b>\n    <c>1</c>\n  </b>\n</a>');
});

test('the typing aids keep up with fast keys while the worker answers nothing', async ({ xylem, page }) => {
  await xylem.start('<r>\n<note id="1">x</note>\n\n</r>');
  const letGo = await xylem.holdQuestions();
  await xylem.cursorAt(2, 6);
  await xylem.keys(...Array(4).fill('Backspace'), 'ArrowDown', 'ArrowUp');
  await expect(xylem.editor).toContainText('</>');
  await page.keyboard.type('memo');
  await expect(xylem.editor).toContainText('</memo>');
  await xylem.keys('ControlOrMeta+z');
  await expect(xylem.editor).toContainText(/<\sid="1">x<\/>/);
  await xylem.keys('ControlOrMeta+Shift+z', 'ArrowDown');
  await page.keyboard.type('<a><a>1</a><b>2');
  await letGo();
  await xylem.expectText('<r>\n<memo id="1">x</memo>\n<a><a>1</a><b>2</b></a>\n</r>');
});

test('a completion and the keys that end it write nothing twice', async ({ xylem, page }) => {
  await xylem.start('<r><note lang="en"/>\n\n</r>');
  const suggestions = page.locator('.suggest-widget.visible');
  await xylem.cursorAt(2, 1);
  await page.keyboard.type('<note ');
  await expect(suggestions).toContainText('lang');
  await xylem.keys('Tab');
  await page.keyboard.type('de">hi</');
  await expect(suggestions.getByRole('option')).toHaveText(['note']);
  await xylem.keys('Tab');
  await xylem.expectText('<r><note lang="en"/>\n<note lang="de">hi</note>\n</r>');
});

test("the editor's menus can be read, and a double click on a fix applies that one alone", async ({ xylem, page }) => {
  await xylem.start('<a>\n1 & 2\n3 & 4\n5 & 6\n</a>');
  await page.locator('.error-dot').first().click();
  const titles = page.locator('.action-widget .title');
  await expect(titles.first()).toHaveText('Write &amp;');
  expect(await titles.evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth).length)).toBe(0);
  await xylem.keys('Escape');
  await xylem.editor.click({ button: 'right' });
  await expect(page.getByRole('menuitem', { name: 'Select all' })).toBeVisible();
  await expect(page.locator('.monaco-menu-container > .monaco-scrollable-element')).toHaveCSS(
    'background-color',
    'rgb(255, 255, 255)',
  );
  await xylem.keys('Escape');

  await xylem.button('Write &amp;').first().click();
  await expect(xylem.verdict).toHaveText('Not well-formed: 2 errors');
  await xylem.button('Write &amp;').first().hover();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await xylem.expectText('<a>\n1 &amp; 2\n3 & 4\n5 & 6\n</a>');
});

test('Fix all fits a small phone, and Enter applies it', async ({ xylem, page }) => {
  await page.setViewportSize({ width: 320, height: 568 });
  await xylem.start(BROKEN);
  await xylem.keys('Alt+Shift+X');
  await expect(xylem.button('Apply')).toBeEnabled();
  await expect(page.getByRole('dialog')).toBeInViewport({ ratio: 1 });
  await expect(xylem.button('Apply')).toBeInViewport({ ratio: 1 });
  await xylem.keys('Enter');
  await expect(xylem.verdict).toHaveText('Well-formed');
});

test('guesses are marked, and Fix all lets each be switched or left out', async ({ xylem, page }) => {
  await xylem.start('<r>\n<<<<<<< HEAD\n<v>1</v>\n=======\n<v>2</v>\n>>>>>>> b\n<w x="1" x="2">&</w>\n</r>');
  await expect(xylem.verdict).toContainText('3 errors');
  await expect(xylem.pane('Errors').getByText('Guesses', { exact: true })).toHaveCount(2);
  await xylem.button('Fix all…').click();
  await expect(page.getByRole('list', { name: 'Fixes' })).toHaveText('Write &amp;');
  await page.getByLabel('Fix for line 2').selectOption('Keep theirs');
  await page.getByLabel('Fix for line 7').selectOption('Leave it as it is');
  await xylem.button('Leave out the guesses').click();
  await expect(page.getByRole('dialog')).toContainText('1 fix. 2 errors will be left');
  await xylem.button('Take the guesses').click();
  await expect(page.getByRole('dialog')).toContainText('2 fixes. 1 error will be left');
  await xylem.button('Apply').click();
  await expect(xylem.pane('Errors').locator(':focus')).toHaveCount(1);
  await xylem.expectText('<r>\n<v>2</v>\n<w x="1" x="2">&amp;</w>\n</r>');
});
