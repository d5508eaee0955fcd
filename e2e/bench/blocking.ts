/** The main thread's tasks of over 50 ms, while a large document is opened and worked on. */
import { records } from './records.ts';
import { clickInText, open, saved, settled, visit } from './visiting.ts';

/** Unindented, for Format to change every line, and with errors from end to end, for Fix all. */
const spoilt = (text: string) => text.replace(/^ +/gm, '').replace(/(000) &amp;/g, '$1 &');

const DOCUMENTS = {
  '1 MB': spoilt(records(1)),
  '10 MB': spoilt(records(10)),
  // Such text takes two bytes for each character.
  '19 MB, CR LF, not Latin': spoilt(records(19)).replaceAll('\n', '\r\n').replace('Item', 'Ἰtem'),
};

const press = (page, name: string) => page.locator(`button:text-is("${name}")`).click();

async function keys(page, ...pressed: string[]) {
  for (const key of pressed) {
    await page.keyboard.press(key);
    await page.waitForTimeout(100);
    await settled(page);
  }
}

async function fixAll(page) {
  await press(page, 'Fix all…');
  await page.locator('.diff .view-lines').first().waitFor();
  await page.waitForTimeout(500);
  await press(page, 'Apply');
}

const WORK = {
  Opening: (page) => open(page, 'blocking.xml'),
  '15 keys, each after the parse': async (page) => {
    await clickInText(page);
    await keys(page, 'End', ...Array.from({ length: 14 }, (_, index) => (index % 5 === 4 ? 'Enter' : 'x')));
  },
  '30 keys without waiting': (page) => page.keyboard.type('thirty keys, as one types them', { delay: 100 }),
  'To the end, and select all': (page) => keys(page, 'ControlOrMeta+End', 'ControlOrMeta+a', 'ControlOrMeta+Home'),
  'Fix all, with its preview': fixAll,
  Format: async (page) => {
    await press(page, 'Format');
    await page.waitForFunction(
      `/^\\s\\s<row/.test(document.querySelectorAll('.view-line')[1]?.textContent)`,
      undefined,
      {
        polling: 50,
      },
    );
  },
  'Undo and redo of Format': async (page) => {
    await clickInText(page);
    await keys(page, 'ControlOrMeta+z', 'ControlOrMeta+Shift+z');
  },
};

const table = {};
for (const [name, text] of Object.entries(DOCUMENTS)) {
  const page = await visit();
  // The dialogs' and the diff editor's code is loaded first, which costs the same for any document.
  await open(page, saved('small.xml', '<a>&</a>'));
  await fixAll(page);
  saved('blocking.xml', text);
  await page.waitForTimeout(2000);
  await page.evaluate(
    `globalThis.tasks = []; new PerformanceObserver((list) => tasks.push(...list.getEntries().map((each) => each.duration))).observe({ type: 'longtask' })`,
  );
  for (const [work, act] of Object.entries(WORK)) {
    await act(page);
    await page.waitForTimeout(300);
    await settled(page);
    // The draft is saved after a pause.
    await page.waitForTimeout(1500);
    (table[work] ??= {})[name] = (await page.evaluate('tasks.splice(0)')).join(', ') || 'none';
  }
  await page.close();
}
console.log('Main-thread tasks over 50 ms:');
console.table(table);
