import { quoted } from '../../xml/diagnostics/diagnostic.ts';
import { XSD_NAMESPACE } from '../../xml/parse/scope.ts';
import { escapeAttribute } from '../../xml/text/escapes.ts';
import { validateWithLibxml2 } from '../libxml2/validate.ts';
import { linksIn } from '../links.ts';
import { errorAt, type SchemaFile, type SchemaFinding, type Validator } from '../validator.ts';
import { newerFeatureIn, targetNamespaceOf } from './components.ts';

/** Several schemas, each for a namespace of its own, as one. */
function joined(entries: readonly SchemaFile[]): string {
  const links = entries
    .map(({ tree }) => targetNamespaceOf(tree))
    .map((targetNamespace, index) =>
      targetNamespace
        ? `<import namespace="${escapeAttribute(targetNamespace)}" schemaLocation="${index + 1}"/>`
        : `<include schemaLocation="${index + 1}"/>`,
    );
  return `<schema xmlns="${XSD_NAMESPACE}">${links.join('')}</schema>`;
}

/** A schema is asked at each validation of a document, and seldom changes. */
const newerFeatures = new WeakMap<SchemaFile, ReturnType<typeof newerFeatureIn>>();

function needsNewerVersion(file: SchemaFile): SchemaFinding | undefined {
  if (!newerFeatures.has(file))
    newerFeatures.set(file, file.tree.verdict.wellFormed ? newerFeatureIn(file.tree) : undefined);
  const newer = newerFeatures.get(file);
  return (
    newer &&
    errorAt('newer-schema', `${quoted(newer.what)} needs XSD 1.1, and Xylem validates with XSD 1.0.`, newer, file.name)
  );
}

export const xsd: Validator = {
  kind: 'xsd',
  standard: 'XSD 1.0',
  noun: 'an XSD schema',
  namespace: XSD_NAMESPACE,
  fileName: /\.xsd$/i,
  dependencies: (tree) => linksIn(tree, XSD_NAMESPACE, ['include', 'import', 'redefine'], 'schemaLocation'),
  unsupported: needsNewerVersion,
  validate: (document, schemas, host) =>
    validateWithLibxml2('xsd', document, schemas, host, schemas.length > 1 ? joined(schemas) : undefined),
};
