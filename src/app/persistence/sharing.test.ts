import { expect, it } from 'vitest';
import { openPage } from '../../testing/page-session.ts';
import { filesToShare } from './sharing.ts';

it('offers the document that uses the chosen DTD, and does not send it unasked', async () => {
  const files = [{ name: 'a.dtd', text: '<!ELEMENT a EMPTY>' }];
  const page = await openPage({ text: '<!DOCTYPE a SYSTEM "a.dtd"><a/>', files });
  await page.choose('a.dtd');
  await page.until(({ dependent }) => dependent);
  expect(await filesToShare(page.session)).toEqual({ needed: [], input: ['document.xml'] });
});

it.each([
  [[{ step: 'redact', match: '//b | //c' }], { unmasked: ['//c'], hasUncheckedUnion: false }],
  [
    [{ step: 'by-record', match: '/a/b', steps: [{ step: 'redact', match: '//b | //c' }] }],
    { unmasked: [], hasUncheckedUnion: true },
  ],
])("knows which parts of a Redact's path match nothing, or that it cannot tell (%#)", async (steps, expected) => {
  const page = await openPage({ text: '<a><b>secret</b></a>', recipe: { version: 1, steps } });
  expect((await page.until(({ run }) => run)).run).toMatchObject(expected);
});
