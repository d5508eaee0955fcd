/** Fontoxpath's errors in plain words. */
import { quoted } from '../../xml/text/wording.ts';
import { XPathError } from '../../xml/xpath/syntax.ts';
import { isExhaustion } from '../exhaustion.ts';
import { BUILT_IN_PREFIXES, FUNCTIONS, LIBRARY, NATIVE } from './syntax-tree.ts';

/** The functions of XPath 3.1, and those that XSLT adds, which Xylem does not have. The manual lists them. */
// prettier-ignore
export const MISSING_FUNCTIONS = [
  'apply', 'available-environment-variables', 'collation-key', 'collection', 'default-collation', 'default-language',
  'element-with-id', 'environment-variable', 'escape-html-uri', 'json-doc', 'json-to-xml', 'load-xquery-module', 'nilled',
  'parse-ietf-date', 'transform', 'unparsed-text', 'unparsed-text-available', 'unparsed-text-lines', 'uri-collection',
  'xml-to-json', 'element-available', 'function-available', 'system-property', 'type-available', 'unparsed-entity-uri',
];

export const lacking = (what: string): XPathError => new XPathError(`Xylem's XPath 3.1 lacks ${what}.`);

function unknownFunction(uri: string, name: string, arity: string): XPathError {
  const isStandard = [FUNCTIONS, LIBRARY, NATIVE].includes(uri);
  if (isStandard && MISSING_FUNCTIONS.includes(name)) return lacking(quoted(`${name}()`));
  const prefix = Object.keys(BUILT_IN_PREFIXES).find((each) => BUILT_IN_PREFIXES[each] === uri);
  const shown = isStandard || !prefix ? name : `${prefix}:${name}`;
  return new XPathError(
    `XPST0017: Xylem knows no function ${quoted(`${shown}()`)} with ${arity} argument${arity === '1' ? '' : 's'}.`,
  );
}

/** Fontoxpath quotes the query above its message, and gives a line and a column below it. */
function syntaxError(message: string, text: string): XPathError {
  const [, line, column] = /at <>:(\d+):(\d+)/.exec(message) ?? [];
  const lines = text.split('\n').slice(0, Number(line) - 1);
  const start = line ? lines.reduce((sum, each) => sum + each.length + 1, 0) + Number(column) - 1 : 0;
  const { message: reason } = /\btry\s*\{/.test(text)
    ? lacking('`try` and `catch`')
    : /\bnamespace::/.test(text)
      ? lacking('the `namespace` axis. Use `in-scope-prefixes()`')
      : {
          message: `XPST0003: The expression ${start < text.trimEnd().length ? `cannot go on with ${quoted(text.slice(start, start + 20).trim())}` : 'ends too soon'}.`,
        };
  return new XPathError(reason, start, line ? start + 1 : 0);
}

export function inPlainWords(error: unknown, text: string): XPathError {
  if (error instanceof XPathError) return error;
  if (isExhaustion(error))
    return new XPathError('The query ran out of stack or memory. Look for a function that calls itself without end.');
  const { message } = error as Error;
  if (message.includes('XPST0003: Failed to parse')) return syntaxError(message, text);
  const [, uri, name, arity] = /XPST0017: Function Q\{(.*?)\}(\S+) with arity of (\d+)/.exec(message) ?? [];
  if (name) return unknownFunction(uri, name, arity);
  const prefix = /XPST0081: The prefix (\S+) could not be resolved/.exec(message)?.[1];
  if (prefix) {
    const start = Math.max(0, text.search(new RegExp(`(?<![\\w.-])${prefix.replaceAll('.', '\\.')}:`)));
    return new XPathError(`The prefix ${quoted(prefix)} is not bound to a namespace.`, start, start + prefix.length);
  }
  const unfinished = /^(?:Not implemented|Not supported): (.*)/i.exec(message)?.[1];
  if (unfinished) return new XPathError(`Xylem's XPath 3.1 cannot do this. Its engine says: ${unfinished}`);
  return new XPathError((/[A-Z]{4}\d{4}.*/.exec(message)?.[0] ?? message).slice(0, 300));
}
