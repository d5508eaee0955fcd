/** The document that a query or a rule is about, and those that it reads or parses on its way. */
import { type Supply, supplyKey, type Wanted } from '../validation/supply.ts';
import { analyse } from '../xml/repair/analyse.ts';
import { quoted } from '../xml/text/wording.ts';
import { DOCUMENT } from '../xml/tree/node-table.ts';
import { complete, type Tree } from '../xml/tree/tree.ts';
import { Forest } from '../xml/xpath/forest.ts';
import { type Item, rowOf } from '../xml/xpath/model.ts';
import { XPathError } from '../xml/xpath/syntax.ts';

export class Documents {
  readonly forest: Forest;
  private readonly asked = new Map<string, Wanted>();
  private readonly rootsByUri = new Map<string, Item>();
  private readonly urisByRoot = new Map<Item, string>();

  constructor(
    readonly tree: Tree,
    private readonly supply: Supply,
  ) {
    this.forest = new Forest(tree);
    this.name(DOCUMENT, tree.settings.uri ?? '');
  }

  /** All that was asked for, whether or not it was at hand. */
  get wanted(): Wanted[] {
    return [...this.asked.values()];
  }

  private name(root: Item, uri: string): Item {
    this.rootsByUri.set(uri, root);
    this.urisByRoot.set(root, uri);
    return root;
  }

  /** Of an item's document. One that was parsed from a string has none. */
  uriOf(item: Item): string | undefined {
    return this.urisByRoot.get(this.forest.rootOf(item));
  }

  /** XML Base, §4.2 */
  baseUriOf(item: Item): string | undefined {
    const [{ tree }, own] = this.forest.within(item);
    const elements = tree.nodes.lineage(rowOf(own)).filter((row) => this.forest.type(item - own + row) === 'element');
    return elements
      .flatMap((row) => tree.attributes(row).find(({ name }) => name.text === 'xml:base')?.value ?? [])
      .reduce<string | undefined>(
        (base, next) => (URL.canParse(next, base) ? new URL(next, base).href : next),
        this.uriOf(item),
      );
  }

  parse(text: string, fragment: boolean, subject: string): Item {
    const tree = complete(analyse({ text }, { fragment }));
    const trouble = tree.verdict.diagnostics.find(
      ({ severity, code }) => severity === 'error' || code === 'unknown-entity',
    );
    if (trouble) throw new XPathError(`${subject} cannot be read as XML. Line ${trouble.line}: ${trouble.message}`);
    return this.forest.add(tree);
  }

  /** A file that has not been supplied yet reads as empty, since the work will be done again with it. */
  open(wanted: Wanted): Item {
    this.asked.set(supplyKey(wanted), wanted);
    const file = this.supply.get(supplyKey(wanted)) ?? { uri: 'about:blank', text: '<unread/>' };
    if ('reason' in file) throw new XPathError(`${quoted(wanted.reference)} was not read: ${file.reason}.`);
    return this.rootsByUri.get(file.uri) ?? this.name(this.parse(file.text, false, quoted(wanted.reference)), file.uri);
  }

  /** XSLT's `document()`: a node's value is relative to that node, and a string to `base`. */
  openEach(references: readonly (Item | string)[], base: string, relativeTo?: Item): Item[] {
    return references.map((each) => {
      const anchor = relativeTo ?? each;
      return this.open({
        reference: (typeof each === 'string' ? each : this.forest.value(each)).trim(),
        base: (typeof anchor === 'string' ? undefined : this.baseUriOf(anchor)) ?? base,
      });
    });
  }
}

/** What an expression is evaluated in, in either version of XPath. */
export interface Setting {
  readonly documents: Documents;
  /** The context item at the start, which `current()` gives. */
  readonly current: Item;
  /** The URI of the file that the expression is written in. */
  readonly base: string;
  /** The value of a rule's variable, as the same version of XPath has given it. */
  readonly variable?: (name: string) => unknown;
  /** XSLT's `key()`, among the nodes of the document that `near` is in. */
  readonly key?: (name: string, values: readonly string[], near: Item) => Item[];
}
