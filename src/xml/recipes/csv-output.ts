import { quoted } from '../diagnostics/diagnostic.ts';
import type { Attribute, XmlEvent } from '../events/events.ts';
import type { Run } from '../machines/event-model.ts';
import type { Prefixes, Start } from '../machines/make.ts';
import { checkedExpression, Path } from '../machines/path.ts';
import { reachOf } from '../machines/reach.ts';
import { type Leaf, Selecting } from '../machines/selecting.ts';
import type { ChunkSink } from '../machines/writer.ts';
import { csvLine } from '../write/csv.ts';
import { Compiler } from '../xpath/evaluate.ts';
import { attributeItem, type Item } from '../xpath/model.ts';
import type { Expression } from '../xpath/syntax.ts';
import { isNodeSet, toText } from '../xpath/values.ts';
import { blamed } from './assemble.ts';
import type { CsvOutput } from './catalogue.ts';

const CHUNK = 1 << 16;

function startsAbove(column: Expression): boolean {
  if (column.type === 'call')
    return (
      column.name !== 'lang' &&
      column.args.length > 0 &&
      column.args.every((arg) => arg.type === 'constant' || startsAbove(arg))
    );
  return column.type === 'path' && column.from === 'context' && ['parent', 'ancestor'].includes(column.steps[0]?.axis);
}

/** Writes a row for each record. It holds back only as much as the columns look at. */
export class CsvWriter extends Selecting {
  private readonly columns: Expression[];
  private pending: string;
  private compiler: Compiler | undefined;
  private runs: ((item: Item) => string)[] = [];

  constructor(
    private readonly output: CsvOutput,
    namespaces: Prefixes,
    private readonly sink: ChunkSink,
  ) {
    const environment = { namespaces: new Map(Object.entries(namespaces)) };
    const columns = Object.entries(output.columns).map(([name, text]) =>
      blamed(`The CSV output: the column ${quoted(name)}`, () => checkedExpression(text, environment).expression),
    );
    if (columns.length === 0) throw new Error('It needs at least one column.');
    const reachAtMatch = columns.reduce((reach, column) => reach | reachOf(column, true), 0);
    super(new Path(output.record, { namespaces, isPattern: true, reachAtMatch }));
    this.columns = columns;
    this.pending = csvLine(Object.keys(output.columns), output.guardFormulas ?? true);
  }

  /** A column that starts above its record is the same for all the siblings, and is not sought again for each. */
  private compiled(column: Expression): (item: Item) => string {
    const { model } = this.compiler!;
    const { repeats } = this.output;
    const run = this.compiler!.compile(column);
    const cell = (item: Item) => {
      const value = run({ item, position: 1, size: 1 });
      if (!isNodeSet(value) || repeats === 'first') return toText(model, value);
      if (repeats === 'count') return String(value.length);
      return (repeats === 'last' ? value.slice(-1) : value).map((each) => model.value(each)).join('; ');
    };
    if (!startsAbove(column)) return cell;
    let latest = { parent: NaN, text: '' };
    return (item) =>
      (latest = latest.parent === model.parent(item) ? latest : { parent: model.parent(item), text: cell(item) }).text;
  }

  private row(item: Item): void {
    const { model } = this.marker.focus;
    const { guardFormulas = true } = this.output;
    if (this.compiler?.model !== model) [this.compiler, this.runs] = [new Compiler(model, this.path.environment), []];
    const cells = this.columns.map((column, index) => (this.runs[index] ??= this.compiled(column))(item));
    if ((this.pending += csvLine(cells, guardFormulas)).length >= CHUNK) this.flush(false);
  }

  private flush(isLast: boolean): void {
    const { pending } = this;
    this.pending = '';
    this.sink(pending, { encoding: 'utf-8', isLast });
  }

  protected override open(start: Start, isMatch: boolean, attributes: readonly Attribute[]): void {
    if (isMatch) this.row(this.marker.focus.row);
    for (const each of attributes) this.row(attributeItem(this.marker.focus.row, start.attributes.indexOf(each)));
  }

  protected override characters(_run: Run, isMatch: boolean): void {
    if (isMatch) this.row(this.marker.focus.row);
  }

  protected override leaf(_event: Leaf, isMatch: boolean): void {
    if (isMatch) this.row(this.marker.focus.row);
  }

  protected override other(event: XmlEvent): void {
    if (event.type === 'endDocument') this.flush(true);
  }
}
