/** Writes an edited tree. What was not edited is copied from the source, down to the quotes and spaces in a tag. */
import { ATTRIBUTE_NAME, Kind, VALUE_END, VALUE_START } from '../syntax/tokens.ts';
import type { Span } from '../text/edits.ts';
import { asCdata, escapeAttribute, escapeText } from '../text/escapes.ts';
import type { Tree } from '../tree/tree.ts';
import { usualLineEnd } from '../write/layout.ts';
import { Narrowing, ownEncoding } from '../write/output-encoding.ts';
import { Navigator } from '../xpath/navigator.ts';
import { type Cell, cellAt } from './cell.ts';
import { borrowedBy } from './edits.ts';
import { bindingsAt, checkChildren, checkNamespaces, usesNamespaces } from './rules.ts';

/** Gives the cells that a generator stands for in this write. */
export type Expand = (generator: Cell) => readonly Cell[];

type Work = Cell | { readonly text: string; readonly isText?: boolean };

class TreeWriter {
  private readonly pieces: string[] = [];
  /** The end of the text written so far, if text was the last thing. */
  private tail = '';
  private readonly home: Tree | undefined;
  private readonly lineEnd: string;
  private readonly narrowing: Narrowing | undefined;
  /** What the cells that are written without their own ancestors must declare. */
  private readonly outer = new Map<Cell, ReadonlyMap<string, string>>();

  constructor(
    private readonly root: Cell,
    private readonly expand: Expand,
  ) {
    this.home = root.type === 'document' ? root.parsed!.tree : undefined;
    this.lineEnd = root.parsed ? usualLineEnd(root.parsed.tree, undefined) : '\n';
    const encoding = this.home ? ownEncoding(this.home) : 'utf-8';
    this.narrowing = encoding.startsWith('utf-') ? undefined : new Narrowing(encoding, {});
  }

  write(): string {
    if (!this.home) this.adopt(this.root, new Map());
    for (const pending: Work[] = [this.root]; pending.length > 0;) {
      const work = pending.pop()!;
      if ('text' in work) this.push(work.text, work.isText);
      else for (const part of this.partsOf(work).toReversed()) pending.push(part);
    }
    return this.pieces.join('');
  }

  private adopt(cell: Cell, context: ReadonlyMap<string, string>): void {
    const borrowed = borrowedBy(cell);
    if (usesNamespaces(this.root)) checkNamespaces(cell, new Map([...context, ...borrowed]), true);
    this.outer.set(cell, new Map([...borrowed].filter(([prefix, uri]) => (context.get(prefix) ?? '') !== uri)));
  }

