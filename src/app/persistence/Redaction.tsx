import type { Answer } from '../../protocol/questions/index.ts';
import { type Recipe, redactionsIn } from '../../xml/recipes/catalogue.ts';
import { counted, grouped } from '../../xml/text/wording.ts';
import { Message } from '../ui/Text.tsx';

/** What the redactions of a run have done, and above all what they have not. */
export function RedactionSummary({ recipe, run }: { recipe: Recipe; run: Answer<'pipelineReport'> }) {
  const redactions = redactionsIn(recipe.steps);
  const countsOf = (id: string) => run.reports[id]?.masked ?? { inContent: 0, inDoctype: 0 };
  const total = (part: 'inContent' | 'inDoctype') => redactions.reduce((sum, { id }) => sum + countsOf(id)[part], 0);
  const idle = redactions.filter(({ id }) => countsOf(id).inContent === 0);
  // A later step can bring in text of its own, as a stylesheet does with document().
  const last = recipe.steps.findLast(({ off }) => !off);
  const masksAll = last?.step === 'redact' && !last.match && !last.except;
  return (
    <>
      {idle.map(({ id, step }) => (
        <p key={id} className="c-error" role="alert">
          <strong>Redact, step {id}, masked no text and no attribute. </strong>
          {step.match && run.reports[id]?.matches === 0 && (
            <Message text={`\`${step.match}\` matches nothing. ${run.hints[id]?.message ?? ''}`} />
          )}
        </p>
      ))}
      {run.unmasked.map((path) => (
        <p key={path} className="c-error" role="alert">
          <Message text={`\`${path}\` matches nothing in the source, so that part of the path masks nothing.`} />
        </p>
      ))}
      {run.hasUncheckedUnion && (
        <p className="warning">
          Whether each part of a path with | matches anything was not checked. Read the result below.
        </p>
      )}
      <p className={masksAll ? undefined : 'warning'}>
        {counted(total('inContent'), 'value')} masked
        {total('inDoctype') > 0 && `, and ${grouped(total('inDoctype'))} in the DOCTYPE`}.{' '}
        {masksAll
          ? 'Names, namespaces, lengths, letter case and punctuation stay.'
          : 'Everything else is sent as it is.'}
      </p>
    </>
  );
}
