import { describe, expect, it } from 'vitest';
import { runRecipe } from '../index.ts';

const running = (text, steps, rest = {}) => runRecipe({ version: 1, steps: [steps].flat(), ...rest }, text);
const check = (steps, text, expected, rest?) => expect(running(text, steps, rest).output).toBe(expected);
const namespaces = { m: 'u' };

describe('drop', () => {
  it('removes elements, attributes, text and comments, and nothing else', () =>
    check(
      { step: 'drop', match: '//b | //@k | //comment() | c/text()' },
      "<!--x-->\r\n<a k='1' j='2'>\n <b><b/></b>\n <c>t</c></a>",
      "\r\n<a j='2'>\n \n <c></c></a>",
    ));
  it('tidies the lines that it empties', () =>
    check(
      { step: 'drop', match: '//b | //comment()', tidy: true },
      '<a>\n  <b/>\n  <!--c-->\n  <c/> <b/>\n  <b/><c/>\n</a>',
      '<a>\n  <c/> \n  <c/>\n</a>',
    ));
  it('refuses to leave no document', () =>
    expect(() => running('<a/>', [{ step: 'drop', match: '/a' }, { step: 'tap' }])).toThrow(
      /^Step 1 \(drop\).*no root element/,
    ));
});

describe('keep-only', () => {
  it('keeps the matches inside their ancestors, in their layout', () =>
    check(
      { step: 'keep-only', match: '//i[p > 1]' },
      '<?xml version="1.0"?>\n<!--c-->\n<r>\n <h/>\n <g k="1">\n  <i><p>1</p></i>\n  <i><p>2</p></i>\n </g>\n</r>\n',
      '<?xml version="1.0"?>\n<r>\n <g k="1">\n  <i><p>2</p></i>\n </g>\n</r>\n',
    ));
  it('leaves the root where nothing matches', () =>
    check({ step: 'keep-only', match: '//z' }, '<r>t<a/></r>', '<r></r>'));
  it('drops a record that does not match', () =>
    check(
      { step: 'by-record', match: '//i', steps: [{ step: 'keep-only', match: '/i[@ok]' }] },
      '<r><i/><i ok=""/></r>',
      '<r><i ok=""/></r>',
    ));
});

describe('unwrap', () => {
  it('keeps the content, with its namespaces', () =>
    check({ step: 'unwrap', match: '//s' }, '<a><s xmlns:p="u">t<s><p:b/></s></s></a>', '<a>t<p:b xmlns:p="u"/></a>'));
  it('takes a root off its only child', () => check({ step: 'unwrap', match: '/a' }, '<a>&#10;<b/></a>', '\n<b/>'));
  it('refuses to leave two roots, unless a later step mends that', () => {
    expect(() => running('<a><b/><c/></a>', { step: 'unwrap', match: '/a' })).toThrow('more than one root element');
    check(
      [
        { step: 'unwrap', match: '/a' },
        { step: 'drop', match: '/c' },
      ],
      '<a><b/><c/></a>',
      '<b/>',
    );
  });
});

describe('rename', () => {
  it('keeps the spelling of the tags', () =>
    check(
      { step: 'rename', match: '//a | //@k', to: 'n' },
      "<a  k = '&#49;'><a /></a >",
      "<n  n = '&#49;'><n /></n >",
    ));
  it('uses the document’s prefix for a namespace that it has', () =>
    check(
      { step: 'rename', match: '//m:a', to: 'm:b' },
      '<a xmlns="u"><x:c xmlns:x="u"/></a>',
      '<b xmlns="u"><x:c xmlns:x="u"/></b>',
      { namespaces },
    ));
  it('declares a new one', () =>
    check({ step: 'rename', match: '/a', to: 'm:b' }, '<a/>', '<m:b xmlns:m="u"/>', { namespaces }));
  it('refuses to double an attribute', () =>
    expect(() => running('<r>\n<a k="" n=""/></r>', { step: 'rename', match: '//@k', to: 'n' })).toThrow(
      'Step 1 (rename), at line 2, column 1: `<a>` would have the attribute `n` twice.',
    ));
});

