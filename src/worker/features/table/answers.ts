import type { Pointer } from '../../../protocol/pointer.ts';
import type { TableChoice, TableRequest } from '../../../protocol/questions/table.ts';
import type { Range } from '../../../protocol/rows.ts';
import { columnsField, columnsOf, type CsvOutput } from '../../../xml/recipes/catalogue.ts';
import { type CellReader, cellReader, planColumns } from '../../../xml/recipes/csv-cells.ts';
import { clipped } from '../../../xml/text/characters.ts';
import { type Shape, type Structure, structureOf } from '../../../xml/tree/structure.ts';
import type { Task, Tree } from '../../../xml/tree/tree.ts';
import { csvHeader, csvLine } from '../../../xml/write/csv.ts';
import { bindingsOf } from '../../../xml/xpath/bindings.ts';
import { Compiler } from '../../../xml/xpath/evaluate.ts';
import { isRow, type Item, rowOf } from '../../../xml/xpath/model.ts';
import { Navigator } from '../../../xml/xpath/navigator.ts';
import { parseXPath } from '../../../xml/xpath/syntax.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { streamedFile } from '../pipeline/client.ts';
import { find, itemsOf } from '../search/find.ts';
import { nodeOf, pointerTo } from '../selection/pointing.ts';
import { cellOrder } from './cell-order.ts';
import { candidatesIn, fieldsOf, nameOf, ShapePaths } from './table-columns.ts';

const MOST_FIELDS = 1000;
const FIRST_COLUMNS = 30;

interface Table {
  readonly structure: Structure;
  readonly record: Shape;
  readonly candidates: readonly Shape[];
  readonly fields: readonly Shape[];
  /** How many more fields there are than are offered. */
  readonly omittedFields: number;
  readonly columns: readonly Shape[];
  readonly output: CsvOutput;
  readonly readers: readonly CellReader[];
  readonly rows: readonly number[];
}

function readersFor(tree: Tree, output: Pick<CsvOutput, 'columns' | 'repeats'>): CellReader[] {
  const compiler = new Compiler(Navigator.of(tree), { namespaces: bindingsOf(tree) });
  const plans = planColumns(columnsOf(output).map(([, path]) => parseXPath(path)));
  return plans.map((plan) => cellReader(compiler, plan, output.repeats));
}

function* sorted(rows: readonly number[], read: CellReader, isDescending: boolean): Task<number[]> {
  const cells: string[] = [];
  for (const row of rows) if (cells.push(read(row)) % 256 === 0) yield;
  return cellOrder(cells, isDescending).map((index) => rows[index]);
}

/** The rows that are one of these nodes, hold one, or lie in one. */
function touching({ nodes }: Tree, rows: readonly number[], items: readonly Item[]): number[] {
  const found = items.toSorted((a, b) => rowOf(a) - rowOf(b));
  let [next, coveredUntil] = [0, 0];
  return rows.filter((row) => {
    for (; next < found.length && rowOf(found[next]) < row; next++)
      if (isRow(found[next])) coveredUntil = Math.max(coveredUntil, nodes.after(found[next]));
    return row < coveredUntil || (next < found.length && rowOf(found[next]) < nodes.after(row));
  });
}

