import { useState } from 'react';
import { useAnswer } from '../../client/use-answer.ts';
import { getState } from '../../state/store.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { Segmented } from '../../ui/fields.tsx';
import { DiffView, MOST_DIFFED } from '../DiffView.tsx';
import { Placeholder } from '../Pane.tsx';
import { outputRequest } from './request.ts';

const lines = (text: string) => text.replace(/\r\n?/g, '\n').replace(/^\ufeff/, '');

const SUBJECTS = [
  ['output', 'Source and output'],
  ['edits', 'Your edits'],
] as const;

export function DiffDialog() {
  const state = getState();
  const { text, opened } = state;
  const { value: output, error } = useAnswer(
    'outputText',
    text !== undefined && text.length <= MOST_DIFFED ? [outputRequest(state)] : undefined,
  );
  const [chosen, setChosen] = useState<'output' | 'edits'>();
  const isEdited = opened !== undefined && opened !== text;
  const subject = chosen ?? (isEdited && output === text ? 'edits' : 'output');
  const [before, after] = subject === 'edits' ? [opened, text] : [text, output];
  const isUnseen = before !== undefined && after !== undefined && lines(before) === lines(after);
  const order =
    subject === 'edits'
      ? 'The document as it was opened comes first, and then as it is now.'
      : 'The source comes first, and then the output.';
  const description = !isUnseen
    ? order
    : before === after
      ? 'They are identical.'
      : 'They differ only in line ends or the byte order mark.';
  return (
    <Dialog className="wide" title={SUBJECTS.find(([each]) => each === subject)![1]} description={description}>
      {isEdited && (
        <div>
          <Segmented label="What to compare" value={subject} choices={SUBJECTS} onChange={setChosen} />
        </div>
      )}
      {error && subject === 'output' ? (
        <Placeholder isProblem text={error} />
      ) : (
        <DiffView before={before} after={after} />
      )}
    </Dialog>
  );
}
