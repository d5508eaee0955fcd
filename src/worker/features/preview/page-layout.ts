/** Puts what has been cleaned into the one `html` element that the frame shows. */
import type { Drawing, DrawnElement, Vocabulary } from '../../../protocol/questions/preview.ts';
import { grouped, listed } from '../../../xml/text/wording.ts';
import { SVG_SHAPES } from './allowed.ts';
import { isElement } from './cleaner.ts';
import { checkCopies, elementsIn } from './limits.ts';
import { valueIn } from './markup.ts';

type Children = DrawnElement['children'];

const MOST_SYMBOLS = 500;
/** What these hold is drawn only where something refers to it. */
const DEFINITIONS = new Set(['clipPath', 'defs', 'marker', 'mask', 'pattern', 'symbol']);

const made = (vocabulary: Vocabulary, name: string, children: Children, attributes = {}): DrawnElement => ({
  vocabulary,
  name,
  attributes: Object.entries<string>(attributes).map(([key, value]) => ({ name: key, value })),
  children,
});

const hasShape = (element: DrawnElement): boolean =>
  SVG_SHAPES.has(element.name) || (!DEFINITIONS.has(element.name) && elementsIn(element).some(hasShape));

const symbolsIn = (element: DrawnElement): DrawnElement[] =>
  element.name === 'symbol' && valueIn(element.attributes, 'id') ? [element] : elementsIn(element).flatMap(symbolsIn);

const hasUse = (element: DrawnElement): boolean => element.name === 'use' || elementsIn(element).some(hasUse);

const without = (element: DrawnElement, unwanted: ReadonlySet<DrawnElement>): DrawnElement => ({
  ...element,
  children: element.children.flatMap<Children[number]>((child) =>
    !isElement(child) ? child : unwanted.has(child) ? [] : without(child, unwanted),
  ),
});

function tileFor({ attributes, source }: DrawnElement): DrawnElement {
  const id = valueIn(attributes, 'id')!;
  const picture = made('svg', 'svg', [made('svg', 'use', [], { href: `#${id}` })]);
  return { ...made('html', 'figure', [picture, made('html', 'figcaption', [id])]), source };
}

export function laidOut(
  vocabulary: Vocabulary,
  styles: Children,
  roots: Children,
): Pick<Drawing, 'layout' | 'root' | 'notes'> {
  const page = (body: Children) => made('html', 'html', [made('html', 'head', styles), made('html', 'body', body)]);
  const [first] = roots;
  const only = roots.length === 1 && isElement(first) ? first : undefined;
  if (only?.name === 'html')
    return { layout: 'page', root: { ...only, children: [...styles, ...only.children] }, notes: [] };
  if (vocabulary === 'mathml') {
    const formula = only && only.name !== 'math' ? [made('mathml', 'math', roots)] : roots;
    return { layout: 'formula', root: page(formula), notes: [] };
  }
  if (vocabulary === 'html' || !only) return { layout: 'page', root: page(roots), notes: [] };
  if (hasShape(only)) return { layout: 'picture', root: page(roots), notes: [] };

  const symbols = symbolsIn(only);
  if (symbols.length === 0) return { layout: 'picture', root: page(roots), notes: ['This SVG has no shape to draw.'] };
  const shown = symbols.length > MOST_SYMBOLS ? `the first ${MOST_SYMBOLS} of its ${grouped(symbols.length)}` : 'its';
  // A symbol that is not shown is needed only if another could copy it.
  const definitions = hasUse(only) ? only : without(only, new Set(symbols.slice(MOST_SYMBOLS)));
  const root = page([definitions, ...symbols.slice(0, MOST_SYMBOLS).map(tileFor)]);
  checkCopies([root]);
  return { layout: 'symbols', root, notes: [`This SVG draws nothing by itself. These are ${shown} symbols.`] };
}

/** Elements of MathML 3 that MathML Core, which is what browsers draw, has left out. */
const BEYOND_CORE = new Set(['apply', 'menclose', 'mfenced', 'mglyph', 'mlabeledtr', 'mlongdiv', 'mstack']);

export function notesOnFormulas(root: DrawnElement): string[] {
  const found = new Set<string>();
  const visit = (element: DrawnElement) => {
    if (element.vocabulary === 'mathml' && BEYOND_CORE.has(element.name)) found.add(element.name);
    for (const child of elementsIn(element)) visit(child);
  };
  visit(root);
  return found.size > 0
    ? [`Browsers may draw only what is inside ${listed([...found], 'and')}, without brackets or lines.`]
    : [];
}
