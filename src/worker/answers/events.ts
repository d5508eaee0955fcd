import type { EventType, XmlEvent } from '../../xml/events/events.ts';
import { EventMaker } from '../../xml/parse/event-maker.ts';
import { grown } from '../../xml/syntax/columns.ts';
import { lastAtMost } from '../../xml/text/lines.ts';
import type { Task } from '../../xml/tree/tree.ts';
import { clipped } from '../colours.ts';
import { COLOURS, describe, nestingOf } from '../event-text.ts';
import { offsetOf } from '../pointing.ts';
import type { Pointer, Range, Rows } from '../protocol.ts';
import type { Snapshot } from '../snapshot.ts';
import type { StreamRow } from './tokens.ts';

const TYPES = Object.keys(COLOURS) as EventType[];

const [TYPE, START, END, DEPTH, REACHED, SIZE] = [0, 1, 2, 3, 4, 5];
const BLOCK = 1024;

/** Events as rows of numbers, with their descriptions joined in blocks, since objects for millions would not fit. */
class EventLog {
  count = 0;
  private fields = new Int32Array(SIZE * BLOCK);
  private readonly blocks: string[] = [];
  private pending: string[] = [];
  private depth = 0;
  private reached = 0;

  add(event: XmlEvent): void {
    if ((this.count + 1) * SIZE > this.fields.length) this.fields = grown(this.fields, this.fields.length * 2);
    const nesting = nestingOf(event);
    if (nesting < 0) this.depth--;
    // Errors and the external DTD point backwards, so the search needs an offset that never does.
    if (event.type !== 'diagnostic') this.reached = Math.max(this.reached, event.start);
    this.fields.set([TYPES.indexOf(event.type), event.start, event.end, this.depth, this.reached], this.count++ * SIZE);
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
      event: index,
      label: type,
      colour: COLOURS[type],
      text,
      start,
      end: this.field(index, END),
      depth: this.field(index, DEPTH),
      position: `${line}:${column}`,
    };
  }

  /** The main event of the token at this offset. */
  indexAt(offset: number): number {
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
  const deliver = (event: XmlEvent) =>
    skipsBlank && event.type === 'text' && !/[^ \t\n]/.test(event.text) ? undefined : log.add(event);
  const maker = new EventMaker(options, deliver, { whole: tree.source, ...tree.hindsight });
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
  const known = pointer?.revision === snapshot.revision ? pointer.event : undefined;
  const current = known ?? (pointer ? log.indexAt(offsetOf(snapshot.tree, pointer)) : -1);
  const index = Math.max(0, Math.min(log.count - 1, current + by));
  return { index, row: log.row(snapshot, index), isLast: index === log.count - 1 };
}
