import { useAnswer } from '../../client/use-answer.ts';
import { getState } from '../../state/store.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { DiffView, MOST_DIFFED } from '../DiffView.tsx';
import { Placeholder } from '../Pane.tsx';
import { outputRequest } from './request.ts';

export function DiffDialog() {
  const state = getState();
  const { text } = state;
  const { value: output, error } = useAnswer(
    'outputText',
    text !== undefined && text.length <= MOST_DIFFED ? [outputRequest(state)] : undefined,
  );
  const lines = (each: string) => each.replace(/\r\n?/g, '\n').replace(/^\ufeff/, '');
  const isUnseen = output !== undefined && lines(output) === lines(text!);
  const description = !isUnseen
    ? 'The source comes first, and then the output.'
    : output === text
      ? 'They are identical.'
      : 'They differ only in line ends or the byte order mark.';
  return (
    <Dialog className="wide" title="Source and output" description={description}>
      {error ? <Placeholder isProblem text={error} /> : <DiffView before={text} after={output} />}
    </Dialog>
  );
}
