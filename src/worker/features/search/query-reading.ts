/** Tells from its looks whether the box holds text, XPath 1.0, XPath 3.1 or a bookmark. */
import type { QueryReading } from '../../../protocol/questions/search.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import { FUNCTIONS } from '../../../xml/xpath/functions.ts';
import { resolveBookmark } from '../../../xml/xpath/paths.ts';
import { parseXPath, XPathError } from '../../../xml/xpath/syntax.ts';

const anyOf = (...patterns: RegExp[]) => new RegExp(patterns.map(({ source }) => source).join('|'));

/** How only XPath 3.1 and XQuery can start. */
const LATER_START = anyOf(
  /^(for|let|some|every)\s+\$/,
  /^(if|switch|typeswitch)\s*\(/,
  /^(map|array|try|document|text|comment|(element|attribute)(\s+[\w:.-]+)?)\s*\{/,
  /^declare\s+(namespace|default|variable|function|option|context|boundary-space)\b/,
  /^xquery\s+version\b/,
  /^\d+\s+to\s+\d+$/,
  /^[\d.]+(\s([+*]|div)\s[\d.]+)+$/,
  /^<[\w:.-]+[^{]*\{/,
  /^\(:/,
);
/** What XPath 1.0 has no grammar for. Half-typed 1.0, such as `a[b!` on the way to `!=`, must not look like it. */
const LATER_SYNTAX = anyOf(
  /\|\||=>|:=|<<|>>|[{?$]|\*:\w|!(?!=|$)/,
  /[(,]\s*\(\s*\)/,
  /\s(to|eq|ne|lt|le|gt|ge|is|idiv|union|intersect|except|then|return|instance of|(cast|castable|treat) as)\s+\S/,
  /\/\s*(?!(text|node|comment|processing-instruction)\b)([\w:-]+\s*)?\(.*\)/,
  /(^|[^\w\s-])\s*\([^()]*,[^()]*\)|^[^(]*,\s*[/@]/,
);
const XPATH_START = /^(\/|\.\.?\/|\(|@|\*[[/:]|([a-z][\w-]*:)?[a-z][\w-]*\(|[a-z-]+::|[a-z-]+\s+\(\s*[/@])/;
const HOLDS_PATH = /[\w*][/[]|[\s(]\/\/?[\w*@]/;
const NODE_TESTS_AND_OPERATORS = /^(text|node|comment|processing-instruction|and|or|div|mod)$/;

/** The same length, with what is inside string literals blanked, so that it is not taken for syntax. */
export const withoutLiterals = (text: string): string =>
  text.replace(/"[^"]*("|$)|'[^']*('|$)/g, (literal) => `"${' '.repeat(literal.length - 1)}`.replace(/ $/, '"'));

function isXPath1(text: string): boolean {
  try {
    return !!parseXPath(text);
  } catch (error) {
    if (error instanceof XPathError) return false;
    throw error;
  }
}

/** Whether an expression has syntax or a function that came after XPath 1.0. */
export function needsXPath31(text: string): boolean {
  const bare = withoutLiterals(text).trim();
  if (LATER_START.test(bare)) return true;
  if (!isXPath1(text)) return LATER_SYNTAX.test(bare);
  const called = bare.replaceAll('::', ' ').match(/[a-zA-Z_][\w.:-]*(?=\s*\()/g) ?? [];
  return called.some((name) => !FUNCTIONS.has(name) && !NODE_TESTS_AND_OPERATORS.test(name));
}

/** What the box most likely holds. Half-typed XPath must not flip to text, so the first marks decide. */
export function readingOf(tree: Tree, text: string): QueryReading {
  const bare = withoutLiterals(text).trim();
  const version = needsXPath31(text) ? 'xquery' : 'xpath';
  if (LATER_START.test(bare) || XPATH_START.test(bare)) return version;
  if (text.includes('.') && resolveBookmark(tree, text) !== undefined) return 'bookmark';
  const isExpression = isXPath1(text) || (version === 'xquery' && /(^|[\s(])\/\/[\w*@]/.test(bare));
  return HOLDS_PATH.test(bare) && isExpression ? version : 'text';
}

/** Whether a text starts like a path to one of the document's elements, whatever the namespace and the letter case. */
export function startsAtElement(tree: Tree, text: string): boolean {
  const name = /^\s*\/\/?(?:[^\s/[:]+:)?([^\s/[|]+)/.exec(text)?.[1].toLowerCase();
  return tree.reading.names.all.some(({ local }) => local.toLowerCase() === name);
}
