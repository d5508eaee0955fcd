/** What XSLT instructions compute, in a function, a variable or a key, as one expression of XPath 3.1. */
import { escapeText, xpathLiteral } from '../../xml/text/escapes.ts';
import { quoted } from '../../xml/text/wording.ts';
import { Navigator } from '../../xml/xpath/navigator.ts';
import { resultText } from '../../xml/xpath/result-text.ts';
import type { SchemaElement } from '../schema-element.ts';
import { type Assembly, isSchematron, isXslt } from './assembly.ts';
import { XSLT_NAMESPACE } from './rule-set.ts';

type Content = readonly (SchemaElement | string)[];

const significant = ({ content }: SchemaElement): Content =>
  content.filter((each) => typeof each !== 'string' || each.trim());

/** The text of content that is nothing else. */
export function plainText(element: SchemaElement): string | undefined {
  const texts = significant(element).map((each) =>
    typeof each === 'string' ? each : isXslt(each, 'text') ? each.text : undefined,
  );
  return texts.includes(undefined) ? undefined : texts.join('');
}

/** The markup of content that has elements, and none of them XSLT's. */
export function plainMarkup(element: SchemaElement): string | undefined {
  const isLiteral = (each: SchemaElement): boolean =>
    each.uri !== XSLT_NAMESPACE && !isSchematron(each, 'value-of') && each.children.every(isLiteral);
  if (element.children.length === 0 || !element.children.every(isLiteral)) return undefined;
  const navigator = Navigator.of(element.file.tree);
  return significant(element)
    .map((each) => (typeof each === 'string' ? escapeText(each) : resultText(navigator, each.node)))
    .join('');
}

/** XSLT's rules for a value that must have the type in `as`: text is read as that type, and then the type is checked. */
export function converted(expression: string, element: SchemaElement): string {
  const [, name, count] = /^(.*?)\s*([?*+]?)$/s.exec(element.token('as') ?? '')!;
  if (!name) return expression;
  // Its prefix may be bound by `ns` alone. A type with a name can only be one of XSD's.
  const local = name.replace(/^.*:/, '');
  if (name.includes('(')) return `((${expression}) treat as ${name}${count})`;
  const also = /^(double|float)$/.test(local) ? 'xs:decimal' : local === 'string' ? 'xs:anyURI' : 'xs:untypedAtomic';
  const each = /^(anyAtomicType|numeric)$/.test(local)
    ? ''
    : ` ! (if (. instance of xs:untypedAtomic or . instance of ${also}) then xs:${local}(.) else .)`;
  return `((data((${expression}))${each}) treat as xs:${local}${count})`;
}

const asText = (expression: string, separator: string) =>
  `xs:untypedAtomic(string-join(data((${expression})) ! string(.), ${xpathLiteral(separator)}))`;

export class XsltContent {
  constructor(private readonly assembly: Assembly) {}

  /** Of a variable or a `let`. */
  valueOf(variable: SchemaElement): string {
    const select = variable.attribute('select') ?? variable.attribute('value');
    if (select !== undefined) return converted(select, variable);
    const markup = plainMarkup(variable);
    const hasType = !!variable.token('as');
    if (markup !== undefined) {
      const below = hasType && !variable.token('as')!.startsWith('document-node') ? '/node()' : '';
      return converted(`parse-xml-fragment(${xpathLiteral(markup)})${below}`, variable);
    }
    return hasType ? converted(this.inside(variable), variable) : asText(this.inside(variable), '');
  }

  bodyOf(declaration: SchemaElement): string {
    return converted(this.inside(declaration), declaration);
  }

  inside(parent: SchemaElement): string {
    return significant(parent).reduceRight<string>((rest, each) => {
      if (typeof each === 'string' || !isXslt(each, 'variable', 'param'))
        return rest === '()' ? this.instruction(each) : `(${this.instruction(each)}, ${rest})`;
      const name = this.assembly.required(each, 'name');
      const value = each.local === 'param' ? converted(`$${name}`, each) : this.valueOf(each);
      return value === `$${name}` ? rest : `(let $${name} := (${value}) return ${rest})`;
    }, '()');
  }

  instruction(element: SchemaElement | string): string {
    if (typeof element === 'string') return `xs:untypedAtomic(${xpathLiteral(element)})`;
    const { assembly } = this;
    const selected = () => (element.token('select') ? `(${element.token('select')!})` : this.inside(element));
    const branch = (each: SchemaElement) => `if (${assembly.required(each, 'test')}) then ${this.inside(each)} else`;
    switch (element.uri === XSLT_NAMESPACE || isSchematron(element, 'value-of') ? element.local : '') {
      case 'sequence':
      case 'copy-of':
        return selected();
      case 'value-of':
        return asText(selected(), element.attribute('separator') ?? (element.token('select') ? ' ' : ''));
      case 'text':
        return this.instruction(element.text);
      case 'if':
        return `(${branch(element)} ())`;
      case 'choose': {
        const otherwise = element.children.find((each) => isXslt(each, 'otherwise'));
        const branches = element.children.filter((each) => isXslt(each, 'when')).map(branch);
        return `(${branches.join(' ')} ${otherwise ? this.inside(otherwise) : '()'})`;
      }
      case 'for-each':
        return `((${assembly.required(element, 'select')}) ! ${this.inside(element)})`;
      case 'message':
        return element.token('terminate') === 'yes' ? `error((), string(${asText(selected(), '')}))` : '()';
      default:
        assembly.fault(element, `Xylem cannot run ${quoted(element.tag)} inside a Schematron schema.`);
        return '()';
    }
  }
}
