/** What a grammar says of an element or an attribute in a document. */
import { unescapeText } from '../../xml/text/escapes.ts';
import type { Place } from '../../xml/text/source.ts';
import { listed } from '../../xml/text/wording.ts';
import { DOCUMENT } from '../../xml/tree/node-table.ts';
import { attributesIn, countsOf, countsText, declaring, valueTypesIn } from './expectations.ts';
import { choice, type Declaration, type Pattern } from './pattern.ts';
import type { GrammarWalk } from './walk.ts';

export interface Description {
  readonly type: string | undefined;
  readonly occurs: string | undefined;
  readonly values: string | undefined;
  readonly defaultValue: string | undefined;
  readonly documentation: string | undefined;
  readonly place: Place | undefined;
}

const LONGEST = 1000;
const HTML_TAG = /<\/?(code|b|i|em|strong|p|br|pre|ul|li)\s*\/?>|<a href=[^>]*>|<\/a>/g;

const clipped = (text: string) => (text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text);

export function documentationOf({ documentation }: Pick<Declaration, 'documentation'>): string | undefined {
  // Some schemas write it as escaped HTML.
  const text = unescapeText(documentation?.()?.replace(HTML_TAG, '') ?? '')
    .replace(/\s+/g, ' ')
    .trim();
  return text ? clipped(text) : undefined;
}

export function typeText({ typeName }: Declaration, content: Pattern): string | undefined {
  const text =
    typeName ??
    [
      ...new Set(valueTypesIn(content).map(({ name, isEnumeration }) => (isEnumeration ? 'a choice of values' : name))),
    ].join(' or ');
  return text ? clipped(text) : undefined;
}

function described(declaration: Declaration, content: Pattern, occurs: string | undefined): Description {
  const demands = valueTypesIn(content).flatMap(({ choices, patterns, limits }) =>
    choices.length > 0
      ? choices.map(({ value }) => value)
      : [...patterns.map((each) => `matching ${each}`), ...limits].join(', ') || [],
  );
  return {
    type: typeText(declaration, content),
    occurs: declaration.name.names.length > 0 ? occurs : 'as one of any name',
    values: clipped(listed([...new Set(demands)])) || undefined,
    defaultValue: declaration.defaultValue,
    documentation: documentationOf(declaration),
    place: declaration.place,
  };
}

/** `attribute` is its name as written. Undefined for what the grammar does not know. */
export function describe(reading: GrammarWalk, element: number, attribute?: string): Description | undefined {
  const { tree } = reading;
  const [parent, tag] = [tree.nodes.parent(element), reading.tagAt(element)];
  const { declarations, content, whole } = reading.positionAt(parent, tree.span(element).start, tag);
  if (!declarations[0]?.place) return undefined;
  if (attribute === undefined) {
    const counts = countsOf(whole, 'element', reading.nameAt(element));
    return described(declarations[0], content, parent === DOCUMENT ? undefined : countsText(counts));
  }
  const name = reading.nameOf(attribute, tag.scope, true);
  const own = declaring(attributesIn(content), name).filter(({ place }) => place);
  return own.length > 0
    ? described(own[0], choice(own.map(({ value }) => value)), countsText(countsOf(content, 'attribute', name)))
    : undefined;
}
