import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { runCommand } from '../testing/command.ts';
import { enterFolderWith } from '../testing/folder.ts';
import { OPTION_NAMES } from '../xml/write/options.ts';
import { OUTPUT_FLAGS } from './output-flags.ts';

const [FLAT, PRETTY] = ['<a><b/></a>', '<a>\n  <b/>\n</a>'];
const SIGNED = '<a><Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo/></Signature></a>';
const read = (file) => readFileSync(file, 'utf8');

describe('format --check and --write', () => {
  it('agree on the files that change, and leave nothing to do', async () => {
    await enterFolderWith({
      'a.xml': FLAT,
      'in/b.svg': FLAT,
      'c.csproj': PRETTY,
      'd.config': 'key=1',
      'node_modules/e.xml': FLAT,
    });
    expect(await runCommand('format --check .')).toEqual({
      status: 1,
      stdout: 'a.xml\nin/b.svg\n',
      stderr: '3 files: 2 would change, 1 unchanged. 1 other file skipped\n',
    });
    expect(read('a.xml')).toBe(FLAT);
    const { ino } = statSync('c.csproj');
    expect(await runCommand('format --write .')).toMatchObject({ status: 0, stdout: 'a.xml\nin/b.svg\n' });
    expect(['a.xml', 'in/b.svg', 'd.config', 'node_modules/e.xml'].map(read)).toEqual([PRETTY, PRETTY, 'key=1', FLAT]);
    expect(statSync('c.csproj').ino).toBe(ino);
    expect(await runCommand('format --check .')).toMatchObject({ status: 0, stdout: '' });
  });

  it('keep the mode, the encoding and a link, and leave no other file', async () => {
    const wide = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
    await enterFolderWith({ 'a.xml': wide(FLAT) });
    chmodSync('a.xml', 0o764);
    symlinkSync('a.xml', 'link.xml');
    const { ino } = statSync('a.xml');
    await runCommand('format --write link.xml');
    expect(readFileSync('a.xml')).toEqual(wide(PRETTY));
    expect(statSync('a.xml').mode & 0o777).toBe(0o764);
    expect(statSync('a.xml').ino).not.toBe(ino);
    expect(lstatSync('link.xml').isSymbolicLink()).toBe(true);
    expect(readdirSync('.')).toEqual(['a.xml', 'link.xml']);
  });

  it.each([
    ['a.xml', '<a><b></a>', '', 1, 'not well-formed'],
    ['a.xml', SIGNED, '', 0, 'signed'],
    ['a.xml', SIGNED, ' --no-namespaces', 0, 'signed'],
    ['a.xml.gz', gzipSync(FLAT), '', 0, 'compressed'],
    ['a.xml', '<é><b/></é>', ' --encoding us-ascii', 1, 'lacks'],
  ])('never touch %s (%#), say why, and go on', async (name, content, flags, status, why) => {
    await enterFolderWith({ [name]: content, 'b.xml': FLAT });
    expect(await runCommand(`format --write .${flags}`)).toEqual({
      status,
      stdout: 'b.xml\n',
      stderr: expect.stringContaining(why),
    });
    expect(readFileSync(name)).toEqual(Buffer.from(content));
    expect((await runCommand(`format --check .${flags}`)).status).toBe(status);
  });

  it.each([
    ['**/*.data', 'a.data\nsrc/b.data\n'],
    ['src/*.{xml,data}', 'src/b.data\nsrc/c.xml\n'],
    ['. --ignore /src/made', 'src/c.xml\n'],
    ['src --ignore /made', 'src/c.xml\n'],
    ['. --ignore made', 'src/c.xml\n'],
    ['. --ignore src/c.*', 'src/made/d.xml\n'],
    ['src/c.xml ./src/made/d.xml --ignore src/made/', 'src/c.xml\n'],
  ])('take %s', async (paths, stdout) => {
    await enterFolderWith({ 'a.data': FLAT, 'src/b.data': FLAT, 'src/c.xml': FLAT, 'src/made/d.xml': FLAT });
    expect((await runCommand(`format --check ${paths}`)).stdout).toBe(stdout);
  });

  it('do not ignore a project for the name of a folder above it', async () => {
    await enterFolderWith({ 'build/p/a.xml': FLAT });
    process.chdir('build/p');
    expect((await runCommand(`format --check ${process.cwd()} --ignore build`)).status).toBe(1);
  });

  it('write in another encoding than the one that they were told to read', async () => {
    await enterFolderWith({ 'a.xml': Buffer.from('<?xml version="1.0" encoding="latin1"?><a>é</a>', 'latin1') });
    await runCommand('format --write a.xml --input-encoding latin1 --no-declaration');
    expect(read('a.xml')).toBe('<a>é</a>');
  });

  it('fail on a pattern that matches nothing', async () => {
    await enterFolderWith({ 'a.xml': FLAT });
    expect(await runCommand('format --check *.svg')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no file matches'),
    });
  });

  it.each([
    '--write --check a.xml',
    '--write -',
    '--write --mode json a.xml',
    '--write --xinclude a.xml',
    '--check',
    'a.xml b.xml',
    '--quote x a.xml',
  ])('refuse %s', (call) => expect(runCommand(`format ${call}`)).rejects.toThrow(/--/));
});

describe('the output flags', () => {
  it('reach every option that applies to a document', () => {
    const reached = Object.values(OUTPUT_FLAGS).flatMap(({ argument = '', options }) =>
      Object.keys(options(argument.split('|')[0]) ?? options('2') ?? options('json')),
    );
    expect(OPTION_NAMES.filter((name) => !reached.includes(name))).toEqual(['contentOnly']);
  });

  it.each([
    [
      '--sort-attributes --quote single --empty-elements spaced --line-end crlf --final-newline',
      "<a x='01' y='2'>\r\n  <b />\r\n</a>\r\n",
    ],
    ['--mode yaml --typed-values --arrays b', 'a:\n  "@y": 2\n  "@x": "01"\n  b:\n    - ""\n'],
  ])('%s', async (flags, stdout) => {
    await enterFolderWith({ 'a.xml': '<a y="2" x="01"><b/></a>' });
    expect(await runCommand(`format a.xml ${flags}`)).toEqual({ status: 0, stdout, stderr: '' });
  });
});
