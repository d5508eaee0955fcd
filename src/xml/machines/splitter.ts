import type { Attribute, XmlEvent } from '../events/events.ts';
import type { Scope } from '../parse/scope.ts';
import { Filter, partOf, type Stage } from './filter.ts';
import { declaration, inheriting, isDeclaration, NOWHERE, type Prefixes, type Start } from './make.ts';
import { LIFTED, merger } from './merger.ts';
import { documentInfoOf, PLAIN_DOCUMENT_INFO, setOrigin } from './origin.ts';
import { Path } from './path.ts';
import { namedPipeline, pipeline } from './plumbing.ts';
import { type End, OUTER_SCOPES, Selecting } from './selecting.ts';
import { eventPositionOf } from './source.ts';

/** One stage for all the records, or a function that makes one for each. Records count from 0. */
export type RecordStage = Stage | ((index: number) => Stage);

export class Splitter extends Selecting {
  override name = 'splitter';
  private readonly stageFor: (index: number) => Filter;
  private record: Filter | undefined;
  private count = 0;
  private inherited: { scope: Scope; declarations: Attribute[] } | undefined;

  /**
   * A record's root declares every namespace that it inherits, which for many records under many namespaces is slow.
   * With `sharesScope` its stage, which must then be made of `Selecting` filters, is given the scope itself instead.
   */
  constructor(
    path: Path,
    stage: RecordStage,
    private readonly sharesScope = false,
  ) {
    super(path);
    const adopt = (each: Stage) => partOf(this, 'record', each, (event) => this.emit(event));
    const only = typeof stage === 'function' ? undefined : adopt(stage);
    this.stageFor = (index) => only ?? adopt((stage as (index: number) => Stage)(index));
  }

  protected override pass(event: XmlEvent): void {
    if (this.record) this.record.receive(event);
    else this.emit(event);
  }

  protected override open(start: Start, isMatch: boolean): void {
    if (!isMatch || this.record) return this.pass(start);
    this.record = this.stageFor(this.count++);
    const first: XmlEvent = { type: 'startDocument', ...eventPositionOf(start) };
    // A record has no declaration to name another encoding.
    const documentInfo = { ...documentInfoOf(start), encoding: PLAIN_DOCUMENT_INFO.encoding };
    setOrigin({ event: first, documentInfo, index: -1, raw: '', isInCdata: false });
    if (this.sharesScope) OUTER_SCOPES.set(first, this.scope);
    this.pass(first);
    if (documentInfo.version !== '1.0')
      this.pass({
        type: 'declaration',
        ...NOWHERE,
        version: documentInfo.version,
        encoding: undefined,
        standalone: undefined,
      });
    const root = this.sharesScope ? start : this.lifted(start);
    if (root !== start) LIFTED.set(root, start);
    this.pass(root);
  }

  /** The root of a record with the namespaces that it inherits. Siblings share the declarations. */
  private lifted(start: Start): Start {
    const { scope } = this;
    if (start.attributes.some(isDeclaration)) return inheriting(start, scope.bindings());
    if (this.inherited?.scope !== scope)
      this.inherited = { scope, declarations: Array.from(scope.bindings(), (binding) => declaration(...binding)) };
    const { declarations } = this.inherited;
    return declarations.length > 0 ? { ...start, attributes: start.attributes.concat(declarations) } : start;
  }

  protected override close(end: End, isMatch: boolean): void {
    this.pass(end);
    if (!isMatch || this.within > 0) return;
    this.pass({ type: 'endDocument', ...eventPositionOf(end) });
    this.record = undefined;
  }
}

export interface SplitOptions {
  readonly namespaces?: Prefixes | undefined;
}

/**
 * Gives each element that the path matches to a stage, as a document of its own with the namespaces that it inherits.
 * It passes on the rest of the document, with what the stage makes of each record in that record's place.
 */
export function splitter(path: string, stage: RecordStage, { namespaces }: SplitOptions = {}): Filter {
  return new Splitter(new Path(path, { namespaces, isPattern: true }), stage);
}

/** Runs each record through the stages as a document of its own, and merges it back in place. */
export function byRecord(path: string, stages: readonly Stage[] = [], options: SplitOptions = {}): Filter {
  return namedPipeline('byRecord', [splitter(path, pipeline(...stages), options), merger()]);
}
