import { describe, expect, it } from 'vitest';
import { eventually, openPage } from '../../testing/page-session.ts';
import { SHOP } from '../../testing/shop-schemas.ts';
import { insert } from '../../xml/text/edits.ts';
import { filesToShare } from '../persistence/sharing.ts';
import { changeText } from './changes.ts';
import { findingsOf } from './findings.ts';
import { createFromSchema } from './validation.ts';
import { setView } from './view.ts';

const DOCUMENT = '<shop><item code="a"><name/><size>12</size></item></shop>';
const rules = (context: string, test: string, before = '') =>
  `<schema xmlns="http://purl.oclc.org/dsdl/schematron">${before}<pattern id="p"><rule context="${context}"><assert test="${test}">No</assert></rule></pattern></schema>`;

async function opened(files, text = DOCUMENT) {
  const page = await openPage({ text, files: Object.entries(files).map(([name, each]) => ({ name, text: each })) });
  const said = () => [page.verdict(), page.session.getState().validation?.unused].filter(Boolean).join('. ');
  return { ...page, said, findings: () => findingsOf(page.session.getState()) };
}

describe('the verdict', () => {
  it('names a schema and the rules beside it', async () => {
    const page = await opened({
      'shop.xsd': SHOP['shop.xsd'],
      'a.sch': rules('size', '. > 1'),
      'b.sch': rules('size', '. > 20'),
    });
    expect(page.said()).toBe('Well-formed, but invalid against b.sch: 1 error. Valid against shop.xsd and a.sch');
  });

  it.each([
    ['a.sch', rules('none', 'false()'), 'none of its rules applies'],
    ['a.sch', '<pattern xmlns="http://purl.oclc.org/dsdl/schematron"/>', 'only a part'],
    ['a.sch', '<schema xmlns="http://www.ascc.net/xml/schematron"/>', 'Schematron 1.5'],
    ['a.rng', SHOP['shop.rng'], 'is validated against `shop.xsd`'],
    ['a.rnc', 'start = element shop { text }', 'compact syntax'],
    ['a.dtd', SHOP['shop.dtd'], 'no DOCTYPE'],
    ['a.nvdl', '<rules/>', 'does not know its language'],
  ])('names %s where it is not used, and Errors says why', async (name, text, reason) => {
    const page = await opened({ [name]: text, 'shop.xsd': SHOP['shop.xsd'] });
    expect(page.said()).toBe(`Well-formed and valid against shop.xsd. Not used: ${name}`);
    expect(page.findings()).toMatchObject([{ file: name, message: expect.stringContaining(reason) }]);
  });

  it('is not green while a rule cannot be evaluated', async () => {
    const page = await opened({ 'shop.xsd': SHOP['shop.xsd'], 'a.sch': rules('size', '1 +') });
    expect(page.said()).toBe('Well-formed and valid against shop.xsd. Not all rules of a.sch could be evaluated');
    expect(page.session.getState().validation.valid).toBeUndefined();
  });
});

it('xml-model chooses the rules and their phase, and the user can choose another', async () => {
  const files = {
    'a.sch': rules('size', '. > 20', '<phase id="off"/><phase id="on"><active pattern="p"/></phase>'),
    'b.sch': rules('/', 'false()'),
  };
  const page = await opened(files, `<?xml-model href="a.sch" phase="on"?>${DOCUMENT}`);
  expect(page.said()).toBe('Well-formed, but invalid against a.sch (phase on): 1 error. Not used: b.sch');
  setView(page.session, { phase: 'off' });
  await page.settled();
  expect(page.verdict()).toBe('Well-formed. No rule of a.sch (phase off) applies');
});

it('a link takes the files that the rules read', async () => {
  const page = await opened({
    'a.sch': rules('size', ". = document('sizes.xml')//s"),
    'sizes.xml': '<s>12</s>',
    'other.xml': '<o/>',
  });
  expect([page.verdict(), (await filesToShare(page.session)).needed]).toEqual([
    'Well-formed and valid against a.sch',
    ['a.sch', 'sizes.xml'],
  ]);
});

it('a fix is not offered for a text that has changed since', async () => {
  const page = await opened({ 'shop.xsd': SHOP['shop.xsd'] }, DOCUMENT.replace('name', 'nmae'));
  expect(page.findings()[0].fixes).not.toEqual([]);
  changeText(page.session, [insert(0, ' ')]);
  const state = await page.until(({ summary, revision }) => summary.revision === revision);
  expect(findingsOf(state)).toMatchObject([{ fixes: [] }]);
});

it.each(Object.keys(SHOP))('a new document from %s is valid', async (name) => {
  const page = await opened({ [name]: SHOP[name] }, '<other/>');
  createFromSchema(page.session, name, 'shop', true);
  await eventually(() => [page.session.getState().file.path, page.verdict()]).toEqual([
    'shop.xml',
    expect.stringContaining('and valid against'),
  ]);
});
