import type { Pointer } from '../../../protocol/pointer.ts';
import type { StreamRow } from '../../../protocol/questions/tokens.ts';
import type { Range, Rows } from '../../../protocol/rows.ts';
import type { EventType, XmlEvent } from '../../../xml/events/events.ts';
import { EventMaker } from '../../../xml/parse/event-maker.ts';
import { Scope } from '../../../xml/parse/scope.ts';
import { grown } from '../../../xml/syntax/columns.ts';
import { clipped } from '../../../xml/text/characters.ts';
import { lastAtMost } from '../../../xml/text/lines.ts';
import { NO_NODE } from '../../../xml/tree/node-table.ts';
import type { Task, Tree } from '../../../xml/tree/tree.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { parserState, scopeOf } from '../selection/parser-state.ts';
import { knownNodeOf, offsetOf } from '../selection/pointing.ts';
import { COLOURS, describe, nestingOf } from './event-text.ts';
import { EventTracker } from './event-tracker.ts';

const TYPES = Object.keys(COLOURS) as EventType[];

/** `NUMBER` counts the events that the filter hides too, so that a selection outlasts a change of the filter. */
const [TYPE, START, END, DEPTH, REACHED, NUMBER, NODE, OPEN, SCOPED, MAPPED, SIZE] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const BLOCK = 1024;

/** Events as rows of numbers, with their descriptions joined in blocks, since objects for millions would not fit. */
class EventLog {
  count = 0;
  private fields = new Int32Array(SIZE * BLOCK);
  private readonly blocks: string[] = [];
  private pending: string[] = [];
  private depth = 0;
  private reached = 0;

  add(event: XmlEvent, number: number, { node, open, scoped, mapped }: EventTracker): void {
    if ((this.count + 1) * SIZE > this.fields.length) this.fields = grown(this.fields, this.fields.length * 2);
    const nesting = nestingOf(event);
    if (nesting < 0) this.depth--;
    // Errors and the external DTD point backwards, so the search needs an offset that never does.
    if (event.type !== 'diagnostic') this.reached = Math.max(this.reached, event.start);
    this.fields.set(
      [TYPES.indexOf(event.type), event.start, event.end, this.depth, this.reached, number, node, open, scoped, mapped],
      this.count++ * SIZE,
    );
    if (nesting > 0) this.depth++;
    if (this.pending.push(clipped(describe(event), 120)) < BLOCK) return;
    this.blocks.push(JSON.stringify(this.pending));
    this.pending = [];
  }

  private field(index: number, field: number): number {
    return this.fields[index * SIZE + field];
  }

  row({ tree }: Snapshot, index: number): StreamRow {
    const block = this.blocks[Math.floor(index / BLOCK)];
    const type = TYPES[this.field(index, TYPE)];
    const start = this.field(index, START);
    const { line, column } = tree.source.positionAt(start);
    const text = (block ? (JSON.parse(block) as string[]) : this.pending)[index % BLOCK];
    return {
      event: this.field(index, NUMBER),
      node: this.field(index, NODE) === NO_NODE ? undefined : this.field(index, NODE),
      label: type,
      colour: COLOURS[type],
      text,
      start,
      end: this.field(index, END),
      depth: this.field(index, DEPTH),
      position: `${line}:${column}`,
    };
  }

  /** What a handler knows once it has had this event. */
  stateAt(tree: Tree, index: number) {
    const [scoped, mapped] = [this.field(index, SCOPED), this.field(index, MAPPED)];
    const scope = scopeOf(tree, scoped);
    const declared = [...scope.declared];
    const inForce = mapped > 0 ? declared.slice(0, mapped) : declared.slice(-mapped);
    return parserState(tree, this.field(index, OPEN), mapped === 0 ? scope : new Scope(scope.parent, new Map(inForce)));
  }

  /** The event that a pointer came from or, failing that, the first of its node or of its token. */
  indexOf(snapshot: Snapshot, pointer: Pointer): number {
    if (pointer.event !== undefined && pointer.revision === snapshot.revision)
      return lastAtMost(this.count, pointer.event, (index) => this.field(index, NUMBER));
    const first = this.indexAt(offsetOf(snapshot.tree, pointer));
    const node = knownNodeOf(snapshot, pointer);
    if (node === undefined) return first;
    for (let index = first; index < this.count && this.field(index, REACHED) === this.field(first, REACHED); index++)
      if (this.field(index, NODE) === node && TYPES[this.field(index, TYPE)] !== 'startPrefixMapping') return index;
    return first;
  }

  /** The main event of the token at this offset. */
  private indexAt(offset: number): number {
    const lastFrom = (target: number) => lastAtMost(this.count, target, (index) => this.field(index, REACHED));
    const last = lastFrom(offset);
    let index = lastFrom(this.field(last, REACHED) - 1) + 1;
    while (
      index < last &&
      ['startDocument', 'startPrefixMapping', 'diagnostic'].includes(TYPES[this.field(index, TYPE)])
    )
      index++;
    return index;
  }
}

function* record({ tree, options }: Snapshot, skipsBlank: boolean): Task<EventLog> {
  const log = new EventLog();
  const tracker = new EventTracker(tree);
  let number = 0;
  const deliver = (event: XmlEvent) => {
    tracker.follow(event.type);
    if (!skipsBlank || event.type !== 'text' || /[^ \t\n]/.test(event.text)) log.add(event, number, tracker);
    number++;
  };
  const maker = new EventMaker(options, deliver, { whole: tree.source, ...tree.recoveryHints });
  while (maker.step()) yield;
  return log;
}

const logOf = (snapshot: Snapshot, skipsBlank: boolean) =>
  snapshot.memo('events', skipsBlank, () => record(snapshot, skipsBlank));

export async function eventRows(
  snapshot: Snapshot,
  { from, to }: Range,
  skipsBlank: boolean,
): Promise<Rows<StreamRow>> {
  const log = await logOf(snapshot, skipsBlank);
  return {
    count: log.count,
    from,
    rows: Array.from({ length: Math.max(0, Math.min(to, log.count) - from) }, (_, i) => log.row(snapshot, from + i)),
  };
}

export async function eventStep(snapshot: Snapshot, pointer: Pointer | undefined, by: number, skipsBlank: boolean) {
  const log = await logOf(snapshot, skipsBlank);
  const current = pointer ? log.indexOf(snapshot, pointer) : -1;
  const index = Math.max(0, Math.min(log.count - 1, current + by));
  return {
    index,
    row: log.row(snapshot, index),
    isLast: index === log.count - 1,
    state: log.stateAt(snapshot.tree, index),
  };
}
