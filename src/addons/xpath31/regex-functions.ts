/** `matches`, `replace`, `tokenize` and `analyze-string`. XPath Functions and Operators 3.1, §5.6. */
import { RegexError, xpathRegex } from '../../validation/xsd/regex.ts';
import { escapeText } from '../../xml/text/escapes.ts';
import { quoted } from '../../xml/text/wording.ts';
import { XPathError } from '../../xml/xpath/syntax.ts';
import { FUNCTIONS } from './syntax-tree.ts';

const compiled = new Map<string, RegExp>();

function regexOf(pattern: string, flags: string): RegExp {
  const key = `${flags} ${pattern}`;
  if (compiled.size > 5000) compiled.clear();
  try {
    return compiled.get(key) ?? compiled.set(key, xpathRegex(pattern, flags)).get(key)!;
  } catch (error) {
    throw error instanceof RegexError ? new XPathError(`FORX0002: ${error.message}`) : error;
  }
}

export const matches = (text: string, pattern: string, flags: string): boolean =>
  text.search(regexOf(pattern, flags)) >= 0;

/** The text as the stretches between the matches, with each match between two of them. */
function split(text: string, pattern: string, flags: string): (string | RegExpExecArray)[] {
  if (matches('', pattern, flags))
    throw new XPathError(`FORX0003: ${quoted(pattern)} matches an empty text, so it cannot divide one.`);
  let end = 0;
  const parts = [...text.matchAll(regexOf(pattern, flags))].flatMap((match) => {
    const before = text.slice(end, match.index);
    end = match.index + match[0].length;
    return [before, match];
  });
  return [...parts, text.slice(end)];
}

export function tokenize(text: string, pattern: string, flags: string): string[] {
  const tokens = split(text, pattern, flags).filter((part) => typeof part === 'string');
  return text ? tokens : [];
}

export function replace(text: string, pattern: string, replacement: string, flags: string): string {
  const isLiteral = flags.includes('q');
  if (!isLiteral && /[\\$]/.test(replacement.replace(/\\[\\$]|\$\d/g, '')))
    throw new XPathError(
      `FORX0004: In ${quoted(replacement)}, write \`\\$\` for a dollar and \`\\\\\` for a backslash.`,
    );
  const filledIn = (match: RegExpExecArray) =>
    replacement.replace(/\\([\\$])|\$(\d+)/g, (_, escaped: string | undefined, digits: string) => {
      if (escaped) return escaped;
      let length = digits.length;
      while (length > 1 && Number(digits.slice(0, length)) >= Math.max(10, match.length)) length--;
      return (match[Number(digits.slice(0, length))] ?? '') + digits.slice(length);
    });
  return split(text, pattern, flags)
    .map((part) => (typeof part === 'string' ? part : isLiteral ? replacement : filledIn(part)))
    .join('');
}

/** A match with its groups, which nest as they do in the text. */
function markedUp({ input, indices }: RegExpExecArray): string {
  let next = 1;
  const within = (start: number, end: number): string => {
    let [markup, at] = ['', start];
    while (next < indices!.length) {
      const [from, to] = indices![next] ?? [-1, -1];
      if (from >= at && to > end) break;
      const number = next++;
      if (from < at) continue;
      markup += `${escapeText(input.slice(at, from))}<group nr="${number}">${within(from, to)}</group>`;
      at = to;
    }
    return markup + escapeText(input.slice(at, end));
  };
  return within(...indices![0]!);
}

/** The markup of its result. */
export function analyzeString(text: string, pattern: string, flags: string): string {
  const parts = split(text, pattern, flags).map((part) =>
    typeof part === 'string'
      ? part && `<non-match>${escapeText(part)}</non-match>`
      : `<match>${markedUp(part)}</match>`,
  );
  return `<analyze-string-result xmlns="${FUNCTIONS}">${parts.join('')}</analyze-string-result>`;
}
