import { fix, guessed } from '../diagnostics/diagnostic.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import { checkingExpander, normaliseValue } from '../dtd/attribute-values.ts';
import type { AttributeDeclaration, AttributeList, Dtd } from '../dtd/declarations.ts';
import type { Entities } from '../dtd/entities.ts';
import type { ValidatedAttribute } from '../dtd/validator.ts';
import type { Name } from '../syntax/names.ts';
import { ATTRIBUTE_NAME, ATTRIBUTE_SIZE, VALUE_END, VALUE_START } from '../syntax/tokens.ts';
import { remove } from '../text/edits.ts';
import type { Place } from '../text/source.ts';
import { quoted } from '../text/wording.ts';
import type { Namespaces } from './namespaces.ts';
import { type Expansion, type ParseContext, placeOf } from './sink.ts';
import { attributeAt, attributesOf } from './values.ts';

/** Up to this many attributes, a repeated one is found by comparing each pair. */
const FEW_ATTRIBUTES = 8;

/** The place of an attribute or, for a default (field -1), of the element's name. */
function attributePlace(at: Expansion, row: number, field: number, element: Name): Place {
  const { source, tokens } = at;
  const start = field < 0 ? tokens.starts[row] + 1 : tokens.attributeStart(field);
  const end = field < 0 ? start + element.text.length : tokens.attributeEnd(field);
  return { source, start: source.base + start, end: source.base + end };
}

/** The checks on a start tag that its grammar cannot make: unique attributes, entities, defaults and namespaces. */
export class StartTags {
  private serial = 0;
  /** By the id of the element's name, once it has been looked up. */
  private readonly lists: (AttributeList | false | undefined)[] = [];
  private readonly defaults = new Map<AttributeList, [Name, AttributeDeclaration][]>();
  /** The names in the current tag that namespaces bear on, and their fields. Reused, to spare an allocation a tag. */
  private readonly special: Name[] = [];
  private readonly specialFields: number[] = [];

  constructor(
    private readonly reading: ParseContext,
    private readonly reporter: Reporter,
    private readonly entities: Entities,
    private readonly namespaces: Namespaces,
  ) {}

  check(at: Expansion, row: number, element: Name, depth: number): void {
    const { reading, special, specialFields } = this;
    const { tokens } = at;
    const { attributes } = tokens;
    const names = reading.names.all;
    const serial = ++this.serial;
    let count = 0;
    for (
      let field = tokens.firstAttributes[row], end = tokens.firstAttributes[row + 1];
      field < end;
      field += ATTRIBUTE_SIZE
    ) {
      const name = names[attributes[field + ATTRIBUTE_NAME]];
      if (name.lastTag === serial) this.reportDuplicate(at, row, field, element);
      else if (name.hasNamespaceRole) {
        special[count] = name;
        specialFields[count++] = field;
      }
      name.lastTag = serial;
      if (tokens.refersToEntities(field) && !at.source.copiedFrom) this.checkReferences(at, field);
    }
    // Defaults come before namespaces, since `xmlns` can be a default.
    const list = reading.dtd?.attributeLists.size ? this.listFor(element, reading.dtd) : undefined;
    if (list && list.defaulted.length > 0) count = this.addDefaults(list, placeOf(at, row), count);
    if (!reading.namespaces) return;
    if (depth === 0) this.markDeclarationOffset(at, row, element, count);
    if (count > 0 && !this.breaksNoRule(count)) this.checkNamespaces(at, row, element, depth, count, list);
    if (element.hasNamespaceRole && !this.namespaces.resolves(element)) {
      this.namespaces.reportName(element, attributePlace(at, row, -1, element), false);
    }
  }

  /** Whether the special attributes declare nothing, and have prefixes that are bound and cannot make two of them one. */
  private breaksNoRule(count: number): boolean {
    const { special, namespaces } = this;
    for (let i = 0; i < count; i++) if (!special[i].prefix || !namespaces.resolves(special[i])) return false;
    return !this.mayHaveTwins(count);
  }

  private mayHaveTwins(count: number): boolean {
    const { special } = this;
    if (count > FEW_ATTRIBUTES) return special.slice(0, count).some(({ prefix }) => prefix !== special[0].prefix);
    for (let i = 1; i < count; i++)
      for (let j = 0; j < i; j++)
        if (special[i].prefix !== special[j].prefix && special[i].local === special[j].local) return true;
    return false;
  }

  private listFor({ id, text }: Name, dtd: Dtd): AttributeList | undefined {
    while (this.lists.length <= id) this.lists.push(undefined);
    return (this.lists[id] ??= dtd.attributeLists.get(text) ?? false) || undefined;
  }

  private addDefaults(list: AttributeList, place: Place, count: number): number {
    let defaults = this.defaults.get(list);
    if (!defaults)
      this.defaults.set(list, (defaults = list.defaulted.map((each) => [this.reading.names.intern(each.name), each])));
    let added = 0;
    for (const [name, declaration] of defaults) {
      if (name.lastTag === this.serial) continue;
      added += name.text.length + declaration.value!.length;
      if (!name.hasNamespaceRole) continue;
      this.special[count] = name;
      this.specialFields[count++] = -1;
    }
    this.entities.budget.spend(added, place);
    return count;
  }

