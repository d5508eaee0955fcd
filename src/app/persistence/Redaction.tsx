import type { Answer } from '../../protocol/questions/index.ts';
import { type Recipe, redactionsIn } from '../../xml/recipes/catalogue.ts';
import { Message } from '../ui/Text.tsx';
import { counted } from '../ui/words.ts';

/** What the redactions of a run have done, and above all what they have not. */
export function RedactionSummary({ recipe, run }: { recipe: Recipe; run: Answer<'pipelineReport'> }) {
  const redactions = redactionsIn(recipe.steps);
  const countsOf = (id: string) => run.reports[id]?.masked ?? { inContent: 0, inDoctype: 0 };
  const total = redactions.reduce((sum, { id }) => sum + countsOf(id).inContent + countsOf(id).inDoctype, 0);
  const idle = redactions.filter(({ id }) => countsOf(id).inContent === 0);
  const masksAll = redactions.some(({ id, step }) => !id.includes('.') && !step.match && !step.except);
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
      <p className={masksAll ? undefined : 'warning'}>
        {counted(total, 'value')} masked.{' '}
        {masksAll ? 'Names, namespaces, lengths and punctuation stay.' : 'Everything else is sent as it is.'}
      </p>
    </>
  );
}
