import type { EventChange, PipelineRequest } from '../../../protocol/questions/pipeline.ts';
import type { Range } from '../../../protocol/rows.ts';
import { remedyFor } from '../../../workspace/resolver.ts';
import { uriFor } from '../../../workspace/stylesheet-files.ts';
import { stylesheetNamedIn } from '../../../workspace/stylesheet-instruction.ts';
import { alternativesOf, anchored } from '../../../xml/machines/path.ts';
import { activeSteps, redactionsIn, stepLabel } from '../../../xml/recipes/catalogue.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import { Compiler } from '../../../xml/xpath/evaluate.ts';
import { explainEmpty } from '../../../xml/xpath/explain.ts';
import type { Item } from '../../../xml/xpath/model.ts';
import { Navigator } from '../../../xml/xpath/navigator.ts';
import { type Expression, parseXPath, XPathError } from '../../../xml/xpath/syntax.ts';
import { Inputs } from '../../document/file-store.ts';
import { type HelperSetup, resolverIn } from '../../document/helper-setup.ts';
import { repairedOf } from '../../document/repaired.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { placer } from '../errors/placing.ts';
import { namespacesOf } from '../search/find.ts';
import { outcomeOf, withNamespaces } from './client.ts';

/** Why a path finds nothing in the source, which is mostly why it matches nothing later either. */
function explained(tree: Tree, match: string, namespaces: ReadonlyMap<string, string>) {
  try {
    const path = /^[/(]/.test(match) ? match : `//${match}`;
    return explainEmpty(Navigator.of(tree), path, { namespaces, timeLimit: 200 });
  } catch (error) {
    if (error instanceof XPathError) return undefined;
    throw error;
  }
}

/** The alternatives of a union that find nothing in the source, though the step as a whole has matches. Undefined if that cannot be told. */
function idleAlternatives(
  tree: Tree,
  match: string,
  namespaces: ReadonlyMap<string, string>,
  isNested: boolean,
): string[] | undefined {
  const alternatives = alternativesOf(parseXPath(match));
  if (alternatives.length < 2) return [];
  // Inside another step, the paths are not about the source.
  if (isNested) return undefined;
  const compiler = new Compiler(Navigator.of(tree), { namespaces, timeLimit: 2000 });
  const findsNothing = (each: Expression) => (compiler.evaluate(anchored(each)) as Item[]).length === 0;
  try {
    return alternatives.filter(findsNothing).map(({ start, end }) => match.slice(start, end));
  } catch (error) {
    if (error instanceof XPathError) return undefined;
    throw error;
  }
}

/** What the run was told of a file, once it had read the others. */
function lookUp(setup: HelperSetup, pathsRead: readonly string[], name: string, stylesheet?: string) {
  const resolver = resolverIn(setup);
  const found = resolver.find(uriFor(name, ''), stylesheet);
  // A file that the run read under another name did not stand in for this one.
  const isTaken = found.path !== undefined && pathsRead.includes(found.path);
  return isTaken ? ({ problem: 'missing', reason: '', wanted: name } as const) : found;
}

export async function pipelineReport(snapshot: Snapshot, request: PipelineRequest) {
  const { counts, reports, log, remarks, failure, pathsRead } = await outcomeOf(snapshot, request);
  const { tree, back } = await repairedOf(snapshot);
  const { recipe } = request;
  const inSource = ({ start, end }: { start?: number | undefined; end?: number | undefined }) =>
    start === undefined ? {} : { start: back(start), end: back(end!) };
  const setup = await snapshot.setupForHelper(pathsRead);
  const placeOf = placer(snapshot.tree.source, setup);
  const findings = remarks.map(({ step, severity, message, unread, ...place }) => ({
    ...placeOf(place.file === undefined ? inSource(place) : place, {
      source: 'step',
      code: place.file === undefined ? 'pipeline' : 'stylesheet',
      severity,
      message,
      rule: reports[step]?.label ?? `Step ${step}`,
    }),
    ...(unread !== undefined && remedyFor(lookUp(setup, pathsRead, unread, place.file))),
  }));
  for (const { id, step } of activeSteps(recipe.steps)) {
    const remedy = step.step === 'xslt' && failure?.step === id ? remedyFor(lookUp(setup, [], step.stylesheet)) : {};
    const statement = { source: 'step', code: 'stylesheet', severity: 'error', rule: stepLabel(id, step) } as const;
    if (remedy.missingFile) findings.push({ ...placeOf({}, { ...statement, message: failure!.reason }), ...remedy });
  }
  if (failure?.place && failure.step && !remarks.some(({ file }) => file))
    findings.push(
      placeOf(inSource(failure.place), {
        source: 'step',
        code: 'pipeline',
        severity: 'error',
        message: failure.message,
        rule: 'The pipeline stopped here',
      }),
    );
  const namespaces = new Map([
    ...namespacesOf(tree, { text: '', bindings: request.bindings }),
    ...Object.entries(recipe.namespaces ?? {}),
  ]);
  const idle = failure
    ? []
    : activeSteps(recipe.steps).filter(({ id }) => reports[id]?.matches === 0 && !id.includes('.'));
  const hints = Object.fromEntries(
    idle.map(({ id, step }) => [id, explained(tree, (step as { match: string }).match, namespaces)]),
  );
  const idleParts = (failure ? [] : redactionsIn(recipe.steps)).map(({ id, step }) =>
    step.match && reports[id]?.matches ? idleAlternatives(tree, step.match, namespaces, id.includes('.')) : [],
  );
  return {
    path: snapshot.path,
    unmasked: idleParts.flatMap((parts) => parts ?? []),
    hasUncheckedUnion: idleParts.includes(undefined),
    counts,
    reports,
    log,
    failure,
    findings,
    hints,
  };
}

export const portableRecipe = withNamespaces;

export async function pipelineFiles(snapshot: Snapshot, request: PipelineRequest): Promise<string[]> {
  const forDocument = new Set(snapshot.parsed.resolver.pathsRead);
  return (await outcomeOf(snapshot, request)).pathsRead.filter((path) => !forDocument.has(path));
}

export async function namedStylesheet({ tree, path, workspace }: Snapshot) {
  const href = stylesheetNamedIn(tree);
  if (href === undefined) return undefined;
  const found = await new Inputs(workspace.store).resolving(async (resolver) => resolver.find(href, path));
  return found.path === undefined ? { path: found.wanted, isPresent: false } : { path: found.path, isPresent: true };
}

export async function jointRows(
  snapshot: Snapshot,
  { from, to }: Range,
  request: PipelineRequest,
  onlyChanges: boolean,
  skipsBlank: boolean,
) {
  const { rows: all, areRowsCut } = await outcomeOf(snapshot, request);
  const { back } = await repairedOf(snapshot);
  const totals: Record<EventChange, number> = { added: 0, changed: 0, dropped: 0 };
  for (const { change } of all) if (change) totals[change]++;
  const shown = all.filter(
    ({ change, label, text }) => change || !(onlyChanges || (skipsBlank && label === 'text' && !text.trim())),
  );
  const rows = shown.slice(from, to).map((row) => ({ ...row, start: back(row.start), end: back(row.end) }));
  return { count: shown.length, from, rows, totals, isCut: areRowsCut };
}
