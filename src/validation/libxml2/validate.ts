/** A document against a schema: the files are gathered and checked here, and another engine does the validating. */
import { fileNameIn } from '../../workspace/paths.ts';
import type { Finding } from '../../xml/diagnostics/finding.ts';
import { applyEdits, type Edit } from '../../xml/text/edits.ts';
import { quoted } from '../../xml/text/wording.ts';
import { buildTree, complete, type Tree } from '../../xml/tree/tree.ts';
import { render } from '../../xml/write/render.ts';
import { chunksOf } from '../../xml/write/rendering.ts';
import { bindingsOf } from '../../xml/xpath/bindings.ts';
import { diagnose } from '../grammar/mistakes.ts';
import { GrammarWalk } from '../grammar/walk.ts';
import { brokenParts, notRead, unreadEntity } from '../schema-faults.ts';
import { type Mention, SchemaFile } from '../schema-file.ts';
import { OLD_NAMESPACE, SCHEMATRON_NAMESPACE } from '../schematron/rule-set.ts';
import {
  hasExtension,
  schemaFinding,
  type SchemaProblem,
  type Validation,
  type ValidationRequest,
  type Validator,
} from '../validator.ts';
import { explainedForRelaxNg, explainedForXsd, type Placed, withoutPadding } from './explaining.ts';
import { FILE_TOKEN, fileToken, type Reported, type SchemaJob } from './job.ts';
import { Locator } from './locating.ts';

interface Language {
  readonly kind: SchemaJob['kind'];
  /** What a file uses of the language that libxml2 does not know. */
  readonly unsupported: (file: SchemaFile) => SchemaProblem | undefined;
  /** A schema to start from, which names the entries by their positions from 1. */
  readonly wrapper?: string | undefined;
}

function faultsIn(file: SchemaFile, validator: Validator, { unsupported }: Language): SchemaProblem[] {
  const refusal = unsupported(file);
  if (refusal) return [refusal];
  const broken = brokenParts(file);
  if (broken.length > 0) return broken;
  if (file.namespace === validator.namespace || hasExtension(validator, file.name)) return [];
  return [
    { code: 'faulty-schema', message: `${quoted(fileNameIn(file.name))} is not ${validator.noun}.`, start: 0, end: 0 },
  ];
}

/** What a file says by itself, whatever the document and the other files are. */
interface Inspection {
  readonly validator: Validator;
  readonly faults: readonly SchemaProblem[];
  readonly mentions: readonly Mention[];
  readonly baseRemovals: readonly Edit[];
  /** The text that the engine last got, and the edits that made it. */
  rewritten?: { readonly key: string; readonly text: string };
}

/** Each part takes a walk over the whole schema. A file that changes becomes a new `SchemaFile`. */
const inspections = new WeakMap<SchemaFile, Inspection>();

function inspect(file: SchemaFile, validator: Validator, language: Language): Inspection {
  if (inspections.get(file)?.validator !== validator)
    inspections.set(file, {
      validator,
      faults: faultsIn(file, validator, language),
      mentions: validator.dependencies(file),
      baseRemovals: file.bases.map((span) => ({ ...span, text: '' })),
    });
  return inspections.get(file)!;
}

/** The file as the engine gets it, with its mentions replaced by tokens. */
function textForEngine(file: SchemaFile, inspection: Inspection, numbering: readonly Edit[]): string {
  const key = JSON.stringify(numbering);
  if (inspection.rewritten?.key !== key)
    inspection.rewritten = { key, text: applyEdits(file.text, [...numbering, ...inspection.baseRemovals]) };
  return inspection.rewritten.text;
}

/** The document with its entities, includes and defaults written out, so that the engine needs no other file for it. */
function standingAlone(tree: Tree): string {
  if (!tree.reading.dtd && !tree.hasInclusions) return tree.source.text;
  const options = { entities: 'expand', defaultAttributes: true, encoding: 'utf-8' } as const;
  return [...chunksOf(complete(render(tree, options)))].join('');
}

/** libxml2 repeats itself, as for a file that a grammar refers to twice. */
const distinct = (findings: readonly Finding[]): Finding[] => [
  ...new Map(findings.map((each) => [`${each.file} ${each.start} ${each.message}`, each])).values(),
];

/** Rules of Schematron that stand in a schema's annotations. libxml2 passes over them. */
const holdsRules = ({ tree }: SchemaFile) =>
  tree.reading.names.all.some(({ local }) => local === 'assert' || local === 'report') &&
  [...bindingsOf(tree).values()].some((uri) => uri === SCHEMATRON_NAMESPACE || uri === OLD_NAMESPACE);

