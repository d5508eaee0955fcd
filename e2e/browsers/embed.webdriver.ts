import { linkTo } from '../playground.ts';
import { labelled, pane, test, VERDICT } from './playground.ts';

test('an embedded view takes typing from the first click, and Reset brings the text back', async ({
  xylem,
  baseURL,
}) => {
  await xylem.driver.get('about:blank');
  await xylem.driver.get(new URL(linkTo({ source: '<a>text</a>' }).replace('#', '?embed#'), baseURL).href);
  await xylem.expectText(VERDICT).toBe('Well-formed');
  await xylem.click(`${labelled('Source text')} .c-text`);
  await xylem.type('ZZ');
  await xylem.expectText(pane('Tree')).toMatch(/teZZxt/);
  await xylem.press('Reset');
  await xylem.expectText(pane('Tree')).toMatch(/text/);
  await xylem.expectText(pane('Tree')).not.toMatch(/ZZ/);
});