describe('set-text', () => {
  const step = { step: 'set-text', match: '//v | //@k', value: '1<5' };
  it('replaces content and values', () =>
    check(step, "<r k='0'><v>1<b/>2</v><v/></r>", "<r k='1&lt;5'><v>1&lt;5</v><v>1&lt;5</v></r>"));
  it('keeps a CDATA section', () => check(step, '<v><![CDATA[x]]></v>', '<v><![CDATA[1<5]]></v>'));
  it('leaves a text that is right already', () => check(step, '<v>1&#60;5</v>', '<v>1&#60;5</v>'));
});

describe('replace-text', () => {
  const replacing = (pattern, replacement, rest = {}) => ({
    step: 'replace-text',
    match: '/r',
    pattern,
    with: replacement,
    ...rest,
  });
  it('matches across references, and keeps those that it does not touch', () =>
    check(replacing('b&c', '+'), '<r>&#233;ab&amp;cd<![CDATA[b&c!]]></r>', '<r>&#233;a+d<![CDATA[+!]]></r>'));
  it.each(['$2$1', '$$ $& $<n>', '$10$3$0'])('expands %s as JavaScript does', (template) =>
    expect(running('<r>ab ab</r>', replacing('(?<n>a)(b)', template)).output).toBe(
      `<r>${'ab ab'.replace(/(?<n>a)(b)/g, template)}</r>`,
    ),
  );
  it('takes flags, and works on attributes', () =>
    check(replacing('a\\-', '', { match: '//@k', flags: 'i' }), '<r k="A-1">A-</r>', '<r k="1">A-</r>'));
  it('never splits a character', () => check(replacing('^.', 'x'), '<r>😀y</r>', '<r>xy</r>'));
});

describe('attributes', () => {
  it('are set in the manner of their tag', () =>
    check(
      { step: 'set-attribute', match: '//a', name: 'k', value: "'" },
      '<r><a k="0"/><a\n  j=\'1\'/></r>',
      "<r><a k=\"'\"/><a\n  j='1'\n  k='&apos;'/></r>",
    ));
  it('are found by namespace', () => {
    check(
      { step: 'set-attribute', match: '/a', name: 'm:k', value: '1' },
      '<a xmlns:x="u" x:k="0"/>',
      '<a xmlns:x="u" x:k="1"/>',
      { namespaces },
    );
    check(
      { step: 'remove-attribute', match: '/a', name: 'm:k' },
      '<a xmlns:x="u" x:k="0" k="1"/>',
      '<a xmlns:x="u" k="1"/>',
      { namespaces },
    );
  });
  it('are removed by path', () =>
    check({ step: 'remove-attribute', match: '//@*[. = ""]' }, '<a k="" j="1"/>', '<a j="1"/>'));
  it('lose their namespaces without colliding', () =>
    check(
      { step: 'strip-namespaces' },
      '<p:a xmlns:p="u" xmlns="d" p:k="1" k="2" p:j="3" xml:lang="en"><b/></p:a>',
      '<a p_k="1" k="2" j="3" xml:lang="en"><b/></a>',
    ));
});

describe('redact', () => {
  it('masks every value, and keeps the shape', () =>
    check(
      { step: 'redact' },
      '<!--By Ann--><a xmlns="urn:a" id="K-12" xml:lang="en">ann@é.org &amp; 名<![CDATA[42]]></a>',
      '<!--Xx Xxx--><a xmlns="urn:a" id="X-99" xml:lang="en">xxx@x.xxx &amp; x<![CDATA[99]]></a>',
    ));
  it('spares its exceptions', () =>
    check(
      { step: 'redact', except: 'b | @j' },
      '<a k="v" j="v">t<b k="v">t</b></a>',
      '<a k="x" j="v">x<b k="v">t</b></a>',
    ));
  it('masks only what matches', () =>
    check({ step: 'redact', match: '//b' }, '<a k="v">t<b k="v">t</b></a>', '<a k="v">t<b k="x">x</b></a>'));
  it.each([undefined, '//b'])('leaves no secret in an entity, with the path %s', (match) =>
    expect(
      running('<!DOCTYPE a [<!ENTITY s "hunter2">]><a><b k="&s;">&s;</b></a>', { step: 'redact', match }).output,
    ).not.toMatch(/hunter/),
  );
});

