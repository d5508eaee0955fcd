import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse, treeOf } from '../xml/document.ts';
import { withSupply } from '../validation/supply.ts';
import { Paths } from '../xml/xpath/paths.ts';
import { evaluate31 } from './xpath31.ts';
import { MISSING_FUNCTIONS } from './xpath31/errors.ts';

const tree = treeOf(parse('<r><i n="1">x</i><i n="2">y</i></r>'));

/** A node of the document is given as its path. */
function shown(query: string, namespaces = {}, of = tree) {
  const { found, error } = evaluate31(of, query, new Map(Object.entries(namespaces)), new Map());
  if (error) throw new Error(`${error.message} (at ${error.start})`);
  return found.map((each) => (typeof each === 'string' ? each : Paths.of(of).byPosition(each)));
}

const said = (query: string, of = tree) => shown(query, { xsd: 'http://www.w3.org/2001/XMLSchema' }, of).join(' | ');

describe('a result of XPath 3.1', () => {
  it.each([
    ['date', '2024-03-01+02:00'],
    ['date', '2024-03-01'],
    ['dateTime', '2024-03-01T01:02:03.5-05:30'],
    ['time', '23:59:00Z'],
    ['duration', 'P1Y2M3DT4H'],
    ['dayTimeDuration', 'P30D'],
    ['dayTimeDuration', '-PT1M1.1S'],
    ['yearMonthDuration', 'P1Y2M'],
    ['gYear', '-0044'],
    ['gYearMonth', '2024-02'],
    ['gMonth', '--02'],
    ['gMonthDay', '--02-29'],
    ['gDay', '---01Z'],
    ['hexBinary', '0AFF'],
    ['base64Binary', 'AQID'],
    ['QName', 'xs:int'],
    ['double', '-INF'],
    ['double', 'NaN'],
  ])('of the type xs:%s is %s, and keeps its type in an array', (type, text) => {
    const value = `xs:${type}("${text}")`;
    expect(shown(`${value}, [${value}]`)).toEqual([text, `[${value}]`]);
  });

  it.each([
    ['xs:date("2024-03-31") - xs:date("2024-03-01")', ['P30D']],
    ['1, 1.50, 0.0000001, 1000000000000000000000.0', ['1', '1.5', '0.0000001', '1000000000000000000000']],
    ['true(), "a", "", xs:anyURI("u"), data(//i[1])', ['true', 'a', '', 'u', 'x']],
    ['()', []],
    ['reverse(//i), //@n[. = 2], /', ['/r/i[2]', '/r/i[1]', '/r/i[2]/@n', '/']],
    ['<a>{//i[1]}</a>, attribute k {1}', ['<a><i n="1">x</i></a>', '1']],
    ['map{}, []', ['map{}', '[]']],
    ['map{"b": (1, 2), 1: (), "1": [true(), \'"\']}', ['map{"b": (1, 2), 1: (), "1": [true(), """"]}']],
    ['map{xs:date("2024-01-01"): map{"k": 1}}', ['map{xs:date("2024-01-01"): map{"k": 1}}']],
    ['[//i[1], //@n, <b/>]', ['[<i n="1">x</i>, (n="1", n="2"), <b/>]']],
    ['concat#3, map:get#2, function($a) { $a }', ['fn:concat#3', 'map:get#2', '(anonymous-function)#1']],
    ['[substring(?, 1)]', ['[(anonymous-function)#1]']],
    ['declare function local:f($a) { $a * 2 }; local:f(2), local:f#1', ['4', 'local:f#1']],
    ['declare variable $item := 2; for $result in (1, $item) order by -$result return $result', ['2', '1']],
    ['declare default function namespace "urn:f"; declare namespace map = "urn:m"; map{1: 2}', ['map{1: 2}']],
    ['//i ! position(), 1 (: the end :)', ['1', '2', '1']],
  ])('of %s', (query, expected) => expect(shown(query)).toEqual(expected));

  it('does not depend on the prefixes of the document', () =>
    expect(shown('[1]', { '': 'urn:d', array: 'urn:a', fn: 'urn:f' })).toEqual(['[1]']));

  it('is explained where a function never returns', () =>
    expect(() => shown('declare function local:f() { 1 + local:f() }; local:f()')).toThrow('calls itself without end'));

  it('is an error at its place in what was typed', () => {
    expect(() => shown('1 +')).toThrow('ends too soon. (at 3)');
    expect(() => shown('$describe')).toThrow('XPST0008');
  });
});

