import { CATALOGUE } from '../../xml/diagnostics/catalogue.ts';
import { entityDeclarations } from '../../xml/schemas/draft-dtd.ts';
import { applyEdits, type Edit, insert, inverseOf, offsetMap, replace } from '../../xml/text/edits.ts';
import { NodeKind } from '../../xml/tree/node-table.ts';
import { rootOf } from '../../xml/tree/places.ts';
import { buildTree, type Task, type Tree } from '../../xml/tree/tree.ts';
import type { SchemaFile, SchemaFinding, Validation, Validator } from '../validator.ts';

/** Validates against a DTD that the document does not name, by parsing it with a DOCTYPE that does. */
function* validateWithDtd(
  tree: Tree,
  file: SchemaFile,
  uri: string,
  beside?: Tree['parser']['settings']['resolve'],
): Task<Validation> {
  const { text } = tree.source;
  const { settings } = tree;
  const root = rootOf(tree)!;
  const doctype = `<!DOCTYPE ${tree.name(root).text} SYSTEM "${uri}" [${entityDeclarations(tree).join('')}]>`;
  const old = [...tree.nodes.children(0)].find((node) => tree.nodes.kind(node) === NodeKind.Doctype);
  const edits: Edit[] = [
    old === undefined ? insert(tree.span(root).start, doctype) : { ...tree.span(old), text: doctype },
  ];
  // Standing alone is a claim about the document's own DTD.
  const claim = /^\ufeff?<\?xml[^>]*standalone\s*=\s*.(?=yes)/.exec(text)?.[0].length;
  if (claim) edits.push(replace(claim, claim + 3, 'no'));
  const resolve: typeof settings.resolve = (asked, id) =>
    asked === uri ? file.text : (beside ?? settings.resolve)?.(asked, id);
  const { verdict } = yield* buildTree(
    { text: applyEdits(text, edits) },
    { ...settings, validate: true, externalDtd: true, resolve },
  );
  const back = offsetMap(inverseOf(text, edits));
  const findings = verdict.diagnostics.flatMap(
    ({ code, message, start, end, uri: own, unreadUri }): SchemaFinding[] => {
      if (!['fatal', 'validity', 'limit'].includes(CATALOGUE[code].category) && !unreadUri) return [];
      const place =
        own === undefined
          ? { start: back(start), end: back(end) }
          : { file: file.name, start: own === uri ? start : 0, end: own === uri ? end : 0 };
      return [
        {
          code: unreadUri ? 'missing-schema' : own ? 'faulty-schema' : 'schema-violation',
          severity: 'error',
          message,
          location: unreadUri,
          ...place,
        },
      ];
    },
  );
  return {
    valid: findings.some(({ code }) => code !== 'schema-violation') ? undefined : verdict.valid,
    findings,
    isCut: verdict.omittedDiagnostics > 0,
  };
}

export const dtd: Validator = {
  kind: 'dtd',
  standard: 'XML 1.0',
  noun: 'a DTD',
  fileName: /\.dtd$/i,
  // Its parameter entities are found while it is read.
  dependencies: () => [],
  validate: (document, [file], host) => host.run(validateWithDtd(document, file, host.uriOf(file), host.resolve)),
};