describe('the steps that report', () => {
  it('parse-chunk parses what it can, and remarks on the rest', () =>
    expect(running('<r><p>&lt;a/></p>\n<p>&lt;a></p></r>', { step: 'parse-chunk', match: '//p' })).toMatchObject({
      output: '<r><p><a/></p>\n<p>&lt;a></p></r>',
      remarks: [{ step: '1', severity: 'error', line: 2, column: 4 }],
    }));
  it('validate judges the stream at its place', () =>
    expect(
      running('<!DOCTYPE a [<!ELEMENT a EMPTY>]><a/>', [
        { step: 'validate' },
        { step: 'set-text', match: '/a', value: 'x' },
        { step: 'validate' },
      ]).remarks,
    ).toMatchObject([{ step: '3', severity: 'error' }]));
  it('tap logs', () =>
    expect(running('<a k="1">\n<b>x</b></a>', [{ step: 'tap', match: '//b | //@k' }, { step: 'tap' }]).log).toEqual([
      'line 1: k="1"',
      'line 2: <b> x',
      '8 events, 2 elements',
    ]));
});

describe('the steps that branch', () => {
  it('tee makes named outputs, one for each record inside by-record', () => {
    const steps = [
      { step: 'tee', name: 'safe.xml', steps: [{ step: 'redact' }] },
      { step: 'by-record', match: '//i', steps: [{ step: 'tee', name: 'i.xml' }] },
    ];
    const { output, outputs } = running('<r><i>a</i><i>b</i></r>', steps);
    expect([output, Object.fromEntries(outputs)]).toEqual([
      '<r><i>a</i><i>b</i></r>',
      { 'safe.xml': '<r><i>x</i><i>x</i></r>', 'i-1.xml': '<i>a</i>', 'i-2.xml': '<i>b</i>' },
    ]);
  });
  it('by-record gives each record paths of its own', () =>
    check(
      { step: 'by-record', match: '/x/row', steps: [{ step: 'rename', match: '/row/q[last()]', to: 'n' }] },
      '<x><q/><row><q/><q/></row></x>',
      '<x><q/><row><q/><n/></row></x>',
    ));
  it('manifold appends the later branches', () =>
    check(
      { step: 'manifold', branches: [[{ step: 'drop', match: '//a' }], [{ step: 'drop', match: '//b' }]] },
      '<r><a/><b/></r>',
      '<r><b/><a/></r>',
    ));
  it('a step that is off does nothing, and need not be finished', () =>
    check({ step: 'drop', match: '', off: true }, '<a/>', '<a/>'));
});

describe('the output', () => {
  it('takes the options of serialize', () =>
    check([], '<a><b>1</b></a>', '{"a":{"b":"1"}}', { output: { mode: 'json', indent: 0 } }));
  const columns = { id: '@id', name: 'n', 'of, all': '../@y', size: 'count(n)' };
  it('is CSV', () =>
    check(
      [],
      '<x y="9"><r id="1"><n>a "b"</n></r><r><n>=1</n><n>2</n></r></x>',
      'id,name,"of, all",size\r\n1,"a ""b""",9,1\r\n,"\'=1; 2",9,2\r\n',
      { output: { mode: 'csv', record: '/x/r', columns } },
    ));
});

describe('a recipe', () => {
  const bufferedBy = (steps, rest?) => running('<a/>', steps, rest).bufferedBy;
  it('streams where its paths allow', () => {
    expect(
      bufferedBy(
        [
          { step: 'drop', match: '//b[c = 1]/@k' },
          { step: 'by-record', match: '/a/b', steps: [{ step: 'drop', match: '//c[last()]' }] },
        ],
        { output: { mode: 'csv', record: '/a/b', columns: { c: 'c', k: '../@k' } } },
      ),
    ).toEqual([]);
  });
  it('says which step made it buffer', () =>
    expect(
      bufferedBy([{ step: 'tap' }, { step: 'drop', match: '//b[last()]' }], { output: { mode: 'pretty' } }),
    ).toEqual(['Step 2 (drop)', 'The output']));

  const one = (step) => ({ version: 1, steps: [step] });
  it.each([
    [{ version: 2, steps: [] }, 'version `2`'],
    [{ steps: [] }, '`version`'],
    [{ version: 1, steps: [], extra: 1 }, 'no field `extra`'],
    [{ version: 1, steps: [], output: { mode: 'toml' } }, '"toml"'],
    [{ version: 1, steps: [], output: { mode: 'csv', record: '/a', columns: { a: '(' } } }, 'The CSV output:'],
    [one({ step: 'constructor' }), 'no step `constructor`'],
    [one({ step: 'drop', mach: '//a' }), 'Step 1 (drop) has no field `mach`'],
    [
      one({ step: 'manifold', branches: [[], [{ step: 'rename', match: '/a' }]] }),
      'Step 1.2.1 (rename) needs the field `to`',
    ],
    [one({ step: 'drop', match: '//p:a' }), /Step 1 \(drop\):.*`p`/],
    [one({ step: 'drop', match: 'count(a)' }), 'gives a value'],
    [one({ step: 'rename', match: '/a', to: '1 x' }), 'not a name'],
    [one({ step: 'replace-text', match: '/a', pattern: '(', with: '' }), 'Invalid regular expression'],
    [one({ step: 'tee', name: '../x' }), 'not a plain file name'],
    [one({ step: 'script', code: '' }), 'not in the library'],
  ])('%j is refused', (recipe, message) => {
    expect(() => runRecipe(recipe, '<a/>')).toThrow(message);
    expect(() => runRecipe(recipe, '<a/>')).toThrow(expect.objectContaining({ name: 'RecipeError' }));
  });
});

