/** Makes of any markup the elements that may be drawn. The page builds them one by one, so no browser parses them again. */
import {
  type DrawnAttribute,
  type DrawnElement,
  NAMESPACES,
  type Vocabulary,
} from '../../../protocol/questions/preview.ts';
import type { TextOrBytes, Resolver } from '../../../workspace/resolver.ts';
import { analyse } from '../../../xml/repair/analyse.ts';
import { escapeAttribute } from '../../../xml/text/escapes.ts';
import { inputOf } from '../../../xml/tree/input.ts';
import { complete } from '../../../xml/tree/tree.ts';
import {
  HTML_ELEMENTS,
  REFUSED_ATTRIBUTES,
  REFUSED_ELEMENTS,
  SVG_ANIMATIONS,
  SVG_ELEMENTS,
  UNSEEN_ELEMENTS,
} from './allowed.ts';
import { AttributeCleaner } from './attributes.ts';
import { checkCopies, DEEPEST } from './limits.ts';
import { type Markup, type MarkupElement, type MarkupNode, markupOfTree, valueIn } from './markup.ts';
import { Resources, type Sheet } from './resources.ts';
import { vocabularyOf, vocabularyOfRoot } from './vocabulary.ts';

type Drawn = DrawnElement | string;

export const isElement = (node: Drawn): node is DrawnElement => typeof node !== 'string';

const styleElement = ({ css, media }: Sheet): DrawnElement => ({
  vocabulary: 'html',
  name: 'style',
  attributes: media ? [{ name: 'media', value: media }] : [],
  children: [css],
});

class Cleaner {
  private readonly attributes: AttributeCleaner;

  constructor(
    private readonly resources: Resources,
    private readonly path: string,
  ) {
    this.attributes = new AttributeCleaner(resources, path);
  }

  /** For a `link` element or an `xml-stylesheet` instruction. */
  linked(attributes: readonly DrawnAttribute[]): DrawnElement[] {
    const [href = '', type, media = ''] = ['href', 'type', 'media'].map((name) => valueIn(attributes, name));
    if (valueIn(attributes, 'alternate') === 'yes') return [];
    if (!type || /^text\/css\b/i.test(type))
      return this.resources.linkedSheets(href, media, this.path).map(styleElement);
    this.resources.omissions.add('stylesheet', href, 'it is not CSS');
    return [];
  }

  /** What takes the place of an element that is not drawn as itself. Undefined for any other. */
  private standIn(vocabulary: Vocabulary, name: string, element: MarkupElement): Drawn[] | undefined {
    const { resources } = this;
    const value = (attribute: string) => valueIn(element.attributes, attribute) ?? '';
    if (name === 'style') {
      const css = [...element.children()].filter((child) => typeof child === 'string').join('');
      resources.budget.takeCharacters(css.length);
      return resources.sheets(css, value('media'), this.path).map(styleElement);
    }
    if (name === 'link' && /^\s*stylesheet\s*$/i.test(value('rel'))) return this.linked(element.attributes);
    const refusal = REFUSED_ELEMENTS.get(name);
    const animated = value('attributeName').trim();
    if (refusal) resources.omissions.add(refusal, `<${name}> ${value('src')}`.trim());
    else if (name === 'meta' && /refresh/i.test(value('http-equiv')))
      resources.omissions.add('link', value('content'), 'a refresh');
    else if (SVG_ANIMATIONS.has(name) && (REFUSED_ATTRIBUTES.test(animated) || /:|^(style|id)$/.test(animated)))
      resources.omissions.add('element', `<${name}>`, `it would change ${animated}`);
    else if (UNSEEN_ELEMENTS.has(name)) return [];
    else if (vocabulary === 'svg' ? !SVG_ELEMENTS.has(name) : vocabulary === 'mathml' && !/^[a-z][a-z-]*$/.test(name))
      resources.omissions.add('element', `<${name}>`, 'browsers do not draw it');
    else return undefined;
    return [];
  }

  private element(element: MarkupElement, inherited: Vocabulary, depth: number): Drawn[] {
    const { resources } = this;
    resources.budget.takeElement();
    const own = vocabularyOf(element.namespace, element.name, inherited);
    // As in a browser, an element of another vocabulary shows its text in a page, and nothing in a picture.
    if (!own && inherited !== 'html') return [];
    if (depth >= DEEPEST) {
      resources.omissions.add('element', `<${element.name}>`, `it is more than ${DEEPEST} deep`);
      return [];
    }
    const vocabulary = own ?? 'html';
    const written = !own ? 'span' : own === 'html' ? element.name.toLowerCase() : element.name;
    const standIn = this.standIn(vocabulary, written, element);
    if (standIn) return standIn;
    if (written === 'object')
      resources.omissions.add('embed', `<object> ${valueIn(element.attributes, 'data') ?? ''}`.trim());
    const name = vocabulary !== 'html' || HTML_ELEMENTS.has(written) ? written : written === 'form' ? 'div' : 'span';
    const attributes = this.attributes.of(vocabulary, name, element);
    const children = this.nodes(element.children(), name === 'foreignObject' ? 'html' : vocabulary, depth + 1);
    return [{ vocabulary, name, attributes, children, source: element.source }];
  }

  nodes(nodes: Iterable<MarkupNode>, inherited: Vocabulary, depth: number): Drawn[] {
    return [...nodes].flatMap((node) => {
      if (typeof node === 'string') {
        this.resources.budget.takeCharacters(node.length);
        return node;
      }
      if (!('unreadEntity' in node)) return this.element(node, inherited, depth);
      this.resources.omissions.add('entity', node.unreadEntity, 'it was not read');
      return [];
    });
  }
}

/** Gives the document's top nodes, and the stylesheets of its `xml-stylesheet` instructions. */
export function clean(markup: Markup, vocabulary: Vocabulary, resources: Resources, path: string) {
  const cleaner = new Cleaner(resources, path);
  const styles = markup.stylesheets.flatMap((each) => cleaner.linked(each));
  const roots = cleaner.nodes(markup.roots, vocabulary, 0);
  checkCopies(roots.filter(isElement));
  return { styles, roots };
}

/** Attributes of other vocabularies are left out, so that no prefix needs declaring. */
function written(node: Drawn, outer?: Vocabulary): string {
  if (!isElement(node)) return escapeAttribute(node).replaceAll('>', '&gt;');
  const { vocabulary, name, attributes, children } = node;
  const declaration = vocabulary === outer ? '' : ` xmlns="${NAMESPACES[vocabulary]}"`;
  const pairs = attributes
    .filter((each) => !each.namespace || each.name.startsWith('xml:'))
    .map((each) => ` ${each.name}="${escapeAttribute(each.value)}"`);
  const content = children.map((child) => written(child, vocabulary));
  return `<${name}${declaration}${pairs.join('')}>${content.join('')}</${name}>`;
}

/** An SVG picture is a document too. It is cleaned like one, and so gets its own pictures and styles from the workspace. */
function cleanPicture(content: TextOrBytes, path: string, resources: Resources): string | undefined {
  const tree = complete(analyse(inputOf(content), {}));
  if (!tree.verdict.wellFormed || vocabularyOfRoot(tree) !== 'svg') return undefined;
  const { styles, roots } = clean(markupOfTree(tree, false), 'svg', resources, path);
  const root = roots.find(isElement)!;
  return written({ ...root, children: [...styles, ...root.children] });
}

export function resourcesFrom(resolver: Resolver): Resources {
  const resources: Resources = new Resources(resolver, (content, path) => cleanPicture(content, path, resources));
  return resources;
}
