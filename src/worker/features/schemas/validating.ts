import { failureOf } from '../../../protocol/failure.ts';
import type { SchemaChoice, SchemaVerdict } from '../../../protocol/questions/errors.ts';
import { Stale } from '../../../protocol/slices.ts';
import type { SchemaSet } from '../../../validation/schema-set.ts';
import { hasPhase } from '../../../validation/schematron/validator.ts';
import type { Runners } from '../../../validation/validator.ts';
import { errorCountIn, hasCaveat, type Outcome, validityIn, verdictAgainst } from '../../../validation/verdict.ts';
import { baseName } from '../../../workspace/paths.ts';
import type { Resolver } from '../../../workspace/resolver.ts';
import { type Finding, findingAt } from '../../../xml/diagnostics/finding.ts';
import { rootOf } from '../../../xml/tree/places.ts';
import { Inputs } from '../../document/file-store.ts';
import type { ParsedFile } from '../../document/parsed-files.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import type { SignedPart } from '../../../xml/diagnostics/signature-report.ts';
import { listed, quoted } from '../../../xml/text/wording.ts';
import { judge } from '../errors/summary.ts';
import { checkedSignatures } from '../signatures/checking.ts';
import { runInLibxml2 } from './engine.ts';
import { type Check, planFor, type Unused } from './planning.ts';
import { runInRulesEngine } from './rules-engine.ts';
import { type SchemaIndex, schemaIndexOf } from './schema-index.ts';

export interface Validated extends Omit<SchemaVerdict, 'revision' | 'choice' | 'candidates'> {
  readonly inputs: Inputs;
  /** The document's own. */
  readonly errors: number;
}

const MOST_UNUSED = 20;

const nameOf = ({ workspace }: Snapshot, path: string) =>
  workspace.store.namesakesOf(path).length > 1 ? path : baseName(path);

const runnersFor = (snapshot: Snapshot): Runners => ({
  libxml2: (job) => runInLibxml2(job, snapshot.isCurrent),
  schematron: (job) => runInRulesEngine(snapshot, job),
  run: (task) => snapshot.run(task),
});

async function outcomeOf(
  snapshot: Snapshot,
  set: SchemaSet,
  check: Check,
  choice: SchemaChoice,
  wantsReport = false,
): Promise<Outcome> {
  const { entries } = check;
  const names = entries.map(({ name }) => nameOf(snapshot, name));
  try {
    if (snapshot.survey) throw new Error('A file above 250 MB is too large to validate against a schema.');
    const phase = choice.phase === '#ALL' || hasPhase(entries[0], choice.phase) ? choice.phase : check.phase;
    return { ...(await set.validate(snapshot.tree, entries, { ...runnersFor(snapshot), phase, wantsReport })), names };
  } catch (error) {
    if (error instanceof Stale) throw error;
    return { names, valid: undefined, findings: [], notValidated: failureOf(error).message };
  }
}

/** A schema that may have been meant for this one document is a warning. Among many documents, it is only a note. */
function unusedNotes(snapshot: Snapshot, unused: readonly Unused[], mustFit: boolean): Finding[] {
  return unused.slice(0, MOST_UNUSED).map(({ path: file, reason, isExpected }) => {
    const message = `${quoted(nameOf(snapshot, file))} was not used: ${reason}.`;
    const severity = mustFit || isExpected ? 'info' : 'warning';
    const statement = { source: 'schema', code: 'unused-schema', severity, message, rule: '', file } as const;
    return findingAt(snapshot.tree.source, { start: 0, end: 0 }, statement);
  });
}

