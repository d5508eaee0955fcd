/** Which files a command reads without their being named, and which it may overwrite. */
import { readFileSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { enterFolderWith } from '../testing/folder.ts';
import { treeOf } from '../xml/document.ts';
import { parse } from '../xml/index.ts';
import { filesBelow, givenRoot, pathOf, rootForTool } from './disk.ts';
import { parseOptionsFor } from './reading-flags.ts';
import { run } from './run.ts';
import { openSchema } from './schema.ts';

describe('--schema with a DTD', () => {
  async function outcome(file, { isEntry = false, flags = {}, entity = 'x' } = {}) {
    await enterFolderWith({ 'dtd/a.dtd': '<!ELEMENT a (#PCDATA)>', 'dtd/e.ent': entity, 'other/e.ent': entity });
    const tree = treeOf(parse('<!DOCTYPE a [<!ENTITY e SYSTEM "e.ent">]><a>&e;</a>', parseOptionsFor(file, flags)));
    return openSchema(['dtd/a.dtd'], undefined).validate(tree, isEntry);
  }

  it("reads a document's entities that lie with the DTD", async () =>
    expect(await outcome('dtd/a.xml')).toMatchObject({ valid: true }));

  it('reads no others in the current folder', async () =>
    expect((await outcome('other/a.xml')).findings[0].message).toContain("outside the schema's folder"));

  it('reads those beside the document with --load-external', async () =>
    expect(await outcome('other/a.xml', { flags: { 'load-external': true } })).toMatchObject({ valid: true }));

  it('reads none from disk for an entry of an archive', async () =>
    expect(await outcome('dtd/a.xml', { isEntry: true })).toMatchObject({ valid: undefined }));

  it("blames the document, and not the DTD, for what the document's entity holds", async () =>
    expect(await outcome('dtd/a.xml', { entity: '\n<b/>' })).toMatchObject({
      valid: false,
      findings: expect.arrayContaining([
        expect.objectContaining({ code: 'schema-violation', file: 'dtd/e.ent', line: 2 }),
      ]),
    }));
});

describe('the root', () => {
  it("is a schema's own folder if that is only linked into the current one", async () => {
    await enterFolderWith({ 'xsd/a.xsd': '', 'project/own/a.xsd': '' });
    symlinkSync(resolve('xsd'), 'project/linked');
    process.chdir('project');
    expect(['own/a.xsd', 'linked/a.xsd'].map((file) => rootForTool(file, undefined).folder)).toEqual(['.', 'linked']);
  });

  it('may be named through a link', async () => {
    await enterFolderWith({ 'real/a': 'A', b: 'B' });
    symlinkSync(resolve('real'), 'link');
    const files = filesBelow(givenRoot('link'));
    expect(String(files.read(pathOf('real/a')))).toBe('A');
    expect(() => files.read(pathOf('b'))).toThrow('it is outside the root folder');
  });
});

it('run lets a tee update what document() read, and says when a file on disk hides a carried one', async () => {
  const sheet = (body) =>
    `<x:stylesheet version="1.0" xmlns:x="http://www.w3.org/1999/XSL/Transform">${body}</x:stylesheet>`;
  const steps = [
    { step: 'xslt', stylesheet: 'main.xsl' },
    { step: 'tee', name: 'n.xml' },
  ];
  const files = { 'main.xsl': sheet('<x:import href="lib/count.xsl"/>'), 'count.xsl': sheet('') };
  await enterFolderWith({
    'r.json': JSON.stringify({ version: 1, steps, files }),
    'lib/count.xsl': sheet(`<x:template match="/"><n><x:value-of select="document('../n.xml') + 1"/></n></x:template>`),
    'n.xml': '<n>1</n>',
    'a.xml': '<a/>',
  });
  const [, told] = [process.stdout, process.stderr].map((stream) => {
    const spy = vi.spyOn(stream, 'write').mockImplementation((_, done) => (done?.(), true));
    onTestFinished(() => spy.mockRestore());
    return spy.mock.calls;
  });
  expect(await run(['r.json', 'a.xml'])).toBe(0);
  expect(told.join('')).toContain('`lib/count.xsl` is read from disk, and differs');
  expect(readFileSync('n.xml', 'utf8')).toContain('<n>2</n>');
});
