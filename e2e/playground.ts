import { readFileSync, writeFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { expect, type Page, test as base } from '@playwright/test';

/** The page, in the words of a user. */
export class Playground {
  constructor(readonly page: Page) {}

  pane = (name: string) => this.page.getByRole('region', { name, exact: true });
  button = (name: string | RegExp) => this.page.getByRole('button', { name, exact: true });
  node = (name: string | RegExp) => this.pane('Tree').getByRole('treeitem', { name });
  file = (name: string) => this.page.getByRole('tree', { name: 'Files' }).getByRole('treeitem', { name, exact: true });
  token = (name: string | RegExp) => this.pane('Tokens').getByRole('option', { name });
  stepForm = (name: string | RegExp) => this.pane('Steps').getByRole('group', { name });

  get verdict() {
    return this.page.getByRole('status', { name: 'Verdict' });
  }
  get editor() {
    return this.pane('Source').locator('.view-lines');
  }
  get selectedNode() {
    return this.pane('Tree').getByRole('treeitem', { selected: true });
  }
  get selectedTokens() {
    return this.pane('Tokens').getByRole('option', { selected: true });
  }
  get output() {
    return this.page.getByRole('group', { name: 'Output text' });
  }

  async settled() {
    await expect(this.verdict).toHaveAttribute('aria-busy', 'false');
  }

  async visit(address = './') {
    await this.page.goto(address);
    await this.settled();
  }

  /** Starts on a document, by the link that any program could make. */
  async start(source: string, rest = {}) {
    await this.visit(linkTo({ source, ...rest }));
    await this.editor.waitFor();
  }

  async openFile(name: string, content: string | Buffer) {
    // Playwright takes many seconds to pass megabytes in a buffer.
    const path = content.length > 1e6 ? base.info().outputPath(name) : undefined;
    if (path) writeFileSync(path, content);
    await this.page
      .getByLabel('Open file')
      .setInputFiles(path ?? { name, mimeType: 'application/xml', buffer: Buffer.from(content) });
    await expect(this.pane('Source').getByRole('heading', { name })).toBeVisible({ timeout: 60_000 });
    await this.settled();
  }

  async chooseFile(name: string) {
    await this.file(name).click();
    await expect(this.pane('Source').getByRole('heading', { name })).toBeVisible();
    await this.settled();
  }

  /** Drops files or folders of the disk on the page. */
  async drop(...files: string[]) {
    const input = await this.page.context().newCDPSession(this.page);
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await input.send('Input.dispatchDragEvent', {
        type,
        x: 200,
        y: 300,
        data: { items: [], files, dragOperationsMask: 1 },
      });
      await expect(this.page.getByText('Drop files, a folder')).toBeVisible({ visible: type !== 'drop' });
    }
  }

  /** Holds back the page's messages to its workers, or only those with a word in them, until the result is called. */
  async holdQuestions(word = '') {
    const letGo = await this.page.evaluateHandle((held) => {
      const post = Reflect.get(Worker.prototype, 'postMessage');
      const sends = [];
      Worker.prototype.postMessage = function (...message) {
        if (JSON.stringify(message).includes(held)) sends.push(() => post.apply(this, message));
        else post.apply(this, message);
      };
      return () => {
        Worker.prototype.postMessage = post;
        for (const send of sends) send();
      };
    }, word);
    return () => letGo.evaluate((release) => release());
  }

  async keys(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async cursorAt(line: number, column: number) {
    await this.pane('Source')
      .locator('.editor-scrollable')
      .click({ position: { x: 1, y: 18 } });
    // In a wrapped line, ArrowDown goes by rows, and the first End stops at the end of a row.
    const toNextLine = ['End', 'End', 'ArrowRight'];
    await this.keys(
      'ControlOrMeta+Home',
      ...Array.from({ length: line - 1 }, () => toNextLine).flat(),
      ...Array(column - 1).fill('ArrowRight'),
    );
  }

  async paste(text: string) {
    await this.page.evaluate((each) => navigator.clipboard.writeText(each), text);
    await this.keys('ControlOrMeta+v');
  }

  async pasteOver(text: string) {
    await this.cursorAt(1, 1);
    await this.keys('ControlOrMeta+a');
    await this.paste(text);
  }

  async choose(menu: string | RegExp, item: string | RegExp) {
    await this.button(menu).click();
    await this.page.getByRole('menuitem', { name: item }).click();
  }

  /** Goes to the layout Transform, and stays there. */
  async addStep(title: string, fields: Record<string, string> = {}) {
    await this.mode('Transform');
    await this.choose('Add step', new RegExp(`^${title}`));
    const form = this.stepForm(new RegExp(`${title}$`));
    await expect(form).toBeVisible();
    for (const [label, value] of Object.entries(fields))
      await form.getByRole('textbox', { name: label, exact: true }).fill(value);
  }

  compare = () => this.choose('More editing commands', 'Compare with another document');

  async link() {
    await this.button('Share').click();
    return this.page.getByRole('textbox', { name: 'Link' }).inputValue();
  }

  async mode(name: string) {
    await this.page.getByRole('radio', { name, exact: true }).click();
  }

  async downloaded(
    action: () => Promise<unknown> = () =>
      this.pane('Output').getByRole('button', { name: 'Download', exact: true }).click(),
  ) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), action()]);
    return readFileSync(await download.path());
  }

  /** Waits until a download As written is this text. */
  async expectText(text: string) {
    await expect(async () => {
      await this.settled();
      expect((await this.downloaded()).toString()).toBe(text);
    }).toPass({ timeout: 20_000, intervals: [300] });
  }

  clipboard = () => this.page.evaluate(() => navigator.clipboard.readText());
}

export const linkTo = (data: unknown) => `./#v1.${deflateRawSync(JSON.stringify(data)).toString('base64url')}`;

/** Every test fails on a console error, an uncaught error, or a request to another origin. */
export const test = base.extend<{ xylem: Playground }>({
  xylem: async ({ page, context }, provide) => {
    // A page that is reused is still at the address of the test before.
    await page.goto('about:blank');
    const faults: string[] = [];
    context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    context.on('weberror', (error) => faults.push(String(error.error().stack)));
    context.on('request', (request) => {
      const { protocol, origin } = new URL(request.url());
      if (protocol.startsWith('http') && page.url() !== 'about:blank' && origin !== new URL(page.url()).origin)
        faults.push(`Request to ${request.url()}`);
    });
    await provide(new Playground(page));
    expect(faults).toEqual([]);
  },
});

export { expect };