describe('decimals and integers', () => {
  it.each([
    ['sum((19.99, 100.10, 2.20))', '122.29'],
    ['sum(("19.99", "100.10", "2.20") ! xsd:decimal(.))', '122.29'],
    ['0.1 + 0.2 = 0.3, 1.1 * 1.1 eq 1.21, 0.3 - 0.1', 'true | true | 0.2'],
    ['let $a := 0.1 + 0.2 return ($a, $a * 3)', '0.3 | 0.9'],
    [
      '(0.1, 0.2) => sum(), fold-left((0.1, 0.2), 0, function ($a, $b) { $a + $b }), sum#1((0.1, 0.2))',
      '0.3 | 0.3 | 0.3',
    ],
    ['round(1.005, 2), round(?, 2)(2.675), round(-2.5), round(2.5), round(1250, -2)', '1.01 | 2.68 | -2 | 3 | 1300'],
    [
      'round-half-to-even(2.665, 2), round-half-to-even(2.5), floor(-1.5), ceiling(-1.5), abs(-0.1)',
      '2.66 | 2 | -2 | -1 | 0.1',
    ],
    ['1 div 8, 10 div 3, 7 idiv -2, -7.5 mod 2, avg((0.1, 0.2))', '0.125 | 3.333333333333333333 | -3 | -1.5 | 0.15'],
    ['let $third := 10 div 3 return round($third * 100.25, 2)', '334.17'],
    [
      '9007199254740993 + 2, 4294967296 * 4294967296, 3000000000 + 1',
      '9007199254740995 | 18446744073709551616 | 3000000001',
    ],
    ['xs:integer("370400440532013000131489") mod 97, 9007199254740993 = 9007199254740992', '1 | false'],
    [
      'string(0.00000001 * 1), concat(99999999999999999999 + 1, "!"), " 1.50 " cast as xs:decimal',
      '0.00000001 | 100000000000000000000! | 1.5',
    ],
    [
      '(1 + 1) instance of xs:integer, (1 + 1.0) instance of xs:integer, (1 + 1e0) instance of xs:double',
      'true | false | true',
    ],
    ['0.1e0 + 0.2e0, sum(//@n), sum(()), () + 1, //i[last() - 1]', '0.30000000000000004 | 3 | 0 | /r/i[1]'],
    ['xs:date("2024-01-31") + xs:dayTimeDuration("P1D") * 2', '2024-02-02'],
  ])('are exact in %s', (query, expected) => expect(said(query)).toBe(expected));

  it.each([
    ['let $n := 9007199254740993 return $n', 'more digits than'],
    ['for $n in xs:decimal("0.1234567890123456789") return $n + 1', 'more digits than'],
    ['xs:long("9007199254740993")', 'more digits than'],
    ['let $x := 1234567890.12345 return $x + 0.00000001 = $x', 'more digits than'],
    ['1 div 0', 'divided by zero'],
    ['xs:decimal("1,5")', '`1,5` is not an xs:decimal'],
    ['xs:decimal("1e3")', 'is not an xs:decimal'],
    ['"1" + 1', 'is a string'],
  ])('are refused in %s', (query, reason) => expect(() => said(query)).toThrow(reason));

  it('agree with whole cents', () =>
    fc.assert(
      fc.property(fc.array(fc.bigInt(-(10n ** 11n), 10n ** 11n), { minLength: 1, maxLength: 6 }), (cents) => {
        const amounts = cents.map((each) => `xs:decimal("${(Number(each) / 100).toFixed(2)}")`);
        expect(said(`sum((${amounts.join()})) * 100`)).toBe(String(cents.reduce((a, b) => a + b)));
      }),
      { numRuns: 60 },
    ));
});

describe('a day that its month does not have', () => {
  const dated = treeOf(parse('<r d="2023-02-29"/>'));

  it.each([
    'xs:date("2020-02-30")',
    'xsd:dateTime("2021-04-31T00:00:00")',
    '"1900-02-29" cast as xs:date',
    'xs:gMonthDay("--02-30")',
    '/r/@d < xs:date("2024-01-01")',
    'let $today := current-date() return $today > /r/@d',
    'year-from-date(/r/@d)',
    'format-date(/r/@d, "[Y]")',
  ])('is no date in %s', (query) => expect(() => said(query, dated)).toThrow('is not a date'));

  it('cannot be cast', () =>
    expect(said('("2020-02-29", "2000-02-29", "2100-02-29", "x") ! (. castable as xs:date)')).toBe(
      'true | true | false | false',
    ));
});