async function validate(snapshot: Snapshot, index: SchemaIndex, choice: SchemaChoice): Promise<Validated> {
  const { tree, parsed, path, workspace } = snapshot;
  const inputs = new Inputs(workspace.store);
  const none = {
    inputs,
    against: '',
    valid: undefined,
    verdict: undefined,
    unused: '',
    unusedPaths: [],
    hasCaveat: false,
    errors: 0,
    findings: [],
    pathsRead: [],
    ruleSets: [],
    phases: [],
  };
  const isDocument = parsed.kind === 'xml' && !parsed.reader && path !== choice.schema;
  if (choice.schema === '' || !isDocument || !tree.verdict.wellFormed || rootOf(tree) === undefined) return none;
  // Planning has a resolver of its own, so that what is only looked at does not count as read.
  const plan = await inputs.resolving(async (own) => planFor(snapshot, index, choice, index.setFor(own), own));
  return inputs.resolving(async (resolver: Resolver) => {
    const set = index.setFor(resolver);
    for (const { name } of plan.checks.flatMap(({ entries }) => entries)) resolver.open(name);
    const all = await Promise.all(
      plan.checks.map(async (check) => ({ check, ...(await outcomeOf(snapshot, set, check, choice)) })),
    );
    // Rules of which none applies have said nothing, unless a phase has left them out.
    const idle = all.filter(({ check, isIdle, phase }) => isIdle && !check.isAsked && phase === undefined);
    const outcomes = all.filter((each) => !idle.includes(each));
    const reason = 'none of its rules applies to this document';
    const unused = [...idle.map(({ check }) => ({ path: check.entries[0].name, reason })), ...plan.unused];
    const ofRules = outcomes.filter(({ phases }) => phases);
    const isSilent = outcomes.every(({ isIdle }) => isIdle);
    return {
      inputs,
      against: listed(
        outcomes.flatMap(({ names }) => names),
        'and',
      ),
      valid: isSilent ? undefined : validityIn(outcomes),
      verdict: outcomes.length > 0 ? verdictAgainst(outcomes, tree.verdict.valid, tree.errorCount) : undefined,
      unused:
        unused.length > 0
          ? `Not used: ${listed(
              unused.map((each) => nameOf(snapshot, each.path)),
              'and',
            )}`
          : '',
      errors: errorCountIn(outcomes),
      findings: [
        ...outcomes.flatMap(({ findings }) => findings),
        ...plan.notes,
        ...unusedNotes(snapshot, unused, plan.mustFit),
      ],
      pathsRead: resolver.pathsRead,
      unusedPaths: unused.map((each) => each.path),
      hasCaveat: unused.length > 0 || outcomes.some(hasCaveat),
      ruleSets: ofRules.map(({ check }) => check.entries[0].name),
      phases: [...new Set(ofRules.flatMap(({ phases }) => phases!))],
    };
  });
}

export async function ruleReport(snapshot: Snapshot, choice: SchemaChoice, path: string): Promise<string> {
  const index = await schemaIndexOf(snapshot);
  const { report, notValidated } = await new Inputs(snapshot.workspace.store).resolving(async (resolver) => {
    const set = index.setFor(resolver);
    const check = planFor(snapshot, index, choice, set, resolver).checks.find(
      ({ entries }) => entries[0].name === path,
    );
    if (!check) throw new Error('These rules are no longer used for the document.');
    return outcomeOf(snapshot, set, check, choice, true);
  });
  if (report === undefined)
    throw new Error(notValidated ?? 'Some rules cannot be evaluated, and a report would pass over them.');
  return report;
}

const known = new WeakMap<ParsedFile, { choice: string; signature: string; validated: Validated }>();

/** A document is validated again only when it, its schemas or the choice among them has changed. */
function validatedBySchemas(snapshot: Snapshot, choice: SchemaChoice): Promise<Validated> {
  return snapshot.once('validation', choice, async () => {
    const index = await schemaIndexOf(snapshot);
    const [old, key] = [known.get(snapshot.parsed), JSON.stringify(choice)];
    if (old?.choice === key && old.signature === index.signature && old.validated.inputs.areUnchanged)
      return old.validated;
    const result = await validate(snapshot, index, choice);
    known.set(snapshot.parsed, { choice: key, signature: index.signature, validated: result });
    return result;
  });
}

const withoutBytes = <Part extends SignedPart>(part: Part): Part => ({ ...part, bytes: undefined });

/** What its schemas say of a document, and then its signatures. */
export async function validated(snapshot: Snapshot, choice: SchemaChoice): Promise<Validated> {
  const [bySchemas, signed] = await Promise.all([
    validatedBySchemas(snapshot, choice),
    checkedSignatures(snapshot, choice),
  ]);
  if (!signed) return bySchemas;
  const { report, findings, pathsRead } = signed;
  const bySignatures = { valid: report.status === 'unchecked' ? undefined : report.status === 'valid' };
  for (const path of pathsRead) bySchemas.inputs.file(path);
  const signatures = report.signatures.map((each) => ({
    ...each,
    signedInfo: withoutBytes(each.signedInfo),
    references: each.references.map(withoutBytes),
  }));
  return {
    ...bySchemas,
    valid: validityIn(bySchemas.verdict === undefined ? [bySignatures] : [bySchemas, bySignatures]),
    verdict: `${(bySchemas.verdict ?? judge(snapshot.parsed).verdict).replace(/\.$/, '')}. ${report.summary}`,
    errors: bySchemas.errors + findings.filter(({ severity }) => severity === 'error').length,
    findings: [...bySchemas.findings, ...findings],
    pathsRead: [...bySchemas.pathsRead, ...pathsRead],
    signatures: { ...report, signatures },
  };
}
