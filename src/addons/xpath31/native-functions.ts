/** The functions that are written in JavaScript, with their signatures for fontoxpath. */
import { wordsOf } from '../../validation/grammar/value-type.ts';
import { isImpossibleDate } from '../../validation/xsd/calendar.ts';
import { quoted } from '../../xml/text/wording.ts';
import { ordered } from '../../xml/xpath/axes.ts';
import { XPathError } from '../../xml/xpath/syntax.ts';
import type { Setting } from '../documents.ts';
import * as decimals from './decimals.ts';
import { formatDate } from './format-date.ts';
import { formatNumber } from './format-number.ts';
import { type AnyNode, Facade, Handle, nodeText } from './nodes.ts';
import * as regex from './regex-functions.ts';
import { serializeValues } from './serializing.ts';
import { FUNCTIONS } from './syntax-tree.ts';
import { isDescribed } from './values.ts';

/** One evaluation. Without a setting, the expression is only compiled. */
export interface Evaluation {
  readonly setting?: Setting | undefined;
  /** Hears of each comparison in an expression that was built to tell. */
  readonly note?: ((index: number, sides: unknown[][], holds: boolean) => void) | undefined;
  /** Fontoxpath wraps what a function throws, so it is kept here as well. */
  failure?: unknown;
}

/**
 * By signature: `name(type, type) type`. A parameter after `;` may be left out. Fontoxpath passes no attribute in a
 * sequence, so nodes that may be attributes come in an array.
 */
type Natives = Record<string, (evaluation: Evaluation & { setting: Setting }, ...args: never[]) => unknown>;

function refuse(message: string): never {
  throw new XPathError(message);
}

const handleIn = ({ documents }: Setting) => Facade.of(documents.forest).handleOf;

const itemOf = (node: AnyNode) =>
  node instanceof Handle ? node.item : refuse('This function needs a node of a document, and not a constructed one.');

function namespacesOf({ documents }: Setting, element: AnyNode): Map<string, string> {
  // A constructed element has what it needs once it is written out.
  const item = element instanceof Handle ? element.item : documents.parse(nodeText(element), false, 'The element') + 1;
  const [navigator, row] = documents.forest.within(item);
  return new Map(navigator.namespaces(row));
}

/** A `dateTime` that is some minutes later on the clock, in another zone or in none. */
function moved(moment: string, shift: number, zone: number | null): string {
  const [, year, clock, seconds] = /^(-?\d+)(-\d\d-\d\dT\d\d:\d\d)(:[\d.]+)/.exec(moment)!;
  // The calendar repeats after 400 years.
  const offset = Number(year) - (2000 + (Number(year) % 400));
  const later = new Date(Date.parse(`${Number(year) - offset}${clock}Z`) + shift * 60_000).toISOString();
  const newYear = Number(later.slice(0, 4)) + offset;
  if (zone !== null && (Math.abs(zone) > 840 || !Number.isInteger(zone)))
    refuse('FODT0003: A time zone is whole minutes, and at most 14 hours.');
  const name =
    zone === null ? '' : (zone < 0 ? '-' : '+') + new Date(Math.abs(zone) * 60_000).toISOString().slice(11, 16);
  return (newYear < 0 ? '-' : '') + String(Math.abs(newYear)).padStart(4, '0') + later.slice(4, 16) + seconds + name;
}

