import { fileNameIn, uriOf } from '../../workspace/paths.ts';
import { remedyFor } from '../../workspace/resolver.ts';
import { CATALOGUE } from '../../xml/diagnostics/catalogue.ts';
import type { Resolve } from '../../xml/dtd/external-files.ts';
import { entityDeclarations } from '../../xml/schemas/draft-dtd.ts';
import { applyEdits, type Edit, insert, type Span, inverseOf, offsetMap, replace } from '../../xml/text/edits.ts';
import { quoted } from '../../xml/text/wording.ts';
import { NodeKind } from '../../xml/tree/node-table.ts';
import { rootOf } from '../../xml/tree/places.ts';
import { buildTree, complete, type Task } from '../../xml/tree/tree.ts';
import { SchemaFile } from '../schema-file.ts';
import { schemaFinding, type Validation, type ValidationRequest, type Validator } from '../validator.ts';
import { withDtdFixes } from './fixes.ts';
import { dtdGrammar } from './grammar.ts';

/** Asks `second` for what `first` leaves unread. If neither gives the file, the reason is that of `first`. */
const eitherOf =
  (first: Resolve | undefined, second: Resolve | undefined): Resolve =>
  (uri, publicId, askedBy) => {
    try {
      if (first) return first(uri, publicId, askedBy);
    } catch (refusal) {
      try {
        const content = second?.(uri, publicId, askedBy);
        if (content !== undefined) return content;
      } catch {
        // The first reason is the one that the document's own check has given.
      }
      throw refusal;
    }
    return second?.(uri, publicId, askedBy);
  };

/** Validates against a DTD that the document does not name, by parsing it with a DOCTYPE that does. */
function* validateWithDtd(request: ValidationRequest): Task<Validation> {
  const {
    tree,
    entries: [file],
    find,
    answerTo,
  } = request;
  const uri = new URL(uriOf(file.name)).href;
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
  const resolveEntity = eitherOf(settings.resolve, request.resolveEntity);
  const entitiesOfDocument = new Set<string>();
  const resolve: Resolve = (asked, id, askedBy) => {
    if (askedBy !== settings.uri) return request.resolve(asked, id, askedBy);
    if (asked === uri) return file.text;
    // What the document itself names is not read under the schema's rules, which may reach further.
    entitiesOfDocument.add(asked);
    return resolveEntity(asked, id, askedBy);
  };
  const doctyped = yield* buildTree(
    { text: applyEdits(text, edits) },
    { ...settings, validate: true, externalDtd: true, resolve },
  );
  const back = offsetMap(inverseOf(text, edits));
  const { verdict, reading } = doctyped;
  const diagnostics = yield* withDtdFixes(doctyped, reading.dtd, verdict.diagnostics);
  const findings = diagnostics.flatMap(({ code, message, start, end, line, uri: own, unreadUri, fixes }) => {
    const isError = ['fatal', 'validity', 'limit'].includes(CATALOGUE[code].category);
    const include = own === undefined ? undefined : reading.includer?.firstUses.get(own);
    if (!isError && (!unreadUri || include || code === 'include-fallback')) return [];
    if (include)
      return schemaFinding(dtd, tree, {
        code: 'schema-violation',
        message: `In ${quoted(fileNameIn(own!))}, line ${line}: ${message}`,
        start: back(include.start),
        end: back(include.end),
      });
    const isInDocument = own === undefined || entitiesOfDocument.has(own);
    const problem = {
      code: unreadUri ? 'missing-schema' : isInDocument ? 'schema-violation' : 'faulty-schema',
      message,
      ...(unreadUri && remedyFor(answerTo(unreadUri))),
    } as const;
    const moved = <Part extends Span>(part: Part) => ({ ...part, start: back(part.start), end: back(part.end) });
    const offered =
      CATALOGUE[code].category === 'validity' ? fixes.map((each) => ({ ...each, edits: each.edits.map(moved) })) : [];
    if (own === undefined) return schemaFinding(dtd, tree, moved({ ...problem, start, end, fixes: offered }));
    const path = own === uri ? undefined : answerTo(own).path;
    const holder = own === uri ? file : path && find(uriOf(path));
    return holder instanceof SchemaFile
      ? schemaFinding(dtd, holder, { ...problem, start, end })
      : schemaFinding(dtd, isInDocument ? tree : file, { ...problem, start: 0, end: 0 });
  });
  return {
    valid: findings.some(({ code }) => code !== 'schema-violation') ? undefined : verdict.valid,
    findings,
    isCut: verdict.omittedDiagnostics > 0,
  };
}

export const dtd: Validator = {
  kind: 'dtd',
  noun: 'a DTD',
  rule: 'XML 1.0',
  extensions: ['dtd'],
  rootNames: [],
  // Which files a DTD reads depends on its parameter entities, so only the parser can tell.
  dependencies: () => [],
  grammar({ entries: [file], resolve }) {
    const text = `<!DOCTYPE any SYSTEM "${new URL(uriOf(file.name)).href}"><any/>`;
    return dtdGrammar(complete(buildTree({ text }, { externalDtd: true, resolve })).reading.dtd!);
  },
  validate: async (request) => request.run(validateWithDtd(request)),
};
