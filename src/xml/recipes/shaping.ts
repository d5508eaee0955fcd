/** The steps that take nodes away. */
import type { Attribute, XmlEvent } from '../events/events.ts';
import type { Run } from '../machines/event-model.ts';
import {
  declarationsOf,
  inheriting,
  isDeclaration,
  make,
  type Start,
  textIn,
  withAttributes,
} from '../machines/make.ts';
import type { Path } from '../machines/path.ts';
import { type End, type Leaf, Selecting } from '../machines/selecting.ts';

const isBlank = (run: Run) => run.every((event) => event.type === 'text' && !/[^ \t\n]/.test(event.text));

export function without(start: Start, attributes: readonly Attribute[]): Start {
  if (attributes.length === 0) return start;
  const unwanted = new Set(attributes);
  return withAttributes(
    start,
    start.attributes.filter((each) => !unwanted.has(each)),
  );
}

export class Drop extends Selecting {
  /** The line break and indentation before the next node. */
  private indent: Run | undefined;
  private hasDropped = false;

  constructor(
    path: Path,
    private readonly tidies: boolean,
  ) {
    super(path);
  }

  private flow(run: Run): void {
    if (this.within > 0) return;
    const isIndent = this.tidies && isBlank(run) && textIn(run).includes('\n');
    if (this.indent && !(isIndent && this.hasDropped)) for (const event of this.indent) this.emit(event);
    this.indent = isIndent ? run : undefined;
    this.hasDropped = false;
    if (!isIndent) for (const event of run) this.emit(event);
  }

  protected override pass(event: XmlEvent): void {
    this.flow([event]);
  }

  protected override open(start: Start, isMatch: boolean, attributes: readonly Attribute[]): void {
    if (!isMatch) this.pass(without(start, attributes));
  }

  protected override close(end: End, isMatch: boolean): void {
    if (isMatch) this.hasDropped = true;
    else this.pass(end);
  }

  protected override characters(run: Run, isMatch: boolean): void {
    if (!isMatch) this.flow(run);
  }

  protected override leaf(event: Leaf, isMatch: boolean): void {
    if (isMatch) this.hasDropped = true;
    else this.pass(event);
  }
}

export class KeepOnly extends Selecting {
  /** The open elements that are not kept yet, each after its indentation. A match inside them keeps them all. */
  private readonly waiting: Run[] = [];
  private indent: Run = [];

  constructor(
    path: Path,
    private readonly keepsRoot: boolean,
  ) {
    super(path);
  }

  private keep(run: Run): void {
    for (const held of [...this.waiting.splice(0), this.indent, run]) for (const event of held) this.emit(event);
    this.indent = [];
  }

  protected override open(start: Start, isMatch: boolean, attributes: readonly Attribute[]): void {
    if (isMatch || this.within > 0) return this.keep([start]);
    if (attributes.length > 0)
      return this.keep([
        without(
          start,
          without(start, attributes).attributes.filter((each) => !isDeclaration(each)),
        ),
      ]);
    if (this.depth === 0 && this.keepsRoot) return this.keep([start]);
    this.waiting.push([...this.indent, start]);
    this.indent = [];
  }

  protected override close(end: End): void {
    if (this.waiting.pop()) this.indent = [];
    else this.keep([end]);
  }

  protected override characters(run: Run, isMatch: boolean): void {
    if (isMatch || this.within > 0) this.keep(run);
    else this.indent = isBlank(run) ? run : [];
  }

  protected override leaf(event: Leaf, isMatch: boolean): void {
    if (isMatch || this.within > 0) this.keep([event]);
    else this.indent = [];
  }

  protected override other(event: XmlEvent): void {
    if (this.depth === 0 && event.type === 'text') this.indent = [event];
    else if (this.depth === 0 || this.within > 0) this.keep([event]);
    else if (event.type === 'stretch') this.indent = [];
  }
}

/** What an unwrapped element declared, after what those around it did. */
class Declarations {
  private merged: ReadonlyMap<string, string> | undefined;

  constructor(
    private readonly own: ReadonlyMap<string, string>,
    private readonly outer: Declarations | undefined,
  ) {}

  /** They are put together only for a child that takes them over, or each level would copy all those above it. */
  get all(): ReadonlyMap<string, string> {
    if (this.merged) return this.merged;
    const maps = [this.own];
    for (let each = this.outer; each; each = each.merged ? undefined : each.outer) maps.push(each.merged ?? each.own);
    return (this.merged = new Map(maps.toReversed().flatMap((map) => [...map])));
  }
}

export class Unwrap extends Selecting {
  /** For each open element, the declarations that its children must take over. */
  private readonly handed: (Declarations | undefined)[] = [];
  private kept = 0;

  protected override open(start: Start, isMatch: boolean): void {
    const outer = this.handed.at(-1);
    if (isMatch) {
      const own = declarationsOf(start);
      return void this.handed.push(own.size > 0 ? new Declarations(own, outer) : outer);
    }
    this.handed.push(undefined);
    this.kept++;
    this.emit(outer ? inheriting(start, outer.all) : start);
  }

  protected override close(end: End, isMatch: boolean): void {
    this.handed.pop();
    if (isMatch) return;
    this.kept--;
    this.emit(end);
  }

  // What was inside the root may come to stand outside it, where no reference can.
  protected override characters(run: Run, isMatch: boolean): void {
    const text = this.kept === 0 && this.depth > 0 ? textIn(run) : undefined;
    if (text === undefined || /[^ \t\r\n]/.test(text)) super.characters(run, isMatch);
    else this.emit(make.text(text.replaceAll('\r', '')));
  }

  protected override other(event: XmlEvent): void {
    if (this.kept > 0 || this.depth === 0) this.emit(event);
  }
}
