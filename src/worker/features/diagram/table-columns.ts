/** Which columns a table card has, and how wide they are. */
import type { Segment } from '../../../protocol/rows.ts';
import { type CellContent, headingName, SEPARATOR } from './card-sheet.ts';
import type { Contents } from './contents.ts';
import { columnsOf } from './measure.ts';
import { attributeRow, spoken } from './node-rows.ts';

export interface RecordField {
  readonly heading: Segment;
  readonly value: Segment;
  readonly content: CellContent;
  /** The cell says all that there is: no attribute or inline element lies behind it. */
  readonly isWhole: boolean;
}

export interface Column {
  /** The path from the record, which is the key of its fields. */
  readonly path: string;
  readonly heading: Segment;
  readonly width: number;
}

export const COLUMN_GAP = 2;
const OWN_TEXT = 'text()';
/** Of one record's attributes, and of its children. */
const MOST_FIELDS = 24;
/** A column is first given no more than the first, and is not squeezed below the second. */
const [USUAL_WIDTH, NARROWEST] = [20, 9];

/** The values of a record that can stand in a cell, by their paths. Of several at one path, it has the first. */
export function fieldsOf(contents: Contents, record: number): Map<string, RecordField> {
  const fields = new Map<string, RecordField>();
  for (const attribute of contents.attributes(record).slice(0, MOST_FIELDS)) {
    const { key, value, content } = attributeRow(contents, record, attribute);
    fields.set(key!.text, { heading: key!, value: value!, content, isWhole: true });
  }
  if (contents.isField(record)) {
    const text = contents.value(record);
    const { content } = headingName(contents, record);
    const isWhole = !contents.isSentence(record);
    if (text)
      fields.set(OWN_TEXT, {
        heading: { text: 'text', colour: 'faint' },
        value: { text, colour: 'text' },
        content: {
          ...content,
          key: `${record}-text`,
          name: spoken(content.name, text),
          claims: isWhole ? content.claims! : [],
        },
        isWhole,
      });
    return fields;
  }
  for (const entry of contents.entries(record).slice(0, MOST_FIELDS)) {
    if (typeof entry !== 'number' || !contents.isElement(entry)) continue;
    const chain = contents.chainFrom(entry);
    const node = chain.at(-1)!;
    const path = chain.map(contents.name).join(SEPARATOR);
    if (!contents.isField(node) || !contents.value(node) || fields.has(path)) continue;
    const { content, colour } = headingName(contents, node);
    const text = contents.value(node);
    const isWhole = chain.length === 1 && contents.attributeCount(node) === 0 && !contents.isSentence(node);
    fields.set(path, {
      heading: { text: contents.name(node).replace(/^.*:(?=.)/, ''), colour },
      value: { text, colour: 'text' },
      content: {
        ...content,
        name: spoken(path, text),
        claims: isWhole ? content.claims! : [{ from: node, to: node + 1 }],
      },
      isWhole,
    });
  }
  return fields;
}

/** As many columns as fit in `room`, in the document's order, and how many others there are. */
export function columnsFor(
  records: readonly Map<string, RecordField>[],
  room: number,
): { columns: Column[]; hidden: number } {
  const all = new Map<string, Column>();
  for (const fields of records)
    for (const [path, { heading, value }] of fields) {
      const width = Math.max(all.get(path)?.width ?? 0, columnsOf(value.text.slice(0, 60)));
      all.set(path, { path, heading, width });
    }
  const uses = new Map<string, number>();
  for (const { heading } of all.values()) uses.set(heading.text, (uses.get(heading.text) ?? 0) + 1);
  const wishes = [...all.values()].map(({ path, heading, width }) => {
    // A heading leaves out its prefix and its path, unless two would then read the same.
    const text = uses.get(heading.text)! > 1 ? path : heading.text;
    return { path, heading: { ...heading, text }, width: Math.ceil(Math.max(width, columnsOf(text))) };
  });

  const widths = new Map<Column, number>();
  let left = Math.floor(room) + COLUMN_GAP;
  // A record's own text is what it is about, so that is never the column to go.
  for (const column of wishes.toSorted((a, b) => Number(b.path === OWN_TEXT) - Number(a.path === OWN_TEXT))) {
    const width = Math.min(column.width, USUAL_WIDTH, left - COLUMN_GAP);
    if (width < Math.min(column.width, NARROWEST) || widths.size === MOST_FIELDS) break;
    widths.set(column, width);
    left -= width + COLUMN_GAP;
  }
  const cut = [...widths].filter(([column, width]) => width < column.width).sort(([a], [b]) => a.width - b.width);
  for (const [index, [column, width]] of cut.entries()) {
    const more = Math.min(column.width - width, Math.floor(left / (cut.length - index)));
    widths.set(column, width + more);
    left -= more;
  }
  const columns = wishes.flatMap((column) => (widths.has(column) ? { ...column, width: widths.get(column)! } : []));
  return { columns, hidden: wishes.length - columns.length };
}