/** For the library and for corrected queries. */
export const HELPERS: Natives = {
  'is-running() xs:boolean': ({ setting }) => setting !== undefined,
  'widen(xs:decimal, xs:boolean) xs:string': (_, value, isInteger) => decimals.widen(value, isInteger),
  'narrow(xs:string) xs:decimal': (_, exact) => decimals.narrow(exact),
  'approximate(xs:string) xs:decimal': (_, exact) => Number(decimals.digitsOf(exact)),
  'digits(xs:string) xs:string': (_, exact) => decimals.digitsOf(exact),
  'read(xs:string, xs:string) xs:string': (_, type, text) => decimals.read(type, text),
  'calculate(xs:string, xs:string, xs:string) xs:string': (_, sign, a, b) => decimals.calculate(sign, a, b),
  'compare(xs:string, xs:string) xs:double': (_, a, b) => decimals.compare(a, b),
  'apply(xs:string, xs:string, xs:integer) xs:string': (_, name, a, places) => decimals.apply(name, a, places),
  'sum(xs:string+) xs:string': (_, all) => decimals.sum(all),
  'require-fit(xs:string) xs:boolean': (_, text) => decimals.requireFit(text) ?? true,
  'refuse-text(xs:string) xs:string': (_, text) =>
    refuse(`XPTY0004: ${quoted(text)} is a string, and a number is needed. Use \`xs:decimal()\` or \`number()\`.`),
  'refuse-type(xs:string) xs:string': (_, type: string) => refuse(`XPDY0050: A value is not of the type ${type}.`),
  'refuse-variable(xs:string) xs:string': (_, type: string) =>
    refuse(`Xylem cannot keep a ${type} in a rule's variable.`),
  'refuse-picture(xs:string) xs:string': (_, picture: string) =>
    refuse(
      `Xylem's \`format-integer\` lacks the picture ${quoted(picture)}. It writes digits, letters and Roman numerals.`,
    ),
  'double-text(xs:double) xs:string': (_, value: number) => (Object.is(value, -0) ? '-0' : String(value)),
  'format-number(xs:string, xs:string) xs:string': (_, number, picture) => formatNumber(number, picture),

  'is-impossible-date(xs:string) xs:boolean': (_, text) => isImpossibleDate(text),
  'real-date(xs:string) xs:string': (_, text: string) => {
    if (isImpossibleDate(text)) refuse(`FORG0001: ${quoted(text.trim())} is not a date: its month has no such day.`);
    // Fontoxpath would count the day on, whatever the length of the month.
    return text.replace(/(-?\d{4,}-\d\d-\d\d)T24:00:00(?:\.0+)?(?![.\d])/, (_all, day: string) =>
      moved(`${day}T00:00:00`, 24 * 60, null),
    );
  },
  'hex(xs:string) xs:string': (_, base64: string) =>
    Array.from(atob(base64), (byte) => byte.charCodeAt(0).toString(16).padStart(2, '0'))
      .join('')
      .toUpperCase(),
  'format-date(xs:string, xs:string, xs:string?, xs:string?, xs:string?) xs:string': (
    _,
    value,
    picture,
    language: string | null,
    calendar: string | null,
    place: string | null,
  ) =>
    (calendar && !/^(AD|ISO|CE)$/.test(calendar)) || place?.includes('/')
      ? refuse('Xylem writes dates in the Gregorian calendar, and in their own time zones.')
      : formatDate(value, picture, language || 'en'),
  'move(xs:string, xs:decimal, xs:decimal?) xs:string': (_, moment, shift, zone) => moved(moment, shift, zone),

  'require-code-points(xs:string?) xs:boolean': (_, uri: string | null) =>
    !uri || uri === `${FUNCTIONS}/collation/codepoint` || refuse('FOCH0002: Xylem has only the default collation.'),
  'serialize(array(*), map(*)) xs:string': (_, values, parameters) => serializeValues(values, parameters),
  'analyze(xs:string?, xs:string, xs:string) node()': ({ setting }, text: string | null, pattern, flags) =>
    handleIn(setting)(setting.documents.parse(regex.analyzeString(text ?? '', pattern, flags), false, 'The text')),

  'namespace-for-prefix(xs:string, element()) xs:string?': ({ setting }, prefix, element) =>
    namespacesOf(setting, element).get(prefix) ?? null,
  'namespace-of-name(xs:string, element()) xs:string': ({ setting }, name: string, element) => {
    const prefix = name.slice(0, Math.max(0, name.indexOf(':')));
    const uri = namespacesOf(setting, element).get(prefix);
    return uri ?? (prefix ? refuse(`FONS0004: The prefix ${quoted(prefix)} is not declared there.`) : '');
  },
  'base-uri(node()?) xs:string?': ({ setting }, node) =>
    ((node as AnyNode) instanceof Handle && setting.documents.baseUriOf(itemOf(node))) || null,
  'document-uri(node()?) xs:string?': ({ setting }, node) =>
    ((node as AnyNode) instanceof Handle && setting.documents.uriOf(itemOf(node))) || null,
  'open-each(array(*), node()?) node()*': ({ setting }, references: (AnyNode | string)[], anchor: AnyNode | null) => {
    const given = references.map((each) => (typeof each === 'string' ? each : itemOf(each)));
    const roots = setting.documents.openEach(given, setting.base, anchor ? itemOf(anchor) : undefined);
    return Array.from(new Set(roots), handleIn(setting));
  },
  'static-base-uri() xs:string': ({ setting }) => setting.base,
  'resolve-uri(xs:string, xs:string) xs:string': (_, relative: string, base: string) =>
    URL.canParse(relative, base)
      ? new URL(relative, base).href
      : refuse(`FORG0002: ${quoted(relative)} cannot be resolved against ${quoted(base)}.`),

  'holders(node(), xs:string) node()*': ({ setting }, root, name) =>
    Facade.of(setting.documents.forest).holdersOf(itemOf(root), name),
  'in-order(array(*)) node()*': ({ setting }, nodes: AnyNode[]) => ordered(nodes.map(itemOf)).map(handleIn(setting)),
  'variable(xs:string) item()*': ({ setting }, name) =>
    (setting.variable!(name) as unknown[]).map((each) => (isDescribed(each) && each[1] === 'string' ? each[2] : each)),
  'key(xs:string, xs:string*, node()) node()*': ({ setting }, name, values, near) =>
    setting.key?.(name, values, itemOf(near)).map(handleIn(setting)) ?? refuse('`key()` needs the keys of a schema.'),
  'note(xs:integer, item()*, item()*, xs:boolean) xs:boolean': ({ note }, index, left, right, holds: boolean) =>
    note?.(index, [left, right], holds) ?? holds,
};

