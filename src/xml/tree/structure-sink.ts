import type { Parser } from '../parse/parser.ts';
import type { Expansion, Sink } from '../parse/sink.ts';
import type { Name, NameTable } from '../syntax/names.ts';
import { ATTRIBUTE_NAME, ATTRIBUTE_SIZE, Kind, VALUE_END, VALUE_START } from '../syntax/tokens.ts';
import { newShapes, type Shape, shapesIn } from './structure.ts';

/** Past this many distinct paths no new one is listed, so that the memory stays flat. */
const MOST_SHAPES = 100_000;

const offsetOf = ({ source, tokens, use }: Expansion, row: number) => use?.start ?? source.base + tokens.starts[row];

/** The structure of a stream. Its samples are as they are written, and it leaves out the DTD's defaults. */
export class StructureSink implements Sink {
  elements = 0;
  length = 0;
  private names!: NameTable;
  private shapes!: ReturnType<typeof newShapes>;
  private depth = 0;
  // For each open element, with the document first.
  private readonly open: (Shape | undefined)[] = [];
  private readonly serials = [0];
  private readonly starts = [0];

  begin({ driver }: Parser): void {
    this.names = driver.names;
    this.shapes = newShapes(driver.names);
    this.open[0] = this.shapes.all[0];
  }

  get listed(): Shape[] {
    return shapesIn(this.shapes.all[0]);
  }

  private childOf(parent: Shape | undefined, key: number): Shape | undefined {
    return (
      parent &&
      (parent.children.get(key) ??
        (this.shapes.all.length < MOST_SHAPES ? this.shapes.childOf(parent, key, -1) : undefined))
    );
  }

  private sample(shape: Shape, { source }: Expansion, start: number, end: number): void {
    shape.sample(() => source.text.slice(start, end).replace(/^<!\[CDATA\[|\]\]>$/g, ''));
  }

  startElement(at: Expansion, row: number, name: Name): void {
    const shape = this.childOf(this.open[this.depth], name.id);
    shape?.add(this.serials[this.depth]);
    const depth = ++this.depth;
    this.open[depth] = shape;
    this.serials[depth] = ++this.elements;
    this.starts[depth] = offsetOf(at, row);
    const { attributes, firstAttributes } = at.tokens;
    for (let field = firstAttributes[row]; field < firstAttributes[row + 1]; field += ATTRIBUTE_SIZE) {
      const id = attributes[field + ATTRIBUTE_NAME];
      const attribute = this.names.all[id].declares === undefined ? this.childOf(shape, ~id) : undefined;
      attribute?.add(this.elements);
      if (attribute?.wantsSample)
        this.sample(attribute, at, attributes[field + VALUE_START], attributes[field + VALUE_END]);
    }
  }

  endElement(at: Expansion, row: number, implied: boolean): void {
    const shape = this.open[this.depth];
    this.length = offsetOf(at, implied ? row : row + 1);
    if (shape) shape.size += this.length - this.starts[this.depth];
    this.depth--;
  }

  text(at: Expansion, row: number): void {
    const shape = this.open[this.depth];
    if (!shape || at.tokens.kinds[row] === (Kind.Whitespace as number)) return;
    shape.hasText = true;
    if (shape.wantsSample) this.sample(shape, at, at.tokens.starts[row], at.tokens.starts[row + 1]);
  }

  cdata(at: Expansion, row: number): void {
    this.text(at, row);
  }

  declaration(): void {}
  startDoctype(): void {}
  dtdItem(): void {}
  endDoctype(): void {}
  comment(): void {}
  instruction(): void {}
  startEntity(): void {}
  endEntity(): void {}
  skippedEntity(): void {}
}
