import type { Code } from '../diagnostics/catalogue.ts';
import { fix, guessed, type Problem } from '../diagnostics/diagnostic.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import { htmlEntity } from '../syntax/references.ts';
import { PREDEFINED } from '../text/escapes.ts';
import { replace } from '../text/edits.ts';
import { type Place, Source } from '../text/source.ts';
import { quoted } from '../text/wording.ts';
import { type Dtd, type EntityDeclaration, referenceTo } from './declarations.ts';
import { ExpansionBudget, type ExpansionLimits } from './expansion-budget.ts';
import { type EntityText, ExternalFiles, type Resolve } from './external-files.ts';

/** Decides what each entity reference means, under the constraints of §4.1, and keeps track of those being expanded. */
export class Entities {
  dtd: Dtd | undefined;
  standalone = false;
  validating = false;
  /** False once the document has referred to content that was not read. */
  complete = true;
  readonly used = new Set<EntityDeclaration>();
  readonly budget: ExpansionBudget;
  readonly files: ExternalFiles;
  /** While the DTD is read, references that cannot be judged until its end. */
  postponed: { name: string; place: Place; external: boolean }[] | undefined;
  private readonly open = new Set<EntityDeclaration>();
  private readonly texts = new Map<EntityDeclaration, EntityText>();
  private readonly mentioned = new Set<string>();

  constructor(
    private readonly reporter: Reporter,
    limits: ExpansionLimits,
    resolve: Resolve | undefined,
  ) {
    this.budget = new ExpansionBudget(limits, reporter);
    this.files = new ExternalFiles(resolve, reporter, this.budget);
  }

  /** The general entity that a reference may expand. `external` says that the reference is in the DTD's external part. */
  find(name: string, place: Place, inAttribute: boolean, external = false): EntityDeclaration | undefined {
    const entity = this.dtd?.entities.get(name);
    if (!entity) {
      if (this.postponed) this.postponed.push({ name, place: this.reporter.remember(place), external });
      else this.reportUndeclared(name, place, external);
      return undefined;
    }
    this.used.add(entity);
    const reference = quoted(referenceTo(entity));
    if (this.standalone && entity.external && !external) {
      const message = `${reference} is declared outside the document, but the document says that it is standalone.`;
      return this.refuse(entity, place, 'undeclared-entity', message);
    }
    if (entity.notation !== undefined) {
      const message = `${reference} is an unparsed entity. It can only be named in an attribute of type ENTITY.`;
      return this.refuse(entity, place, 'forbidden-entity', message);
    }
    if (inAttribute && entity.value === undefined) {
      return this.refuse(
        entity,
        place,
        'forbidden-entity',
        `${reference} is an external entity, which an attribute value cannot use.`,
      );
    }
    return entity;
  }

  refuse(entity: EntityDeclaration, place: Place, code: Code, message: string): undefined {
    const related =
      place.source.entity?.place === entity.place
        ? []
        : [{ message: 'The entity is declared here', place: entity.place }];
    this.reporter.at(place, code, message, { related });
    return undefined;
  }

  reportUndeclared(name: string, place: Place, external: boolean): void {
    const { dtd, reporter } = this;
    const isFatal = !dtd?.mayHideEntities || (this.standalone && !external);
    if (isFatal && reporter.isFull) return reporter.countUnworded();
    if (!isFatal && !this.validating && this.mentioned.has(name)) return;
    const reference = quoted(`&${name};`);
    const html = htmlEntity(name);
    const known = PREDEFINED.has(name.toLowerCase()) ? `&${name.toLowerCase()};` : html;
    const escape = fix('Write &amp;', replace(place.start, place.start + 1, '&amp;'));
    const details: Partial<Problem> = {
      fixes: known ? [fix(`Write ${known}`, replace(place.start, place.end, known)), escape] : guessed([escape]),
    };
    if (isFatal) {
      const message = html
        ? `${reference} is an HTML entity. XML knows only \`&amp;\`, \`&lt;\`, \`&gt;\`, \`&quot;\` and \`&apos;\`.`
        : `The entity ${reference} is not declared${dtd?.entities.has(name) ? ' before this use of it' : ''}.`;
      return reporter.at(place, 'undeclared-entity', message, details);
    }
    if (this.validating)
      return reporter.at(
        place,
        'entity-not-in-dtd',
        `The DTD does not declare ${reference} before this use of it.`,
        details,
      );
    this.mentioned.add(name);
    const message = dtd.complete
      ? `The DTD does not declare ${reference}, so it stands for nothing.`
      : `${reference} is not declared here. The part of the DTD that was not read may declare it.`;
    reporter.at(place, 'unknown-entity', message, details);
  }

  /** Starts an expansion and returns the text to read, or says why it cannot. `leave` ends it. */
  enter(entity: EntityDeclaration, place: Place): EntityText | undefined {
    const { reporter, budget } = this;
    if (this.open.has(entity)) {
      return this.refuse(
        entity,
        place,
        'recursive-entity',
        `${quoted(referenceTo(entity))} refers to itself, so it would never end.`,
      );
    }
    const text = this.textOf(entity, place);
    if (!text) return undefined;
    const isWeighed = !entity.parameter && entity.value !== undefined;
    const affordable = isWeighed
      ? budget.spendOn(entity, this.dtd!.entities, place)
      : budget.spend(text.source.text.length + 1, place);
    if (!affordable) return undefined;
    this.open.add(entity);
    reporter.references.push(reporter.inFile(place));
    return text;
  }

  leave(entity: EntityDeclaration): void {
    this.open.delete(entity);
    this.reporter.references.pop();
  }

  private textOf(entity: EntityDeclaration, place: Place): EntityText | undefined {
    let text = this.texts.get(entity);
    if (text) return text;
    if (entity.value === undefined) {
      text = this.files.open(entity, entity.baseUri, `The file of ${quoted(referenceTo(entity))},`, place);
      if (!text && entity.parameter) this.dtd!.complete = false;
      else if (!text) this.complete = false;
    } else {
      text = { source: new Source(entity.value, entity.baseUri), offset: 0 };
      text.source.dialect = 'replacement';
      text.source.entity = { reference: referenceTo(entity), place: entity.place };
    }
    if (text) this.texts.set(entity, text);
    return text;
  }
}
