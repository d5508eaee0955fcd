import { expect, it } from 'vitest';
import { openPage } from '../../testing/page-session.ts';
import { chooseForCsv, convertToXml } from './converting.ts';
import { pasteOver } from './pasting.ts';

const CSV = 'a,b\n1,2\n';

it('gives a lone file the name of its XML', async () => {
  const page = await openPage({ name: 'data.csv', text: CSV });
  chooseForCsv(page.session, { hasHeadings: false });
  await page.after(() => convertToXml(page.session));
  expect([page.paths(), page.verdict()]).toEqual([['data.xml'], 'Well-formed']);
  expect(page.text()).toContain('<column1>a</column1>');
});

it('does not use what was chosen for one text on the next that is pasted', async () => {
  const page = await openPage({ name: 'data.csv', text: CSV });
  chooseForCsv(page.session, { hasHeadings: false });
  await page.after(() => pasteOver(page.session, 'c,d\n3,4\n'));
  await page.after(() => convertToXml(page.session));
  expect(page.text()).toContain('<c>3</c>');
});

it('keeps a file that has others beside it, and overwrites none', async () => {
  const page = await openPage({ name: 'in/data.csv', text: CSV, files: [{ name: 'in/data.xml', text: '<old/>' }] });
  await page.after(() => convertToXml(page.session));
  expect(page.paths()).toEqual(['in/data-2.xml', 'in/data.csv', 'in/data.xml']);
  expect(page.text()).toContain('<a>1</a>');
});