describe('a function that fontoxpath lacks', () => {
  it.each([
    [
      'format-number(1234567.891, "#,##0.00"), format-number(-0.5, "0.0;(0.0)"), format-number(0.125, "0.#%")',
      '1,234,567.89 | (0.5) | 12.5%',
    ],
    [
      'format-number(2.665, "0.00"), format-number(0, "#"), format-number(0.2, "#.#"), format-number(7, "000")',
      '2.66 | 0 | .2 | 007',
    ],
    [
      'format-number(1234.5, "0.00e0"), format-number((), "0"), format-number(12345678901234567.89, "0.0")',
      '1.23e3 | NaN | 12345678901234567.9',
    ],
    [
      'format-date(xs:date("2024-03-01"), "[FNn], [D1o] [MNn] [Y]; [D01].[M01].[Y01]; [[[W]]]")',
      'Friday, 1st March 2024; 01.03.24; [9]',
    ],
    ['format-date(xs:date("2024-03-01"), "[D]. [MNn], [FN,*-2] [MI]", "de", (), ())', '1. März, FR III'],
    [
      'format-dateTime(xs:dateTime("2024-03-01T15:04:05.25-05:00"), "[h]:[m]:[s].[f001] [PN] [Z]")',
      '3:04:05.250 PM -05:00',
    ],
    ['format-time(xs:time("09:30:00Z"), "[H01][m][Z0t]"), format-date((), "[Y]")', '0930Z'],
    [
      'adjust-dateTime-to-timezone(xs:dateTime("2024-01-01T01:00:00+02:00"), xs:dayTimeDuration("-PT1H"))',
      '2023-12-31T22:00:00-01:00',
    ],
    [
      'sort((3, 1.5, 2)), sort(("b", "B", "a")), sort(//i, (), function ($i) { -$i/@n })',
      '1.5 | 2 | 3 | B | a | b | /r/i[2] | /r/i[1]',
    ],
    ['sort(("b2", "a2", "c1"), (), function ($s) { substring($s, 2), $s })', 'c1 | a2 | b2'],
    ['for $s in ("a2", "b2", "c1") order by substring($s, 2), $s descending return $s', 'c1 | b2 | a2'],
    [
      'matches("A\nb", "^B$", "im"), matches("a\nb", "a.b"), matches("a\nb", "a . b", "sx"), matches("a.", ".", "q")',
      'true | false | true | true',
    ],
    [
      'replace("é1ß", "\\p{L}", "[$0]"), replace("abab", "(a)(b)\\1", "$2\\$"), replace("a.b", ".", "$", "q")',
      '[é]1[ß] | b$b | a$b',
    ],
    [
      'replace("abcé", "[\\p{IsBasicLatin}-[b]]", ""), tokenize("aXbxc", "x", "i"), tokenize(" a  b ")',
      'bé | a | b | c | a | b',
    ],
    ['analyze-string("a12", "(\\d)\\d")//*:group/string(), normalize-unicode("e\u0301") = "é"', '1 | true'],
    [
      'serialize(//i), serialize((1, "<", //i[1]/text())), serialize(/, map { "method": "text" })',
      '<i n="1">x</i><i n="2">y</i> | 1 &lt;x | xy',
    ],
    ['serialize(map { "a": [1.10, "x", true(), ()] }, map { "method": "json" })', '{"a":[1.1,"x",true,null]}'],
    ['parse-xml("<a><b>1</b></a>")//b, count(parse-xml-fragment("<a/>x<b/>")/node())', '<b>1</b> | 3'],
    [
      'let $e := parse-xml("<a xmlns:p=\'u\'/>")/* return (in-scope-prefixes($e), namespace-uri-for-prefix("p", $e), namespace-uri-from-QName(resolve-QName("p:x", $e)))',
      'p | xml | u | u',
    ],
    [
      'base-uri(parse-xml("<a xml:base=\'http://h/x/\'><b xml:base=\'y/\'/></a>")//b), resolve-uri("../c", "http://h/a/b/")',
      'http://h/x/y/ | http://h/a/c',
    ],
    [
      'normalize-space("\u00a0a  b ") = "\u00a0a b", //i ! normalize-space(), format-integer(1234, "#,##0"), format-integer(4, "I")',
      'true | x | y | 1,234 | IV',
    ],
    [
      'let $d := 0.0000001 return (string($d), $d || ""), "123456789012345678901234567890" castable as xs:integer',
      '0.0000001 | 0.0000001 | true',
    ],
    ['sum(("P1D", "PT1H") ! xs:dayTimeDuration(.)), exists(base-uri(//@n[. = 1]))', 'P1DT1H | true'],
    [
      'xs:dateTime("2023-02-28T24:00:00Z"), day-from-dateTime(xs:untypedAtomic("2024-12-31T24:00:00"))',
      '2023-03-01T00:00:00Z | 1',
    ],
    [
      'xs:hexBinary(xs:base64Binary("AAoA/w==")), xs:base64Binary(xs:hexBinary("000A00FF")), string-to-codepoints("😀")',
      '000A00FF | AAoA/w== | 128512',
    ],
    [
      '<x a="{0.00000001}">a{0.00000001 * 2, 3}{//i[1]/@n/string(), <y/>}{() + 1}</x>',
      '<x a="0.00000001">a0.00000002 31<y/></x>',
    ],
    ['(1, 2) treat as xs:integer+', '1 | 2'],
    ['(1 treat as xs:integer) treat as xs:decimal', '1'],
    ['let $x := (let $x := 1 return $x + 1) return $x', '2'],
    ['let $x := 1, $x := $x + 1 return (for $x in ($x, 5) return $x, $x)', '2 | 5 | 2'],
    ['let $x := 1.5e0 return ((let $x := "a" return $x), $x + 1)', 'a | 2.5'],
    ['for $x at $i in (7, 8) return let $i := $i * $x return (function ($x) { $x + $i })(1)', '8 | 17'],
    ['let $a := 5, $b := 7 return (1 + 1 = $b - $a, 1 + 4 = xs:integer($a) + 0)', 'true | true'],
  ])('gives its result in %s', (query, expected) => expect(said(query)).toBe(expected));

  it('reads other files with doc', async () => {
    const read = ({ reference }) =>
      reference === 'b.xml' ? { uri: 'file:///b.xml', text: '<b>7</b>' } : { reason: 'there is no such file' };
    const ask = (query) => withSupply(read, (supply) => evaluate31(tree, query, new Map(), supply));
    expect((await ask('doc("b.xml")/b + 1, doc("b.xml") is doc("b.xml"), doc-available("c.xml")')).found).toEqual([
      '8',
      'true',
      'false',
    ]);
    expect((await ask('doc("c.xml")')).error.message).toBe('`c.xml` was not read: there is no such file.');
  });

  it.each([
    ['json-to-xml("1")', 'lacks `json-to-xml()`'],
    ['for $a in 1 group by $a return $a', 'lacks `group by`'],
    ['try { 1 } catch * { 2 }', 'lacks `try`'],
    ['//namespace::*', 'lacks the `namespace` axis'],
    ['format-integer(1, "w")', 'lacks the picture `w`'],
    ['nothing(1)', 'no function `nothing()` with 1 argument.'],
    ['matches("a", "(")', 'is no regular expression'],
    ['format-date(xs:date("2024-01-01"), "[Dw]")', 'cannot write `[Dw]`'],
    ['//p:a', 'The prefix `p` is not bound to a namespace. (at 2)'],
  ])('or that Xylem lacks too is refused in %s', (query, reason) => expect(() => said(query)).toThrow(reason));

  it('is in the manual if it is still missing', () => {
    const manual = readFileSync('docs/xpath.md', 'utf8');
    expect(MISSING_FUNCTIONS.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
  });
});

it.each([
  '//a',
  '//a[1]',
  '//a[last()]/@n',
  '//a/a/..',
  '//b/ancestor::a',
  '//a/string(@n)',
  '//a/(@n | b)',
  '(//a)[2]',
  '//a[b][@n > 1]/b[1]',
])('%s finds what the long way finds, in its order', (query) => {
  const nested = treeOf(parse('<a n="1"><a n="2"><b/><a n="3"/><b/></a><b/><a n="4"><b/></a></a>'));
  expect(said(query, nested)).toBe(said(query.replace('//', '/./descendant-or-self::node()/'), nested));
  expect(said(query, nested)).not.toBe('');
});
