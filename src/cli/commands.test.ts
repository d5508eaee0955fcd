import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runCommand } from '../testing/command.ts';
import { enterFolderWith } from '../testing/folder.ts';
import { workspaceIn } from '../workspace/link.ts';
import { COMMANDS } from './commands.ts';
import { helpFor } from './help.ts';
import { clearProgress, withFileCount } from './progress.ts';
import { SarifLog } from './sarif.ts';

describe('diff', () => {
  const A = '<a><b id="1">x</b><b id="2">y</b></a>';
  it.each([
    [A, '', 0, 'The same bytes.'],
    [A.replaceAll('"', "'"), '', 0, 'The same canonical form.'],
    ['<a>\n  <b id="1">x</b>\n  <b id="2">y</b>\n</a>', '', 0, 'The same but for layout.'],
    [`${A}<!--c-->`, '', 0, 'The same canonical form. Their comments differ, which --comments counts.'],
    [`${A}<!--c-->`, ' --comments', 1, 'b.xml:1:38: added /comment(): c\nDifferent: 1 added.'],
    [A.replace('y', 'y\u009b'), '', 1, 'a.xml:1:29: changed /a/b[2]/text(): "y" → "y\ufffd"\nDifferent: 1 changed.'],
    ['<a><b id="2">y</b><b id="1">x</b></a>', ' --ignore-order', 0, 'The same but for order and layout.'],
    [
      A.replace('<a', '<a xmlns:p="u"'),
      '',
      1,
      'Different, but only in prefixes or namespace declarations, first at 1:3 and 1:3.',
    ],
    [A.slice(0, -4), '', 1, 'Different. Not well-formed, and compared as far as it can be read.'],
  ])('with %j%s has status %i', async (other, flags, status, said) => {
    await enterFolderWith({ 'a.xml': A, 'b.xml': other });
    expect(await runCommand(`diff a.xml b.xml${flags}`)).toMatchObject({ status, stdout: `${said}\n` });
  });
});

it('diff does not call two documents the same for an entity that it has not read', async () => {
  const using = (file) => `<!DOCTYPE a [<!ENTITY x SYSTEM "${file}">]><a>&x;</a>`;
  await enterFolderWith({ 'a.xml': using('one'), 'b.xml': using('two'), 'c.xml': `${using('one')}\n` });
  expect(await runCommand('diff a.xml b.xml')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('not read'),
  });
  expect((await runCommand('diff a.xml c.xml')).status).toBe(0);
});

describe('check --sarif', () => {
  it("keeps a document's text from being a link", () => {
    const log = new SarifLog();
    log.addFailure('a', String.raw`[a](b) \[c\](d)`);
    const [{ message }] = JSON.parse(log.text()).runs[0].invocations[0].toolExecutionNotifications;
    expect(message.text).toBe(String.raw`\[a\](b) \\\[c\\\](d)`);
  });

  it('places each finding, and does not call a run that missed a file successful', async () => {
    await enterFolderWith({ 'in/a#é.xml': '<a>\n😀 &nope;</a>', 'in/b.xml': '<b/>' });
    const { status, stdout } = await runCommand('check in gone.xml --sarif');
    const { version, runs } = JSON.parse(stdout);
    expect([status, version]).toEqual([2, '2.1.0']);
    const region = { startLine: 2, startColumn: 4, endColumn: 10 };
    expect(runs).toMatchObject([
      {
        tool: { driver: { name: 'Xylem', rules: [{ id: 'undeclared-entity' }] } },
        columnKind: 'utf16CodeUnits',
        invocations: [{ executionSuccessful: false, toolExecutionNotifications: [{ level: 'error' }] }],
        results: [
          {
            ruleId: 'undeclared-entity',
            level: 'error',
            locations: [{ physicalLocation: { artifactLocation: { uri: 'in/a%23%C3%A9.xml' }, region } }],
          },
        ],
      },
    ]);
  });
});

