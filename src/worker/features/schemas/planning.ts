/** What a document is checked against, and which schemas are left out and why. */
import type { SchemaChoice } from '../../../protocol/questions/errors.ts';
import { validatorFor } from '../../../validation/registry.ts';
import { SchemaElement } from '../../../validation/schema-element.ts';
import type { SchemaFile } from '../../../validation/schema-file.ts';
import type { SchemaSet } from '../../../validation/schema-set.ts';
import { whyNoRules } from '../../../validation/schematron/validator.ts';
import { schemaFinding } from '../../../validation/validator.ts';
import { schemasNamedIn } from '../../../validation/xml-model.ts';
import { xsd } from '../../../validation/xsd/validator.ts';
import { isCompanion } from '../../../workspace/file-kinds.ts';
import { baseName } from '../../../workspace/paths.ts';
import type { Resolver } from '../../../workspace/resolver.ts';
import type { Finding } from '../../../xml/diagnostics/finding.ts';
import { listed, quoted } from '../../../xml/text/wording.ts';
import { rootOf } from '../../../xml/tree/places.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { entriesFor, isSchema, isXsd, namespacesUsedIn } from './choosing.ts';
import { rootsIn, type SchemaIndex } from './schema-index.ts';

/** One run of a validator. */
export interface Check {
  readonly entries: readonly SchemaFile[];
  readonly phase?: string | undefined;
  /** The document or the user has asked for it by name. */
  readonly isAsked?: boolean;
}

export interface Unused {
  readonly path: string;
  /** A clause. */
  readonly reason: string;
  /** It is for other documents, and this one has a schema of its sort. */
  readonly isExpected?: boolean;
}

export interface Plan {
  /** Those with a grammar come first. */
  readonly checks: readonly Check[];
  /** For each schema that the document names and that is not there. */
  readonly notes: readonly Finding[];
  readonly unused: readonly Unused[];
  readonly mustFit: boolean;
}

const hasGrammar = (file: SchemaFile) => validatorFor(file)?.grammar !== undefined || !validatorFor(file);

function namedBy({ tree, path }: Snapshot, set: SchemaSet, resolver: Resolver): { named: Check[]; notes: Finding[] } {
  const named: Check[] = [];
  const notes = schemasNamedIn(tree).flatMap(({ location, phase, start, end }) => {
    const found = resolver.find(location, path);
    if (found.path !== undefined && found.content.length > 0) {
      const file = set.schemaIn(found);
      if (!named.some((each) => each.entries[0] === file && each.phase === phase))
        named.push({ entries: [file], phase, isAsked: true });
      return [];
    }
    const { wanted, candidates, reason } =
      found.path === undefined ? found : { wanted: found.path, candidates: undefined, reason: '' };
    const rest = candidates ? `but ${reason}. Choose one` : 'which Xylem never fetches. Add it';
    const message = `The document names the schema ${quoted(baseName(wanted))}, ${rest} to validate against it.`;
    const note = schemaFinding(xsd, tree, { code: 'missing-schema', severity: 'info', message, start, end });
    return { ...note, missingFile: wanted, candidates };
  });
  return { named, notes };
}

/** A look that spares running a folder's rules on documents of other kinds. */
function mayApply(rules: SchemaFile, { tree }: Snapshot): boolean {
  const uris = SchemaElement.rootOf(rules)!.children.flatMap(
    (each) => (each.local === 'ns' && each.token('uri')) || [],
  );
  const used = namespacesUsedIn(tree);
  return uris.length === 0 || !tree.expandedName(rootOf(tree)!).uri || uris.some((uri) => used.has(uri));
}

function whyNotGrammar(file: SchemaFile, { tree }: Snapshot, taken: readonly SchemaFile[]): Omit<Unused, 'path'> {
  const { name, localName, uri } = tree.expandedName(rootOf(tree)!);
  const { localNames, namespaces } = rootsIn(file);
  if (/\.rnc$/i.test(file.name))
    return { reason: 'it is in the compact syntax of RELAX NG, which Xylem does not read' };
  if (taken.length === 0 || !localNames.has(localName) || !namespaces.has(uri))
    return { reason: `it does not declare the root, ${quoted(`<${name}>`)}`, isExpected: taken.length > 0 };
  const others = listed(
    taken.map((each) => quoted(baseName(each.name))),
    'and',
  );
  return { reason: `this document is validated against ${others}. The Schema menu can choose it instead` };
}

