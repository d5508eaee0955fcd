import type { Found } from '../addons/xpath31.ts';
import { NodeKind } from '../xml/tree/node-table.ts';
import type { Task, Tree } from '../xml/tree/tree.ts';
import { bindingsOf } from '../xml/xpath/bindings.ts';
import { Compiler } from '../xml/xpath/evaluate.ts';
import { explainEmpty, type Explanation } from '../xml/xpath/explain.ts';
import { attributeItem, type Item } from '../xml/xpath/model.ts';
import { Navigator } from '../xml/xpath/navigator.ts';
import { resolveBookmark } from '../xml/xpath/paths.ts';
import { parseXPath, XPathError } from '../xml/xpath/syntax.ts';
import { isNodeSet, toText } from '../xml/xpath/values.ts';
import type { Query, Reading, Span } from './protocol.ts';
import type { Snapshot } from './snapshot.ts';
import { query31 } from './xpath31-client.ts';

const TIME_LIMIT = 5000;

export interface Finding {
  readonly reading: Reading;
  readonly found: readonly Found[];
  readonly error?: (Span & { readonly message: string }) | undefined;
  readonly explanation?: Explanation | undefined;
}

export const namespacesOf = (tree: Tree, { bindings }: Query): Map<string, string> =>
  new Map([...bindingsOf(tree), ...bindings].filter(([, uri]) => uri));

/** What the box most likely holds. Half-typed XPath must not flip to text, so the first marks decide. */
function readingOf(tree: Tree, text: string): Reading {
  if (/^\s*(\/|\.\.?\/|\(|@|(for|let|some|every) \$|[a-z][\w-]*\(|[a-z-]+::)/.test(text)) return 'xpath';
  if (text.includes('.') && resolveBookmark(tree, text) !== undefined) return 'bookmark';
  try {
    return /[\w*][/[]/.test(text) && parseXPath(text) ? 'xpath' : 'text';
  } catch {
    return 'text';
  }
}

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

async function evaluate(snapshot: Snapshot, query: Query): Promise<Finding> {
  const { tree } = snapshot;
  const { text } = query;
  const reading = query.reading ?? readingOf(tree, text);
  const navigator = Navigator.of(tree);
  const environment = { namespaces: namespacesOf(tree, query), timeLimit: TIME_LIMIT };
  if (reading === 'text') return { reading, found: await snapshot.run(findText(tree, text)) };
  if (reading === 'bookmark') return { reading, found: [resolveBookmark(tree, text.trim()) ?? []].flat() };
  try {
    if (reading === 'xquery')
      return { reading, found: await query31(snapshot, text, environment.namespaces, TIME_LIMIT) };
    const value = new Compiler(navigator, environment).evaluate(parseXPath(text));
    if (!isNodeSet(value)) return { reading, found: [toText(navigator, value)] };
    return {
      reading,
      found: value,
      explanation: value.length === 0 ? explainEmpty(navigator, text, environment) : undefined,
    };
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    return { reading, found: [], error: { message: error.message, start: error.start, end: error.end } };
  }
}

/** What was only guessed to be XPath, such as `(x)` or `@home`, is text after all if it is found that way alone. */
async function evaluateAsMeant(snapshot: Snapshot, query: Query): Promise<Finding> {
  const finding = await evaluate(snapshot, query);
  if (finding.found.length > 0 || finding.reading !== 'xpath' || query.reading) return finding;
  const asText = await evaluate(snapshot, { ...query, reading: 'text' });
  return asText.found.length > 0 && !/^\/+$/.test(query.text) ? asText : finding;
}

const latest = new WeakMap<Snapshot, { key: string; finding: Promise<Finding> }>();

export function find(snapshot: Snapshot, query: Query): Promise<Finding> {
  const key = JSON.stringify(query);
  if (latest.get(snapshot)?.key !== key) latest.set(snapshot, { key, finding: evaluateAsMeant(snapshot, query) });
  return latest.get(snapshot)!.finding;
}

export const itemsOf = ({ found }: Finding): Item[] => found.filter((each) => typeof each === 'number');