  /** Texts that have come to touch must not make `]]>`, or one line end out of a CR and an LF. */
  private push(piece: string, isText = false): void {
    if (!piece) return;
    if (isText && this.tail.endsWith(']')) piece = piece.replace(/^(\]?)>/, '$1&gt;');
    if (isText && this.tail.endsWith('\r') && piece.startsWith('\n')) piece = `\n${piece}`;
    this.pieces.push(piece);
    this.tail = isText ? piece : '';
  }

  /** The tree whose text a cell can be copied from: its references must mean the same here. */
  private sourceOf({ parsed, item }: Cell): Tree | undefined {
    const tree = parsed?.tree;
    if (!tree || tree.nodes.context(Math.floor(item)).expansion.use) return undefined;
    return tree === this.home ||
      (!tree.reading.dtd && tree.reading.version === '1.0' && this.home?.reading.version !== '1.1')
      ? tree
      : undefined;
  }

  private fitted(text: string, kind: Kind): string {
    const lines = text.replaceAll('\n', this.lineEnd);
    return this.narrowing?.fit(lines, kind, () => 1) ?? lines;
  }

  private partsOf(cell: Cell): Work[] {
    const tree = this.sourceOf(cell);
    const isWhole = tree && (cell.type !== 'text' || !sharesEntity(cell));
    if (isWhole && !cell.isChanged && !this.outer.get(cell)?.size) {
      return [
        { text: cell.type === 'document' ? tree.source.text : slice(tree, spanOf(cell)), isText: cell.type === 'text' },
      ];
    }
    switch (cell.type) {
      case 'document':
        return this.contentOf(cell, { start: 0, end: tree!.source.text.length });
      case 'element':
        return this.element(cell, tree);
      case 'generator': {
        const cells = this.expand(cell);
        if (cell.parent) checkChildren(cell.parent, cells, [], undefined);
        for (const each of cells) this.adopt(each, bindingsAt(cell.parent));
        return [...cells];
      }
      case 'comment':
        return [{ text: this.fitted(`<!--${cell.value}-->`, Kind.Comment) }];
      case 'processing-instruction':
        return [{ text: this.fitted(`<?${cell.name}${cell.value && ' '}${cell.value}?>`, Kind.Instruction) }];
      case 'text': {
        const cdata = () =>
          asCdata(cell.value).replace(/[^\P{Cc}\t\n]|\u2028/gu, (character) => `]]>${escapeText(character)}<![CDATA[`);
        return [
          {
            text: cell.isCdata ? this.fitted(cdata(), Kind.Cdata) : this.fitted(escapeText(cell.value), Kind.Text),
            isText: true,
          },
        ];
      }
      default:
        return [
          {
            text:
              cell.type === 'attribute'
                ? this.attribute(cell, undefined)
                : cell.type === 'namespace'
                  ? cell.value
                  : cell.parsed!.tree.raw(cell.item),
          },
        ];
    }
  }

  private attribute(cell: Cell, tree: Tree | undefined): string {
    const { field = -1, name } = cell;
    const escaped = (quote: '"' | "'") => this.fitted(escapeAttribute(cell.value, quote), Kind.Text);
    if (!tree || field < 0) return `${name}="${escaped('"')}"`;
    const { attributes } = tree.tokens;
    const nameEnd =
      tree.tokens.attributeStart(field) + tree.reading.names.all[attributes[field + ATTRIBUTE_NAME]].text.length;
    if (cell.given === undefined) return name + slice(tree, { start: nameEnd, end: tree.tokens.attributeEnd(field) });
    const opening = slice(tree, { start: nameEnd, end: attributes[field + VALUE_START] });
    const quote = tree.source.text[attributes[field + VALUE_END]];
    return (quote === '"' || quote === "'") && opening.endsWith(quote)
      ? name + opening + escaped(quote) + quote
      : `${name}="${escaped('"')}"`;
  }

  private element(cell: Cell, tree: Tree | undefined): Work[] {
    const { name, item } = cell;
    const isAtHome = cell.parsed?.tree === this.home && name === this.home?.name(item).text;
    const attributes = cell.attributes.filter(({ field, isChanged }) => field !== -1 || isChanged || !isAtHome);
    const declarations = Array.from(
      this.outer.get(cell) ?? [],
      ([prefix, uri]) => ` xmlns${prefix && ':'}${prefix}="${escapeAttribute(uri)}"`,
    ).join('');
    if (!tree) {
      const head = `<${name}${declarations}${attributes.map((attribute) => ` ${this.attribute(attribute, undefined)}`).join('')}`;
      return cell.first ? [{ text: `${head}>` }, ...cell.eachChild(), { text: `</${name}>` }] : [{ text: `${head}/>` }];
    }
    const tag = tree.firstSpan(item);
    const { length } = tree.name(item).text;
    const gaps = new Map<number | undefined, string>();
    let at = tag.start + 1 + length;
    for (const { field } of tree.attributes(item).filter((each) => each.field >= 0)) {
      gaps.set(field, slice(tree, { start: at, end: tree.tokens.attributeStart(field) }) || ' ');
      at = tree.tokens.attributeEnd(field);
    }
    // The spacing belongs to the places, so that it stays where attributes change their order.
    const places = attributes.flatMap(({ field }) => (gaps.has(field) ? [field!] : [])).toSorted((a, b) => a - b);
    const written = attributes.map(
      (attribute, i) => (gaps.get(places[Math.min(i, places.length - 1)]) ?? ' ') + this.attribute(attribute, tree),
    );
    const head = `<${name}${declarations}${written.join('')}`;
    const closing = slice(tree, { start: at, end: tag.end });
    if (closing.endsWith('/>'))
      return cell.first
        ? [{ text: `${head}>` }, ...cell.eachChild(), { text: `</${name}>` }]
        : [{ text: head + closing }];
    const endTag = tree.endTagSpan(item);
    const writtenEnd = slice(tree, endTag);
    const isMatched = writtenEnd.startsWith(`</${tree.name(item).text}`);
    const end =
      name === tree.name(item).text ? writtenEnd : `</${name}${isMatched ? writtenEnd.slice(2 + length) : '>'}`;
    return [
      { text: head + closing },
      ...this.contentOf(cell, { start: tag.end, end: Math.max(tag.end, endTag.start) }),
      { text: tree.nodes.hasEndTag(item) ? end : '' },
    ];
  }

  /**
   * The children, with the text between them that makes no node: whitespace outside the root, a byte order mark, an
   * empty entity. Children that share an entity reference are copied together if all of them are intact.
   */
  private contentOf(parent: Cell, inside: Span): Work[] {
    const { tree } = parent.parsed!;
    const groups = new Map<Cell, { members: Cell[]; span: Span; gap: string }>();
    let at = inside.start + (parent.type === 'document' && tree.source.text.startsWith('\ufeff') ? 1 : 0);
    const parts: Work[] = [{ text: slice(tree, { start: inside.start, end: at }) }];
    let group: ReturnType<typeof groups.get>;
    for (const row of tree.nodes.children(parent.item)) {
      const child = cellAt(parent.parsed!, row);
      if (!child) continue;
      const span = spanOf(child);
      if (group && span.start < at) group.span = { start: group.span.start, end: span.end };
      else groups.set(child, (group = { members: [], span, gap: slice(tree, { start: at, end: span.start }) }));
      group.members.push(child);
      at = span.end;
    }
    for (let child = parent.first; child; child = child.next) {
      const { members = [], span, gap = '' } = groups.get(child) ?? {};
      const isIntact =
        span && members.every((member, i) => !member.isChanged && (i === 0 || member.previous === members[i - 1]));
      parts.push(
        { text: gap, isText: true },
        isIntact
          ? { text: slice(tree, span), isText: child.type === 'text' || members.at(-1)!.type === 'text' }
          : child,
      );
      if (isIntact) child = members.at(-1)!;
    }
    return [...parts, { text: slice(tree, { start: at, end: inside.end }), isText: true }];
  }
}

const slice = (tree: Tree, { start, end }: Span) => tree.source.text.slice(start, end);

export const spanOf = ({ parsed, item }: Cell): Span => Navigator.of(parsed!.tree).span(item);

/** Whether a text's last part comes from an entity that goes on with markup, so that its reference is not its alone. */
function sharesEntity({ parsed, item }: Cell): boolean {
  const { nodes } = parsed!.tree;
  const end = Navigator.of(parsed!.tree).textEnd(item);
  const { use } = nodes.context(end - 1).expansion;
  return !!use && end < nodes.count && nodes.context(end).expansion.use === use;
}

export const writeTree = (root: Cell, expand: Expand): string => new TreeWriter(root, expand).write();
