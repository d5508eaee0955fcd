import { parseArgs } from 'node:util';
import type { Validation } from '../validation/validator.ts';
import { treeOf } from '../xml/document.ts';
import { type Diagnostic, parse, type ParseOptions, type Verdict } from '../xml/index.ts';
import { checkStream, type Excerpt, excerptOf } from '../xml/parse/check-stream.ts';
import { schemaVerdictText, verdictText } from '../xml/parse/verdict-text.ts';
import type { Tree } from '../xml/tree/tree.ts';
import {
  chunksOfFile,
  displayName,
  parseOptionsFor,
  readHead,
  READING_FLAGS,
  readWhole,
  rejoin,
  STREAM_ABOVE,
  TooLargeError,
} from './files.ts';
import { describe, describeVerdict } from './report.ts';
import { ValidatorError } from './schema-engine.ts';
import { SchemaOnDisk } from './schema.ts';
import { harmless, print, tell, UsageError } from './terminal.ts';

interface Checked {
  readonly verdict: Verdict;
  readonly errors: number;
  readonly tree?: Tree;
  readonly excerpt: (diagnostic: Diagnostic) => Excerpt | undefined;
}

async function checkFile(file: string, options: ParseOptions, needsTree: boolean): Promise<Checked> {
  const { head, rest } = needsTree
    ? { head: await readWhole(file), rest: undefined }
    : await readHead(chunksOfFile(file), STREAM_ABOVE);
  if (!rest) {
    const document = parse(head, options);
    return {
      verdict: document,
      tree: treeOf(document),
      errors: treeOf(document).errorCount,
      excerpt: ({ uri, start }) => (uri ? undefined : excerptOf(document.source, start)),
    };
  }
  const { verdict, errors, excerpts } = await checkStream(rejoin(head, rest), options);
  return { verdict, errors, excerpt: (diagnostic) => excerpts.get(diagnostic) };
}

async function checkAgainst(schema: SchemaOnDisk, file: string, tree: Tree, excerpt: Checked['excerpt']) {
  const { verdict, source, errorCount } = tree;
  let failure: string | undefined;
  const validation = await schema.validate(tree).catch((error: unknown): Validation => {
    if (!(error instanceof ValidatorError)) throw error;
    failure = error.message;
    return { valid: undefined, findings: [] };
  });
  const summary =
    failure === undefined
      ? schemaVerdictText(verdict.valid, errorCount, displayName(schema.name), validation)
      : `${verdictText(verdict, errorCount)}. Not validated: ${harmless(failure)}`;
  const found = schema.placed(validation.findings, source);
  const valid = verdict.valid === false ? false : validation.valid;
  const lines = [
    ...verdict.diagnostics.map((each) => describe(file, each, excerpt(each))),
    ...found.map(({ diagnostic, text }) => describe(file, diagnostic, excerptOf(text, diagnostic.start))),
    `${displayName(file)}: ${summary}\n`,
  ];
  const diagnostics = [...verdict.diagnostics, ...found.map(({ diagnostic }) => diagnostic)];
  return {
    result: {
      file,
      wellFormed: true,
      valid: valid ?? null,
      schema: schema.name,
      notValidated: failure,
      diagnostics,
      omittedDiagnostics: verdict.omittedDiagnostics,
    },
    report: lines.join(''),
    // A document that is too much for the validator has passed a limit. A schema that cannot be used is a wrong call.
    status: validation.valid === undefined && failure === undefined ? 2 : Number(!valid),
  };
}

export async function check(args: string[]): Promise<number> {
  const { values, positionals: files } = parseArgs({
    args,
    allowPositionals: true,
    options: { ...READING_FLAGS, valid: { type: 'boolean' }, json: { type: 'boolean' }, schema: { type: 'string' } },
  });
  if (files.length === 0) throw new UsageError('xylem check needs a file, or - for standard input.');
  const schema = values.schema === undefined ? undefined : new SchemaOnDisk(values.schema);
  const results: object[] = [];
  let status = 0;
  for (const file of files) {
    try {
      const { verdict, errors, excerpt, tree } = await checkFile(file, parseOptionsFor(file, values), !!schema);
      if (schema && verdict.wellFormed) {
        const { result, report, status: own } = await checkAgainst(schema, file, tree!, excerpt);
        status = Math.max(status, own, Number(!!values.valid && !verdict.valid));
        results.push(result);
        if (!values.json) await print(report);
        continue;
      }
      const { wellFormed, valid, diagnostics, omittedDiagnostics } = verdict;
      if (!wellFormed || (values.valid && !valid)) status = Math.max(status, 1);
      results.push({ file, wellFormed: wellFormed ?? null, valid: valid ?? null, diagnostics, omittedDiagnostics });
      if (values.json) continue;
      await print(
        diagnostics.map((each) => describe(file, each, excerpt(each))).join('') +
          describeVerdict(file, verdict, errors),
      );
      if (values.valid && wellFormed && valid === undefined)
        await print(`${displayName(file)}: Validity cannot be told, since a file was not read\n`);
    } catch (error) {
      if (!(error instanceof UsageError || error instanceof TooLargeError)) throw error;
      tell(`xylem: ${error.message}`);
      results.push({ file, unreadable: error.message });
      status = Math.max(status, error instanceof UsageError ? 2 : 1);
    }
  }
  if (values.json) await print(`${JSON.stringify(results, undefined, 2)}\n`);
  return status;
}