describe('at the edges', () => {
  it('a reference that was not read stays one in a changed value', () =>
    check(
      { step: 'replace-text', match: '@k', pattern: '1', with: '&x;' },
      '<!DOCTYPE r SYSTEM "x"><r k="&e; 1"/>',
      '<!DOCTYPE r SYSTEM "x"><r k="&e; &amp;x;"/>',
    ));
  it('setting a declaration moves the names that it governs', () => {
    const steps = [
      { step: 'set-attribute', match: '/r', name: 'xmlns', value: 'u' },
      { step: 'drop', match: '//m:b' },
    ];
    check(steps, '<r><a/><b/><c xmlns="v"><b/></c></r>', '<r xmlns="u"><a/><c xmlns="v"><b/></c></r>', { namespaces });
    check({ ...steps[0], name: 'xmlns:p' }, '<r xmlns:p="v"><p:a p:k=""/></r>', '<r xmlns:p="u"><p:a p:k=""/></r>');
    expect(() => running('<r/>', { step: 'rename', match: '@k', to: 'xmlns' })).toThrow('declares a namespace');
  });
  it('redact leaves no secret in a default', () =>
    expect(
      running('<!DOCTYPE r [<!ATTLIST r pw CDATA "secret">]><r/>', { step: 'redact', match: '@pw' }).output,
    ).not.toContain('secret'));
  it('a column above the record is right for each parent', () =>
    check([], '<r><g><h>1</h><a/><a/></g><g><a/><h>2</h></g></r>', 'h\r\n1\r\n1\r\n2\r\n', {
      output: { mode: 'csv', record: 'a', columns: { h: '../h' } },
    }));
  it('a variable is the fault of the recipe', () =>
    expect(() => running('<r/>', { step: 'drop', match: 'a[. = "$y" or $x]' })).toThrow('no variable `$x`'));
});

describe('namespaces that are declared far above', () => {
  it('are in scope for the steps of a record', () =>
    check(
      { step: 'by-record', match: '//i', steps: [{ step: 'rename', match: '/i | //j', to: 'm:k' }] },
      '<r xmlns:p="u"><i><j/></i><i xmlns:p="v"><j/></i></r>',
      '<r xmlns:p="u"><p:k><p:k/></p:k><m:k xmlns:p="v" xmlns:m="u"><m:k/></m:k></r>',
      { namespaces },
    ));
  it('are passed over for a new name where an inner declaration hides them', () =>
    check(
      { step: 'rename', match: '//j', to: 'm:k' },
      '<r xmlns:q="u"><a xmlns:p="u"><j/><b xmlns:p="v"><j/></b></a></r>',
      '<r xmlns:q="u"><a xmlns:p="u"><p:k/><b xmlns:p="v"><q:k/></b></a></r>',
      { namespaces },
    ));
  it('go to the children of unwrapped elements, the innermost winning', () =>
    check(
      { step: 'unwrap', match: '//w' },
      '<r><w xmlns:p="1" xmlns:q="2"><a/><w><w xmlns:p="3"><b/></w></w></w></r>',
      '<r><a xmlns:p="1" xmlns:q="2"/><b xmlns:p="3" xmlns:q="2"/></r>',
    ));
});
