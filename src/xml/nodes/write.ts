/** Writes an edited tree. What was not edited is copied from the source, down to the quotes and spaces in a tag. */
import { Kind } from '../syntax/tokens.ts';
import type { Span } from '../text/edits.ts';
import { NodeKind } from '../tree/node-table.ts';
import type { Tree } from '../tree/tree.ts';
import { usualLineEnd } from '../write/layout.ts';
import { ownEncoding } from '../write/output-encoding.ts';
import { type AttributeToSpell, openedTag, refersToDeclared, Speller, TextJoin } from '../write/spelling.ts';
import { Navigator } from '../xpath/navigator.ts';
import { type Cell, cellAt, rowsOfText } from './cell.ts';
import { borrowedBy } from './edits.ts';
import { bindingsAt, checkChildren, checkNamespaces, usesNamespaces } from './rules.ts';

/** Gives the cells that a generator stands for in this write. */
export type Expand = (generator: Cell) => readonly Cell[];

type Work = Cell | { readonly text: string; readonly isText?: boolean };

const newAttribute = (name: string, value: string) => ({ name, value, place: -1, isAsWritten: false });

class TreeWriter {
  private readonly pieces: string[] = [];
  private readonly join = new TextJoin();
  private readonly speller: Speller;
  /** The tree whose DOCTYPE is written, so that its references mean the same in the output. */
  private readonly documentTree: Tree | undefined;
  /** The tree whose defaults the output is read under. */
  private readonly defaulting: Tree | undefined;
  /** What the cells that are written without their own ancestors must declare. */
  private readonly outer = new Map<Cell, ReadonlyMap<string, string>>();
  private current: Cell;

  constructor(
    private readonly root: Cell,
    private readonly expand: Expand,
    private readonly isInPlace: boolean,
  ) {
    this.current = root;
    this.documentTree = root.type === 'document' ? root.parsed!.tree : undefined;
    this.defaulting = isInPlace ? root.top.parsed!.tree : undefined;
    const model = this.defaulting ?? root.parsed?.tree;
    this.speller = new Speller(
      this.documentTree ? ownEncoding(this.documentTree) : 'utf-8',
      model ? usualLineEnd(model, undefined) : '\n',
      () => this.line,
    );
  }

  /** Of the node that is being written or, for a new one, of the nearest that was parsed. */
  private get line(): number {
    const cell = [...this.current.lineage()].find(({ parsed }) => parsed?.tree === this.documentTree);
    return cell?.parsed?.tree.source.positionAt(spanOf(cell).start).line ?? 1;
  }

  write(): string {
    if (!this.isInPlace) this.adopt(this.root, new Map());
    for (const pending: Work[] = [this.root]; pending.length > 0;) {
      const work = pending.pop()!;
      if (!('text' in work)) for (const part of this.partsOf((this.current = work)).toReversed()) pending.push(part);
      else if (work.isText) this.pieces.push(this.join.guarded(work.text));
      else if (work.text) {
        this.pieces.push(work.text);
        this.join.end();
      }
    }
    return this.pieces.join('');
  }

  private adopt(cell: Cell, context: ReadonlyMap<string, string>): void {
    const borrowed = borrowedBy(cell);
    if (usesNamespaces(this.root)) checkNamespaces(cell, new Map([...context, ...borrowed]), true);
    this.outer.set(cell, new Map([...borrowed].filter(([prefix, uri]) => (context.get(prefix) ?? '') !== uri)));
  }

  /** Whether a tree's characters can stand in the output as they are written. */
  private isAlike(tree: Tree): boolean {
    const version = this.defaulting?.reading.version ?? '1.0';
    return tree === this.documentTree || (tree.reading.version === version && !this.speller.isNarrow);
  }

  /** Whether its references and its defaults mean the same too, so that whole subtrees can be copied. */
  private isCopyable(tree: Tree): boolean {
    return tree === this.documentTree || (this.isAlike(tree) && !tree.reading.dtd);
  }

