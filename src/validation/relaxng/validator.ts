import { validateWithLibxml2 } from '../libxml2/validate.ts';
import type { SchemaFile } from '../schema-file.ts';
import type { SchemaProblem, Validator } from '../validator.ts';
import { oncePerSchemas } from '../closure.ts';
import { RelaxNgGrammar, RNG_NAMESPACE } from './grammar.ts';

const grammarOf = oncePerSchemas(({ entries, find }) => new RelaxNgGrammar(entries[0], find));

function compactSyntax({ name, namespace }: SchemaFile): SchemaProblem | undefined {
  if (namespace === RNG_NAMESPACE || !/\.rnc$/i.test(name)) return undefined;
  const message = 'This is the compact syntax of RELAX NG. Xylem reads its XML syntax, which `trang` can make of it.';
  return { code: 'faulty-schema', message, start: 0, end: 0 };
}

export const relaxng: Validator = {
  kind: 'relaxng',
  noun: 'a RELAX NG grammar',
  rule: 'RELAX NG',
  namespace: RNG_NAMESPACE,
  extensions: ['rng', 'rnc'],
  rootNames: ['grammar', 'element'],
  dependencies: (file) => file.mentions(RNG_NAMESPACE, ['include', 'externalRef'], 'href'),
  grammar: (request) => grammarOf(relaxng, request),
  validate: (request) => validateWithLibxml2(relaxng, request, { kind: 'rng', unsupported: compactSyntax }),
};
