import type { Code } from '../diagnostics/catalogue.ts';
import { fix } from '../diagnostics/diagnostic.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import { detached } from '../text/characters.ts';
import { remove } from '../text/edits.ts';
import type { Place } from '../text/source.ts';
import { listed, quoted } from '../text/wording.ts';
import type { ModelState } from './content-model.ts';
import type { AttributeDeclaration, Dtd, ElementDeclaration } from './declarations.ts';
import { unmetType } from './rules.ts';

export interface ValidatedAttribute {
  readonly name: string;
  readonly value: string;
  readonly specified: boolean;
  /** Whether the declared type changed the value, by dropping spaces. */
  readonly collapsed: boolean;
  readonly place: Place;
}

/** What stands in an element, other than an element. Only literal whitespace may stand in element content. */
export type Content =
  | 'text'
  | 'whitespace'
  | 'a CDATA section'
  | 'a character reference'
  | 'a comment'
  | 'a processing instruction'
  | 'an entity reference';

interface Open {
  readonly declaration: ElementDeclaration | undefined;
  state: ModelState | undefined;
  /** After one fault in an element's content, the model has nothing useful to say about the rest. */
  settled: boolean;
}

const tag = (name: string) => quoted(`<${name}>`);

function firstOf(names: Iterable<string>): string[] {
  const first: string[] = [];
  for (const name of names) if (first.push(name) === 200) break;
  return first;
}

/** Checks elements and attributes against the DTD as they are parsed. */
export class Validator {
  readonly usedElements = new Set<string>();
  private readonly open: Open[] = [];
  private readonly ids = new Map<string, Place>();
  private readonly awaitedIds = new Map<string, Place>();
  private readonly mentioned = new Set<unknown>();

  constructor(
    private readonly dtd: Dtd,
    private readonly reporter: Reporter,
    private readonly settings: { standalone: boolean; namespaces: boolean; fragment: boolean },
  ) {}

  private report(place: Place, code: Code, message: string, declaration?: { place: Place }): void {
    this.reporter.at(place, code, message, {
      related: declaration ? [{ message: 'It is declared here', place: declaration.place }] : [],
    });
  }

  private isNew(subject: unknown): boolean {
    return this.mentioned.size < this.mentioned.add(subject).size;
  }

  startElement(name: string, attributes: readonly ValidatedAttribute[], place: Place): void {
    const { dtd } = this;
    const declaration = dtd.elements.get(name);
    const parent = this.open.at(-1);
    const allowedHere = parent && !parent.settled ? this.advance(parent, name, place) : undefined;
    if (!declaration) {
      const hint = allowedHere ? ` ${allowedHere}` : '';
      if (this.isNew(name))
        this.report(
          place,
          'undeclared-element',
          `The DTD does not declare ${tag(name)}.${hint}`,
          allowedHere ? parent!.declaration : undefined,
        );
    } else if (allowedHere)
      this.report(place, 'invalid-content', `${tag(name)} is not allowed here. ${allowedHere}`, parent!.declaration);
    if (!parent && name !== dtd.name && !this.settings.fragment) {
      this.report(
        place,
        'wrong-root',
        `The root element is ${tag(name)}, but the DOCTYPE names ${tag(dtd.name)}.`,
        dtd,
      );
    }
    if (declaration) this.usedElements.add(name);
    if (declaration || dtd.attributeLists.has(name)) this.checkAttributes(name, attributes, place);
    this.open.push({
      declaration,
      state: declaration?.model?.start,
      settled: !declaration || declaration.content === 'any',
    });
  }

  /** Moves past a child element. If it is not allowed, returns a sentence on what is. */
  private advance(parent: Open, name: string, place: Place): string | undefined {
    const declaration = parent.declaration!;
    if (declaration.allowed?.has(name)) return undefined;
    const next = parent.state && declaration.model!.after(parent.state, name);
    if (!next) {
      parent.settled = declaration.content !== 'mixed';
      return this.expectation(parent);
    }
    if (next.isAmbiguous && this.isNew(declaration)) {
      const message = `The content model of ${tag(declaration.name)} can match this ${tag(name)} in more than one way, which some parsers refuse.`;
      this.report(place, 'ambiguous-content-model', message, declaration);
    }
    parent.state = next.state;
    return undefined;
  }

  private expectation({ declaration, state }: Open): string {
    const { name, allowed } = declaration!;
    if (allowed) return `${tag(name)} may hold only ${listed(['text', ...firstOf(allowed).map(tag)], 'and')}.`;
    if (!state) return `${tag(name)} must be empty.`;
    const next = firstOf(declaration!.model!.expected(state)).map(tag);
    if (next.length === 0) return `${tag(name)} must end at this point.`;
    return `At this point ${tag(name)} expects ${listed(state.mayEnd ? ['its end', ...next] : next)}.`;
  }

