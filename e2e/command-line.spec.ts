import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import sirv from 'sirv';
import { signed } from '../src/testing/signing.ts';
import { zipOf } from '../src/testing/zip.ts';
import { folder, inEmptyFolders, write, xylemCommand } from './commands.ts';
import { expect, test } from './playground.ts';

inEmptyFolders();

test('check reports with an excerpt, and sets the exit status', () => {
  write({ 'good.xml.gz': gzipSync('<a/>'), 'bad.xml': '<a>\n  x & \u001b[2Jy\n</a>' });
  expect(xylemCommand('check good.xml.gz')).toMatchObject({ status: 0, stdout: 'good.xml.gz: Well-formed\n' });
  const { status, stdout } = xylemCommand('check bad.xml');
  expect(status).toBe(1);
  expect(stdout).toContain(
    'bad.xml:2:5: error: A bare `&` starts a reference, but no name follows.\n  2 |   x & ␛[2Jy\n    |     ^\n  fix: Write &amp;\n',
  );
  expect(JSON.parse(xylemCommand('check - --json', '<a>').stdout)).toMatchObject([
    { wellFormed: false, diagnostics: [{ code: 'truncated-document' }] },
  ]);
  for (const wrong of ['check none.xml', 'check', 'check --nope bad.xml', 'format bad.xml --mode ugly', 'nope'])
    expect(xylemCommand(wrong).status).toBe(2);
});

test('check streams a file that is larger than its memory', () => {
  write({ 'big.xml': `<r>\n${'<row id="1">some text</row>\n'.repeat(3_000_000)}&</r>` });
  const { stdout } = spawnSync(
    process.execPath,
    ['--max-old-space-size=48', resolve('dist/lib/cli/main.js'), 'check', 'big.xml'],
    { cwd: folder, encoding: 'utf8' },
  );
  expect(stdout).toContain('big.xml:3000002:1: error: A bare');
});

test("DTDs are read only when asked, and only from the document's folder and below", () => {
  const naming = (dtd: string) => `<!DOCTYPE a SYSTEM "${dtd}"><a/>`;
  write({
    'out.dtd': '<!ELEMENT a EMPTY>',
    'in/sub/a.dtd': '<!ELEMENT a EMPTY>',
    'in/a.xml': naming('sub/a.dtd'),
    'in/up.xml': naming('../out.dtd'),
    'in/link.xml': naming('link.dtd'),
  });
  symlinkSync(join(folder, 'out.dtd'), join(folder, 'in/link.dtd'));
  expect(xylemCommand('check in/a.xml').stdout).toContain('was not read');
  expect(xylemCommand('check in/a.xml --valid')).toMatchObject({
    status: 0,
    stdout: 'in/a.xml: Well-formed and valid\n',
  });
  for (const name of ['up', 'link'])
    expect(xylemCommand(`check in/${name}.xml --valid`)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("outside the document's folder"),
    });
});

test('format and fix write to standard output, in the encoding of the input', () => {
  const head = '<?xml version="1.0" encoding="ISO-8859-1"?>';
  const latin = (text: string) => Buffer.from(text, 'latin1');
  expect(xylemCommand('format -', latin(`${head}<a><b>é</b></a>`), 'latin1')).toMatchObject({
    status: 0,
    stdout: `${head}\n<a>\n  <b>é</b>\n</a>`,
  });
  expect(xylemCommand('format - --mode c14n', '<a>&</a>')).toMatchObject({ status: 1, stdout: '' });
  expect(xylemCommand('fix -', latin(`${head}<a>é & è</a>`), 'latin1')).toMatchObject({
    status: 0,
    stdout: `${head}<a>é &amp; è</a>`,
    stderr: expect.stringContaining('Write &amp;'),
  });
});

