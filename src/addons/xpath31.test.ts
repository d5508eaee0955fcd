import { describe, expect, it } from 'vitest';
import { parse, treeOf } from '../xml/document.ts';
import { Navigator } from '../xml/xpath/navigator.ts';
import { Paths } from '../xml/xpath/paths.ts';
import { evaluate31 } from './xpath31.ts';

const tree = treeOf(parse('<r><i n="1">x</i><i n="2">y</i></r>'));

/** A node of the document is given as its path. */
const shown = (query: string, namespaces = {}) =>
  evaluate31(Navigator.of(tree), query, new Map(Object.entries(namespaces))).map((found) =>
    typeof found === 'string' ? found : Paths.of(tree).byPosition(found),
  );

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
    expect(() => shown('1 +')).toThrow(/XPST0003[^]*at <>:1:4/);
    expect(() => shown('$describe')).toThrow('XPST0008');
  });
});