function whyNotRules(file: SchemaFile, hasAskedForOthers: boolean): string {
  const refusal = whyNoRules(file);
  if (refusal) return `it ${refusal}`;
  return hasAskedForOthers
    ? 'other rules were named or chosen'
    : 'it is about other namespaces than those of this document';
}

function unusedBy(
  snapshot: Snapshot,
  index: SchemaIndex,
  checks: readonly Check[],
  hasAskedForRules: boolean,
): Unused[] {
  const entries = checks.flatMap((check) => check.entries);
  const used = new Set([snapshot.path, ...snapshot.parsed.resolver.pathsRead, ...entries.map(({ name }) => name)]);
  for (const { file, closure } of index.schemas)
    if (used.has(file.name)) for (const { name } of closure) used.add(name);
  const grammars = entries.filter(hasGrammar);
  // The user is being asked about these.
  const tied = [...snapshot.parsed.resolver.answersByUri.values()].flatMap(
    (each) => (each.path === undefined && each.candidates) || [],
  );
  const schemas = index.schemas.filter(({ file, isTop }) => isTop && !used.has(file.name));
  const isExpected = grammars.length > 0 || snapshot.tree.verdict.valid !== undefined;
  return [
    ...schemas.map(({ file }) => ({
      path: file.name,
      ...(hasGrammar(file) ? whyNotGrammar(file, snapshot, grammars) : { reason: whyNotRules(file, hasAskedForRules) }),
    })),
    ...index.dtds
      .filter((path) => !used.has(path) && !tied.includes(path))
      .map((path) => ({
        path,
        reason: 'no DOCTYPE has led to it. The Schema menu can choose it',
        isExpected,
      })),
    ...index.foreign
      .filter((path) => !used.has(path))
      .map((path) => ({ path, reason: 'Xylem does not know its language' })),
  ];
}

/** The document has a root, but need not be well-formed. */
export function planFor(
  snapshot: Snapshot,
  index: SchemaIndex,
  given: SchemaChoice,
  set: SchemaSet,
  resolver: Resolver,
): Plan {
  const { tree, path, workspace } = snapshot;
  // What was chosen for the documents is not meant for their schemas and stylesheets.
  const isServing = isCompanion(path) && [...workspace.store.files.keys()].some((other) => !isCompanion(other));
  const choice = isServing ? { schemaMustFit: true } : given;
  const mustFit = !!choice.schemaMustFit;
  const opened = choice.schema === undefined ? undefined : resolver.open(choice.schema);
  const chosen: Check[] = opened?.path === undefined ? [] : [{ entries: [set.schemaIn(opened)], isAsked: true }];
  const { named, notes } = namedBy(snapshot, set, resolver);
  const among = (checks: readonly Check[], test: (file: SchemaFile) => boolean) =>
    checks.filter(({ entries }) => test(entries[0]));

  let grammars = among(chosen, hasGrammar);
  const hasChosenGrammar = grammars.length > 0;
  if (!hasChosenGrammar) {
    const [others, hinted] = [
      among(named, (file) => hasGrammar(file) && !isXsd(file)),
      among(named, isXsd).map(({ entries }) => entries[0]),
    ];
    const entries = others.length > 0 && hinted.length === 0 ? [] : entriesFor(snapshot, index, hinted, mustFit);
    grammars = [...(entries.length > 0 ? [{ entries }] : []), ...(isSchema(tree) ? [] : others)];
  }
  const asked = [chosen, named]
    .map((checks) => among(checks, (file) => !hasGrammar(file)))
    .find(({ length }) => length > 0);
  const isCompanionItself = isServing || isSchema(tree);
  const fitting = index.schemas
    .filter(({ file, isTop }) => isTop && !isCompanionItself && !hasGrammar(file))
    .filter(({ file }) =>
      whyNoRules(file) ? !mustFit && file.tree.errorCount > 0 : !mustFit || mayApply(file, snapshot),
    )
    .map(({ file }) => ({ entries: [file] }))
    .toReversed();
  const checks = [...grammars, ...(asked ?? fitting)];
  const unused = isCompanionItself ? [] : unusedBy(snapshot, index, checks, !!asked);
  return { checks, notes: hasChosenGrammar ? [] : notes, unused, mustFit };
}