test('fix names its guesses and can leave them, and unwrap takes XML out of a mail', () => {
  const broken = '<a x="1" x="2">&</a>';
  expect(xylemCommand('fix -', broken)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/x="2" \(a guess\)\n.*Write &amp;\n/),
  });
  expect(xylemCommand('fix - --safe', broken)).toMatchObject({ status: 1, stdout: '<a x="1" x="2">&amp;</a>' });
  expect(xylemCommand('unwrap -', 'Bo wrote:\n> <a>\n>  <b/>\n> </a>\n')).toMatchObject({
    status: 0,
    stdout: '<a>\n <b/>\n</a>\n',
  });
  const declared = '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>';
  expect(xylemCommand('unwrap -', Buffer.from(`got ${declared}`), 'latin1').stdout).toBe(`${declared}\n`);
  expect(xylemCommand('unwrap -', 'no markup')).toMatchObject({ status: 1, stdout: '' });
});

test('query prints results, explains an empty one, and points at a fault', () => {
  const text = '<a xmlns="u:u"><b k="1">x</b><b k="2"/></a>';
  expect(xylemCommand('query //n:b/@k|//n:b[1] - --ns n=u:u', text)).toMatchObject({
    status: 0,
    stdout: '<b xmlns="u:u" k="1">x</b>\n1\n2\n',
  });
  expect(xylemCommand('query //b -', text)).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining('Try: //d:b'),
  });
  expect(xylemCommand('query //b[ -', text)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('  //b[\n      ^'),
  });
});

test('check and query take folders and archives', async () => {
  const zip = await zipOf({
    'OEBPS/a.xhtml': '<!DOCTYPE a SYSTEM "../a.dtd"><a>1</a>',
    'a.dtd': '<!ELEMENT a (#PCDATA)>',
    '../b.part': '<?xml version="1.0"?><p:b xmlns:p="u">2</p:b>',
  });
  write({
    'book.epub': Buffer.from(zip),
    'cut.zip': Buffer.from(zip.subarray(0, -30)),
    'f/a.xml': '<a/>',
    'f/sub/b.xml': '<b>',
    'f/c.txt': 'c',
  });
  expect(xylemCommand('check f cut.zip')).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/\n3 files: 1 well-formed, 1 not well-formed, 1 not read. 1 other file skipped\n$/),
    stderr: 'xylem: Cannot read cut.zip: the archive is cut short.\n',
  });
  expect(JSON.parse(xylemCommand('check book.epub!/OEBPS/a.xhtml --valid --json').stdout)).toMatchObject([
    { file: 'book.epub!/OEBPS/a.xhtml', valid: true },
  ]);
  expect(xylemCommand('query /a/text()|/p:b/text() book.epub')).toMatchObject({
    status: 0,
    stdout: 'book.epub!/OEBPS/a.xhtml:1\nbook.epub!/../b.part:2\n',
    stderr: '2 files: 2 with results. 1 other file skipped\n',
  });
  expect(xylemCommand('query //q:b book.epub').status).toBe(2);
  for (const command of ['fix', 'format'])
    expect(xylemCommand(`${command} book.epub`)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('ZIP archive'),
    });
});

