/** What a grammar allows at a place. */
import { escapeAttribute, escapeText } from '../../xml/text/escapes.ts';
import { DOCUMENT } from '../../xml/tree/node-table.ts';
import { type Scope, XSI_NAMESPACE } from '../../xml/parse/scope.ts';
import { keyOf, type QualifiedName } from '../schema-element.ts';
import { documentationOf, typeText } from './descriptions.ts';
import { DraftError, Drafter } from './drafting.ts';
import {
  attributesIn,
  countsOf,
  countsText,
  declaring,
  elementsIn,
  namesOf,
  neededAttributes,
  neededElements,
  skipTo,
  valueTypesIn,
} from './expectations.ts';
import { Speller, type Style } from './markup.ts';
import { choice, type ElementDeclaration, NEVER, type Pattern } from './pattern.ts';
import type { GrammarWalk, StartTag } from './walk.ts';
import { rootsOf } from './sample.ts';
import { afterElement, lacksAttributes } from './steps.ts';

export interface Offer {
  readonly label: string;
  readonly detail: string;
  readonly documentation: string | undefined;
  /** In the syntax of an editor's snippets: all that it needs, and only its name with any declaration for that. */
  readonly whole: string;
  readonly bare: string;
}

/** An offer must leave this many of the following siblings still allowed. */
const FOLLOWERS = 100;
const MOST_OFFERS = 500;

const literal = (text: string) => text.replace(/[$\\}]/g, '\\$&');

/** Each value is a place to type, with the allowed ones to choose from. */
function snippetStyle(): Style {
  let stop = 0;
  const value: Style['value'] = ({ choices }, spell) => {
    if (choices.length === 1) return literal(spell(choices[0]));
    const options =
      choices.length <= 50 ? choices.map((each) => spell(each).replace(/[\\,|]/g, '\\$&')).filter(Boolean) : [];
    return options.length > 0 ? `\${${++stop}|${options.join()}|}` : `\${${++stop}}`;
  };
  return { lineStart: '\n', indent: '\t', value, escape: literal };
}

const requiredFirst = <Each extends { isRequired: boolean }>(all: readonly Each[]) =>
  all.toSorted((a, b) => Number(b.isRequired) - Number(a.isRequired));

export class Completer {
  constructor(private readonly reading: GrammarWalk) {}

  private speller(scope: Scope): Speller {
    return new Speller(this.reading.grammar, scope);
  }

  /** How many of these siblings could follow, and what would then be missing before them or after. */
  private goOn(from: Pattern, names: readonly QualifiedName[]): { taken: number; missing: ElementDeclaration[] } {
    let [state, taken] = [from, 0];
    const missing: ElementDeclaration[] = [];
    for (const name of names) {
      const next = afterElement(state, name);
      const skip = next === NEVER ? skipTo(state, name) : { missing: [], rest: next };
      if (!skip) continue;
      missing.push(...skip.missing);
      [state, taken] = [skip.rest, taken + 1];
    }
    return { taken, missing: names.length < FOLLOWERS ? [...missing, ...neededElements(state)] : missing };
  }

  private snippetOf(declaration: ElementDeclaration, name: QualifiedName, parent: number): string | undefined {
    try {
      const draft = new Drafter().element(declaration, name);
      // An element of a DTD that needs nothing is left as a name, so that a space goes on to its attributes.
      const needsNothing = draft.children.length + draft.attributes.length === 0;
      if (
        needsNothing &&
        !this.reading.grammar.knowsNamespaces &&
        attributesIn(declaration.content({ name })).length > 0
      )
        return undefined;
      // What may hold something is left open, with the cursor inside.
      if (draft.children.length === 0 && elementsIn(declaration.content({ name }), 'all').length > 0)
        draft.value ??= { sample: { value: '' }, choices: [], mayBeEmpty: true };
      return this.speller(this.reading.scopeOf(parent))
        .markup(draft, snippetStyle(), parent === DOCUMENT)
        .slice(1);
    } catch (error) {
      if (error instanceof DraftError) return undefined;
      throw error;
    }
  }

