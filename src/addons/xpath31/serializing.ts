/** `serialize`, with the parameters that people give it. */
import { parse } from '../../xml/document.ts';
import { serialize } from '../../xml/serialize.ts';
import { escapeText } from '../../xml/text/escapes.ts';
import { quoted } from '../../xml/text/wording.ts';
import { XPathError } from '../../xml/xpath/syntax.ts';
import { type AnyNode, Handle, nodeText } from './nodes.ts';
import { atomicText, type Described, isDescribed, valueText } from './values.ts';

type Value = Described | AnyNode;

const KNOWN = ['method', 'indent', 'omit-xml-declaration', 'item-separator'];

const stringOf = (node: AnyNode) => (node instanceof Handle ? node.value : (node.textContent ?? ''));

function asMarkup(node: AnyNode): string {
  if (node.nodeType === 2) throw new XPathError('SENR0001: An attribute cannot be serialized by itself.');
  if (node.nodeType === 3) return escapeText(stringOf(node));
  return nodeText(node).replace(/^\ufeff?(<\?xml\s[^>]*>\s*)?/, '');
}

function asJson(values: readonly unknown[], indent: string | undefined): string {
  if (values.length > 1) throw new XPathError('SERE0023: JSON has no sequences. Put the items in an array.');
  const value = values[0] as Value | undefined;
  if (!value) return 'null';
  if (!isDescribed(value)) return JSON.stringify(value.nodeType === 2 ? stringOf(value) : asMarkup(value));
  const deeper = indent === undefined ? undefined : `${indent}  `;
  const [inside, outside] = indent === undefined ? ['', ''] : [`\n${deeper!}`, `\n${indent}`];
  const list = (open: string, members: string[], close: string) =>
    open + (members.length > 0 ? inside + members.join(`,${inside}`) + outside : '') + close;
  switch (value[0]) {
    case 'atomic': {
      const text = atomicText(value);
      const isBare = value[1] === 'boolean' || (/^(integer|decimal|double|float)$/.test(value[1]) && /\d/.test(text));
      return isBare ? text : JSON.stringify(text);
    }
    case 'map': {
      const [, ...entries] = value;
      const pairs = entries.map(
        ([key, items]) => `${JSON.stringify(atomicText(key))}:${inside && ' '}${asJson(items, deeper)}`,
      );
      return list('{', pairs, '}');
    }
    case 'array': {
      const [, ...members] = value;
      return list(
        '[',
        members.map((each) => asJson(each, deeper)),
        ']',
      );
    }
    case 'function':
      throw new XPathError('SERE0021: A function cannot be serialized.');
  }
}

export function serializeValues(values: readonly Value[], parameters: Readonly<Record<string, unknown>>): string {
  const unknown = Object.keys(parameters).find((name) => !KNOWN.includes(name));
  if (unknown) throw new XPathError(`Xylem's \`serialize\` lacks the parameter ${quoted(unknown)}.`);
  const { method = 'xml', indent, 'item-separator': separator } = parameters as Partial<Record<string, string>>;
  if (method === 'json') return asJson(values, indent ? '' : undefined);
  if (method !== 'xml' && method !== 'text')
    throw new XPathError(`Xylem's \`serialize\` lacks the method ${quoted(method)}. It has xml, text and json.`);
  const text = values
    .map((value, index) => {
      if (isDescribed(value) && value[0] !== 'atomic')
        throw new XPathError('SENR0001: A map or an array needs the method json.');
      const isAtomic = isDescribed(value);
      const before = index === 0 ? '' : (separator ?? (isAtomic && isDescribed(values[index - 1]) ? ' ' : ''));
      if (method === 'text') return before + (isAtomic ? valueText(value) : stringOf(value));
      return before + (isAtomic ? escapeText(valueText(value)) : asMarkup(value));
    })
    .join('');
  if (method === 'text') return text;
  const declaration = parameters['omit-xml-declaration'] === false ? '<?xml version="1.0" encoding="UTF-8"?>' : '';
  return declaration + (indent ? serialize(parse(text, { fragment: true }), { mode: 'pretty' }) : text);
}