test('the built page works from a sub-path', async ({ xylem }) => {
  cpSync('dist/app', join(folder, 'tools/xml'), { recursive: true });
  const server = createServer(sirv(folder)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  await xylem.visit(`http://127.0.0.1:${server.address().port}/tools/xml/`);
  await expect(xylem.editor).toContainText('<catalog');
  await xylem.page.close();
  server.close();
});

test('the packed package serves the page, runs each command, and its library imports with types', async ({ xylem }) => {
  const run = (command: string, args: string[], cwd = folder) =>
    execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
  // Packing a copy without the scripts keeps npm from rebuilding the folder that the other tests are served from.
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  for (const entry of manifest.files) cpSync(entry, join(folder, 'source', entry), { recursive: true });
  write({ 'source/package.json': JSON.stringify({ ...manifest, scripts: {} }), 'package.json': '{"type":"module"}' });
  run('npm', [
    'install',
    '--no-audit',
    '--no-fund',
    '--prefer-offline',
    run('npm', ['pack', './source', '--silent']).trim(),
  ]);

  write({
    'use.ts':
      "import { parse, serialize } from 'xylem-xml';\nconst text: string = serialize(parse('<a><b/></a>'), { mode: 'pretty' });\nconsole.log(text);\n// @ts-expect-error\nconst no = () => parse(1);",
  });
  run(resolve('node_modules/.bin/tsc'), ['use.ts', '--strict', '--module', 'nodenext', '--target', 'es2023']);
  expect(run(process.execPath, ['use.js'])).toBe('<a>\n  <b/>\n</a>\n');

  write({
    'a.xml': '<a><b>1</b></a>',
    'a.csv': 'x,y\n1,2',
    'a.log': 'got <a/>',
    'a.xsd': '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"/></schema>',
    'r.json': '{"version":1,"steps":[{"step":"drop","match":"//b"}]}',
    'signed.xml': signed('<a></a>'),
  });
  const calls = {
    check: ['a.xml --schema a.xsd --sarif', '"executionSuccessful": true'],
    format: ['--write a.?ml', 'a.xml\n'],
    fix: ['a.log', '<a/>'],
    unwrap: ['a.log', '<a/>\n'],
    convert: ['a.csv', '<y>2</y>'],
    query: ['--xpath 3.1 //b+1 a.xml', '2\n'],
    diff: ['a.xml a.xml', 'The same bytes.'],
    sample: ['a.xsd', '<a'],
    verify: ['signed.xml', 'intact'],
    run: ['r.json a.xml', '<a>'],
    link: ['a.xml', '/#v1.'],
  };
  const xylemBin = join(folder, 'node_modules/.bin/xylem');
  expect(run(xylemBin, ['--help']).match(/(?<=^ {2}xylem )\w+/gm)).toEqual(Object.keys(calls));
  for (const [name, [args, result]] of Object.entries(calls))
    expect(run(xylemBin, [name, ...args.split(' ')])).toContain(result);

  const server = spawn(xylemBin, ['--port', '0', '--no-open']);
  try {
    const [line] = await once(server.stdout, 'data');
    await xylem.visit(/http\S+/.exec(line)[0]);
    await expect(xylem.editor).toContainText('<catalog');
    await xylem.page.close();
  } finally {
    server.kill();
  }
});

test('check --schema reads includes from below the root', () => {
  const schema = (body) => `<schema xmlns="http://www.w3.org/2001/XMLSchema">\n${body}</schema>`;
  write({
    'good.xml': '<a>1</a>',
    'bad.xml': '<!-- x --><a>x</a>',
    'xsd/main.xsd': schema('<include schemaLocation="parts/a.xsd"/>'),
    'xsd/parts/a.xsd': schema('<element name="a" type="int"/>'),
    'xsd/parts/up.xsd': schema('<include schemaLocation="../main.xsd"/>'),
  });
  expect(xylemCommand('check good.xml --schema xsd/main.xsd')).toMatchObject({
    status: 0,
    stdout: 'good.xml: Well-formed and valid against xsd/main.xsd\n',
  });
  expect(xylemCommand('check bad.xml good.xml --schema xsd/main.xsd')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^bad.xml:1:11: error: `<a>`: `x` is not/),
  });
  expect(JSON.parse(xylemCommand('check bad.xml --json --schema xsd/main.xsd').stdout)).toMatchObject([
    { valid: false, diagnostics: [{ line: 1, column: 11 }] },
  ]);
  write({ 'xsd/other/up.xsd': schema('<include schemaLocation="../parts/a.xsd"/>') });
  expect(xylemCommand('check good.xml --schema xsd/other/up.xsd').status).toBe(0);
  expect(xylemCommand('check good.xml --schema xsd/parts/up.xsd --root xsd/parts')).toMatchObject({
    status: 2,
    stdout: expect.stringContaining(
      'xsd/parts/up.xsd:2:26: error: `../main.xsd` was not read: it is outside the root folder',
    ),
  });
});

