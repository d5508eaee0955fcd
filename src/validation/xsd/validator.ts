import { XSD_NAMESPACE } from '../../xml/parse/scope.ts';
import { escapeAttribute } from '../../xml/text/escapes.ts';
import { validateWithLibxml2 } from '../libxml2/validate.ts';
import type { SchemaFile } from '../schema-file.ts';
import type { Validator } from '../validator.ts';
import { oncePerSchemas } from '../closure.ts';
import { fileToken } from '../libxml2/job.ts';
import { Components, targetNamespaceOf } from './components.ts';
import { XsdGrammar } from './grammar.ts';
import { needOfXsd11 } from './xsd11.ts';

/** Several schemas, each for a namespace of its own, as one. */
function joined(entries: readonly SchemaFile[]): string {
  const links = entries
    .map(targetNamespaceOf)
    .map((namespace, index) =>
      namespace
        ? `<import namespace="${escapeAttribute(namespace)}" schemaLocation="${fileToken(index + 1)}"/>`
        : `<include schemaLocation="${fileToken(index + 1)}"/>`,
    );
  return `<schema xmlns="${XSD_NAMESPACE}">${links.join('')}</schema>`;
}

const grammarOf = oncePerSchemas(({ entries, find }) => new XsdGrammar(new Components(entries, find)));

export const xsd: Validator = {
  kind: 'xsd',
  noun: 'an XSD schema',
  rule: 'XSD 1.0',
  namespace: XSD_NAMESPACE,
  extensions: ['xsd'],
  rootNames: ['schema'],
  dependencies: (file) => file.mentions(XSD_NAMESPACE, ['include', 'import', 'redefine'], 'schemaLocation'),
  grammar: (request) => grammarOf(xsd, request),
  validate: (request) =>
    validateWithLibxml2(xsd, request, {
      kind: 'xsd',
      unsupported: needOfXsd11,
      wrapper: request.entries.length > 1 ? joined(request.entries) : undefined,
    }),
};