  /** `own` is the element whose name is being typed, if its tag is whole. Undefined where the grammar leaves it open. */
  elements(parent: number, offset: number, own: number | undefined): Offer[] | undefined {
    const { reading } = this;
    const { state, whole } = reading.stateIn(parent, offset);
    const next = elementsIn(state, 'next');
    if (next.length > 0 && next.every(({ name }) => name.names.length === 0)) return undefined;
    const followers = reading
      .childrenOf(parent)
      .filter((child) => child !== own && reading.tree.span(child).start >= offset)
      .slice(0, FOLLOWERS)
      .map((child) => reading.nameAt(child));
    const without = this.goOn(state, followers);
    const options = parent === DOCUMENT && state === whole ? rootsOf(reading.grammar) : namesOf(next);
    const fitting = options.flatMap((option) => {
      const { taken, missing } = this.goOn(afterElement(state, option.name), followers);
      return taken < without.taken
        ? []
        : { ...option, isRequired: parent !== DOCUMENT && missing.length < without.missing.length };
    });
    const scope = reading.scopeOf(own ?? parent);
    return requiredFirst(fitting)
      .slice(0, MOST_OFFERS)
      .map(({ name, declaration, isRequired }) => {
        const { written, declarations } = this.speller(scope).renamed(name);
        const bare = literal(written + declarations);
        const counts = parent === DOCUMENT ? '' : countsText(countsOf(whole, 'element', name));
        return {
          label: parent === DOCUMENT && own === undefined && reading.grammar.knowsNamespaces ? name.local : written,
          detail: isRequired && counts === 'optional' ? 'one of these is required' : counts,
          documentation: documentationOf(declaration),
          whole: (own === undefined && this.snippetOf(declaration, name, parent)) || bare,
          bare,
        };
      });
  }

  /** `tag` has all its other attributes. */
  attributes(parent: number, offset: number, tag: StartTag): Offer[] | undefined {
    const { reading } = this;
    const { declarations, content } = reading.positionAt(parent, offset, tag);
    if (
      declarations.every(({ name }) => name.names.length === 0) &&
      attributesIn(content).every(({ name }) => name.names.length === 0)
    )
      return undefined;
    const rest = reading.afterAttributes(content, tag);
    const present = new Set(reading.attributesOf(tag).map(({ name }) => keyOf(name)));
    const needed = lacksAttributes(rest) ? neededAttributes(rest) : [];
    const needsType = declarations.some((each) => each.neededType?.());
    const options = namesOf(attributesIn(rest))
      .filter(({ name }) => !present.has(keyOf(name)))
      .map((each) => ({
        ...each,
        isRequired:
          needed.includes(each.declaration) ||
          (needsType && each.name.uri === XSI_NAMESPACE && each.name.local === 'type'),
      }));
    return requiredFirst(options)
      .slice(0, MOST_OFFERS)
      .map(({ name, declaration, isRequired }) => {
        const speller = this.speller(tag.scope);
        const label = speller.attribute(name);
        const bare = literal(`${speller.declarations} ${label}`.trimStart());
        const value = snippetStyle().value(new Drafter().attributeValue(declaration, name), (each) =>
          escapeAttribute(speller.value(each)),
        );
        return {
          label,
          detail: isRequired ? 'required' : (typeText(declaration, declaration.value) ?? ''),
          documentation: documentationOf(declaration),
          whole: `${literal(label)}="${value}"${literal(speller.declarations)}`,
          bare,
        };
      });
  }

  /** With a `quote`, they are for an attribute. */
  private values(allowed: Pattern, scope: Scope, quote?: '"' | "'"): Offer[] {
    const offers = valueTypesIn(allowed)
      .flatMap(({ choices }) => choices)
      .map((each) => {
        const speller = this.speller(scope);
        const label = speller.value(each);
        // A prefix that has to be declared goes after the value, and takes its closing quote.
        const declared =
          quote && speller.declarations ? quote + speller.declarations.replaceAll('"', quote).slice(0, -1) : '';
        const whole = literal((quote ? escapeAttribute(label, quote) : escapeText(label)) + declared);
        return {
          label,
          detail: '',
          documentation: documentationOf({ documentation: () => each.documentation }),
          whole,
          bare: whole,
        };
      });
    return [...new Map(offers.map((each) => [each.label, each])).values()]
      .filter(({ label }) => label)
      .slice(0, MOST_OFFERS * 4);
  }

  attributeValues(parent: number, offset: number, tag: StartTag, written: string, quote: '"' | "'"): Offer[] {
    const { reading } = this;
    const rest = reading.afterAttributes(reading.positionAt(parent, offset, tag).content, tag);
    const declarations = declaring(attributesIn(rest), reading.nameOf(written, tag.scope, true));
    return this.values(choice(declarations.map(({ value }) => value)), tag.scope, quote);
  }

  textValues(element: number): Offer[] {
    return this.values(this.reading.stateIn(element, 0).whole, this.reading.scopeOf(element));
  }
}
