import { writeFileSync } from 'node:fs';
import { expect, test as base } from '@playwright/test';
import { By, Key, until, type WebDriver } from 'selenium-webdriver';
import { linkTo } from '../playground.ts';
import { START_BROWSER } from './drivers.ts';

/** Parts of the page, as CSS selectors. */
export const pane = (name: string) => `section[aria-label="${name}"]`;
export const labelled = (name: string) => `[aria-label^="${name}"]`;
export const VERDICT = labelled('Verdict');
export const EDITOR = `${pane('Source')} .view-lines`;
export const OUTPUT = labelled('Output text');

const PATIENCE = { timeout: 20_000, intervals: [100] };

/** The page in a browser that WebDriver drives. Every step waits for what it needs, so no test has to sleep. */
export class DrivenPlayground {
  constructor(
    readonly driver: WebDriver,
    private readonly home: string,
  ) {}

  /** Asserts on the text of an element, until that holds: `await xylem.expectText(VERDICT).toBe(…)`. */
  expectText(selector: string) {
    const read = (css: string) => document.querySelector(css)?.textContent.replaceAll('\u00a0', ' ') ?? '';
    return expect.poll(() => this.driver.executeScript<string>(read, selector), PATIENCE);
  }

  async visit(address = './') {
    // A change of the hash alone would not load the page anew.
    await this.driver.get('about:blank');
    await this.driver.get(new URL(address, this.home).href);
    await this.expectText(EDITOR).not.toBe('');
    await this.expectText(`${VERDICT}[aria-busy="false"]`).not.toBe('');
  }

  /** Starts on a document, by the link that any program could make. */
  start = (source: string, rest = {}) => this.visit(linkTo({ source, ...rest }));

  /** Opens a link in the page as it is, with the workers that it has. */
  follow = (source: string, rest = {}) => this.driver.get(new URL(linkTo({ source, ...rest }), this.home).href);

  click = (target: string | By) =>
    expect(() => this.driver.findElement(typeof target === 'string' ? By.css(target) : target).click()).toPass(
      PATIENCE,
    );

  /** Clicks the button or the menu's item that has this text or label, anywhere or in one pane. */
  press(name: string, paneName?: string) {
    const scope = paneName ? `//section[@aria-label = "${paneName}"]` : '';
    const isNamed = `normalize-space() = "${name}" or @aria-label = "${name}"`;
    return this.click(By.xpath(`${scope}//*[self::button or @role = "menuitem"][${isNamed}]`));
  }

  type = (...keys: string[]) =>
    this.driver
      .actions()
      .sendKeys(...keys)
      .perform();

  withControl = (key: string) => this.driver.actions().keyDown(Key.CONTROL).sendKeys(key).keyUp(Key.CONTROL).perform();

  async cursorAt(column: number) {
    await this.click(`${pane('Source')} .editor-scrollable`);
    await this.withControl(Key.HOME);
    await this.type(Key.ARROW_RIGHT.repeat(column - 1));
  }

  /** A field of the test's own. Only real keys in it reach the clipboard without asking for a permission. */
  private async inScratchField<Result>(text: string, act: () => Promise<Result>): Promise<Result> {
    await this.driver.executeScript((value: string) => {
      const field = Object.assign(document.createElement('textarea'), { id: 'scratch', value });
      field.style.cssText = 'position: fixed; top: 0';
      document.body.appendChild(field).focus();
      field.select();
    }, text);
    const result = await act();
    await this.driver.executeScript(() => document.querySelector('#scratch').remove());
    return result;
  }

  clipboard = () =>
    this.inScratchField('', async () => {
      await this.withControl('v');
      return this.driver.executeScript<string>(() => document.querySelector('#scratch').value);
    });

  expectClipboard = () => expect.poll(this.clipboard, PATIENCE);

  async pasteOver(text: string) {
    await this.inScratchField(text, () => this.withControl('c'));
    await this.cursorAt(1);
    await this.withControl('a');
    await this.withControl('v');
  }

  /** A pane starts afresh soon after a document has opened, and drops what was typed before, so this tries again. */
  search = (query: string) =>
    expect(async () => {
      await this.click(labelled('Find text'));
      await this.withControl('a');
      await this.type(query);
      await this.driver.wait(until.elementLocated(By.css(labelled('Results'))), 3000);
    }).toPass(PATIENCE);

  async openFile(name: string, content: string | Buffer) {
    const path = test.info().outputPath(name);
    writeFileSync(path, content);
    await this.driver.findElement(By.css(`input${labelled('Open file')}`)).sendKeys(path);
  }
}

export const test = base.extend<{ xylem: DrivenPlayground }, { driver: WebDriver }>({
  driver: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, provide, { project }) => {
      const driver = await START_BROWSER[project.name]();
      await driver.manage().window().setRect({ width: 1440, height: 1000 });
      await provide(driver);
      await driver.quit();
    },
    { scope: 'worker' },
  ],
  xylem: async ({ driver, baseURL }, provide, info) => {
    await provide(new DrivenPlayground(driver, baseURL));
    if (info.status !== info.expectedStatus)
      writeFileSync(info.outputPath('failure.png'), await driver.takeScreenshot(), 'base64');
  },
});

export { expect, Key };
