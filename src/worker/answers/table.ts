import type { CsvOutput } from '../../xml/recipes/catalogue.ts';
import { NodeKind } from '../../xml/tree/node-table.ts';
import { type Shape, shapesIn, type Structure, structureOf } from '../../xml/tree/structure.ts';
import type { Task, Tree } from '../../xml/tree/tree.ts';
import { csvLine } from '../../xml/write/csv.ts';
import { Paths } from '../../xml/xpath/paths.ts';
import { clipped } from '../colours.ts';
import { streamedFile } from '../pipeline/client.ts';
import { nodeOf, pointerTo } from '../pointing.ts';
import type { Pointer, Range, TableChoice } from '../protocol.ts';
import type { Snapshot } from '../snapshot.ts';

const MOST_FIELDS = 300;
const FIRST_COLUMNS = 30;

interface Table {
  readonly structure: Structure;
  readonly record: Shape;
  readonly candidates: readonly Shape[];
  readonly fields: readonly Shape[];
  readonly columns: readonly Shape[];
  readonly rows: readonly number[];
}

/** The paths under a record that hold values. */
const fieldsOf = (record: Shape) =>
  [record, ...shapesIn(record)].filter((shape) => shape.isAttribute || shape.hasText).slice(0, MOST_FIELDS);

const nameOf = (field: Shape, record: Shape) => (field === record ? '.' : field.pathFrom(record));

/** Repeated paths, the likeliest record first: the one that takes most of the document. */
function candidatesIn({ listed }: Structure): Shape[] {
  const elements = listed.filter((shape) => !shape.isAttribute);
  const weight = (shape: Shape) => shape.size * (shape.most > 1 ? 1 : 1e-9) * Math.min(1, shape.count / 8) ** 0.5;
  return elements.toSorted((a, b) => weight(b) - weight(a)).slice(0, 100);
}

function cellsOf(
  tree: Tree,
  { structure }: Table,
  columns: readonly Shape[],
  row: number,
  repeats: TableChoice['repeats'],
): string[] {
  const values = new Map(columns.map((column) => [column, [] as string[]]));
  const owners = new Set(columns.map((column) => column.isAttribute && column.parent));
  for (let node = row; node < tree.nodes.after(row); node++) {
    if (tree.nodes.kind(node) !== NodeKind.Element) continue;
    const shape = structure.shapeOf(node);
    values.get(shape)?.push(tree.value(node));
    if (owners.has(shape))
      for (const { name, value } of tree.attributes(node)) values.get(shape.children.get(~name.id)!)?.push(value);
  }
  const isRepeated = (column: Shape | undefined): boolean =>
    column !== structure.shapeOf(row) && (column!.most > 1 || isRepeated(column!.parent));
  return Array.from(values, ([column, found]) => {
    if (repeats === 'count' && isRepeated(column)) return String(found.length);
    return (repeats === 'first' ? found[0] : repeats === 'last' ? found.at(-1) : found.join('; ')) ?? '';
  });
}

function* sorted(tree: Tree, table: Table, column: Shape, { sort, repeats }: TableChoice): Task<number[]> {
  const keyed: { row: number; text: string; number: number }[] = [];
  for (const row of table.rows) {
    const [text] = cellsOf(tree, table, [column], row, repeats);
    if (keyed.push({ row, text, number: text.trim() ? Number(text) : NaN }) % 256 === 0) yield;
  }
  const isNumeric = keyed.every(({ text, number }) => !text || !Number.isNaN(number));
  const collator = new Intl.Collator(undefined, { numeric: true });
  const sign = sort!.isDescending ? -1 : 1;
  // Empty cells go last in both directions.
  keyed.sort(
    (a, b) =>
      Number(!a.text) - Number(!b.text) ||
      sign * (isNumeric ? a.number - b.number || 0 : collator.compare(a.text, b.text)),
  );
  return keyed.map(({ row }) => row);
}

