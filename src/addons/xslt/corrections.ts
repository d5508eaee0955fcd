/** Changes to a stylesheet's text that make libxslt do what XSLT 1.0 says. Each line keeps its number, for the errors. */
import { applyEdits, type Edit, insert, replace } from '../../xml/text/edits.ts';
import { escapeAttribute } from '../../xml/text/escapes.ts';
import { nameIn, SUPPORT, urlOf } from './addresses.ts';
import { type StylesheetElement, type StylesheetModules, XSLT_NAMESPACE } from './modules.ts';
import { EXSLT_FUNCTIONS, NumberCorrection, parsed, TEMPLATE_PART } from './numbers.ts';
import { IN_DIGITS, MARKS, RANK, SUPPORT_STYLESHEET, SUPPORT_URL } from './support.ts';

type Attributes = ReadonlyMap<string, string>;

const EXPRESSIONS = ['select', 'test', 'use', 'value'];

const written = (attributes: Attributes) =>
  Array.from(attributes, ([name, value]) => ` ${name}="${escapeAttribute(value)}"`).join('');

const attributesOf = ({ tree, node }: StylesheetElement): Attributes =>
  new Map(tree.attributes(node).map(({ name, value }) => [name.text, value]));

function withDigits(element: StylesheetElement, name: string, value: string, numbers: NumberCorrection): string {
  if (/^xmlns(:|$)/.test(name)) return value;
  const isInstruction = element.uri === XSLT_NAMESPACE || element.uri === EXSLT_FUNCTIONS;
  if (isInstruction && EXPRESSIONS.includes(name))
    return numbers.inExpression(value, element.is('value-of', 'copy-of', 'key'));
  return !isInstruction || element.is('element', 'attribute', 'processing-instruction')
    ? numbers.inValueTemplate(value)
    : value;
}

/** An attribute value template, such as `{$language}-CH`, as an expression. */
function asExpression(template = ''): string {
  const parts = template
    .split(TEMPLATE_PART)
    .map((part, index) => (index % 2 ? part || "''" : `'${part.replaceAll("'", '')}'`));
  return `concat(${parts.join(', ')}, '')`;
}

/** An `xsl:sort` by a language becomes one by numbers. */
function sortingByRank(attributes: Attributes): Attributes {
  const select = attributes.get('select') ?? '.';
  const isByLanguage = attributes.has('lang') || attributes.has('case-order');
  if (!isByLanguage || attributes.get('data-type') === 'number' || !parsed(select)) return attributes;
  const settings = ['lang', 'case-order', 'data-type'].map((name) => asExpression(attributes.get(name)));
  return new Map([
    ...[...attributes].filter(([name]) => name !== 'lang' && name !== 'case-order'),
    ['select', `${RANK}(string(${select}), ${settings.join(', ')})`],
    ['data-type', 'number'],
  ]);
}

function startTagEdits(element: StylesheetElement, numbers: NumberCorrection): Edit[] {
  const { tree, node } = element;
  const before = attributesOf(element);
  let after: Attributes = new Map(
    [...before].map(([name, value]) => [name, withDigits(element, name, value, numbers)]),
  );
  if (element.is('sort')) after = sortingByRank(after);
  if ([...after].every(([name, value]) => before.get(name) === value)) return [];
  const { start, end } = tree.firstSpan(node);
  const tag = tree.source.text.slice(start, end);
  const lineEnds = tag.replace(/[^\r\n]/g, ' ');
  return [
    replace(start, end, `<${tree.name(node).text}${written(after)}${lineEnds}${tag.endsWith('/>') ? '/>' : '>'}`),
  ];
}

function messageMarks(element: StylesheetElement): Edit[] {
  const { tree, node } = element;
  if (!element.is('message') || tree.nodes.after(node) === node + 1) return [];
  const text = (mark: string) => `<${element.sibling('text')}>${mark}</${element.sibling('text')}>`;
  return [insert(tree.firstSpan(node).end, text(MARKS.message)), insert(tree.endTagSpan(node).start, text(MARKS.end))];
}

/** Libxslt takes two declarations from the main stylesheet alone, so those of its imports are repeated there. */
function repeatedFromImports({ topLevel }: StylesheetModules, root: StylesheetElement): string {
  const hasDefaultNamespace = !!root.attribute('xmlns');
  const repeated = ({ tree, node }: StylesheetElement, attributes: Attributes) => {
    const scope = tree.nodes.context(node).scope.bindings();
    if (hasDefaultNamespace && !scope.has('')) scope.set('', '');
    const declarations = [...scope].map(([prefix, uri]) => [prefix ? `xmlns:${prefix}` : 'xmlns', uri] as const);
    return `<${tree.name(node).text}${written(new Map([...declarations, ...attributes]))}/>`;
  };
  const sections = topLevel.flatMap(({ element, isImported }) => {
    const names = isImported && element.is('output') && element.attribute('cdata-section-elements');
    return names ? [repeated(element, new Map([['cdata-section-elements', names]]))] : [];
  });
  const format = topLevel.findLast(({ element }) => element.is('decimal-format') && !element.attribute('name'));
  return sections.join('') + (format?.isImported ? repeated(format.element, attributesOf(format.element)) : '');
}

export interface CorrectedStylesheet {
  /** Where libxslt starts. */
  readonly url: string;
  /** What it reads in place of the user's files, by `nameIn` their address. */
  readonly texts: ReadonlyMap<string, string>;
}

export function corrected(name: string, modules: StylesheetModules): CorrectedStylesheet {
  const numbers = new NumberCorrection([...modules.byName.values()].flatMap(({ elements }) => elements));
  const editsByName = new Map<string, Edit[]>();
  for (const [each, { tree, elements }] of modules.byName) {
    // Without one of its entities, the values of its attributes are not known.
    const isKnown = tree.reading.dtd?.complete ?? true;
    const edits = elements
      .filter(({ node }) => !tree.nodes.context(node).expansion.use)
      .flatMap((element) => [...(isKnown ? startTagEdits(element, numbers) : []), ...messageMarks(element)]);
    editsByName.set(each, edits);
  }

  const needsSupport = [...editsByName.values()]
    .flat()
    .some(({ text }) => text.includes(IN_DIGITS) || text.includes(RANK));
  const texts = new Map([[SUPPORT_URL, SUPPORT_STYLESHEET]]);
  let url = urlOf(name);
  const { tree, root } = modules.byName.get(nameIn(url)) ?? {};
  if (tree && root?.is('stylesheet', 'transform')) {
    const support = needsSupport ? `<${root.sibling('import')} href="${SUPPORT_URL}"/>` : '';
    editsByName
      .get(nameIn(url))!
      .push(
        insert(tree.firstSpan(root.node).end, support),
        insert(tree.endTagSpan(root.node).start, repeatedFromImports(modules, root)),
      );
  } else if (needsSupport) {
    // A stylesheet that is just a literal result element has no place for an import.
    const imports = [SUPPORT_URL, url].map((href) => `<import href="${href}"/>`).join('');
    texts.set((url = `${SUPPORT}main`), `<stylesheet version="1.0" xmlns="${XSLT_NAMESPACE}">${imports}</stylesheet>`);
  }
  for (const [each, edits] of editsByName)
    texts.set(each, applyEdits(modules.byName.get(each)!.tree.source.text, edits));
  return { url, texts };
}