  private checkReferences({ source, tokens }: Expansion, field: number): void {
    const start = tokens.attributes[field + VALUE_START];
    const raw = source.text.slice(start, tokens.attributes[field + VALUE_END]);
    normaliseValue(
      raw,
      source.dialect,
      this.reading.version,
      checkingExpander(this.entities, source, source.base + start),
    );
  }

  private markDeclarationOffset(at: Expansion, row: number, element: Name, count: number): void {
    let field = -1;
    for (let i = 0; i < count; i++)
      if (this.special[i].declares !== undefined) field = Math.max(field, this.specialFields[i]);
    this.namespaces.declarationOffset = attributePlace(at, row, field, element).end;
  }

  private checkNamespaces(
    at: Expansion,
    row: number,
    element: Name,
    depth: number,
    count: number,
    list: AttributeList | undefined,
  ): void {
    const { special, specialFields, namespaces } = this;
    if (this.reporter.stopped) return;
    let prefixed = 0;
    for (let i = 0; i < count; i++) {
      const { declares, text } = special[i];
      if (declares === undefined) {
        prefixed++;
        continue;
      }
      const field = specialFields[i];
      const declaration = list?.byName.get(text);
      const value = field < 0 ? declaration!.value! : attributeAt(this.reading, at, field, declaration).value;
      namespaces.declare(declares, value, depth, attributePlace(at, row, field, element));
    }
    const seen = prefixed > 1 && this.mayHaveTwins(count) ? new Map<string, Name>() : undefined;
    for (let i = 0; i < count; i++) {
      const name = special[i];
      if (name.declares !== undefined) continue;
      if (!namespaces.resolves(name)) {
        const place = attributePlace(at, row, specialFields[i], element);
        namespaces.reportName(
          name,
          specialFields[i] < 0 ? place : { ...place, end: place.start + name.text.length },
          specialFields[i] >= 0,
        );
      } else if (seen && name.prefix) {
        const key = `${name.local} ${name.prefix.boundTo}`;
        const twin = seen.get(key);
        seen.set(key, name);
        if (!twin) continue;
        const message = `${quoted(twin.text)} and ${quoted(name.text)} are the same attribute, since both prefixes stand for ${quoted(name.prefix.boundTo)}.`;
        const fixes =
          specialFields[i] < 0 ? [] : guessed([this.removal(at, row, specialFields[i], element, 'the second')]);
        this.reporter.at(attributePlace(at, row, specialFields[i], element), 'duplicate-expanded-attribute', message, {
          fixes,
        });
      }
    }
  }

  /** Removes an attribute with the whitespace before it. */
  private removal(at: Expansion, row: number, field: number, element: Name, which: string) {
    const { start, end } = attributePlace(at, row, field, element);
    const { text, base } = at.source;
    let from = start;
    while (/[ \t\r\n]/.test(text[from - base - 1])) from--;
    return fix(`Remove ${which}, ${quoted(text.slice(start - base, end - base)).slice(1, -1)}`, remove(from, end));
  }

  private reportDuplicate(at: Expansion, row: number, field: number, element: Name): void {
    if (this.reporter.isFull) return this.reporter.countUnworded();
    const { attributes } = at.tokens;
    const id = attributes[field + ATTRIBUTE_NAME];
    // The search back is bounded, so that a tag of nothing but duplicates stays linear.
    let first = field - ATTRIBUTE_SIZE;
    while (attributes[first + ATTRIBUTE_NAME] !== id && field - first < 100 * ATTRIBUTE_SIZE) first -= ATTRIBUTE_SIZE;
    const valueAt = (each: number) =>
      at.source.text.slice(attributes[each + VALUE_START], attributes[each + VALUE_END]);
    const isFound = attributes[first + ATTRIBUTE_NAME] === id;
    const message = `${quoted(`<${element.text}>`)} has the attribute ${quoted(this.reading.names.all[id].text)} twice.`;
    this.reporter.at(attributePlace(at, row, field, element), 'duplicate-attribute', message, {
      related: isFound ? [{ message: 'It is also given here', place: attributePlace(at, row, first, element) }] : [],
      fixes: guessed(
        [
          this.removal(at, row, field, element, 'the second'),
          ...(isFound ? [this.removal(at, row, first, element, 'the first')] : []),
        ],
        !isFound || valueAt(first) !== valueAt(field),
      ),
    });
  }

  forValidation(at: Expansion, row: number, element: Name): ValidatedAttribute[] {
    return attributesOf(this.reading, at, row).map(({ name, value, field, collapsed }) => ({
      name: name.text,
      value,
      specified: field >= 0,
      collapsed,
      place: attributePlace(at, row, field, element),
    }));
  }
}
