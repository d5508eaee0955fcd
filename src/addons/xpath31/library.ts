/** What must see a value's type is written in XQuery, since fontoxpath tells JavaScript none. */
import { LIBRARY, NATIVE } from './syntax-tree.ts';
import { TYPES } from './values.ts';

export const OPERATORS: Readonly<Record<string, string>> = {
  addOp: '+',
  subtractOp: '-',
  multiplyOp: '*',
  divOp: 'div',
  idivOp: 'idiv',
  modOp: 'mod',
};

/** Within a calculation, a string is an exact number (see `decimals.ts`), and any other value is itself. */
const CALCULATING = [
  `operand($items) {
    for $value in data($items) return
    if ($value instance of xs:decimal) then js:widen($value, $value instance of xs:integer)
    else if ($value instance of xs:string) then js:refuse-text($value) else $value }`,
  `narrow($number) {
    if (not($number instance of xs:string)) then $number
    else if (starts-with($number, 'i')) then xs:integer(js:narrow($number)) else js:narrow($number) }`,
  `approximate($numbers) {
    for $number in $numbers return if ($number instance of xs:string) then js:approximate($number) else $number }`,
  `spelt($items) {
    for $item in $items return if ($item instance of xs:decimal) then js:digits(x:operand($item)) else $item }`,
  `text($number) { if ($number instance of xs:string) then js:digits($number) else $number }`,
  ...Object.entries(OPERATORS).map(
    ([name, sign]) => `${name}($a, $b) {
      if ($a instance of xs:string and $b instance of xs:string) then js:calculate('${sign}', $a, $b)
      else x:operand(x:approximate($a) ${sign} x:approximate($b)) }`,
  ),
  `negate($a) { if ($a instance of xs:string) then js:calculate('-', 'i0', $a) else -x:approximate($a) }`,
  ...['abs', 'floor', 'ceiling'].map(
    (name) => `exact-${name}($a) {
      if ($a instance of xs:string) then js:apply('${name}', $a, 0) else ${name}(x:approximate($a)) }`,
  ),
  ...['round', 'round-half-to-even'].flatMap((name) => [
    `exact-${name}($a, $places) {
      if ($a instance of xs:string) then js:apply('${name}', $a, $places) else ${name}(x:approximate($a), $places) }`,
    `exact-${name}($a) { x:exact-${name}($a, 0) }`,
  ]),
  ...['decimal', 'integer'].flatMap((type) => [
    `exact-${type}($a) {
      if ($a instance of xs:string) then js:apply('${type}', $a, 0) else x:operand(xs:${type}(x:approximate($a))) }`,
    `read-${type}($items) {
      let $value := data($items) return
      if ($value instance of xs:untypedAtomic or $value instance of xs:string) then js:read('${type}', string($value))
      else x:exact-${type}(x:operand($value)) }`,
  ]),
  `exact-sum($all, $zero) {
    if (empty($all)) then x:operand($zero) else if ($all instance of xs:string+) then js:sum($all)
    else if ($all instance of xs:duration+) then fold-left(tail($all), head($all), function ($a, $b) { $a + $b })
    else sum(x:approximate($all)) }`,
  `exact-sum($all) { x:exact-sum($all, 0) }`,
  `exact-avg($all) {
    if ($all instance of xs:string+) then js:calculate('div', js:sum($all), concat('i', count($all)))
    else avg(x:approximate($all)) }`,
  `exact-format-number($a, $picture as xs:string) {
    js:format-number(if ($a instance of xs:string) then js:digits($a) else js:double-text(number($a)), $picture) }`,
];

