import { parseArgs } from 'node:util';
import { withDtdFixes } from '../validation/dtd/fixes.ts';
import { holdsSignature } from '../validation/signature/presence.ts';
import { validityIn, verdictAgainst } from '../validation/verdict.ts';
import type { Finding } from '../xml/diagnostics/finding.ts';
import { treeOf } from '../xml/document.ts';
import { parse, type ParseOptions, type Verdict } from '../xml/index.ts';
import { checkStream } from '../xml/parse/check-stream.ts';
import { verdictText } from '../xml/parse/verdict-text.ts';
import { grouped } from '../xml/text/wording.ts';
import { complete, type Tree } from '../xml/tree/tree.ts';
import { displayName, readHead, readWhole, rejoin, reportUnreadable, STREAM_ABOVE } from './files.ts';
import { inputsFor, summaryLine } from './inputs.ts';
import { withFileCount } from './progress.ts';
import { PATH_FLAGS } from './reading-flags.ts';
import { describeFinding, findingsIn, parserFinding } from './report.ts';
import { SchemaRunner } from './schema-runner.ts';
import type { SchemaOutcome } from './schema.ts';
import { harmless, print, tell, tellLines, UsageError } from './terminal.ts';
import { noteUnfollowedIncludes } from './xinclude.ts';

interface Parsed {
  readonly verdict: Verdict;
  readonly errors: number;
  readonly findings: readonly Finding[];
  readonly tree?: Tree;
}

/** All that is said about one file, as text or as JSON. */
interface Report extends Pick<Verdict, 'wellFormed' | 'valid'> {
  readonly findings: readonly Finding[];
  readonly omitted: number;
  readonly verdicts: readonly string[];
  readonly status: number;
  readonly schemas?: readonly SchemaOutcome[];
}

async function parseFile(
  file: string,
  chunks: AsyncGenerator<Uint8Array>,
  options: ParseOptions,
  needsTree: boolean,
): Promise<Parsed> {
  const { head, rest } = needsTree
    ? { head: await readWhole(file, chunks), rest: undefined }
    : await readHead(chunks, STREAM_ABOVE);
  if (!rest) {
    const document = parse(head, options);
    const tree = treeOf(document);
    const diagnostics = complete(withDtdFixes(tree, tree.reading.dtd, document.diagnostics));
    const findings = findingsIn(diagnostics, document.source);
    return { verdict: document, tree, errors: tree.errorCount, findings };
  }
  const { verdict, errors, excerpts } = await checkStream(rejoin(head, rest), options);
  return { verdict, errors, findings: verdict.diagnostics.map((each) => parserFinding(each, excerpts.get(each))) };
}

function parserReport({ verdict, errors, findings }: Parsed, mustBeValid: boolean): Report {
  const { wellFormed, valid, omittedDiagnostics: omitted } = verdict;
  const more = omitted > 0 ? ` (${grouped(omitted)} not shown)` : '';
  const verdicts = [verdictText(verdict, errors) + more];
  if (mustBeValid && wellFormed && valid === undefined)
    verdicts.push('Validity cannot be told, since a file was not read');
  return { wellFormed, valid, findings, omitted, verdicts, status: Number(!wellFormed || (mustBeValid && !valid)) };
}

function statusOf({ valid, notValidated, isPartial, isCut }: SchemaOutcome): number {
  if (isPartial) return 2;
  // A document that is too much for the validator has passed a limit. A schema that cannot be used is a wrong call.
  if (valid === undefined) return notValidated === undefined && !isCut ? 2 : 1;
  return valid ? 0 : 1;
}

function withSchemas(report: Report, { errors }: Parsed, schemas: readonly SchemaOutcome[]): Report {
  const isInvalid = [report, ...schemas].some(({ valid }) => valid === false);
  return {
    ...report,
    valid: isInvalid ? false : validityIn(schemas),
    schemas,
    findings: [report, ...schemas].flatMap(({ findings }) => findings),
    verdicts: [harmless(verdictAgainst(schemas, report.valid, errors))],
    status: Math.max(report.status, Number(isInvalid), ...schemas.map(statusOf)),
  };
}

function outcomeOf({ wellFormed, valid, status }: Report): string {
  if (!wellFormed) return wellFormed === false ? 'not well-formed' : 'undetermined';
  if (valid !== undefined) return valid ? 'valid' : 'invalid';
  return status === 0 ? 'well-formed' : 'not validated';
}

