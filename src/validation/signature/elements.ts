/** Reading the elements of a signature, and the two ways in which that can end. */
import { quoted } from '../../xml/text/wording.ts';
import { NodeKind } from '../../xml/tree/node-table.ts';
import type { Tree } from '../../xml/tree/tree.ts';
import { DSIG } from './algorithms.ts';

/** The signature is wrong, whatever the key. The message is a sentence. */
export class Malformed extends Error {}

/** Two elements have the id that a reference names. */
export class RepeatedId extends Malformed {}

/** Xylem cannot tell whether the signature is right. The message is a sentence. */
export class Uncheckable extends Error {
  constructor(
    message: string,
    /** The path at which the user could add a file that it needs. */
    readonly missingFile?: string,
  ) {
    super(message);
  }
}

export type Bytes = Uint8Array<ArrayBuffer>;

/** Undefined for what is not base64. */
export function fromBase64(text: string): Bytes | undefined {
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return undefined;
  }
}

export class XmlElement {
  readonly uri: string;
  readonly local: string;

  constructor(
    readonly tree: Tree,
    readonly node: number,
  ) {
    ({ uri: this.uri, localName: this.local } = tree.expandedName(node));
  }

  /** Those of these local names at and below `root`, in document order. */
  static below(tree: Tree, root: number, ...locals: string[]): XmlElement[] {
    const found: XmlElement[] = [];
    for (let row = root, end = tree.nodes.after(root); row < end; row++)
      if (tree.nodes.kind(row) === NodeKind.Element && locals.includes(tree.name(row).local))
        found.push(new XmlElement(tree, row));
    return found;
  }

  get children(): XmlElement[] {
    const { tree } = this;
    return [...tree.nodes.children(this.node)].flatMap((row) =>
      tree.nodes.kind(row) === NodeKind.Element ? new XmlElement(tree, row) : [],
    );
  }

  /** All of it, whatever comments stand between. */
  get text(): string {
    return this.tree.value(this.node);
  }

  get bytes(): Bytes {
    const bytes = fromBase64(this.text);
    if (bytes) return bytes;
    throw new Malformed(`${quoted(`<${this.local}>`)} is not base64.`);
  }

  attribute(name: string): string | undefined {
    return this.tree.attributes(this.node).find((each) => each.name.text === name)?.value;
  }

  all(local: string, uri = DSIG): XmlElement[] {
    return this.children.filter((each) => each.local === local && each.uri === uri);
  }

  /** A second one could make two readers see two signatures. */
  optional(local: string, uri = DSIG): XmlElement | undefined {
    const [first, second] = this.all(local, uri);
    if (second) throw new Malformed(`${quoted(`<${this.local}>`)} has more than one ${quoted(`<${local}>`)}.`);
    return first;
  }

  one(local: string, uri = DSIG): XmlElement {
    const found = this.optional(local, uri);
    if (found) return found;
    throw new Malformed(`${quoted(`<${this.local}>`)} lacks ${quoted(`<${local}>`)}.`);
  }

  get algorithm(): string {
    const uri = this.attribute('Algorithm');
    if (uri) return uri;
    throw new Malformed(`${quoted(`<${this.local}>`)} names no algorithm.`);
  }
}

export const signaturesIn = (tree: Tree): XmlElement[] =>
  XmlElement.below(tree, 0, 'Signature').filter(({ uri }) => uri === DSIG);

/** Without a schema, an attribute is known for an id by its name. */
const ID_NAME = /^(ID|Id|id|AssertionID|ResponseID|RequestID)$/;

const idsByTree = new WeakMap<Tree, Map<string, number[]>>();

export function elementsWithId(tree: Tree, id: string): number[] {
  if (!idsByTree.has(tree)) {
    const ids = new Map<string, number[]>();
    for (let row = 1; row < tree.nodes.count; row++) {
      if (tree.nodes.kind(row) !== NodeKind.Element) continue;
      const own = tree
        .attributes(row)
        .filter(
          ({ name, declaration }) =>
            name.declares === undefined && (ID_NAME.test(name.local) || declaration?.type === 'ID'),
        );
      for (const value of new Set(own.map((each) => each.value.trim())))
        (ids.get(value) ?? ids.set(value, []).get(value)!).push(row);
    }
    idsByTree.set(tree, ids);
  }
  return idsByTree.get(tree)!.get(id) ?? [];
}