/** Fontoxpath takes any day up to the 31st, and rounds a long integer as it reads it. */
const CHECKING = [
  `is-text($value) { $value instance of xs:untypedAtomic or $value instance of xs:string }`,
  `real-dates($items) {
    for $value in data($items) return
    if ($value instance of xs:untypedAtomic) then xs:untypedAtomic(js:real-date($value))
    else if ($value instance of xs:string) then js:real-date($value) else $value }`,
  `as-hex($items) {
    for $value in data($items) return if ($value instance of xs:base64Binary) then js:hex(string($value)) else $value }`,
  `fitting-integers($items) { for $value in data($items) return if (x:is-text($value) and js:require-fit(string($value))) then $value else $value }`,
  `is-impossible-date($items) { some $value in data($items) satisfies x:is-text($value) and js:is-impossible-date(string($value)) }`,
  `is-integer-text($items) { data($items) instance of xs:anyAtomicType and x:is-text(data($items)) and js:matches(string($items), '^\\s*[+-]?[0-9]+\\s*$') }`,
  `compared-with($items, $other) {
    if ($other instance of xs:date+ or $other instance of xs:dateTime+) then x:real-dates($items) else $items }`,
];

const DESCRIBING = [
  `describe-exact($number) {
    if ($number instance of xs:string)
    then ['atomic', if (starts-with($number, 'i')) then 'integer' else 'decimal', js:digits($number)]
    else x:describe($number) }`,
  `describe($items) {
    for $item in $items return
    if ($item instance of node()) then $item
    else if ($item instance of xs:string) then ['atomic', 'string', $item]
    else if ($item instance of xs:decimal) then x:describe-exact(x:operand($item))
    else if ($item instance of xs:anyAtomicType) then [
      'atomic', ${TYPES.map((type) => `if ($item instance of xs:${type}) then '${type}' else`).join(' ')} 'string', string($item)
    ]
    else if ($item instance of map(*)) then array {
      'map', map:for-each($item, function ($key, $value) { [x:describe($key), array { x:describe($value) }] })
    }
    else if ($item instance of array(*)) then array {
      'array', for $index in 1 to array:size($item) return array { x:describe(array:get($item, $index)) }
    }
    else [
      'function', string(namespace-uri-from-QName(function-name($item))),
      string(local-name-from-QName(function-name($item))), function-arity($item)
    ] }`,
  `revive($items) {
    for $item in $items return
    if (not($item instance of array(*))) then $item
    else if ($item(1) eq 'atomic') then (
      let $type := $item(2), $text := $item(3) return
      if ($type eq 'string') then $text else
      if ($type eq 'decimal' or $type eq 'integer') then x:narrow(js:read($type, $text)) else
      ${TYPES.filter((type) => type !== 'QName')
        .map((type) => `if ($type eq '${type}') then xs:${type}($text) else`)
        .join(' ')}
      js:refuse-variable($type))
    else if ($item(1) eq 'map')
    then map:merge(for $entry in tail($item?*) return map:entry(x:revive($entry(1)), x:revive($entry(2)?*)))
    else if ($item(1) eq 'array') then array:join(for $member in tail($item?*) return [x:revive($member?*)])
    else js:refuse-variable('function') }`,
];

const FORMATTING = ['date', 'time', 'dateTime'].flatMap((type) => [
  `format-${type}($value, $picture) { x:format-${type}($value, $picture, (), (), ()) }`,
  `format-${type}($value, $picture as xs:string, $language as xs:string?, $calendar as xs:string?, $place as xs:string?) {
    for $each in x:typed-${type}(x:real-dates($value)) return js:format-date(string($each), $picture, $language, $calendar, $place) }`,
  `typed-${type}($value as xs:${type}?) { $value }`,
]);

