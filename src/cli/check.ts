import { parseArgs } from 'node:util';
import { type Diagnostic, parse, type ParseOptions, type Verdict } from '../xml/index.ts';
import { checkStream, type Excerpt, excerptOf } from '../xml/parse/check-stream.ts';
import { chunksOfFile, displayName, parseOptionsFor, READING_FLAGS, readHead, rejoin, STREAM_ABOVE } from './files.ts';
import { describe, describeVerdict } from './report.ts';
import { print, tell, UsageError } from './terminal.ts';
import { treeOf } from '../xml/document.ts';

interface Checked {
  readonly verdict: Verdict;
  readonly errors: number;
  readonly excerpt: (diagnostic: Diagnostic) => Excerpt | undefined;
}

async function checkFile(file: string, options: ParseOptions): Promise<Checked> {
  const { head, rest } = await readHead(chunksOfFile(file), STREAM_ABOVE);
  if (!rest) {
    const document = parse(head, options);
    return {
      verdict: document,
      errors: treeOf(document).parser.reporter.errorCount,
      excerpt: ({ uri, start }) => (uri ? undefined : excerptOf(document.source, start)),
    };
  }
  const { verdict, errors, excerpts } = await checkStream(rejoin(head, rest), options);
  return { verdict, errors, excerpt: (diagnostic) => excerpts.get(diagnostic) };
}

export async function check(args: string[]): Promise<number> {
  const { values, positionals: files } = parseArgs({
    args,
    allowPositionals: true,
    options: { ...READING_FLAGS, valid: { type: 'boolean' }, json: { type: 'boolean' } },
  });
  if (files.length === 0) throw new UsageError('xylem check needs a file, or - for standard input.');
  const results: object[] = [];
  let status = 0;
  for (const file of files) {
    try {
      const { verdict, errors, excerpt } = await checkFile(file, parseOptionsFor(file, values));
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
      if (!(error instanceof UsageError)) throw error;
      tell(`xylem: ${error.message}`);
      results.push({ file, unreadable: error.message });
      status = 2;
    }
  }
  if (values.json) await print(`${JSON.stringify(results, undefined, 2)}\n`);
  return status;
}
