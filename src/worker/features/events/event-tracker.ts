import type { EventType } from '../../../xml/events/events.ts';
import { DOCUMENT, NO_NODE } from '../../../xml/tree/node-table.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import { shownNodeFor } from '../selection/pointing.ts';

/**
 * Follows the events through the tree. Both come from the same parse in the same order, so counting finds each event's
 * node. An offset could not, since all that one reference brings in has the same.
 */
export class EventTracker {
  /** The node that the last event belongs to, or `NO_NODE` for a diagnostic. */
  node = DOCUMENT;
  /** The innermost element that is open after it. */
  open = DOCUMENT;
  /** The element whose namespaces are in scope. A mapping starts before its element, and ends after it. */
  scoped = DOCUMENT;
  /** How many of that element's own mappings have started so far or, if negative, ended. With 0 all are in force. */
  mapped = 0;
  private reached = DOCUMENT;
  private textsLeft = 0;

  constructor(private readonly tree: Tree) {}

  follow(type: EventType): void {
    if (type === 'diagnostic') return void (this.node = NO_NODE);
    const { mapped, scoped } = this;
    this.mapped = 0;
    this.scoped = this.open;
    switch (type) {
      case 'startPrefixMapping':
        this.node = this.scoped = this.reached + 1;
        this.mapped = Math.max(0, mapped) + 1;
        return;
      case 'startElement':
        this.node = this.scoped = this.open = ++this.reached;
        return;
      case 'endElement':
        this.node = this.open;
        this.open = this.tree.nodes.parent(this.open);
        return;
      case 'endPrefixMapping':
        this.node = this.scoped = scoped;
        this.mapped = mapped - 1;
        return;
      case 'startDocument':
      case 'endDocument':
      case 'startEntity':
      case 'endEntity':
        this.node = this.open;
        return;
      case 'endDoctype':
        this.node = this.tree.nodes.lineage(this.reached)[0];
        return;
      case 'endCdata':
        this.node = shownNodeFor(this.tree, this.reached);
        this.textsLeft = 0;
        return;
      default: {
        if (type === 'text' && this.textsLeft > 0) this.textsLeft--;
        else this.reach(type);
        this.node = shownNodeFor(this.tree, this.reached);
      }
    }
  }

  /** A text node sends an event for each of its tokens, and a CDATA section sends its text after its start. */
  private reach(type: EventType): void {
    const { nodes } = this.tree;
    const node = ++this.reached;
    this.textsLeft = type === 'text' ? nodes.endToken(node) - nodes.token(node) - 1 : type === 'startCdata' ? 1 : 0;
  }
}
