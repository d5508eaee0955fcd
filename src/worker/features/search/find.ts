import type { QueryResult } from '../../../addons/xpath31.ts';
import type { Query, QueryReading } from '../../../protocol/questions/search.ts';
import type { Span } from '../../../xml/text/edits.ts';
import { NodeKind } from '../../../xml/tree/node-table.ts';
import type { Task, Tree } from '../../../xml/tree/tree.ts';
import { bindingsOf } from '../../../xml/xpath/bindings.ts';
import { Compiler, type Environment } from '../../../xml/xpath/evaluate.ts';
import { explainEmpty, type Explanation } from '../../../xml/xpath/explain.ts';
import { attributeItem, type Item } from '../../../xml/xpath/model.ts';
import { Navigator } from '../../../xml/xpath/navigator.ts';
import { resolveBookmark } from '../../../xml/xpath/paths.ts';
import { parseXPath, XPathError } from '../../../xml/xpath/syntax.ts';
import { isNodeSet, toText } from '../../../xml/xpath/values.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { needsXPath31, readingOf, startsAtElement, withoutLiterals } from './query-reading.ts';
import { query31 } from './xpath31-client.ts';

const TIME_LIMIT = 5000;

export interface SearchResult {
  readonly reading: QueryReading;
  readonly found: readonly QueryResult[];
  readonly error?: (Span & { readonly message: string }) | undefined;
  readonly explanation?: Explanation | undefined;
}

export const namespacesOf = (tree: Tree, { bindings }: Query): Map<string, string> =>
  new Map([...bindingsOf(tree), ...bindings].filter(([, uri]) => uri));

/** The elements, attributes, texts and comments that hold these letters, in either case. */
function* findText(tree: Tree, text: string): Task<Item[]> {
  const { nodes } = tree;
  const navigator = Navigator.of(tree);
  const wanted = text.toLowerCase();
  const holds = (value: string) => value.toLowerCase().includes(wanted);
  const names = new Set(tree.reading.names.all.filter((name) => holds(name.text)));
  const found: Item[] = [];
  for (let node = 1; node < nodes.count; node++) {
    if (node % 1024 === 0) yield;
    if (nodes.kind(node) === NodeKind.Element) {
      if (names.has(tree.name(node))) found.push(node);
      tree
        .attributes(node)
        .forEach(
          ({ name, value }, index) =>
            name.declares === undefined && (names.has(name) || holds(value)) && found.push(attributeItem(node, index)),
        );
    } else if (navigator.isNode(node) && holds(navigator.value(node))) found.push(node);
  }
  return found;
}

/** What a path that finds nothing turns into inside a function. */
const NOTHING = ['', '0', 'false', 'NaN'];

/**
 * Why an expression finds nothing. A count of 0 misleads as an empty list does, and so does any other result of a path
 * that missed its nodes only by their namespace or their letter case.
 */
function explanationOf(navigator: Navigator, text: string, environment: Environment, found: readonly QueryResult[]) {
  if (found.some((each) => typeof each !== 'string')) return undefined;
  // Our explainer reads XPath 1.0, so of a later expression it is given the plain paths.
  const spans = needsXPath31(text)
    ? Array.from(
        withoutLiterals(text).matchAll(/(?<![\w)\]*./<])(\/\/?@?[\w*][\w:.-]*(?![\w:.(-]))+/g),
        ({ 0: path, index }) => ({ start: index, end: index + path.length }),
      )
    : [{ start: 0, end: text.length }];
  // A query that declares its own namespaces reads names in a way that the explainer does not know.
  if (/\bdeclare\s+(default|namespace)\b/.test(text)) return undefined;
  for (const { start, end } of spans) {
    const why = explainQuietly(navigator, text.slice(start, end), environment);
    if (!why || !(why.isSameName || found.every((each) => NOTHING.includes(each as string)))) continue;
    const suggestion = why.suggestion && text.slice(0, start) + why.suggestion + text.slice(end);
    return { ...why, start: start + why.start, end: start + why.end, suggestion };
  }
  return undefined;
}

/** A result stands even where its explanation runs out of time. */
function explainQuietly(...given: Parameters<typeof explainEmpty>): Explanation | undefined {
  try {
    return explainEmpty(...given);
  } catch (error) {
    if (error instanceof XPathError) return undefined;
    throw error;
  }
}

async function evaluate(snapshot: Snapshot, query: Query): Promise<SearchResult> {
  const { tree } = snapshot;
  const { text } = query;
  const reading = query.reading ?? readingOf(tree, text);
  const navigator = Navigator.of(tree);
  const environment = { namespaces: namespacesOf(tree, query), timeLimit: TIME_LIMIT };
  if (reading === 'text') return { reading, found: await snapshot.run(findText(tree, text)) };
  if (reading === 'bookmark') return { reading, found: [resolveBookmark(tree, text.trim()) ?? []].flat() };
  const evaluate1 = () => {
    const value = new Compiler(navigator, environment).evaluate(parseXPath(text));
    return isNodeSet(value) ? value : [toText(navigator, value)];
  };
  try {
    const found =
      reading === 'xquery' ? await query31(snapshot, text, environment.namespaces, TIME_LIMIT) : evaluate1();
    return { reading, found, explanation: explanationOf(navigator, text, environment, found) };
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    return { reading, found: [], error: { message: error.message, start: error.start, end: error.end } };
  }
}

/**
 * What was only guessed to be XPath, such as `(x)` or `@home`, is text after all if it is found that way alone. A path
 * that starts at one of the document's elements stays a path, since what it needs is the explanation.
 */
async function evaluateAsMeant(snapshot: Snapshot, query: Query): Promise<SearchResult> {
  const finding = await evaluate(snapshot, query);
  const isGuess = !query.reading && (finding.reading === 'xpath' || finding.reading === 'xquery');
  if (finding.found.length > 0 || !isGuess || /^\/+$/.test(query.text) || startsAtElement(snapshot.tree, query.text))
    return finding;
  const asText = await evaluate(snapshot, { ...query, reading: 'text' });
  return asText.found.length > 0 ? asText : finding;
}

const latest = new WeakMap<Snapshot, { key: string; finding: Promise<SearchResult> }>();

export function find(snapshot: Snapshot, query: Query): Promise<SearchResult> {
  const key = JSON.stringify(query);
  if (latest.get(snapshot)?.key !== key) latest.set(snapshot, { key, finding: evaluateAsMeant(snapshot, query) });
  return latest.get(snapshot)!.finding;
}

export const itemsOf = ({ found }: SearchResult): Item[] => found.filter((each) => typeof each === 'number');
