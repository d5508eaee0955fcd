import { Scope } from '../parse/scope.ts';
import type { Expansion, Sink } from '../parse/sink.ts';
import type { Name } from '../syntax/names.ts';
import { Kind } from '../syntax/tokens.ts';
import { DOCUMENT, NO_NODE, NodeKind, NodeTable } from './node-table.ts';

/** Fills the node table from the driver's findings. */
export class TreeBuilder implements Sink {
  readonly nodes: NodeTable;
  elementCount = 0;
  private parent = DOCUMENT;
  /** The text node that the next token of text joins, if it follows directly. */
  private lastText = NO_NODE;
  private expansion: Expansion | undefined;
  private scope = Scope.ROOT;

  constructor(textLength: number) {
    this.nodes = new NodeTable(textLength);
  }

  begin(document: Expansion): void {
    this.parent = NO_NODE;
    this.parent = this.add(NodeKind.Document, document, 0);
  }

  /** Ends the document, and with it whatever a stopped parse left open. */
  finish(): void {
    const { nodes } = this;
    for (let node = this.parent; node !== NO_NODE; node = nodes.parent(node)) {
      nodes.close(node, nodes.context(node).expansion.tokens.count);
    }
  }

  /** Only an element's scope is exact. Other nodes have no use for one, and share the latest. */
  private add(kind: NodeKind, expansion: Expansion, row: number, scope = this.scope): number {
    const { nodes } = this;
    if (expansion !== this.expansion || scope !== this.scope) {
      nodes.enter({ expansion, scope });
      this.expansion = expansion;
      this.scope = scope;
    }
    this.lastText = NO_NODE;
    return nodes.add(kind, this.parent, row);
  }

  private close(endToken: number): void {
    this.nodes.close(this.parent, endToken);
    this.parent = this.nodes.parent(this.parent);
    this.lastText = NO_NODE;
  }

  declaration(at: Expansion, row: number): void {
    this.add(NodeKind.Declaration, at, row);
  }

  startDoctype(at: Expansion, row: number): void {
    this.parent = this.add(NodeKind.Doctype, at, row);
  }

  dtdItem(at: Expansion, row: number): void {
    this.add(NodeKind.DtdItem, at, row);
  }

  endDoctype(_at: Expansion, row: number, implied: boolean): void {
    this.close(implied ? row : row + 1);
  }

  startElement(at: Expansion, row: number, _name: Name, scope: Scope): void {
    this.parent = this.add(NodeKind.Element, at, row, scope);
    this.elementCount++;
  }

  endElement(_at: Expansion, row: number, implied: boolean): void {
    if (!implied && row > this.nodes.token(this.parent)) this.nodes.markEndTag(this.parent);
    this.close(implied ? row : row + 1);
  }

  text(at: Expansion, row: number): void {
    const { nodes, lastText } = this;
    const isBlank = at.tokens.kind(row) === Kind.Whitespace;
    if (lastText !== NO_NODE && at === this.expansion && nodes.endToken(lastText) === row) {
      nodes.close(lastText, row + 1);
      if (!isBlank) nodes.setKind(lastText, NodeKind.Text);
    } else this.lastText = this.add(isBlank ? NodeKind.Whitespace : NodeKind.Text, at, row);
  }

  cdata(at: Expansion, row: number): void {
    this.add(NodeKind.Cdata, at, row);
  }

  comment(at: Expansion, row: number): void {
    this.add(NodeKind.Comment, at, row);
  }

  instruction(at: Expansion, row: number): void {
    this.add(NodeKind.Instruction, at, row);
  }

  skippedEntity(at: Expansion, row: number): void {
    this.add(NodeKind.Reference, at, row);
  }

  // A node's context already says which entity it came from.
  startEntity(): void {}
  endEntity(): void {}
}
