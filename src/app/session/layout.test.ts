import { beforeEach, describe, expect, it } from 'vitest';
import { eventually, openPage, picked } from '../../testing/page-session.ts';
import { BLANK } from '../../workspace/workspace.ts';
import { ask } from './engine.ts';
import { addFiles } from './files/adding.ts';
import { chooseLayout, layoutOf, showPane } from './layout.ts';
import { openWorkspace } from './opening.ts';
import { usePreferences } from './preferences.ts';
import { runStylesheet } from './stylesheets.ts';

const recipe = { version: 1, steps: [{ step: 'drop', match: '//b' }] };

beforeEach(() => usePreferences.setState({ layout: 'inspect' }));

describe('the layout', () => {
  async function reading() {
    const { session, after } = await openPage();
    chooseLayout(session, 'read');
    const open = async (workspace, note) => layoutOf(await after(() => openWorkspace(session, workspace, { note })));
    return { session, open };
  }

  it('stays for the next document, unless that names one or has steps that would be out of sight', async () => {
    const { open } = await reading();
    expect(await open({ text: '<a/>' })).toBe('read');
    expect(await open({ text: '<a/>', recipe })).toBe('transform');
    expect(await open({ text: '<a/>', view: { ...BLANK.view, layout: 'inspect' } })).toBe('inspect');
    expect(usePreferences.getState().layout).toBe('read');
  });

  it('follows an example for as long as that is open', async () => {
    const { open } = await reading();
    expect(await open({ text: '<a/>' }, 'Look at Tokens.')).toBe('inspect');
    expect(await open({ text: '<a/>', recipe }, 'Look at the step.')).toBe('transform');
    expect(await open({ text: '<a/>' })).toBe('read');
  });

  it('changes for a pane that it lacks', async () => {
    const { session } = await reading();
    const layouts = ['Errors', 'Steps', 'Output', 'Tokens'].map((pane) => {
      showPane(session, pane);
      return layoutOf(session.getState());
    });
    expect(layouts).toEqual(['read', 'transform', 'transform', 'inspect']);
  });
});

describe('the offer to format', () => {
  it.each([
    ['elements on one long line', `<r>${'<item>value</item>'.repeat(20)}</r>`, true],
    ['one long line after the declaration', `<?xml version="1.0"?>\n<r>${'<item k="1"/>'.repeat(20)}</r>`, true],
    ['a short line', '<r><a/><b/></r>', false],
    ['a long paragraph', `<p>${'Some <b>bold</b> words. '.repeat(20)}</p>`, false],
  ])('for %s', async (_, text, isMinified) =>
    expect((await openPage({ text })).session.getState().summary).toMatchObject({ isMinified }),
  );
});

describe('a stylesheet that the document names', () => {
  it.each([
    ['<?xml-stylesheet type="text/xsl" href="s.xsl"?><a/>', 's.xsl'],
    ["<?xml-stylesheet href='s.xslt'?><a/>", 's.xslt'],
    ['<?xml-stylesheet type="text/css" href="s.css"?><?xml-stylesheet type="text/xsl" href="s.xsl"?><a/>', 's.xsl'],
    ['<?xml-stylesheet type="text/xsl" href="s.xsl" alternate="yes"?><a/>', undefined],
    ['<?xml-stylesheet type="text/xsl" href="#inside"?><a/>', undefined],
    ['<a/><?xml-stylesheet type="text/xsl" href="s.xsl"?>', undefined],
  ])('in %s is %s', async (text, path) =>
    expect((await ask((await openPage({ text })).session, 'namedStylesheet'))?.path).toBe(path),
  );

  it('runs only when asked', async () => {
    const text = '<?xml-stylesheet type="text/xsl" href="s.xsl"?><a>1</a>';
    const stylesheet =
      '<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:output method="text"/></xsl:stylesheet>';
    const { session, output } = await openPage({ text, files: [{ name: 's.xsl', text: stylesheet }] });
    expect(await output()).toBe(text);
    runStylesheet(session, 's.xsl');
    await eventually(output).toBe('1');
    expect(layoutOf(session.getState())).toBe('transform');
  });
});

describe('a stylesheet that is opened alone', () => {
  const sheet = (name) =>
    `<transform xmlns="http://www.w3.org/1999/XSL/Transform" version="1.0"><output method="text"/><template match="/">${name}</template></transform>`;

  it('runs on the document in Transform, in the place of the one before', async () => {
    const page = await openPage({ text: '<a/>', view: { ...BLANK.view, layout: 'transform' } });
    for (const name of ['one', 'two']) {
      await page.drop({ [`${name}.xsl`]: sheet(name) });
      await eventually(page.output).toBe(name);
    }
    expect([page.text(), page.session.getState().recipe.steps]).toEqual([
      '<a/>',
      [{ step: 'xslt', stylesheet: 'two.xsl' }],
    ]);
  });

  it('is offered to be run where it was added', async () => {
    const page = await openPage({ text: '<a/>' });
    await page.after(() => addFiles(page.session, picked({ 'one.xsl': sheet('one') })));
    await eventually(() => page.notices().at(-1)?.action?.label).toBe('Run it');
    page.notices().at(-1).action.run();
    await eventually(page.output).toBe('one');
  });
});
