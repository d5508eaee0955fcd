/** The built page with large documents: how soon it answers, and whether its memory grows. */
import { records } from './records.ts';
import { browser, median, memoryOf, openPage } from './stage.ts';
import { clickInText, open, saved, TIME_NEXT_KEY, visit } from './visiting.ts';

async function domParserTime(megabytes: number) {
  const page = await openPage();
  await page.evaluate(`generate(${megabytes})`);
  const time = await page.evaluate(`time('DOMParser')`);
  await page.close();
  return time;
}

async function keystrokeTime() {
  const page = await visit();
  await open(page, saved('typed.xml', records(10)));
  await clickInText(page);
  await page.waitForTimeout(3000);
  const times = [];
  for (let key = 0; key < 11; key++) {
    await page.evaluate(TIME_NEXT_KEY);
    await page.keyboard.press('x');
    times.push(await page.evaluate('next'));
    await page.waitForTimeout(200);
  }
  await page.close();
  return median(times.slice(4));
}

async function openingTime() {
  const page = await visit();
  const time = await open(page, 'large.xml');
  await page.close();
  return time;
}

async function race(work: string, megabytes: number, timeOf: () => Promise<number>) {
  const turns = [];
  for (let turn = 0; turn < 3; turn++) turns.push([await timeOf(), await domParserTime(megabytes)]);
  const [ours, theirs] = [0, 1].map((side) => Math.round(median(turns.map((turn) => turn[side]))));
  console.log(`| ${work} | ${ours} ms, ${(ours / theirs).toFixed(2)}× DOMParser's ${theirs} ms |`);
}

await race('Keystroke to updated panes at 10 MB', 10, keystrokeTime);
saved('large.xml', records(100));
await race('Opening 100 MB to its verdict', 100, openingTime);

/** Playwright has no debugging session for a worker, so its messages go through the browser's. */
async function parserSession() {
  const outer = await browser.newBrowserCDPSession();
  const { targetInfos } = await outer.send('Target.getTargets');
  const { targetId } = targetInfos.find(({ type, url }) => type === 'worker' && url.includes('/main-'));
  const { sessionId } = await outer.send('Target.attachToTarget', { targetId });
  return {
    send: (method) =>
      new Promise((resolve, reject) => {
        outer.once('Target.receivedMessageFromTarget', ({ message }) => resolve(JSON.parse(message).result));
        outer
          .send('Target.sendMessageToTarget', { sessionId, message: JSON.stringify({ id: 1, method }) })
          .catch(reject);
      }),
  };
}

const page = await visit();
const threads = [await page.context().newCDPSession(page), await parserSession()];
async function growth(what: string, count: number, act: (turn: number) => Promise<unknown>) {
  const readings = [[], []];
  for (let turn = 0; turn < count * 2; turn++) {
    await act(turn);
    if ((turn + 1) % count > 0) continue;
    await page.waitForTimeout(2000);
    for (const [index, thread] of threads.entries())
      readings[index].push(((await memoryOf(thread)) / 2 ** 20).toFixed(1));
  }
  const [main, parser] = readings.map((pair) => pair.join(' to '));
  console.log(`| Memory over ${count} ${what}, after as many to warm up | Page ${main} MB, parser ${parser} MB |`);
}
await growth('opened files of 1 MB', 50, (turn) => open(page, saved(`file-${turn}.xml`, records(1))));
await clickInText(page);
await growth('edits', 1000, (turn) => page.keyboard.press(turn % 2 ? 'Backspace' : 'x'));
await page.close();
