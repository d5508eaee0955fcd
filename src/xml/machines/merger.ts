import type { XmlEvent } from '../events/events.ts';
import { Filter } from './filter.ts';
import { declarationsOf, inheriting, type Prefixes, type Start } from './make.ts';
import { documentInfoOf } from './origin.ts';
import { Path } from './path.ts';
import { namedPipeline } from './plumbing.ts';
import { eventsOf, type RunInput } from './run.ts';
import { type End, Selecting } from './selecting.ts';

/** The roots that a splitter has given their inherited namespaces, and what they were before. */
export const LIFTED: WeakMap<XmlEvent, Start> = new WeakMap();

interface Inner {
  depth: number;
  isInDoctype: boolean;
  /** What a root that is left out declared. */
  bindings: ReadonlyMap<string, string>;
}

class Merger extends Filter {
  override name = 'merger';
  private isOpen = false;
  private readonly inner: Inner[] = [];

  constructor(private readonly keepsRoots: boolean) {
    super();
  }

  protected override take(event: XmlEvent): void {
    const inner = this.inner.at(-1);
    if (event.type === 'diagnostic') this.emit(event);
    else if (event.type === 'startDocument' && this.isOpen)
      this.inner.push({ depth: 0, isInDoctype: false, bindings: new Map() });
    else if (inner && event.type === 'endDocument') this.inner.pop();
    else if (inner) this.merge(event, inner);
    else {
      this.isOpen = event.type !== 'endDocument';
      this.emit(event);
    }
  }

  private merge(event: XmlEvent, inner: Inner): void {
    const { type } = event;
    if (type === 'startDoctype' || type === 'endDoctype') return void (inner.isInDoctype = type === 'startDoctype');
    if (inner.isInDoctype || type === 'declaration') return;
    if (type === 'endElement') inner.depth--;
    const depth = type === 'startElement' ? inner.depth++ : inner.depth;
    if (depth === 0 && type === 'text' && event.ignorable) return;
    if (this.keepsRoots) return this.emit(depth === 0 ? (LIFTED.get(event) ?? event) : event);
    if (depth === 0 && type === 'startElement') inner.bindings = declarationsOf(event);
    else if (depth > 0 || documentInfoOf(event).format)
      this.emit(depth === 1 && type === 'startElement' ? inheriting(event, inner.bindings) : event);
  }
}

class Inserter extends Selecting {
  override name = 'insert';

  constructor(
    path: Path,
    private readonly events: readonly XmlEvent[],
  ) {
    super(path);
  }

  protected override close(end: End, isMatch: boolean): void {
    if (isMatch) for (const event of this.events) this.emit(event);
    this.emit(end);
  }
}

export interface MergerOptions {
  /** False leaves out the root element of each inner document, and keeps its children. */
  readonly roots?: boolean | undefined;
  /** A document to put last in each element that `at` matches. */
  readonly insert?: RunInput | undefined;
  readonly at?: string | undefined;
  readonly namespaces?: Prefixes | undefined;
}

/** Makes one document of one that has others inside it. Their declarations and DOCTYPEs are left out. */
export function merger({ roots = true, insert, at = '/*', namespaces }: MergerOptions = {}): Filter {
  if (insert === undefined) return new Merger(roots);
  const inserter = new Inserter(new Path(at, { namespaces, isPattern: true }), eventsOf(insert));
  return namedPipeline('merger', [inserter, new Merger(roots)]);
}
