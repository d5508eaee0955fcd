import { fileNameIn } from '../../workspace/paths.ts';
import type { Finding } from '../../xml/diagnostics/finding.ts';
import { quoted } from '../../xml/text/wording.ts';
import { SchemaElement } from '../schema-element.ts';
import { oncePerSchemas } from '../closure.ts';
import { unreadEntity } from '../schema-faults.ts';
import type { SchemaFile } from '../schema-file.ts';
import { type Wanted, withSupply } from '../supply.ts';
import { schemaFinding, type Validation, type ValidationRequest, type Validator } from '../validator.ts';
import { Assembly, isSchematron } from './assembly.ts';
import { faultFinding, FINDER, violationFinding } from './findings.ts';
import { RulesReader } from './reading.ts';
import { OLD_NAMESPACE, type RuleSet, SCHEMATRON_NAMESPACE, XSLT_NAMESPACE } from './rule-set.ts';

interface Reading {
  readonly assembly: Assembly;
  readonly rules: RuleSet | undefined;
  readonly phases: readonly string[];
  /** The files that its last run has read. */
  wanted: readonly Wanted[];
}

/** Why a file that is taken for Schematron is no schema to start from. */
export function whyNoRules(file: SchemaFile): string | undefined {
  const root = SchemaElement.rootOf(file);
  if (root && isSchematron(root, 'schema')) return undefined;
  if (root?.uri === SCHEMATRON_NAMESPACE)
    return 'is only a part of a Schematron schema. Add the schema that includes it';
  if (root?.uri === OLD_NAMESPACE)
    return `is Schematron 1.5. Xylem reads ISO Schematron, whose namespace is ${quoted(SCHEMATRON_NAMESPACE)}`;
  return `is not a Schematron schema, which is \`<schema>\` in the namespace ${quoted(SCHEMATRON_NAMESPACE)}`;
}

const readingOf = oncePerSchemas(({ entries: [entry], find }, phase): Reading => {
  const assembly = new Assembly(entry, find);
  const refusal = assembly.problems.length === 0 && whyNoRules(entry);
  if (refusal) {
    const message = `${quoted(fileNameIn(entry.name))} ${refusal}.`;
    assembly.problems.push([entry, { code: 'faulty-schema', message, start: 0, end: 0 }]);
  }
  const reader = assembly.problems.length === 0 ? new RulesReader(assembly, SchemaElement.rootOf(entry)!) : undefined;
  return { assembly, rules: reader?.read(phase), phases: reader?.phases ?? [], wanted: [] };
});

/** While a file is missing, whatever refers to its content would be a fault too. */
function findingsIn({ problems }: Assembly): Finding[] {
  const missing = problems.filter(([, { code }]) => code === 'missing-schema');
  const findings = (missing.length > 0 ? missing : problems).map(([file, problem]) =>
    schemaFinding(FINDER, file, problem),
  );
  return [...new Map(findings.map((each) => [`${each.file} ${each.start} ${each.message}`, each])).values()].slice(
    0,
    1000,
  );
}

async function validate(request: ValidationRequest): Promise<Validation> {
  const { tree, wantsReport = false } = request;
  const reading = readingOf(schematron, request, request.phase ?? '#DEFAULT');
  const { assembly, rules, phases } = reading;
  if (!rules || assembly.problems.length > 0) return { valid: undefined, findings: findingsIn(assembly), phases };
  const unread = unreadEntity(tree);
  if (unread) return { valid: undefined, findings: [schemaFinding(FINDER, tree, unread)], phases };
  const { violations, faults, fired, isCut, wanted, report } = await withSupply(
    request.supply,
    (supply) => request.schematron({ rules, supply, wantsReport }),
    reading.wanted,
  );
  reading.wanted = wanted;
  const found = violations.map((each) => violationFinding(each, tree, assembly.files));
  const isInvalid = found.some(({ severity }) => severity === 'error');
  return {
    valid: isInvalid ? false : (faults.length === 0 && !isCut) || undefined,
    findings: [
      ...faults.map((each) => faultFinding(each, tree, assembly.files)),
      ...found.toSorted((a, b) => a.start - b.start),
    ],
    isCut,
    isPartial: faults.length > 0,
    isIdle: fired === 0 && faults.length === 0,
    phase: rules.phase,
    phases,
    report,
  };
}

export const schematron: Validator = {
  ...FINDER,
  noun: 'a Schematron schema',
  namespace: SCHEMATRON_NAMESPACE,
  oldNamespace: OLD_NAMESPACE,
  extensions: ['sch'],
  rootNames: ['schema'],
  dependencies: (file) =>
    [
      ...file.mentions(SCHEMATRON_NAMESPACE, ['include', 'extends'], 'href'),
      ...file.mentions(XSLT_NAMESPACE, ['include', 'import'], 'href'),
    ].map((each) => ({ ...each, location: each.location.replace(/#.*/s, '') })),
  validate,
};

export const hasPhase = (file: SchemaFile, id: string | undefined): boolean =>
  file.namespace === SCHEMATRON_NAMESPACE &&
  file.elements.some(
    (node) => file.tree.name(node).local === 'phase' && file.attribute(node, 'id')?.value.trim() === id,
  );