test('a gzip that is cut or damaged is named by every command, and the other files are still checked', () => {
  const whole = gzipSync(`<a>${Array.from({ length: 50_000 }, (_, index) => index).join()}</a>`);
  write({
    'cut.gz': whole.subarray(0, -2000),
    'damaged.gz': Buffer.from(whole).fill(0, whole.length - 8),
    'two.gz': Buffer.concat([gzipSync('<a>'), gzipSync('</a>')]),
    'r.json': '{ "version": 1, "steps": [] }',
  });
  const cut = 'xylem: Cannot read cut.gz: its gzip data is cut short.\n';
  expect(xylemCommand('check cut.gz damaged.gz two.gz')).toMatchObject({
    status: 2,
    stdout: 'two.gz: Well-formed\n',
    stderr: `${cut}xylem: Cannot read damaged.gz: its gzip data is damaged.\n`,
  });
  for (const command of ['format', 'run r.json'])
    expect(xylemCommand(`${command} cut.gz`)).toMatchObject({ status: 2, stdout: '', stderr: cut });
});

test('a reader that leaves early does not change the exit status', async () => {
  write({ 'good.xml': '<a/>', 'bad.xml': '<a>&</a>' });
  const statusOf = async (args: string) => {
    const child = spawn(process.execPath, [resolve('dist/lib/cli/main.js'), ...args.split(' ')], { cwd: folder });
    child.stdout.destroy();
    child.stderr.destroy();
    return (await once(child, 'exit'))[0];
  };
  const calls = ['check good.xml bad.xml', 'format bad.xml', 'fix bad.xml', 'check good.xml none.xml'];
  expect(await Promise.all(calls.map(statusOf))).toEqual([1, 1, 0, 2]);
});

test('check --schema names a file that is too much for the validator, and goes on', () => {
  write({
    's.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"/><element name="n" type="int"/></schema>`,
    'deep.xml': '<a>'.repeat(5000) + '</a>'.repeat(5000),
    'many.xml': `<a>${'<n/>'.repeat(1500)}</a>`,
    'good.xml': '<a><n>1</n></a>',
  });
  const { status, stdout } = xylemCommand('check deep.xml many.xml good.xml --schema s.xsd');
  expect(status).toBe(1);
  expect(stdout.match(/^\w+\.xml: .*/gm)).toEqual([
    expect.stringMatching(/^deep.xml: Well-formed. Not validated: .*depth/),
    expect.stringMatching(/^many.xml: Well-formed, but invalid/),
    'good.xml: Well-formed and valid against s.xsd',
  ]);
  expect(JSON.parse(xylemCommand('check deep.xml --schema s.xsd --json').stdout)).toMatchObject([
    { file: 'deep.xml', wellFormed: true, valid: null, notValidated: expect.stringContaining('depth') },
  ]);
});

test('the server answers odd ranges and paths, and lives on', async ({ request, baseURL }) => {
  const answer = async (range: string) => {
    const response = await request.get('index.html', { headers: { range } });
    return [response.status(), response.status() === 416 || (await response.text())];
  };
  const page = readFileSync('dist/app/index.html', 'utf8');
  expect(await answer('bytes=20-10')).toEqual([416, true]);
  expect(await answer('bytes=0-0')).toEqual([206, '<']);
  expect(await answer('bytes=-8')).toEqual([206, page.slice(-8)]);
  for (const [path, status] of Object.entries({
    '%00': 400,
    '%zz': 400,
    '..%2Flib/cli/main.js': 403,
    none: 404,
    '?a': 200,
  }))
    expect((await request.get(baseURL + path)).status()).toBe(status);
});

test('the public API is the one in docs/api.txt, which `npm run api` rewrites', () =>
  expect(execFileSync(process.execPath, ['scripts/api-report.js'], { encoding: 'utf8' })).toBe(
    readFileSync('docs/api.txt', 'utf8'),
  ));

test('check applies each --schema', () => {
  write({
    'a.dtd': '<!ELEMENT a (#PCDATA)>',
    'int.xsd': '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="int"/></schema>',
    'gap.dtd': '<!ENTITY % m SYSTEM "m.mod">%m;',
  });
  const { status, stdout } = xylemCommand('check - --json --schema int.xsd --schema gap.dtd --schema a.dtd', '<a/>');
  const [{ valid, schemas, diagnostics }] = JSON.parse(stdout);
  expect([status, valid, schemas.map((each) => each.valid)]).toEqual([2, false, [false, null, true]]);
  expect(diagnostics[0]).toMatchObject({ code: 'schema-violation', schema: 'int.xsd' });
  expect(stdout).not.toContain('missingFile');
});