describe('convert', () => {
  const LATIN = Buffer.from('a;b\né;1', 'latin1');
  it('writes the XML, and its notes apart', async () => {
    await enterFolderWith({ 'a.csv': 'Title\nthe name;n\nx;1' });
    expect(await runCommand('convert a.csv --root-name all --record-name one')).toEqual({
      status: 0,
      stdout: expect.stringContaining('<all>\n  <one>\n    <the_name>x</the_name>'),
      stderr: expect.stringMatching(/left out: `Title`.*\n.*renamed/),
    });
  });

  it.each([
    [LATIN, /^a:2:1: .*--input-encoding windows-1252/],
    ['<a/>', /XML already/],
    ['one\ntwo', /--from csv/],
    ['{"a":\n,}', /^a:2:1: error: This is not valid JSON/],
  ])('names the cause, and writes nothing (%#)', async (content, cause) => {
    await enterFolderWith({ a: content });
    expect(await runCommand('convert a')).toEqual({ status: 1, stdout: '', stderr: expect.stringMatching(cause) });
  });

  it('reads the encoding that it is given', async () => {
    await enterFolderWith({ a: LATIN });
    expect((await runCommand('convert a --input-encoding windows-1252')).stdout).toContain('<a>é</a>');
  });
});

it('unwrap says when it has passed over a part that inflates too far', async () => {
  await enterFolderWith({
    'a.log': `got <a>1</a> and ${gzipSync(`<b>${'x'.repeat(21 * 2 ** 20)}</b>`).toString('base64')}`,
  });
  expect(await runCommand('unwrap a.log')).toEqual({
    status: 1,
    stdout: '<a>1</a>\n',
    stderr: expect.stringContaining('20 MB'),
  });
});

it('verify does not succeed when every file is ignored', async () => {
  await enterFolderWith({ 'a.xml': '<a/>' });
  expect((await runCommand('verify a.xml --ignore a.xml')).status).toBe(1);
});

describe('link', () => {
  it('holds the XML and the schemas of a folder, and nothing of the path to it', async () => {
    const text = '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>';
    await enterFolderWith({
      'me/p/a.dtd': '<!ELEMENT a ANY>',
      'me/p/in/b.xml': Buffer.from(text, 'latin1'),
      'me/p/.env': 'secret',
    });
    const { stdout, stderr } = await runCommand('link me/p --base https://example.org/x/ --query //a');
    expect(stdout).toMatch(/^https:\/\/example.org\/x\/#v1\.[\w-]+\n$/);
    expect(stderr).toBe('xylem: The link holds a.dtd and in/b.xml. Files left out: 1.\n');
    expect(await workspaceIn(new URL(stdout).hash)).toMatchObject({
      name: 'in/b.xml',
      text,
      origin: { encoding: 'iso-8859-1' },
      files: [{ name: 'a.dtd', text: '<!ELEMENT a ANY>' }],
      query: { text: '//a' },
    });
  });

  it.each([
    ['key.pem', /private key/],
    ['a.png', /not text/],
    ['gone.xml', /no such file/],
    ['--base javascript:x', /--base takes/],
  ])('refuses %s', async (more, why) => {
    await enterFolderWith({ 'a.xml': '<a/>', 'key.pem': '-----BEGIN PRIVATE KEY-----', 'a.png': Buffer.alloc(99) });
    await expect(runCommand(`link a.xml ${more}`)).rejects.toThrow(why);
  });
});

describe('--help', () => {
  const manual = readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => readFileSync(`docs/${name}`, 'utf8'))
    .join('');
  it.each(Object.keys(COMMANDS))('of %s lists only flags that it takes, and that the manual has', async (name) => {
    await enterFolderWith({});
    const flags = Array.from(helpFor(name).matchAll(/^ {2}(--[\w-]+)/gm), ([, flag]) => flag);
    expect(flags).not.toEqual([]);
    for (const flag of flags) {
      const error = await runCommand(`${name} ${flag}`).catch((thrown) => thrown);
      expect([flag, error.code]).not.toEqual([flag, 'ERR_PARSE_ARGS_UNKNOWN_OPTION']);
    }
    expect(flags.filter((flag) => !manual.includes(flag))).toEqual([]);
  });
});

it('shows progress only on a terminal, and erases it', () => {
  let now = 1e9;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const { isTTY } = process.stderr;
  vi.stubEnv('TERM', 'xterm');
  onTestFinished(() => {
    Object.assign(process.stderr, { isTTY });
    for (const spy of [clock, write]) spy.mockRestore();
    vi.unstubAllEnvs();
  });
  clearProgress();
  for (process.stderr.isTTY of [false, true]) expect([...withFileCount(['a', 'b'])]).toEqual(['a', 'b']);
  expect(write.mock.calls.join('').split('\r\u001b[K')).toEqual(['', 'File 1 of 2', 'File 2 of 2', '']);
});