async function tableOf(snapshot: Snapshot, choice: TableChoice): Promise<Table | undefined> {
  const { tree } = snapshot;
  const structure = await snapshot.memo('structure', 0, () => structureOf(tree));
  return snapshot.memo('table', choice, function* () {
    const candidates = candidatesIn(structure);
    const record =
      structure.listed.find(
        (shape) => choice.record?.endsWith(`/${shape.name}`) && shape.pathFrom() === choice.record,
      ) ?? candidates.at(0);
    if (!record) return undefined;
    const fields = fieldsOf(record);
    const columns = choice.columns
      ? fields.filter((field) => choice.columns!.includes(nameOf(field, record)))
      : fields.slice(0, FIRST_COLUMNS);
    const rows: number[] = [];
    for (let node = record.first; node < tree.nodes.count; node++) {
      if (node % 65536 === 0) yield;
      if (structure.shapeOf(node) === record) rows.push(node);
    }
    const table = { structure, record, candidates, fields, columns, rows };
    const key = fields.find((field) => nameOf(field, record) === choice.sort?.column);
    return key ? { ...table, rows: yield* sorted(tree, table, key, choice) } : table;
  });
}

export async function tableRows(snapshot: Snapshot, { from, to }: Range, choice: TableChoice) {
  const table = await tableOf(snapshot, choice);
  if (!table) return null;
  const { record, candidates, fields, columns, rows } = table;
  const widthOf = (field: Shape) =>
    Math.min(32, Math.max(6, nameOf(field, record).length + 2, ...field.samples.map(({ length }) => length)));
  return {
    record: record.pathFrom(),
    candidates: [...new Set([record, ...candidates])].map((shape) => ({ path: shape.pathFrom(), count: shape.count })),
    fields: fields.map((field) => nameOf(field, record)),
    columns: columns.map((field) => ({ name: nameOf(field, record), width: widthOf(field) })),
    count: rows.length,
    from,
    rows: rows.slice(from, to).map((row) => ({
      pointer: pointerTo(snapshot.tree, row),
      cells: cellsOf(snapshot.tree, table, columns, row, choice.repeats).map((cell) => clipped(cell)),
    })),
  };
}

/** The row `by` rows on from the one that the selection is in. */
export async function tableStep(snapshot: Snapshot, pointer: Pointer | undefined, by: number, choice: TableChoice) {
  const table = await tableOf(snapshot, choice);
  const record =
    pointer &&
    snapshot.tree.nodes
      .lineage(nodeOf(snapshot, pointer))
      .find((node) => table?.structure.shapeOf(node) === table?.record);
  if (!table || (record === undefined && by === 0)) return undefined;
  const index = Math.max(0, Math.min(table.rows.length - 1, table.rows.indexOf(record ?? -1) + by));
  return { index, pointer: pointerTo(snapshot.tree, table.rows[index]) };
}

function headersOf(table: Table): string[] {
  const names = table.columns.map((column) => nameOf(column, table.record));
  // A header such as @id would itself be a formula. The mark is dropped wherever the name stays unique without it.
  return names.map((name) =>
    name === '.' ? table.record.name : name.startsWith('@') && !names.includes(name.slice(1)) ? name.slice(1) : name,
  );
}

/** The same table as a recipe's output. */
export async function tableOutput(snapshot: Snapshot, choice: TableChoice): Promise<CsvOutput | undefined> {
  const table = await tableOf(snapshot, choice);
  if (!table) return undefined;
  const pathOf = (shape: Shape, top?: Shape) => {
    const steps: string[] = [];
    for (let at = shape; at.parent && at !== top; at = at.parent)
      steps.unshift(at.isAttribute ? at.name : Paths.of(snapshot.tree).step(at.first));
    return steps.join('/') || '.';
  };
  const columns = headersOf(table).map(
    (header, index) => [header, pathOf(table.columns[index], table.record)] as const,
  );
  return {
    mode: 'csv',
    record: `/${pathOf(table.record)}`,
    columns: Object.fromEntries(columns),
    repeats: choice.repeats,
    guardFormulas: choice.guardsFormulas,
  };
}

export async function tableCsv(snapshot: Snapshot, choice: TableChoice): Promise<Blob> {
  if (snapshot.survey) {
    if (choice.sort)
      throw new Error('A streamed file cannot be sorted. Click the sorted column until its arrow is gone.');
    return streamedFile(
      snapshot,
      {},
      { recipe: { version: 1, steps: [], output: await tableOutput(snapshot, choice) }, bindings: [] },
    );
  }
  const table = (await tableOf(snapshot, choice))!;
  const guards = choice.guardsFormulas ?? true;
  const lines = [csvLine(headersOf(table), guards)];
  await snapshot.run(
    (function* () {
      for (const row of table.rows)
        if (lines.push(csvLine(cellsOf(snapshot.tree, table, table.columns, row, choice.repeats), guards)) % 256 === 0)
          yield;
    })(),
  );
  return new Blob([lines.join('')]);
}