  /** The tree whose text shows how a row is spelled. What an entity holds is spelled anew. */
  private sourceOf({ parsed }: Cell, row: number): Tree | undefined {
    const tree = parsed?.tree;
    return tree && this.isAlike(tree) && !tree.nodes.context(Math.floor(row)).expansion.use ? tree : undefined;
  }

  private partsOf(cell: Cell): Work[] {
    const tree = this.sourceOf(cell, cell.item);
    const isWhole = tree && this.isCopyable(tree) && (cell.type !== 'text' || !sharesEntity(cell));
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
        return [this.note(cell, tree, `<!--${cell.value}-->`, Kind.Comment)];
      case 'processing-instruction':
        return [this.note(cell, tree, `<?${cell.name}${cell.value && ' '}${cell.value}?>`, Kind.Instruction)];
      case 'text':
        if (cell.given === undefined) return this.parsedText(cell);
        return [this.text(cell.given, cell.isCdata, this.firstPieceOf(cell))];
      case 'attribute': {
        const attribute = { ...newAttribute(cell.name, cell.value), marked: cell.marked };
        return [{ text: this.speller.attributes([attribute], []).slice(1) }];
      }
      default:
        return [{ text: cell.type === 'namespace' ? cell.value : cell.parsed!.tree.raw(cell.item) }];
    }
  }

  private note(cell: Cell, tree: Tree | undefined, text: string, kind: Kind): Work {
    const old = tree?.raw(cell.item);
    return { text: old && !cell.isChanged ? old : this.speller.markup(text, kind, old) };
  }

  private text(value: string, isCdata: boolean, old?: string): Work {
    return isCdata && value
      ? { text: `<![CDATA[${this.speller.cdataBody(value, old)}]]>` }
      : { text: this.speller.text(value, old), isText: true };
  }

  /** How a text began before it was changed: its first token that stood for some characters. */
  private firstPieceOf(cell: Cell): string | undefined {
    if (!cell.parsed) return undefined;
    const { tree } = cell.parsed;
    const end = Navigator.of(tree).textEnd(cell.item);
    let row = cell.item;
    while (row < end && !tree.value(row, 0)) row++;
    if (row === end || !this.sourceOf(cell, row)) return undefined;
    const token = tree.nodes.token(row);
    return slice(tree, { start: tree.tokens.starts[token], end: tree.tokens.starts[token + 1] });
  }

  /** An unchanged text that cannot be copied whole. Each part is kept as far as it can be, an unread reference too. */
  private parsedText(cell: Cell): Work[] {
    const { tree } = cell.parsed!;
    const { nodes } = tree;
    const rows = rowsOfText(cell);
    const referenceAt = (row: number) => (row < nodes.count ? nodes.context(row).expansion.use : undefined);
    const shared = [referenceAt(rows[0] - 1), referenceAt(rows.at(-1)! + 1)];
    return rows.map((row) => {
      const use = referenceAt(row);
      if (use && tree === this.documentTree && !shared.includes(use))
        return { text: use === referenceAt(row - 1) ? '' : slice(tree, use) };
      const kind = nodes.kind(row);
      return kind === NodeKind.Reference || this.sourceOf(cell, row)
        ? { text: tree.raw(row), isText: true }
        : this.text(tree.value(row), kind === NodeKind.Cdata);
    });
  }

  /** A start tag up to the blanks before its end, and that end as it was written. */
  private startTag(cell: Cell, tree: Tree | undefined): { head: string; closing: string } {
    const { name, item } = cell;
    const keepsDefaults = cell.parsed?.tree === this.defaulting && name === this.defaulting?.name(item).text;
    const parsed = tree?.attributes(item).filter(({ field }) => field >= 0) ?? [];
    const tag = tree?.firstSpan(item);
    let at = tree ? tag!.start + 1 + tree.name(item).text.length : 0;
    const written = parsed.map(({ field, name: { text } }) => {
      const start = tree!.tokens.attributeStart(field);
      const gap = slice(tree!, { start: at, end: start });
      at = tree!.tokens.attributeEnd(field);
      return { gap, rest: slice(tree!, { start: start + text.length, end: at }) };
    });
    const places = new Map(parsed.map(({ field }, place) => [field, place]));
    const own = cell.attributes
      .filter(({ field, isChanged }) => field !== -1 || isChanged || !keepsDefaults)
      .map((attribute): AttributeToSpell => {
        const place = places.get(attribute.field!) ?? -1;
        const needsDtd =
          place >= 0 &&
          (refersToDeclared(written[place].rest, tree!.reading.dtd) || (parsed[place].collapsed && !keepsDefaults));
        const isAsWritten = parsed[place]?.value === attribute.value && (this.isCopyable(tree!) || !needsDtd);
        return { name: attribute.name, value: attribute.value, marked: attribute.marked, place, isAsWritten };
      });
    const declarations = Array.from(this.outer.get(cell) ?? [], ([prefix, uri]) =>
      newAttribute(`xmlns${prefix && ':'}${prefix}`, uri),
    );
    const { speller } = this;
    return {
      head: `<${speller.name(name)}${speller.attributes(declarations, [])}${speller.attributes(own, written)}`,
      closing: tree ? slice(tree, { start: at, end: tag!.end }) : '/>',
    };
  }

  private element(cell: Cell, tree: Tree | undefined): Work[] {
    const { name, item } = cell;
    const { head, closing } = this.startTag(cell, tree);
    if (!tree || closing.endsWith('/>')) {
      const children = [...cell.eachChild()].filter((child) => child.type !== 'text' || child.given !== '');
      return children.length > 0
        ? [{ text: openedTag(head) }, ...children, { text: `</${name}>` }]
        : [{ text: head + closing }];
    }
    const [tag, endTag, oldName] = [tree.firstSpan(item), tree.endTagSpan(item), tree.name(item).text];
    const writtenEnd = slice(tree, endTag);
    const isMatched = writtenEnd.startsWith(`</${oldName}`);
    const end = name === oldName ? writtenEnd : `</${name}${isMatched ? writtenEnd.slice(2 + oldName.length) : '>'}`;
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
    const isCopyable = this.isCopyable(tree);
    const between = (span: Span) => (isCopyable ? slice(tree, span) : slice(tree, span).replace(/&[^;]*;/g, ''));
    const groups = new Map<Cell, { members: Cell[]; span: Span; gap: string }>();
    let at = inside.start + (parent.type === 'document' && tree.source.text.startsWith('\ufeff') ? 1 : 0);
    const parts: Work[] = [{ text: slice(tree, { start: inside.start, end: at }) }];
    let group: ReturnType<typeof groups.get>;
    for (const row of tree.nodes.children(parent.item)) {
      const child = cellAt(parent.parsed!, row);
      if (!child) continue;
      const span = spanOf(child);
      if (group && span.start < at) group.span = { start: group.span.start, end: span.end };
      else groups.set(child, (group = { members: [], span, gap: between({ start: at, end: span.start }) }));
      group.members.push(child);
      at = span.end;
    }
    for (let child = parent.first; child; child = child.next) {
      const { members = [], span, gap = '' } = groups.get(child) ?? {};
      const isIntact =
        span &&
        isCopyable &&
        members.every((member, i) => !member.isChanged && (i === 0 || member.previous === members[i - 1]));
      parts.push(
        { text: gap, isText: true },
        isIntact
          ? { text: slice(tree, span), isText: child.type === 'text' || members.at(-1)!.type === 'text' }
          : child,
      );
      if (isIntact) child = members.at(-1)!;
    }
    return [...parts, { text: between({ start: at, end: inside.end }), isText: true }];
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

/** A document, or a node that stands alone: it declares its namespaces, and has its entities and defaults written out. */
export const writeTree = (root: Cell, expand: Expand): string =>
  new TreeWriter(root, expand, root.type === 'document').write();

/** An element of a document, for a reader that supplies the namespaces and the defaults of its place. */
export const writeInPlace = (element: Cell, expand: Expand): string => new TreeWriter(element, expand, true).write();