/** The date or the time is moved as a `dateTime` in UTC, and then given the zone's name. */
const ADJUSTING = [
  ['dateTime', '$value', '$moved'],
  ['date', 'xs:dateTime($value)', 'xs:date($moved)'],
  ['time', "dateTime(xs:date('1972-12-31'), $value)", 'xs:time($moved)'],
].flatMap(([type, asMoment, back]) => [
  `adjust-${type}-to-timezone($value) { x:adjust-${type}-to-timezone($value, implicit-timezone()) }`,
  `adjust-${type}-to-timezone($given, $zone as xs:dayTimeDuration?) {
    for $value in x:typed-${type}(x:real-dates($given))
    let $moment := ${asMoment}, $old := timezone-from-dateTime($moment)
    let $shift := if (exists($old) and exists($zone)) then ($zone - $old) div xs:dayTimeDuration('PT1M') else 0
    let $moved := xs:dateTime(js:move(string($moment), $shift, $zone div xs:dayTimeDuration('PT1M')))
    return ${back} }`,
]);

/** These stand in for the standard's functions of the same names. */
const STANDARD = [
  ...FORMATTING,
  ...ADJUSTING,
  `sort($items) { x:sort($items, ()) }`,
  `sort($items, $collation) { x:sort($items, $collation, data#1) }`,
  `sort($items, $collation as xs:string?, $key) {
    let $rows := for $item in $items return [$item, data($key($item))]
    let $count := if (js:require-code-points($collation)) then max((0, $rows ! count(.(2)))) else 0
    return fold-right(1 to $count, $rows, function ($place, $sorted) {
      for $row in $sorted order by $row(2)[$place] empty least return $row
    }) ! .(1) }`,
  `serialize($items) { x:serialize($items, map {}) }`,
  `serialize($items, $parameters as map(*)?) { js:serialize(array { x:describe($items) }, ($parameters, map {})[1]) }`,
  `resolve-QName($text as xs:string?, $element as element()) {
    for $name in $text ! normalize-space(.) return QName(js:namespace-of-name($name, $element), $name) }`,
  `namespace-uri-for-prefix($prefix as xs:string?, $element as element()) {
    xs:anyURI(js:namespace-for-prefix(string($prefix), $element)) }`,
  `base-uri($node as node()?) { xs:anyURI(js:base-uri($node)) }`,
  `document-uri($node as node()?) { xs:anyURI(js:document-uri($node[. instance of document-node()])) }`,
  `document($references) { x:document($references, ()) }`,
  `document($references, $anchor as node()?) {
    js:open-each(array { $references ! (if (. instance of node()) then . else string(.)) }, $anchor) }`,
  `format-integer($value as xs:integer?, $picture as xs:string) {
    if (empty($value)) then '' else if ($picture = ('A', 'a', 'I', 'i')) then format-integer($value, $picture)
    else if (js:matches($picture, '^[#,]*[0-9,]+$')) then x:exact-format-number(x:operand($value), $picture)
    else js:refuse-picture($picture) }`,
  `static-base-uri() { xs:anyURI(js:static-base-uri()) }`,
  `resolve-uri($relative) { x:resolve-uri($relative, js:static-base-uri()) }`,
  `resolve-uri($relative as xs:string?, $base as xs:string) { xs:anyURI($relative ! js:resolve-uri(., $base)) }`,
  `contains-token($texts as xs:string*, $token as xs:string) { $texts ! js:tokenize(.) = js:normalize-space($token) }`,
  `analyze-string($text, $pattern) { x:analyze-string($text, $pattern, '') }`,
  `analyze-string($text, $pattern, $flags) { js:analyze($text, $pattern, $flags)/* }`,
  `key($name, $values, $top as node()) {
    js:key($name, data($values) ! string(.), $top)[$top instance of document-node() or exists(ancestor-or-self::node()[. is $top])] }`,
];

const nameOf = (declaration: string) => declaration.slice(0, declaration.indexOf('('));

export const STANDARD_IN_LIBRARY: ReadonlySet<string> = new Set(
  STANDARD.map(nameOf).filter((name) => !name.startsWith('typed-')),
);

export const LIBRARY_MODULE = `module namespace x = "${LIBRARY}"; declare namespace js = "${NATIVE}";
  ${[...CALCULATING, ...CHECKING, ...DESCRIBING, ...STANDARD].map((each) => `declare function x:${each};`).join('\n')}`;