const asText = (file: string, { findings, verdicts }: Report): string =>
  [
    ...findings.map((each) => describeFinding(file, each)),
    ...verdicts.map((each) => `${displayName(file)}: ${each}\n`),
  ].join('');

/** What the report does not hold goes to standard error. */
async function printSvrl(file: string, report: Report): Promise<void> {
  const [svrl, ...more] = report.schemas?.flatMap((each) => each.report ?? []) ?? [];
  const findings = report.findings.filter(({ code }) => !svrl || code !== 'broken-rule');
  tellLines(asText(file, { ...report, findings }));
  if (more.length > 0) throw new UsageError('--svrl takes one Schematron schema.');
  if (svrl) await print(svrl);
  else tell('There is no report, since no Schematron schema was run in full.');
}

/** These serve the terminal and the page's buttons. */
const NOT_IN_JSON = { excerpt: undefined, missingFile: undefined, candidates: undefined };

function asJson(file: string, { wellFormed, valid, schemas = [], findings, omitted }: Report) {
  const isOfSeveral = schemas.length > 1;
  const finders = new Map(schemas.flatMap(({ schema, findings: own }) => own.map((each) => [each, schema] as const)));
  return {
    file,
    wellFormed: wellFormed ?? null,
    valid: valid ?? null,
    schema: schemas.at(-1)?.schema,
    schemas: isOfSeveral
      ? schemas.map((each) => ({ schema: each.schema, valid: each.valid ?? null, notValidated: each.notValidated }))
      : undefined,
    notValidated: schemas.find((each) => each.notValidated)?.notValidated,
    diagnostics: findings.map((each) => ({
      ...each,
      ...NOT_IN_JSON,
      schema: isOfSeveral ? finders.get(each) : undefined,
    })),
    omittedDiagnostics: omitted,
  };
}

export async function check(args: string[]): Promise<number> {
  const { values, positionals: files } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...PATH_FLAGS,
      valid: { type: 'boolean' },
      json: { type: 'boolean' },
      schema: { type: 'string', multiple: true },
      'named-schemas': { type: 'boolean' },
      phase: { type: 'string' },
      svrl: { type: 'boolean' },
      sarif: { type: 'boolean' },
    },
  });
  if (files.length === 0)
    throw new UsageError('xylem check needs a file, a folder or an archive, or - for standard input.');
  if ([values.json, values.svrl, values.sarif].filter(Boolean).length > 1)
    throw new UsageError('Choose one of --json, --sarif and --svrl.');
  const sarif = values.sarif ? new (await import('./sarif.ts')).SarifLog() : undefined;
  const schemas = new SchemaRunner(values);
  const results: object[] = [];
  let status = 0;
  const inputs = await inputsFor(files, values);
  if (values.svrl && inputs.documents.length !== 1) throw new UsageError('--svrl takes one document.');
  const outcomes: string[] = [];
  for (const input of withFileCount(inputs.documents)) {
    const file = input.name;
    try {
      const parsed = await input.read((chunks, options) => parseFile(file, chunks, options, schemas.needsTree));
      let report = parserReport(parsed, !!values.valid);
      const bySchemas = report.wellFormed && parsed.tree ? await schemas.validate(input, parsed.tree) : [];
      if (bySchemas.length > 0) report = withSchemas(report, parsed, bySchemas);
      status = Math.max(status, report.status);
      outcomes.push(outcomeOf(report));
      if (values.json) results.push(asJson(file, report));
      else if (sarif) sarif.add(file, report);
      else if (values.svrl) await printSvrl(file, report);
      else await print(asText(file, report));
      noteUnfollowedIncludes(file, parsed.tree, values);
      if (parsed.tree && holdsSignature(parsed.tree))
        tell(`${displayName(file)}: note: The document is signed. xylem verify checks the signature.`);
    } catch (error) {
      status = Math.max(status, reportUnreadable(error));
      results.push({ file, unreadable: (error as Error).message });
      sarif?.addFailure(file, (error as Error).message);
      outcomes.push('not read');
    }
  }
  if (values.json) await print(`${JSON.stringify(results, undefined, 2)}\n`);
  else if (sarif) await print(sarif.text());
  else if (inputs.hasCollection) await print(`${summaryLine(outcomes, inputs)}\n`);
  return status;
}
