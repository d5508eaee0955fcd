/** From a reference to the bytes that are hashed. XML Signature 1.1, §4.4.3 and §6.6. */
import { fileNameIn } from '../../workspace/paths.ts';
import type { Found, NotFound } from '../../workspace/resolver.ts';
import { decode } from '../../xml/text/decode.ts';
import { encode } from '../../xml/text/encode.ts';
import { quoted } from '../../xml/text/wording.ts';
import { inputOf } from '../../xml/tree/input.ts';
import { DOCUMENT, NodeKind } from '../../xml/tree/node-table.ts';
import { buildTree, type Task, type Tree } from '../../xml/tree/tree.ts';
import { ownEncoding } from '../../xml/write/output-encoding.ts';
import { Compiler } from '../../xml/xpath/evaluate.ts';
import { define } from '../../xml/xpath/functions.ts';
import { type Item, rowOf } from '../../xml/xpath/model.ts';
import { Navigator } from '../../xml/xpath/navigator.ts';
import { parseXPath, XPathError } from '../../xml/xpath/syntax.ts';
import { toBoolean } from '../../xml/xpath/values.ts';
import { unreadEntity } from '../schema-faults.ts';
import { CANONICALIZATIONS, DSIG, EXCLUSIVE, shortName } from './algorithms.ts';
import { type Canonicalization, canonicalSubset, type NodeSet } from './canonical-subset.ts';
import {
  type Bytes,
  elementsWithId,
  fromBase64,
  Malformed,
  RepeatedId,
  Uncheckable,
  type XmlElement,
} from './elements.ts';

/** Finds a file beside the document. */
export type FindFile = (reference: string) => Found | NotFound;

/** Changes how nodes are canonicalised, to see whether the signer did so. */
export type Variation = (how: Canonicalization) => Canonicalization;

const XPATH_TRANSFORM = 'http://www.w3.org/TR/1999/REC-xpath-19991116';
const XPATH_MS = 5000;
const MOST_TRANSFORMS = 10;

export const lacking = (what: string, uri: string): Uncheckable =>
  new Uncheckable(`Xylem does not have the ${what} ${quoted(shortName(uri))}.`);

export function canonicalizationOf(method: XmlElement): Canonicalization | undefined {
  const how = CANONICALIZATIONS.get(method.algorithm);
  const list = method.optional('InclusiveNamespaces', EXCLUSIVE)?.attribute('PrefixList');
  return (
    how && { ...how, inclusivePrefixes: list?.match(/\S+/g)?.map((prefix) => (prefix === '#default' ? '' : prefix)) }
  );
}

export function* canonicalBytes(set: NodeSet, how: Canonicalization): Task<Bytes> {
  if (unreadEntity(set.tree)) throw new Uncheckable('An entity has not been read, so what was signed is not known.');
  return new TextEncoder().encode(yield* canonicalSubset(set, how));
}

/** The nodes that a URI within the document stands for. Only an XPointer keeps comments. */
export function nodesNamedBy(tree: Tree, uri: string): NodeSet {
  const pointer = /^#xpointer\((?:\/|id\((?:'([^']*)'|"([^"]*)")\))\)$/.exec(uri);
  if (!pointer && uri.includes('(')) throw new Uncheckable(`Xylem does not follow the pointer ${quoted(uri)}.`);
  const id = pointer ? (pointer[1] ?? pointer[2] ?? '') : uri.slice(1);
  const [root, twin] = id || uri === '#' ? elementsWithId(tree, id) : [DOCUMENT];
  if (root === undefined) throw new Malformed(`No element has the id ${quoted(id)}.`);
  if (twin !== undefined) {
    const [first, second] = [root, twin].map((row) => tree.source.positionAt(tree.span(row).start).line);
    throw new RepeatedId(
      `The id ${quoted(id)} occurs twice, on lines ${first} and ${second}, so a reader may take the element that was not signed.`,
    );
  }
  return { tree, root, has: (item) => !!pointer || tree.nodes.kind(rowOf(item)) !== NodeKind.Comment };
}

/** A file that is held as text is written again as it was read. */
function* bytesOfFile(uri: string, find: FindFile): Task<Bytes> {
  if (uri.includes('#')) throw new Uncheckable(`Xylem does not follow ${quoted(uri)} to a part of another file.`);
  const found = find(uri);
  if (found.path === undefined)
    throw new Uncheckable(
      `${quoted(fileNameIn(uri))} was not read: ${found.reason}.`,
      found.problem === 'unreadable' ? undefined : found.wanted,
    );
  const { content } = found;
  return new Uint8Array(
    typeof content === 'string'
      ? encode(content, ownEncoding(yield* buildTree({ text: content.slice(0, 200) }, {})))
      : content,
  );
}

