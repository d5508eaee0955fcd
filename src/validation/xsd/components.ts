/** What our own parser reads of an XSD: enough to choose among several, and to tell one that libxml2 cannot use. */
import { XSD_NAMESPACE, XSI_NAMESPACE } from '../../xml/parse/scope.ts';
import type { Span } from '../../xml/text/edits.ts';
import { attributeSpan, rootOf } from '../../xml/tree/places.ts';
import type { Tree } from '../../xml/tree/tree.ts';
import { attributeNamed, schemaElements } from '../links.ts';
import type { Mention } from '../validator.ts';

const NEWER_ELEMENTS = /^(assert|assertion|alternative|openContent|defaultOpenContent|override|explicitTimezone)$/;
const NEWER_ATTRIBUTES =
  /^(notNamespace|notQName|defaultAttributes|defaultAttributesApply|inheritable|xpathDefaultNamespace)$/;
const NEWER_TYPES = /^(dateTimeStamp|dayTimeDuration|yearMonthDuration|anyAtomicType|error)$/;

/** What the root's `xsi:schemaLocation` and `xsi:noNamespaceSchemaLocation` name. */
export function hintsOf(tree: Tree): Mention[] {
  const root = rootOf(tree);
  return (root === undefined ? [] : tree.attributes(root)).flatMap(({ name, value, field }) => {
    if (!name.local.endsWith('chemaLocation') || tree.expandedName(root!, name).uri !== XSI_NAMESPACE) return [];
    const locations =
      name.local === 'schemaLocation'
        ? value
            .trim()
            .split(/\s+/)
            .filter((_, index) => index % 2)
        : [value.trim()];
    return locations.filter(Boolean).map((location) => ({ location, ...attributeSpan(tree, root!, field) }));
  });
}

export function targetNamespaceOf(tree: Tree): string {
  const root = rootOf(tree);
  return (root !== undefined && attributeNamed(tree, root, 'targetNamespace')?.value) || '';
}

/** Whether an element of this name can be the root. */
export function declaresGlobal(tree: Tree, name: string): boolean {
  const root = rootOf(tree);
  return [...schemaElements(tree)].some((node) => {
    if (tree.nodes.parent(node) !== root) return false;
    const { uri, localName } = tree.expandedName(node);
    return uri === XSD_NAMESPACE && localName === 'element' && attributeNamed(tree, node, 'name')?.value === name;
  });
}

/** The first thing in it that only XSD 1.1 has. */
export function newerFeatureIn(tree: Tree): (Span & { readonly what: string }) | undefined {
  for (const node of schemaElements(tree)) {
    const { name, localName, uri } = tree.expandedName(node);
    if (uri !== XSD_NAMESPACE) continue;
    if (NEWER_ELEMENTS.test(localName)) return { what: `<${name}>`, ...tree.firstSpan(node) };
    const parent = tree.nodes.parent(node);
    for (const { name: own, value, field } of tree.attributes(node)) {
      const [, prefix = '', type] = /^(?:(.*):)?(.*)$/s.exec(value)!;
      const isNewer =
        NEWER_ATTRIBUTES.test(own.text) ||
        (own.local === 'minVersion' && Number(value) > 1 && parent === 0) ||
        (/^(type|base|itemType)$/.test(own.text) &&
          NEWER_TYPES.test(type) &&
          tree.nodes.context(node).scope.uriOf(prefix) === XSD_NAMESPACE) ||
        (own.text === 'maxOccurs' && !/^[01]$/.test(value) && parent > 0 && tree.name(parent).local === 'all');
      if (isNewer) return { what: `${own.text}="${value}"`, ...attributeSpan(tree, node, field) };
    }
  }
  return undefined;
}
