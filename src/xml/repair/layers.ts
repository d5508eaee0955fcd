import { Inflate } from 'pako';
import { startsLikeGzip } from '../text/binary.ts';
import { decode } from '../text/decode.ts';
import type { Span } from '../text/edits.ts';
import { detectEncoding } from '../text/encodings.ts';
import { escapeRegExp, unescapeText } from '../text/escapes.ts';
import { findIslands } from './islands.ts';

export type Wrapping = 'text' | 'banner' | 'json' | 'quoted' | 'escaped' | 'url' | 'base64' | 'compressed';

/** A part of a text with one wrapping taken off. */
export interface Layer extends Span {
  readonly wrapping: Wrapping;
  readonly text: string;
  /** The documents that it comes to, with all further wrappings taken off too. */
  readonly documents: readonly string[];
}

type Candidate = Omit<Layer, 'documents'>;

const MOST_WRAPPINGS = 6;
const MAY_HOLD_XML = /<|&(?:amp;)*(?:lt|#60|#x3c);|%(?:25)*3c|\\u003c|[\w+/-]{12}/i;

function attempt<Result>(decodeIt: () => Result): Result | undefined {
  try {
    return decodeIt();
  } catch {
    // What cannot be decoded was not wrapped in this way.
    return undefined;
  }
}

function* jsonStrings(text: string): Generator<Candidate> {
  const opening = /(?:^|[:[,=(\s])"/g;
  while (opening.exec(text)) {
    const start = opening.lastIndex - 1;
    let end = start + 1;
    while (end < text.length && text[end] !== '"' && text[end] !== '\n') end += text[end] === '\\' ? 2 : 1;
    opening.lastIndex = ++end;
    const literal = text.slice(start, end);
    // In `"<a b="c">"` the quotes are those of a log, and the string is no JSON.
    const isWhole = (!/[\w<>]/.test(text[end] ?? '') && !literal.endsWith('="')) || /^"[\w+/-]+=*"$/.test(literal);
    const value = isWhole && MAY_HOLD_XML.test(literal) ? attempt(() => JSON.parse(literal) as string) : undefined;
    if (value) yield { wrapping: 'json', start, end, text: value };
  }
}

const BACKSLASHED: Partial<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

/** Strings as Python prints them, and CSV cells. Both are taken only where they hold an escape. */
function* quotedStrings(text: string): Generator<Candidate> {
  for (const { 0: literal, 1: body, index: start } of text.matchAll(/(?<![=\w\\])b?'(<[^'\\\n]*(?:\\.[^'\\\n]*)+)'/g)) {
    const unescaped = body.replace(/(?:\\x[\da-f]{2})+|\\(.)/gi, (written, mark?: string) =>
      mark
        ? (BACKSLASHED[mark] ?? mark)
        : (attempt(() => decodeURIComponent(written.replaceAll('\\x', '%'))) ?? written),
    );
    yield { wrapping: 'quoted', start, end: start + literal.length, text: unescaped };
  }
  for (const { 0: cell, 1: body, index: start } of text.matchAll(
    /(?<=^|[,;\t])"(<[^"]*(?:""[^"]*)+)"(?=$|[,;\t\r])/gm,
  )) {
    yield { wrapping: 'quoted', start, end: start + cell.length, text: body.replaceAll('""', '"') };
  }
}

/** An island without the time stamp that a log has put before each of its lines. */
function withoutLinePrefixes(text: string, { start, end }: Span): string {
  const island = text.slice(start, end);
  const lines = island.split('\n');
  const words = /[^\n]*$/.exec(text.slice(Math.max(0, start - 200), start))![0].split(/(?<=\s)(?=\S)/);
  for (let count = lines.length > 1 ? words.length : 0; count > 0; count--) {
    const prefix = words.slice(0, count).join('').trimEnd();
    const shape = new RegExp(`^${escapeRegExp(prefix).replace(/\d+/g, '\\d+')} ?`);
    if (/\d/.test(prefix) && lines.slice(1).every((line) => shape.test(line)))
      return lines.map((line, i) => (i ? line.replace(shape, '') : line)).join('\n');
  }
  return island;
}

function* escapedRuns(text: string): Generator<Candidate> {
  for (const { 0: run, index: start } of text.matchAll(/&(?:amp;)*(?:lt|#60|#x3[cC]);[^<]*/g)) {
    yield { wrapping: 'escaped', start, end: start + run.length, text: unescapeText(run) };
  }
}

function* urlEncodedRuns(text: string): Generator<Candidate> {
  for (const { 0: run, index: start } of text.matchAll(/%(?:25)*3[cC][^\s&"<]*/g)) {
    // A form writes spaces as "+", and then never as "%20".
    const value = attempt(() => decodeURIComponent(run.includes('%20') ? run : run.replaceAll('+', ' ')));
    if (value) yield { wrapping: 'url', start, end: start + run.length, text: value };
  }
}

/** How much all the compressed parts of one text may inflate to. */
export class InflationBudget {
  left = 20 * 2 ** 20;
}

/** Gzip and zlib have headers. SAML's redirect form has none, so anything is tried. Throws if it is neither. */
function inflated(bytes: Uint8Array, budget: InflationBudget): Uint8Array {
  const hasHeader = startsLikeGzip(bytes) || (bytes[0] === 0x78 && (bytes[0] * 256 + bytes[1]) % 31 === 0);
  const inflate = new Inflate({ raw: !hasHeader, chunkSize: 4096 });
  const keep = inflate.onData.bind(inflate);
  inflate.onData = (chunk) => {
    if ((budget.left -= chunk.length) < 0) throw new RangeError();
    keep(chunk);
  };
  if (!inflate.push(bytes, true) || !inflate.ended || inflate.err) throw new RangeError();
  return inflate.result;
}

const FEWEST_COMPRESSED = 16;

/** Any long word reads as base64, and decoding each would be slow. A byte order mark or a zero may start UTF-8 or UTF-16. */
const mayStartWrapped = (bytes: Uint8Array) =>
  '<{[&%"\0\xef\xfe\xff'.includes(String.fromCharCode(bytes.find((byte) => byte > 0x20 || byte === 0) ?? 1));

function* base64Runs(text: string, budget: InflationBudget): Generator<Candidate> {
  for (const { 0: run, index: start } of text.matchAll(
    /(?:[\w+/-]{1,7}%2[bBfF](?:%2[bBfF])*){0,4}[\w+/-]{8,}(?:(?<=[\w+/-]{60})\r?\n[ \t]*[\w+/-]+|%(?:2[bBfF]|0[aAdD])[\w+/-]*)*(?:=|%3[dD]){0,2}/g,
  )) {
    const bytes = attempt(() => {
      const binary = atob(decodeURIComponent(run).replaceAll('-', '+').replaceAll('_', '/'));
      return Uint8Array.from(binary, (character) => character.charCodeAt(0));
    });
    const textOf = (make: () => Uint8Array) => {
      const value = attempt(() => {
        const own = make();
        if (!mayStartWrapped(own)) return undefined;
        return decode(own, detectEncoding(own)).replace(/^\ufeff/, '');
      });
      return value && /^\s*[<{[&%"]/.test(value) && value.isWellFormed() ? value : undefined;
    };
    const plain = bytes && textOf(() => bytes);
    const value =
      plain ?? (bytes && bytes.length >= FEWEST_COMPRESSED ? textOf(() => inflated(bytes, budget)) : undefined);
    if (value) yield { wrapping: plain ? 'base64' : 'compressed', start, end: start + run.length, text: value };
  }
}

/** The first step towards each piece of XML in a text, in order. */
export function layersOf(text: string, budget = new InflationBudget(), depth = 0): Layer[] {
  const wrapping = /^\s*This XML file does not appear to have any style/.test(text) ? 'banner' : 'text';
  const candidates: Candidate[] = findIslands(text).map((span) => ({
    ...span,
    wrapping,
    text: withoutLinePrefixes(text, span),
  }));
  const wrapped =
    depth < MOST_WRAPPINGS
      ? [jsonStrings, quotedStrings, escapedRuns, urlEncodedRuns, base64Runs].flatMap((find) => [...find(text, budget)])
      : [];
  const layers: Layer[] = [];
  for (const candidate of [...candidates, ...wrapped].toSorted((a, b) => a.start - b.start)) {
    if (candidate.start < (layers.at(-1)?.end ?? 0)) continue;
    const isBare = candidate.wrapping === wrapping;
    const documents = isBare
      ? [candidate.text]
      : layersOf(candidate.text, budget, depth + 1).flatMap((layer) => layer.documents);
    if (documents.length > 0) layers.push({ ...candidate, documents });
  }
  return layers;
}
