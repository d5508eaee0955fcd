/** The values that standards define as qualified names. Their prefixes mean no more than those of elements do. */
import { XSI_NAMESPACE } from '../parse/scope.ts';
import type { Name } from '../syntax/names.ts';
import type { Tree } from '../tree/tree.ts';

/** By the namespace of their element. */
const ATTRIBUTES = new Map([
  [
    'http://www.w3.org/2001/XMLSchema',
    ['type', 'base', 'ref', 'refer', 'itemType', 'memberTypes', 'substitutionGroup'],
  ],
  ['http://schemas.xmlsoap.org/wsdl/', ['type', 'element', 'message', 'binding']],
]);
const NAMES = new Set([...ATTRIBUTES.values()].flat());

export function isQualifiedAttribute(tree: Tree, element: number, name: Name): boolean {
  if (!NAMES.has(name.local) || !tree.reading.namespaces) return false;
  if (name.prefix) return name.local === 'type' && tree.expandedName(element, name).uri === XSI_NAMESPACE;
  return !!ATTRIBUTES.get(tree.expandedName(element).uri)?.includes(name.local);
}

/** The code of a fault, in SOAP 1.1 and 1.2. */
export function hasQualifiedText(tree: Tree, element: number): boolean {
  const { local } = tree.name(element);
  if (local === 'Value') return tree.expandedName(element).uri === 'http://www.w3.org/2003/05/soap-envelope';
  const parent = tree.nodes.parent(element);
  return (
    local === 'faultcode' && parent > 0 && tree.expandedName(parent).uri === 'http://schemas.xmlsoap.org/soap/envelope/'
  );
}

/** Each name in the value as `{namespace}local`. One whose prefix is not declared stays as it is. */
export function expandedValue(tree: Tree, element: number, value: string, known: (uri: string) => string): string {
  const { scope } = tree.nodes.context(element);
  const names = (value.match(/[^ \t\r\n]+/g) ?? []).map((name) => {
    const colon = name.indexOf(':');
    const uri = scope.uriOf(name.slice(0, Math.max(0, colon)));
    return colon >= 0 && !uri ? name : `{${known(uri)}}${name.slice(colon + 1)}`;
  });
  return names.join(' ');
}
