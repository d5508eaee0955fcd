import { parseArgs } from 'node:util';
import { DraftError } from '../validation/grammar/drafting.ts';
import { sampleFor } from '../validation/grammar/sample.ts';
import { parse, treeOf } from '../xml/document.ts';
import { describeFinding } from './report.ts';
import { openSchema } from './schema.ts';
import { harmless, print, tell, tellLines, UsageError } from './terminal.ts';

export async function sample(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { element: { type: 'string' }, full: { type: 'boolean' }, root: { type: 'string' } },
  });
  if (positionals.length !== 1) throw new UsageError('xylem sample needs one schema.');
  const schema = openSchema(positionals, values.root);
  const check = (text: string) => schema.validate(treeOf(parse(text)), false);
  const tellOf = ({ findings }: Awaited<ReturnType<typeof check>>) =>
    tellLines(findings.map((each) => (each.severity === 'info' ? '' : describeFinding('the sample', each))).join(''));

  const grammar = schema.grammar();
  if (!grammar) throw new UsageError('xylem sample needs an XSD schema, a RELAX NG grammar or a DTD.');
  // Any document will do to learn whether the schema can be used.
  const trial = await check('<trial/>');
  if (trial.valid === undefined) {
    tellOf(trial);
    throw new UsageError(`${positionals[0]} cannot be used.`);
  }
  try {
    const { text, unsatisfied } = sampleFor(grammar, values.element, !!values.full);
    await print(text);
    const outcome = await check(text);
    for (const sentence of unsatisfied) tell(harmless(sentence));
    tellOf(outcome);
    if (!outcome.valid) tell('The sample is not valid as it is.');
    return outcome.valid ? 0 : 1;
  } catch (error) {
    throw error instanceof DraftError ? new UsageError(error.message) : error;
  }
}