function* asNodes(data: NodeSet | Bytes): Task<NodeSet> {
  if (!(data instanceof Uint8Array)) return data;
  const tree = yield* buildTree(inputOf(data), {});
  if (!tree.verdict.wellFormed) throw new Malformed('What a transform takes for XML is not well-formed.');
  return { tree, root: DOCUMENT, has: () => true };
}

/** §6.6.3 */
function filtered(set: NodeSet, transform: XmlElement): NodeSet {
  const holder = transform.one('XPath');
  const here = define([], 'nodes', () => {
    if (set.tree === holder.tree) return [holder.node];
    throw new Malformed('`here()` is used on another document.');
  });
  const namespaces = holder.tree.nodes.context(holder.node).scope.bindings();
  const compiler = new Compiler(Navigator.of(set.tree), {
    namespaces,
    functions: new Map([['here', here]]),
    timeLimit: XPATH_MS,
  });
  const test = compiler.compile(parseXPath(holder.text));
  const known = new Map<Item, boolean>();
  const passes = (item: Item) =>
    known.get(item) ?? known.set(item, toBoolean(test({ item, position: 1, size: 1 }))).get(item)!;
  return { ...set, has: (item) => set.has(item) && passes(item) };
}

function textOf({ tree, root, has }: NodeSet): string {
  const navigator = Navigator.of(tree);
  let text = '';
  for (let row = root; row < tree.nodes.after(root); row++)
    if (navigator.type(row) === 'text' && navigator.isNode(row) && has(row)) text += navigator.value(row);
  return text;
}

export interface Transformed {
  readonly bytes: Bytes;
  /** The document's own nodes that went into them, as far as they went in as nodes. */
  readonly nodes: NodeSet | undefined;
}

class Transforming {
  nodes: NodeSet | undefined;

  constructor(
    private readonly signature: XmlElement,
    private readonly vary: Variation,
  ) {}

  *canonical(set: NodeSet, how: Canonicalization): Task<Bytes> {
    if (set.tree === this.signature.tree) this.nodes = set;
    // What a second reading of these bytes leaves out cannot be told from the document.
    else this.nodes = undefined;
    return yield* canonicalBytes(set, this.vary(how));
  }

  *apply(transform: XmlElement, data: NodeSet | Bytes): Task<NodeSet | Bytes> {
    const { algorithm } = transform;
    const how = canonicalizationOf(transform);
    if (how) return yield* this.canonical(yield* asNodes(data), how);
    if (algorithm === XPATH_TRANSFORM) return filtered(yield* asNodes(data), transform);
    if (algorithm === `${DSIG}enveloped-signature`) {
      const { tree, node } = this.signature;
      if (data instanceof Uint8Array || data.tree !== tree)
        throw new Uncheckable(
          'Xylem takes a signature out of its own document only, and before that is canonicalised.',
        );
      return { ...data, has: (item) => (item < node || item >= tree.nodes.after(node)) && data.has(item) };
    }
    if (algorithm !== `${DSIG}base64`) throw lacking('transform', algorithm);
    const bytes = fromBase64(data instanceof Uint8Array ? decode(data, 'utf-8') : textOf(data));
    if (!bytes) throw new Malformed('What the base64 transform takes is not base64.');
    const isText = (set: NodeSet, item: Item) => Navigator.of(set.tree).type(item) === 'text' && set.has(item);
    this.nodes =
      data instanceof Uint8Array || data.tree !== this.signature.tree
        ? undefined
        : { ...data, has: (item) => isText(data, item) };
    return bytes;
  }
}

export function* transformed(
  signature: XmlElement,
  reference: XmlElement,
  find: FindFile,
  vary: Variation = (how) => how,
): Task<Transformed> {
  const uri = reference.attribute('URI');
  if (uri === undefined)
    throw new Uncheckable('The reference has no URI, so only its application knows what it is about.');
  const transforms = reference.optional('Transforms')?.all('Transform') ?? [];
  if (transforms.length > MOST_TRANSFORMS)
    throw new Uncheckable(`The reference has more than ${MOST_TRANSFORMS} transforms.`);
  const work = new Transforming(signature, vary);
  try {
    let data = uri === '' || uri.startsWith('#') ? nodesNamedBy(signature.tree, uri) : yield* bytesOfFile(uri, find);
    for (const transform of transforms) data = yield* work.apply(transform, data);
    const bytes = data instanceof Uint8Array ? data : yield* work.canonical(data, { method: '1.0', comments: false });
    return { bytes, nodes: work.nodes };
  } catch (error) {
    throw error instanceof XPathError ? new Uncheckable(`Its XPath cannot be evaluated. ${error.message}`) : error;
  }
}