  content(content: Content, place: () => Place): void {
    const parent = this.open.at(-1);
    if (!parent || parent.settled || parent.declaration!.content === 'mixed') return;
    const declaration = parent.declaration!;
    if (parent.state && content === 'whitespace') {
      if (!this.settings.standalone || !declaration.external || !this.isNew(`space in ${declaration.name}`)) return;
      const message = `The document says that it is standalone, but only an external declaration tells that this whitespace in ${tag(declaration.name)} is not text.`;
      return this.report(place(), 'not-standalone', message, declaration);
    }
    if (parent.state && content !== 'text' && content !== 'a CDATA section' && content !== 'a character reference')
      return;
    parent.settled = true;
    const found = content[0].toUpperCase() + content.slice(1);
    this.report(place(), 'invalid-content', `${found} is not allowed here. ${this.expectation(parent)}`, declaration);
  }

  /** Content that was not read could be anything. */
  skipContent(): void {
    if (this.open.length > 0) this.open.at(-1)!.settled = true;
  }

  endElement(place: () => Place): void {
    const element = this.open.pop()!;
    if (element.settled || !element.state || element.state.mayEnd) return;
    const message = `${tag(element.declaration!.name)} ends too early. ${this.expectation(element)}`;
    this.report(place(), 'invalid-content', message, element.declaration);
  }

  private checkAttributes(element: string, attributes: readonly ValidatedAttribute[], place: Place): void {
    const list = this.dtd.attributeLists.get(element);
    let required = 0;
    for (const attribute of attributes) {
      const declaration = list?.byName.get(attribute.name);
      if (declaration) this.checkAttribute(attribute, declaration);
      else {
        const known = list
          ? `It may have ${listed(firstOf(list.byName.keys()).map(quoted), 'and')}.`
          : 'It may have no attributes.';
        const message = `The DTD does not declare the attribute ${quoted(attribute.name)} for ${tag(element)}. ${known}`;
        const related = [
          { message: 'The element is declared here', place: (this.dtd.elements.get(element) ?? this.dtd).place },
        ];
        const removal = fix(`Remove ${attribute.name}`, remove(attribute.place.start, attribute.place.end));
        this.reporter.at(attribute.place, 'undeclared-attribute', message, { related, fixes: [removal] });
      }
      if (declaration?.mode === '#REQUIRED') required++;
    }
    if (!list || required >= list.required.length) return;
    const present = new Set(attributes.map(({ name }) => name));
    const missing = list.required.slice(0, required + 200).filter(({ name }) => !present.has(name));
    const names = listed(
      missing.map(({ name }) => quoted(name)),
      'and',
    );
    this.report(
      place,
      'missing-attribute',
      `${tag(element)} lacks the required attribute${missing.length > 1 ? 's' : ''} ${names}.`,
      missing[0],
    );
  }

  private checkAttribute(
    { name, value, specified, collapsed, place }: ValidatedAttribute,
    declaration: AttributeDeclaration,
  ): void {
    if (this.settings.standalone && declaration.external && (collapsed || !specified)) {
      const effect = specified ? `trims the value of ${quoted(name)}` : `gives ${quoted(name)} its default`;
      this.report(
        place,
        'not-standalone',
        `The document says that it is standalone, but an external declaration ${effect}.`,
        declaration,
      );
    }
    const isWrongFixed = declaration.mode === '#FIXED' && value !== declaration.value;
    const unmet = isWrongFixed
      ? `${quoted(declaration.value!)}, which the DTD fixes`
      : unmetType(declaration, value, this.settings.namespaces);
    if (unmet) {
      if (specified)
        this.report(
          place,
          'invalid-attribute-value',
          `${quoted(name)} is ${value ? quoted(value) : 'empty'}, but must be ${unmet}.`,
          declaration,
        );
    } else if (declaration.type === 'ID') this.defineId(detached(value), place);
    else if (declaration.type.startsWith('IDREF')) {
      for (const id of value.split(' ')) {
        if (!this.ids.has(id) && !this.awaitedIds.has(id))
          this.awaitedIds.set(detached(id), this.reporter.remember(place));
      }
    } else if (declaration.type.startsWith('ENTIT')) {
      const unknown = value.split(' ').find((entity) => this.dtd.entities.get(entity)?.notation === undefined);
      if (unknown)
        this.report(
          place,
          'invalid-attribute-value',
          `${quoted(unknown)} is not the name of an unparsed entity.`,
          declaration,
        );
    }
  }

  private defineId(id: string, place: Place): void {
    const first = this.ids.get(id);
    if (first) {
      const message = `The ID ${quoted(id)} is already used on line ${first.source.positionAt(first.start).line}.`;
      return this.reporter.at(place, 'duplicate-id', message, {
        related: [{ message: 'It is first used here', place: first }],
      });
    }
    this.ids.set(id, this.reporter.remember(place));
    this.awaitedIds.delete(id);
  }

  /** Call only when the whole document was read. */
  checkIdReferences(): void {
    for (const [id, place] of this.awaitedIds) this.report(place, 'unknown-id', `No element has the ID ${quoted(id)}.`);
  }
}
