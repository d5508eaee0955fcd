/** The built page, for the benchmarks that use it as a person would. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { address, browser, site } from './stage.ts';

const SETTLED = `document.querySelector('[aria-label=Verdict]')?.textContent.includes('ell-formed') && !document.querySelector('[aria-busy=true]')`;

export async function visit() {
  const page = await browser.newPage({
    viewport: { width: 1440, height: 900 },
    bypassCSP: true,
    serviceWorkers: 'block',
  });
  page.setDefaultTimeout(300_000);
  await page.goto(`${address}app/`);
  await page.locator('.view-lines').waitFor();
  return page;
}

export const settled = (page) => page.waitForFunction(SETTLED, undefined, { polling: 50 });

export function saved(name: string, text: string) {
  writeFileSync(join(site, name), text);
  return name;
}

/** Returns the time to the verdict. */
export async function open(page, name: string) {
  const start = performance.now();
  await page.locator('input[type=file]').setInputFiles(join(site, name));
  await page.waitForFunction(
    `document.querySelector('[title="${name}"]') && document.querySelector('[aria-label=Verdict][aria-busy=false]')`,
    undefined,
    { polling: 20 },
  );
  const time = performance.now() - start;
  await settled(page);
  return time;
}

/** On the fifth line in view. */
export const clickInText = (page) => page.mouse.click(210, 192);

/** From a key going down to the frame in which the verdict and every pane are up to date. */
export const TIME_NEXT_KEY = `void (globalThis.next = new Promise((resolve) => addEventListener('keydown', () => {
  const start = performance.now();
  let wasBusy = false;
  const look = () => ((wasBusy ||= !(${SETTLED})) && ${SETTLED} ? resolve(performance.now() - start) : requestAnimationFrame(look));
  requestAnimationFrame(look);
}, { once: true, capture: true })))`;
