import type { Reporter } from '../diagnostics/reporter.ts';
import { Dtd } from '../dtd/declarations.ts';
import type { Entities } from '../dtd/entities.ts';
import { DtdInput } from '../dtd/input.ts';
import { DtdReader } from '../dtd/reader.ts';
import { checkDeclarations, reportUnused } from '../dtd/rules.ts';
import { Validator } from '../dtd/validator.ts';
import type { Version } from '../text/characters.ts';
import type { Span } from '../text/edits.ts';
import type { Settings } from './options.ts';
import { type Expansion, placeOf, type Sink } from './sink.ts';

/** Takes a DOCTYPE's tokens to the DTD reader, and decides at its end whether the document is validated. */
export class DocumentType {
  readonly dtd: Dtd;
  validator: Validator | undefined;
  private readonly reader: DtdReader;
  private announced = 0;

  constructor(
    at: Expansion,
    row: number,
    version: Version,
    private readonly settings: Settings,
    private readonly reporter: Reporter,
    private readonly entities: Entities,
    private readonly sink: Sink,
  ) {
    this.dtd = entities.dtd = new Dtd(reporter.remember(placeOf(at, row)));
    entities.postponed = [];
    this.reader = new DtdReader(new DtdInput(this.dtd, entities, reporter, version, settings.namespaces));
    this.reader.readHead(at.source, at.tokens.starts[row], at.tokens.starts[row + 1]);
    sink.startDoctype(at, row, this.dtd);
  }

  read(at: Expansion, row: number): void {
    this.reader.readRange(at.source, at.tokens.starts[row], at.tokens.starts[row + 1]);
    this.announce(at, row, placeOf(at, row));
  }

  private announce(at: Expansion, row: number, reference: Span): void {
    for (const item of this.dtd.items.slice(this.announced))
      this.sink.dtdItem(at, row, item, item.place.source === at.source ? item.place : reference);
    this.announced = this.dtd.items.length;
  }

  /** `row` is the DOCTYPE's last token or, where its end is `implied`, the one after. */
  end(at: Expansion, row: number, implied = false): void {
    const { dtd, settings, reporter, entities } = this;
    if (dtd.id.systemId !== undefined && settings.externalDtd) this.reader.readExternalSubset();
    else if (dtd.id.systemId !== undefined) dtd.complete = false;
    this.announce(at, implied ? row - 1 : row, dtd.place);
    this.sink.endDoctype(at, row, implied);

    // Many documents have a DTD only for its entities. Calling each of their elements undeclared would help no one.
    const isPointless = settings.validate === 'auto' && dtd.elements.size === 0;
    entities.validating = settings.validate !== false && dtd.complete && !isPointless;
    if (isPointless && dtd.complete) {
      reporter.at(
        dtd.place,
        'nothing-to-validate',
        'The DTD declares no elements, so the document is not validated against it.',
      );
    }
    for (const { name, place, external } of entities.postponed!) entities.reportUndeclared(name, place, external);
    entities.postponed = undefined;
    if (!entities.validating) return;
    const { input } = this.reader;
    checkDeclarations(input);
    for (const { place, code, message, details } of input.invalidities) reporter.at(place, code, message, details);
    this.validator = new Validator(dtd, reporter, { ...settings, standalone: entities.standalone });
  }

  finishDocument(): void {
    if (this.entities.complete) this.validator?.checkIdReferences();
    if (this.settings.validate && this.reporter.counts.fatal === 0)
      reportUnused(this.reader.input, this.validator?.usedElements);
  }
}
