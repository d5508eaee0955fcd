/**
 * How the results of XPath 3.1 are shown. Fontoxpath loses types as it hands values to JavaScript: a date becomes a
 * `Date` without its zone, and a duration an inner object. So the query itself is made to describe what it finds.
 */
import fontoxpath from 'fontoxpath';
import { Document, type Element } from 'slimdom';

/** A result as the query describes it. Anything else is a node. */
export type Described =
  | ['atomic', type: string, text: string]
  | ['map', ...[key: unknown, value: unknown[]][]]
  | ['array', ...unknown[][]]
  | ['function', namespace: string, name: string, arity: number];

/** The first that fits is a value's type. Whatever fits none is some kind of string. */
// prettier-ignore
const TYPES = [
  'boolean', 'decimal', 'double', 'float', 'dateTime', 'date', 'time', 'dayTimeDuration', 'yearMonthDuration', 'duration',
  'gYearMonth', 'gYear', 'gMonthDay', 'gMonth', 'gDay', 'hexBinary', 'base64Binary', 'QName',
];

const FUNCTIONS = 'http://www.w3.org/2005/xpath-functions';
const NAMESPACES: Record<string, string> = {
  xs: 'http://www.w3.org/2001/XMLSchema',
  fn: FUNCTIONS,
  map: `${FUNCTIONS}/map`,
  array: `${FUNCTIONS}/array`,
  math: `${FUNCTIONS}/math`,
  local: 'http://www.w3.org/2005/xquery-local-functions',
};

// The user's query takes the place of the first `()`. It may rebind any prefix, so each function here gets its namespace.
const DESCRIBING = `
  for $result in () return
  if ($result instance of node()) then $result else
  let $describe := function ($items, $describe) {
    for $item in $items return
      if ($item instance of node()) then $item
      else if ($item instance of xs:anyAtomicType) then [
        "atomic",
        ${TYPES.map((type) => `if ($item instance of xs:${type}) then "${type}" else`).join(' ')} "string",
        fn:string($item)
      ]
      else if ($item instance of map(*)) then array {
        "map",
        map:for-each($item, function ($key, $value) { [$describe($key, $describe), array { $describe($value, $describe) }] })
      }
      else if ($item instance of array(*)) then array {
        "array",
        for $index in 1 to array:size($item) return array { $describe(array:get($item, $index), $describe) }
      }
      else [
        "function",
        fn:string(fn:namespace-uri-from-QName(fn:function-name($item))),
        fn:string(fn:local-name-from-QName(fn:function-name($item))),
        fn:function-arity($item)
      ]
  }
  return $describe($result, $describe)
`.replace(/\b(fn|map|array):(?=\w)/g, (_, prefix: string) => `Q{${NAMESPACES[prefix]}}`);

const XQUERYX = 'http://www.w3.org/2005/XQueryX';

/** The query as a syntax tree, changed to give each result that is no node as `Described`. Its prolog stays in place. */
export function describingQuery(text: string): Element {
  const factory = new Document();
  const options = { language: fontoxpath.evaluateXPath.XQUERY_3_1_LANGUAGE, annotateAst: false };
  const [query, describing] = [text, DESCRIBING].map((each) => fontoxpath.parseScript<Element>(each, options, factory));
  const first = (tree: Element, name: string) => tree.getElementsByTagNameNS(XQUERYX, name).at(0);
  const body = first(query, 'queryBody');
  if (!body) throw new Error('This is a library module, which has nothing to evaluate.');
  first(describing, 'forExpr')!.replaceChildren(...body.children);
  body.replaceChildren(...first(describing, 'queryBody')!.children);
  return query;
}

/** Fontoxpath keeps decimals and seconds as doubles, which shows in its strings. */
function atomicText(type: string, text: string): string {
  if (type === 'decimal' && text.includes('E'))
    return Number(text).toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 21 });
  if (!/duration$/i.test(type)) return text;
  return text.replace(/\d+\.\d{10,}(?=S)/, (seconds) => String(Number(Number(seconds).toFixed(9))));
}

function literal(type: string, text: string): string {
  if (type === 'string') return `"${text.replaceAll('"', '""')}"`;
  if (type === 'boolean') return `${text}()`;
  return ['decimal', 'double', 'float'].includes(type) && /\d/.test(text) ? text : `xs:${type}("${text}")`;
}

function functionName(namespace: string, name: string): string {
  if (!name) return '(anonymous-function)';
  const prefix = Object.keys(NAMESPACES).find((each) => NAMESPACES[each] === namespace);
  return prefix ? `${prefix}:${name}` : `Q{${namespace}}${name}`;
}

/** An atomic value as its string. A map, an array or a function as XQuery writes it, with the types of what it holds. */
export function valueText(value: Described, markupOf: (node: unknown) => string): string {
  const sequence = (items: unknown[]) => (items.length === 1 ? item(items[0]) : `(${items.map(item).join(', ')})`);
  function item(each: unknown): string {
    if (!Array.isArray(each)) return markupOf(each);
    const described = each as Described;
    switch (described[0]) {
      case 'atomic':
        return literal(described[1], atomicText(described[1], described[2]));
      case 'map': {
        const [, ...entries] = described;
        return `map{${entries.map(([key, items]) => `${item(key)}: ${sequence(items)}`).join(', ')}}`;
      }
      case 'array': {
        const [, ...members] = described;
        return `[${members.map(sequence).join(', ')}]`;
      }
      case 'function':
        return `${functionName(described[1], described[2])}#${described[3]}`;
    }
  }
  return value[0] === 'atomic' ? atomicText(value[1], value[2]) : item(value);
}