/** The files as the engine gets them, and what keeps it from being asked. */
function gather(validator: Validator, { tree, entries, find }: ValidationRequest, language: Language) {
  const texts = language.wrapper ? [language.wrapper] : [];
  const offset = texts.length;
  const files = [...entries];
  const findings: Finding[] = [];
  for (const file of files) {
    const report = (problem: SchemaProblem) => findings.push(schemaFinding(validator, file, problem));
    const inspection = inspect(file, validator, language);
    inspection.faults.forEach(report);
    const edits = inspection.mentions.flatMap((mention): Edit[] => {
      const { location, start, end } = mention;
      const found = find(location, file);
      if (!(found instanceof SchemaFile)) {
        report(notRead(mention, found));
        return [];
      }
      if (!files.includes(found)) files.push(found);
      return file.text[start] !== '<' && file.text[start] !== '&'
        ? [{ start, end, text: fileToken(files.indexOf(found) + offset) }]
        : [];
    });
    texts.push(textForEngine(file, inspection, edits));
  }
  const unread = unreadEntity(tree);
  if (unread) findings.push(schemaFinding(validator, tree, unread));
  return { texts, files, findings, fileAt: (index: unknown) => files[Number(index) - offset] ?? files[0] };
}

const severityOf = ({ level }: Reported) => (level > 1 ? 'error' : 'warning');

function faultFindings(
  validator: Validator,
  faults: readonly Reported[],
  fileAt: (index: unknown) => SchemaFile,
): Finding[] {
  const locators = new Map<SchemaFile, Locator>();
  return faults.map((fault) => {
    const file = fileAt(fault.file?.replace(FILE_TOKEN, '$1'));
    const message = fault.message.replace(FILE_TOKEN, (_, index: string) => fileNameIn(fileAt(index).name));
    if (!locators.has(file)) locators.set(file, new Locator(file.tree));
    const place = locators.get(file)!.placeInSchema({ ...fault, message }, file.elements);
    return schemaFinding(validator, file, { code: 'faulty-schema', severity: severityOf(fault), ...place });
  });
}

export async function validateWithLibxml2(
  validator: Validator,
  request: ValidationRequest,
  language: Language,
): Promise<Validation> {
  const { kind } = language;
  const { tree, libxml2, run } = request;
  const { texts, files, findings, fileAt } = gather(validator, request, language);
  if (findings.length > 0) return { valid: undefined, findings };

  const document = standingAlone(tree);
  let result = await libxml2({ kind, document, files: texts });
  findings.push(...distinct(faultFindings(validator, result.faults, fileAt)));
  if (findings.some(({ severity }) => severity === 'error')) return { valid: undefined, findings };

  const locator = new Locator(tree);
  // The places of its errors against RELAX NG are too loose to go by, and past its limit there are none.
  const near =
    kind === 'xsd' && !result.isCut ? result.errors.map(({ xpath = '' }) => locator.elementAt(xpath)) : undefined;
  const diagnosisOf = (of: Tree) =>
    run(diagnose(new GrammarWalk(of, validator.grammar!(request)), of === tree ? near : undefined));
  const diagnosis = result.errors.length > 0 ? await diagnosisOf(tree) : { mistakes: [], padded: [] };
  if (diagnosis.padded.length > 0) {
    const alone = document === tree.source.text ? tree : await run(buildTree({ text: document }, {}));
    result = await libxml2({
      kind,
      document: withoutPadding(alone, alone === tree ? diagnosis : await diagnosisOf(alone)),
      files: texts,
    });
  }
  const errors = result.errors.map((each): Placed => ({
    code: 'schema-violation',
    severity: severityOf(each),
    said: each.message,
    ...locator.place(each),
  }));
  const explained =
    errors.length === 0 ? [] : (kind === 'xsd' ? explainedForXsd : explainedForRelaxNg)(errors, diagnosis.mistakes);
  const withRules = files.filter(holdsRules);
  const message =
    'This schema holds Schematron rules, which were not checked. Xylem runs those of a Schematron schema of their own.';
  return {
    valid: result.errors.every(({ level }) => level < 2),
    findings: [
      ...findings,
      ...distinct(explained.map((each) => schemaFinding(validator, tree, each))).toSorted((a, b) => a.start - b.start),
      ...withRules.map((file) =>
        schemaFinding(validator, file, { code: 'unused-schema', severity: 'info', message, start: 0, end: 0 }),
      ),
    ],
    isCut: result.isCut,
    unchecked: withRules.map(({ name }) => `the Schematron rules in ${fileNameIn(name)}`),
  };
}
