import type { Reporter } from '../diagnostics/reporter.ts';
import { Dtd } from '../dtd/declarations.ts';
import type { Entities } from '../dtd/entities.ts';
import { DtdInput } from '../dtd/input.ts';
import { DtdReader } from '../dtd/reader.ts';
import { checkDeclarations, reportUnused } from '../dtd/rules.ts';
import { Validator } from '../dtd/validator.ts';
import type { Version } from '../text/characters.ts';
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
    this.announce(at, row);
  }

  private announce(at: Expansion, row: number): void {
    const { items } = this.dtd;
    while (this.announced < items.length) this.sink.dtdItem(at, row, items[this.announced++]);
  }

  /** `row` is the DOCTYPE's last token. */
  end(at: Expansion, row: number): void {
    const { dtd, settings, reporter, entities } = this;
    if (dtd.id.systemId !== undefined && settings.externalDtd) this.reader.readExternalSubset();
    else if (dtd.id.systemId !== undefined) dtd.complete = false;
    this.announce(at, row);
    this.sink.endDoctype(at, row);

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
