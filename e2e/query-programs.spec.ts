/** The programs that Code copies. One whose language is not on this machine is skipped, and named. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PROGRAMS } from '../src/worker/features/programs/programs.ts';
import { folder, inEmptyFolders, write } from './commands.ts';
import { expect, test } from './playground.ts';

inEmptyFolders();

const FILE = `-it's "$a" é.xml`;
const URI = `urn:a'b`;
const NASTY = '$(touch pwned) `x` \\u0022 \\ %s {0} é😀\t\u2028!';
const SOURCE = `<!DOCTYPE r [<!ENTITY e "two"><!ATTLIST i k CDATA "it's">]>
<r xmlns="${URI}" xml:lang="en"><i k='say "hi"'>one</i><i>&e;</i><i k="z" n="${NASTY.replace('\t', '&#9;')}">three</i><i k="no">four</i></r>`;
const NODES = `d:r/d:i[@k = 'say "hi"' or\n@k = "it's" or @n = '${NASTY}']/text()`;
const CASES = [
  [NODES, 'one\ntwo\nthree\n'],
  ['-count(//d:*) * -1 = 5 and /*/@xml:lang = "en"', /^true\n$/i],
] as const;

const succeeds = (command: string) => spawnSync('sh', ['-c', command]).status === 0;
const PYTHON = ['python3', '/usr/bin/python3'].find((name) => succeeds(`${name} -c 'import lxml'`));

/** Each language's file, the command that runs it, and the command that shows it to be here. */
const RUNNERS = {
  python: ['query.py', `${PYTHON} query.py`, PYTHON ? 'true' : 'false'],
  node: ['query.mjs', 'FORCE_COLOR=0 node query.mjs', 'true'],
  java: ['Query.java', 'java Query.java', 'javac -version'],
  csharp: ['Query.cs', 'mcs Query.cs && mono Query.exe', 'command -v mcs mono'],
  xylem: ['query.sh', 'PATH=$PWD:$PATH sh query.sh', 'true'],
  xmllint: ['query.sh', 'sh query.sh', 'command -v xmllint'],
};

for (const [language, [script, command, probe]] of Object.entries(RUNNERS)) {
  test(`the program for ${language} runs, and its query stays text`, () => {
    const isHere = succeeds(probe);
    if (!isHere) console.log(`\nNot run, since it is not installed: the program for ${language}`);
    test.skip(!isHere);
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(resolve('.'), join(folder, 'node_modules/xylem-xml'));
    symlinkSync(resolve('dist/lib/cli/main.js'), join(folder, 'xylem'));
    for (const [xpath, expected] of CASES) {
      const query = { xpath, file: FILE, namespaces: new Map([['d', URI]]), flags: [], dtd: 'read' };
      write({ [FILE]: SOURCE, [script]: PROGRAMS[language](query) });
      const { stdout, stderr } = spawnSync('sh', ['-c', command], { cwd: folder, encoding: 'utf8' });
      expect({ stdout, stderr }).toMatchObject({
        stdout: typeof expected === 'string' ? expected : expect.stringMatching(expected),
      });
    }
    expect(existsSync(join(folder, 'pwned'))).toBe(false);
  });
}

test('Code copies the query with the prefixes that it uses, and the program for a browser runs', async ({
  xylem,
  page,
}) => {
  await xylem.start(SOURCE.replace('<r ', '<r xmlns:unused="urn:u" '), {
    name: 'a b.xml',
    query: { text: '//d:i[2]' },
  });
  await xylem.choose('Code', 'Shell, with xylem');
  await expect.poll(xylem.clipboard).toBe(String.raw`xylem query --ns 'd=urn:a'\''b' '//d:i[2]' 'a b.xml'`);

  await page.route('**/a%20b.xml', (route) => route.fulfill({ body: SOURCE }));
  const run = (code: string) =>
    page.evaluate(`(async (lines, console = { log: (line) => lines.push(line) }) => { ${code}; return lines; })([])`);
  await xylem.choose('Code', 'JavaScript, in a browser');
  await expect.poll(xylem.clipboard).toContain('DOMParser');
  expect(await run(await xylem.clipboard())).toEqual(['two']);
  const query = { file: 'a b.xml', namespaces: new Map([['d', URI]]) };
  expect(await run(PROGRAMS.browser({ ...query, xpath: NODES }))).toEqual(['one', 'two', 'three']);
  expect(await run(PROGRAMS.browser({ ...query, xpath: CASES[1][0] }))).toEqual([true]);
});