const parsing =
  (fragment: boolean) =>
  ({ setting }: { setting: Setting }, text: string | null) =>
    text === null ? null : handleIn(setting)(setting.documents.parse(text, fragment, 'FODC0006: The text'));

/** These stand in for the functions of the same names in XPath and XSLT. */
export const STANDARD_NATIVES: Natives = {
  'matches(xs:string?, xs:string; xs:string) xs:boolean': (_, text: string | null, pattern, flags?: string) =>
    regex.matches(text ?? '', pattern, flags ?? ''),
  'replace(xs:string?, xs:string, xs:string; xs:string) xs:string': (
    _,
    text: string | null,
    pattern,
    by,
    flags?: string,
  ) => regex.replace(text ?? '', pattern, by, flags ?? ''),
  'tokenize(xs:string?; xs:string; xs:string) xs:string*': (
    _,
    text: string | null,
    pattern?: string,
    flags?: string,
  ) => (pattern === undefined ? wordsOf(text ?? '') : regex.tokenize(text ?? '', pattern, flags ?? '')),
  'normalize-unicode(xs:string?; xs:string) xs:string': (_, text: string | null, given?: string) => {
    const form = (given ?? 'NFC').trim().toUpperCase();
    if (!/^(NFK?[CD])?$/.test(form)) refuse(`FOCH0003: There is no normal form ${quoted(form)}.`);
    return (form ? text?.normalize(form) : text) ?? '';
  },
  'parse-xml(xs:string?) node()?': parsing(false),
  'parse-xml-fragment(xs:string?) node()?': parsing(true),
  'in-scope-prefixes(element()) xs:string*': ({ setting }, element) => [...namespacesOf(setting, element).keys()],
  'doc(xs:string?) node()?': ({ setting }, reference: string | null) =>
    reference === null ? null : handleIn(setting)(setting.documents.open({ reference, base: setting.base })),
  'doc-available(xs:string?) xs:boolean': ({ setting }, reference: string | null) => {
    try {
      return reference !== null && setting.documents.open({ reference, base: setting.base }) >= 0;
    } catch (error) {
      if (error instanceof XPathError) return false;
      throw error;
    }
  },
  'string-to-codepoints(xs:string?) xs:integer*': (_, text: string | null) =>
    Array.from(text ?? '', (each) => each.codePointAt(0)),
  'normalize-space(xs:string?) xs:string': (_, text: string | null) => wordsOf(text ?? '').join(' '),
  'current() node()': ({ setting }) => handleIn(setting)(setting.current),
};
