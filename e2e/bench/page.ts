/** The built page with large documents: how soon it answers, how long it blocks, and whether its memory grows. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { records } from './records.ts';
import { address, browser, median, memoryOf, openPage, site } from './stage.ts';

const SETTLED = `document.querySelector('[aria-label=Verdict]')?.textContent.includes('ell-formed') && !document.querySelector('[aria-busy=true]')`;

async function domParserTime(megabytes: number) {
  const page = await openPage();
  await page.evaluate(`generate(${megabytes})`);
  const times = [];
  for (let round = 0; round < (megabytes > 50 ? 1 : 3); round++) times.push(await page.evaluate(`time('DOMParser')`));
  await page.close();
  return median(times);
}

async function visit() {
  const page = await browser.newPage({
    viewport: { width: 1440, height: 900 },
    bypassCSP: true,
    serviceWorkers: 'block',
  });
  page.setDefaultTimeout(120_000);
  await page.goto(`${address}app/`);
  await page.locator('.view-lines').waitFor();
  return page;
}

/** Returns the time to the verdict. */
async function open(page, name: string, text: string) {
  writeFileSync(join(site, name), text);
  const start = performance.now();
  await page.getByLabel('Open file').setInputFiles(join(site, name));
  await page.waitForFunction(
    `document.querySelector('[title="${name}"]') && document.querySelector('[aria-label=Verdict][aria-busy=false]')`,
  );
  const time = performance.now() - start;
  await page.waitForFunction(SETTLED);
  return time;
}

/** From a key going down to the frame in which the verdict and every pane are up to date. */
const TIME_NEXT_KEY = `void (globalThis.next = new Promise((resolve) => addEventListener('keydown', () => {
  const start = performance.now();
  let wasBusy = false;
  const look = () => ((wasBusy ||= !(${SETTLED})) && ${SETTLED} ? resolve(performance.now() - start) : requestAnimationFrame(look));
  requestAnimationFrame(look);
}, { once: true, capture: true })))`;

async function type(megabytes: number) {
  const page = await visit();
  await open(page, 'typed.xml', records(megabytes));
  await page
    .locator('.view-line')
    .nth(4)
    .click({ position: { x: 120, y: 8 } });
  await page.waitForTimeout(5000);
  await page.evaluate(
    `globalThis.tasks = []; new PerformanceObserver((list) => tasks.push(...list.getEntries().map((each) => each.duration))).observe({ type: 'longtask' })`,
  );
  const times = [];
  for (let key = 0; key < 15; key++) {
    await page.evaluate(TIME_NEXT_KEY);
    await page.keyboard.press('x');
    times.push(await page.evaluate('next'));
    await page.waitForTimeout(200);
  }
  await page.waitForTimeout(3000);
  const tasks = await page.evaluate('tasks');
  await page.close();
  return {
    time: median(times.slice(4)),
    blocking:
      tasks.length > 0
        ? `${tasks.length} tasks over 50 ms, the longest ${Math.max(...tasks)} ms`
        : 'no task over 50 ms',
  };
}

const against = (time: number, peer: number) =>
  `${Math.round(time)} ms, ${(time / peer).toFixed(2)}× DOMParser's ${Math.round(peer)} ms`;

const typed = await type(10);
console.log(
  `| Keystroke to updated panes at 10 MB | ${against(typed.time, await domParserTime(10))}; ${typed.blocking} |`,
);
console.log(`| Typing at 19 MB | ${(await type(19)).blocking} |`);

const large = await visit();
const opening = await open(large, 'large.xml', records(100));
await large.close();
console.log(`| Opening 100 MB to its verdict | ${against(opening, await domParserTime(100))} |`);

const page = await visit();
const debugging = await page.context().newCDPSession(page);
async function growth(what: string, count: number, act: (turn: number) => Promise<unknown>) {
  const readings = [];
  for (let turn = 0; turn < count * 2; turn++) {
    await act(turn);
    if ((turn + 1) % count === 0) readings.push((await memoryOf(debugging)) / 2 ** 20);
  }
  console.log(
    `| The page's memory over ${count} ${what}, after as many to warm up | ${readings[0].toFixed(1)} MB, then ${readings[1].toFixed(1)} MB |`,
  );
}
await growth('opened files of 1 MB', 50, (turn) => open(page, `file-${turn}.xml`, records(1)));
await page
  .locator('.view-line')
  .nth(4)
  .click({ position: { x: 120, y: 8 } });
await growth('edits', 1000, (turn) => page.keyboard.press(turn % 2 ? 'Backspace' : 'x'));
