import type { Attribute, XmlEvent } from '../events/events.ts';
import type { Run } from '../machines/event-model.ts';
import type { Prefixes, Start } from '../machines/make.ts';
import { checkedExpression, Path } from '../machines/path.ts';
import { reachOf } from '../machines/reach.ts';
import { type Leaf, Selecting } from '../machines/selecting.ts';
import type { ChunkSink } from '../machines/writer.ts';
import { inOnePiece } from '../text/characters.ts';
import { quoted } from '../text/wording.ts';
import { csvHeader, csvLine } from '../write/csv.ts';
import { CHUNK } from '../write/rendering.ts';
import { Compiler } from '../xpath/evaluate.ts';
import { attributeItem, type Item } from '../xpath/model.ts';
import { blamed } from './assemble.ts';
import { columnsOf, type CsvOutput } from './catalogue.ts';
import { type CellReader, cellReader, type ColumnPlan, planColumns } from './csv-cells.ts';

export const CSV_OUTPUT = { id: 'output', text: 'The CSV output' };

/** Writes a row for each record. It holds back only as much as the columns look at. */
export class CsvWriter extends Selecting {
  readonly columns: ColumnPlan[];
  private pending: string;
  private readonly readers: CellReader[];

  constructor(
    private readonly output: CsvOutput,
    namespaces: Prefixes,
    private readonly sink: ChunkSink,
  ) {
    const environment = { namespaces: new Map(Object.entries(namespaces)) };
    const columns = columnsOf(output).map(([name, text]) =>
      blamed(CSV_OUTPUT, () => checkedExpression(text, environment).expression, `the column ${quoted(name)}: `),
    );
    if (columns.length === 0) throw new Error('It needs at least one column.');
    const reachAtMatch = columns.reduce((reach, column) => reach | reachOf(column, true), 0);
    super(new Path(output.record, { namespaces, isPattern: true, reachAtMatch }));
    this.columns = planColumns(columns);
    const compiler = new Compiler(this.marker.model, environment);
    this.readers = this.columns.map((column) => cellReader(compiler, column, output.repeats));
    this.pending = csvHeader(
      columnsOf(output).map(([heading]) => heading),
      output,
    );
  }

  private row(item: Item): void {
    const cells = this.readers.map((read) => read(item));
    if ((this.pending += csvLine(cells, this.output)).length >= CHUNK) this.flush(false);
  }

  private flush(isLast: boolean): void {
    const { pending } = this;
    this.pending = '';
    this.sink(inOnePiece(pending), { encoding: 'utf-8', isLast });
  }

  protected override open(start: Start, isMatch: boolean, attributes: readonly Attribute[]): void {
    if (isMatch) this.row(this.marker.focus);
    for (const each of attributes) this.row(attributeItem(this.marker.focus, start.attributes.indexOf(each)));
  }

  protected override characters(_run: Run, isMatch: boolean): void {
    if (isMatch) this.row(this.marker.focus);
  }

  protected override leaf(_event: Leaf, isMatch: boolean): void {
    if (isMatch) this.row(this.marker.focus);
  }

  protected override other(event: XmlEvent): void {
    if (event.type === 'endDocument') this.flush(true);
  }
}
