/** Fontoxpath's syntax trees, which are XQueryX. It evaluates one as readily as a text. */
import fontoxpath from 'fontoxpath';
import { Document, type Element } from 'slimdom';
import { XML_NAMESPACE, XSD_NAMESPACE } from '../../xml/parse/scope.ts';
import { XPathError } from '../../xml/xpath/syntax.ts';

export const XQUERYX = 'http://www.w3.org/2005/XQueryX';
export const FUNCTIONS = 'http://www.w3.org/2005/xpath-functions';
/** Our functions that are written in XQuery, and those in JavaScript. */
export const [LIBRARY, NATIVE] = ['urn:xylem:library', 'urn:xylem:native'];

/** Fontoxpath takes these before any that it is given. */
export const BUILT_IN_PREFIXES: Readonly<Record<string, string>> = {
  xml: XML_NAMESPACE,
  xs: XSD_NAMESPACE,
  fn: FUNCTIONS,
  map: `${FUNCTIONS}/map`,
  array: `${FUNCTIONS}/array`,
  math: `${FUNCTIONS}/math`,
  local: 'http://www.w3.org/2005/xquery-local-functions',
};

export const LANGUAGE = fontoxpath.evaluateXPath.XQUERY_3_1_LANGUAGE;

const factory = new Document();

/** In XPath, an `&` in a string is only that. */
export function parseModule(text: string, syntax: 'xquery' | 'xpath' = 'xquery'): Element {
  const language = syntax === 'xquery' ? LANGUAGE : fontoxpath.evaluateXPath.XPATH_3_1_LANGUAGE;
  return fontoxpath.parseScript<Element>(text, { language, annotateAst: false }, factory);
}

export const descendantsNamed = (tree: Element, name: string): Element[] => tree.getElementsByTagNameNS(XQUERYX, name);

export const childNamed = (parent: Element, name: string): Element | undefined =>
  parent.children.find(({ localName }) => localName === name);

/** The expressions in the children of this name, as a call's `arguments` or an operator's `firstOperand`. */
export const partsOf = (parent: Element, ...names: string[]): Element[] =>
  names.flatMap((name) => childNamed(parent, name)?.children ?? []);

export const operandsOf = (operator: Element): Element[] => partsOf(operator, 'firstOperand', 'secondOperand');

export function bodyOf(module: Element): Element {
  const body = childNamed(module.lastElementChild!, 'queryBody');
  if (!body) throw new XPathError('This is a library module, which has nothing to evaluate.');
  return body.firstElementChild!;
}

export function newElement(name: string, ...children: (Element | string)[]): Element {
  const element = factory.createElementNS(XQUERYX, `xqx:${name}`);
  element.append(...children);
  return element;
}

const PREFIXES_OF_OURS: Readonly<Record<string, string>> = { ...BUILT_IN_PREFIXES, x: LIBRARY, js: NATIVE };
const templates = new Map<string, Element>();

/**
 * An expression with `$_0`, `$_1` and so on replaced by these parts. The query around it may rebind any prefix, so each
 * function here gets its namespace.
 */
export function filledIn(text: string, ...parts: readonly Element[]): Element {
  if (!templates.has(text)) {
    const spelt = text.replace(
      /\b(fn|map|array|x|js):(?=[\w-]+\()/g,
      (_, prefix: string) => `Q{${PREFIXES_OF_OURS[prefix]}}`,
    );
    templates.set(text, bodyOf(parseModule(spelt)));
  }
  const holder = newElement('queryBody', templates.get(text)!.cloneNode(true));
  const used = new Set<Element>();
  for (const slot of descendantsNamed(holder, 'varRef')) {
    const part = slot.textContent!.startsWith('_') && parts[Number(slot.textContent!.slice(1))];
    if (!part) continue;
    slot.replaceWith(used.has(part) ? part.cloneNode(true) : part);
    used.add(part);
  }
  return holder.firstElementChild!;
}

/** Puts in an expression's place what `make` builds, which may take the expression in. */
export function replaceWith(expression: Element, make: () => Element): Element {
  const mark = newElement('mark');
  expression.replaceWith(mark);
  const made = make();
  mark.replaceWith(made);
  return made;
}

export const wrap = (expression: Element, text: string, ...more: Element[]): Element =>
  replaceWith(expression, () => filledIn(text, expression, ...more));

export const stringLiteral = (text: string): Element => newElement('stringConstantExpr', newElement('value', text));

/** What stands in parentheses, if that is one expression. */
export const bare = (expression: Element): Element =>
  expression.localName === 'sequenceExpr' && expression.childElementCount === 1
    ? bare(expression.firstElementChild!)
    : expression;

export function lexicalName(name: Element): string {
  const prefix = name.getAttributeNS(XQUERYX, 'prefix');
  return (prefix ? `${prefix}:` : '') + name.textContent!;
}

/** Reads the names of one module's functions and types. */
export class Names {
  readonly namespaces: ReadonlyMap<string, string>;
  private readonly ofFunctions: string;

  constructor(module: Element, given: ReadonlyMap<string, string>) {
    const declarations = partsOf(module.lastElementChild!, 'prolog').map(({ localName, children }) => ({
      localName,
      pair: [children[0]?.textContent ?? '', children[1]?.textContent ?? ''] as const,
    }));
    const pairs = (kind: string) => declarations.filter(({ localName }) => localName === kind).map(({ pair }) => pair);
    this.namespaces = new Map([...given, ...Object.entries(BUILT_IN_PREFIXES), ...pairs('namespaceDecl')]);
    this.ofFunctions = new Map(pairs('defaultNamespaceDecl')).get('function') ?? FUNCTIONS;
  }

  uriOf(name: Element): string | undefined {
    const prefix = name.getAttributeNS(XQUERYX, 'prefix');
    return name.getAttributeNS(XQUERYX, 'URI') ?? (prefix ? this.namespaces.get(prefix) : this.ofFunctions);
  }

  /** As in `sum` and `xs:date`, whatever prefix it is written with. Empty for any other name. */
  standard(name: Element | undefined): string {
    const uri = name && this.uriOf(name);
    return uri === FUNCTIONS ? name!.textContent! : uri === XSD_NAMESPACE ? `xs:${name!.textContent!}` : '';
  }

  /** The standard function that an expression calls. */
  calledBy(expression: Element): string {
    return expression.localName === 'functionCallExpr' ? this.standard(expression.firstElementChild!) : '';
  }
}