async function tableOf(snapshot: Snapshot, choice: TableRequest): Promise<Table | undefined> {
  const { tree } = snapshot;
  const structure = await snapshot.memo('structure', 0, () => structureOf(tree));
  const paths = await snapshot.memo('shape paths', 0, () => new ShapePaths(tree).survey(structure));
  const matches = choice.matching && itemsOf(await find(snapshot, choice.matching));
  return snapshot.memo('table', choice, function* () {
    const { repeats, sort } = choice;
    const candidates = candidatesIn(structure);
    const record =
      structure.listed.find(
        (shape) => choice.record?.endsWith(`/${shape.name}`) && shape.pathFrom() === choice.record,
      ) ?? candidates.at(0);
    if (!record) return undefined;
    const allFields = fieldsOf(record);
    const fields = allFields.slice(0, MOST_FIELDS);
    const columns = choice.columns
      ? fields.filter((field) => choice.columns!.includes(nameOf(field, record)))
      : fields.slice(0, FIRST_COLUMNS);
    const output: CsvOutput = {
      mode: 'csv',
      record: paths.record(record),
      columns: columnsField(paths.columns(record, columns, repeats === 'count')),
      repeats,
      guardFormulas: choice.guardsFormulas,
      delimiter: choice.delimiter,
      byteOrderMark: choice.byteOrderMark ?? true,
    };
    const readers = readersFor(tree, output);
    let rows: number[] = [];
    for (let node = record.first; node < tree.nodes.count; node++) {
      if (node % 65536 === 0) yield;
      if (structure.shapeOf(node) === record) rows.push(node);
    }
    if (matches) rows = touching(tree, rows, matches);
    const key = fields.find((field) => nameOf(field, record) === sort?.column);
    if (key) {
      const alone = () => readersFor(tree, { columns: paths.columns(record, [key], repeats === 'count'), repeats })[0];
      rows = yield* sorted(rows, readers[columns.indexOf(key)] ?? alone(), sort!.isDescending);
    }
    const omittedFields = allFields.length - fields.length;
    return { structure, record, candidates, fields, omittedFields, columns, output, readers, rows };
  });
}

export async function tableRows(snapshot: Snapshot, { from, to }: Range, choice: TableRequest) {
  const table = await tableOf(snapshot, choice);
  if (!table) return null;
  const { record, candidates, fields, omittedFields, columns, readers, rows } = table;
  const widthOf = (field: Shape) =>
    Math.min(32, Math.max(6, nameOf(field, record).length + 2, ...field.samples.map(({ length }) => length)));
  return {
    record: record.pathFrom(),
    candidates: [...new Set([record, ...candidates])].map((shape) => ({ path: shape.pathFrom(), count: shape.count })),
    fields: fields.map((field) => nameOf(field, record)),
    omittedFields,
    columns: columns.map((field) => ({ name: nameOf(field, record), width: widthOf(field) })),
    count: rows.length,
    from,
    rows: rows.slice(from, to).map((row) => ({
      pointer: pointerTo(snapshot.tree, row),
      cells: readers.map((read) => clipped(read(row))),
    })),
  };
}

export async function tableStep(snapshot: Snapshot, pointer: Pointer | undefined, by: number, choice: TableRequest) {
  const table = await tableOf(snapshot, choice);
  const record =
    pointer &&
    snapshot.tree.nodes
      .lineage(nodeOf(snapshot, pointer))
      .find((node) => table?.structure.shapeOf(node) === table?.record);
  if (!table?.rows.length) return undefined;
  const current = table.rows.indexOf(record ?? -1);
  if (current < 0 && by === 0) return undefined;
  const index = Math.max(0, Math.min(table.rows.length - 1, current + by));
  return { index, pointer: pointerTo(snapshot.tree, table.rows[index]) };
}

export async function tableOutput(snapshot: Snapshot, choice: TableChoice): Promise<CsvOutput | undefined> {
  return (await tableOf(snapshot, choice))?.output;
}

export async function tableCsv(snapshot: Snapshot, choice: TableRequest): Promise<Blob> {
  if (snapshot.survey) {
    if (choice.matching)
      throw new Error('A streamed file cannot be filtered here. A pipeline with Keep only can do it.');
    if (choice.sort)
      throw new Error('A streamed file cannot be sorted. Click the sorted column until its arrow is gone.');
    return streamedFile(
      snapshot,
      {},
      { recipe: { version: 1, steps: [], output: await tableOutput(snapshot, choice) }, bindings: [] },
    );
  }
  const { output, readers, rows } = (await tableOf(snapshot, choice))!;
  const lines = [
    csvHeader(
      columnsOf(output).map(([heading]) => heading),
      output,
    ),
  ];
  const lineOf = (row: number) =>
    csvLine(
      readers.map((read) => read(row)),
      output,
    );
  await snapshot.run(
    (function* () {
      for (const row of rows) if (lines.push(lineOf(row)) % 256 === 0) yield;
    })(),
  );
  return new Blob([lines.join('')]);
}
