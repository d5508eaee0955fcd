import { XSD_NAMESPACE } from '../../xml/parse/scope.ts';
import type { Span } from '../../xml/text/edits.ts';
import { quoted } from '../../xml/text/wording.ts';
import { attributeSpan } from '../../xml/tree/places.ts';
import type { SchemaFile } from '../schema-file.ts';
import type { SchemaProblem } from '../validator.ts';

const NEWER_ELEMENTS = /^(assert|assertion|alternative|openContent|defaultOpenContent|override|explicitTimezone)$/;
const NEWER_ATTRIBUTES =
  /^(notNamespace|notQName|defaultAttributes|defaultAttributesApply|inheritable|xpathDefaultNamespace)$/;
const NEWER_TYPES = /^(dateTimeStamp|dayTimeDuration|yearMonthDuration|anyAtomicType|error)$/;

const newer = (what: string, { start, end }: Span): SchemaProblem => ({
  code: 'newer-schema',
  message: `${quoted(what)} needs XSD 1.1, and Xylem validates with XSD 1.0.`,
  start,
  end,
});

/** The first thing in a schema that only XSD 1.1 has. */
export function needOfXsd11({ tree, elements }: SchemaFile): SchemaProblem | undefined {
  const [root] = elements;
  for (const node of elements) {
    const { name, localName, uri } = tree.expandedName(node);
    if (uri !== XSD_NAMESPACE) continue;
    if (NEWER_ELEMENTS.test(localName)) return newer(`<${name}>`, tree.firstSpan(node));
    const parent = tree.nodes.parent(node);
    for (const { name: own, value, field } of tree.attributes(node)) {
      const [, prefix = '', type] = /^(?:(.*):)?(.*)$/s.exec(value)!;
      const isNewer =
        NEWER_ATTRIBUTES.test(own.text) ||
        (own.local === 'minVersion' && Number(value) > 1 && node === root) ||
        (/^(type|base|itemType)$/.test(own.text) &&
          NEWER_TYPES.test(type) &&
          tree.nodes.context(node).scope.uriOf(prefix) === XSD_NAMESPACE) ||
        (own.text === 'maxOccurs' && !/^[01]$/.test(value) && parent > 0 && tree.name(parent).local === 'all');
      if (isNewer) return newer(`${own.text}="${value}"`, attributeSpan(tree, node, field));
    }
  }
  return undefined;
}
