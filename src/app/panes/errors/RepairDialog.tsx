import { useMemo, useState } from 'react';
import type { Diagnostic } from '../../../xml/diagnostics/diagnostic.ts';
import { counted, grouped } from '../../../xml/text/wording.ts';
import { changeText, reopenAs } from '../../session/changes.ts';
import { setSettings } from '../../session/editing.ts';
import { useSession, useStore } from '../../session/session.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { closeDialog, Dialog } from '../../ui/Dialog.tsx';
import { Names, Select } from '../../ui/fields.tsx';
import { DiffView } from '../diff/DiffView.tsx';
import { Failed } from '../Pane.tsx';
import { keepFocusInErrors } from './FindingRow.tsx';
import { ALL_GUESSES, Guesses } from './Guesses.tsx';

const GUESSES_A_TIME = 100;

export function RepairDialog({ only }: { only: Diagnostic['code'] | undefined }) {
  const session = useSession();
  const pieces = useStore((state) => state.file.pieces);
  const { literalElements, literalForm } = useStore((state) => state.settings);
  const isSettled = useStore((state) => state.summary?.revision === state.revision);
  const [choices, setChoices] = useState(ALL_GUESSES);
  const [mostListed, setMostListed] = useState(GUESSES_A_TIME);
  const [shownKey, setShownKey] = useState<string>();
  const { value: repairs, error, isCurrent } = useAnswer('repairs', [only, choices, mostListed]);
  const places = useMemo(
    () => repairs?.guesses.find(({ key }) => key === shownKey)?.places.map((place) => ({ ...place, last: place })),
    [repairs, shownKey],
  );
  const misread = useStore(({ summary, file: { origin } }) =>
    summary?.diagnostics.find(({ suggestedEncoding }) => suggestedEncoding && suggestedEncoding !== origin?.encoding),
  );
  const isSigned = useStore((state) => state.summary?.isSigned);
  const breaks = useAnswer('breaksSignature', isSigned && repairs ? [repairs.edits] : undefined);
  const mended = useMemo(() => repairs && pieces?.with(repairs.edits), [repairs, pieces]);

  const isReady = isCurrent && isSettled && (!isSigned || breaks.isCurrent) && !!repairs?.count;
  const apply = () => {
    if (!isReady) return;
    closeDialog(session);
    changeText(session, repairs.edits);
    keepFocusInErrors();
  };
  const left = !repairs?.remaining
    ? 'The document will be well-formed.'
    : `${counted(repairs.remaining, 'error')} will be left${only ? '' : ' for you to mend'}.`;
  return (
    <Dialog
      className="wide repair"
      onEnter={apply}
      title={only ? 'Fix all of this kind' : 'Fix all'}
      description={repairs ? `${counted(repairs.count, 'fix', 'fixes')}. ${left}` : 'Working out the fixes…'}
    >
      {breaks.value && <p className="warning">The document is signed, and these fixes would break its signature.</p>}
      {misread && (
        <p className="warning">
          The file seems to be read in the wrong encoding, which is best mended first.{' '}
          <button onClick={() => reopenAs(session, misread.suggestedEncoding!)}>
            Reopen as {misread.suggestedLabel}
          </button>
        </p>
      )}
      {!!repairs?.titles.length && (
        <ul className="fix-list" tabIndex={0} aria-label="Fixes">
          {repairs.titles.map(([title, count]) => (
            <li key={title}>
              {title}
              {count > 1 && <span className="faint"> × {grouped(count)}</span>}
            </li>
          ))}
        </ul>
      )}
      {!!repairs?.guessCount && (
        <Guesses
          guesses={repairs.guesses}
          count={repairs.guessCount}
          choices={choices}
          onChange={setChoices}
          onShow={(key) => setShownKey(key === shownKey ? undefined : key)}
          onMore={() => setMostListed(mostListed + GUESSES_A_TIME)}
        />
      )}
      {error ? <Failed failure={error} /> : <DiffView before={pieces} after={mended} places={places} />}
      <div className="dialog-actions">
        {!only && (
          <Names
            label="Elements that hold raw text"
            placeholder="code, script"
            value={literalElements}
            onChange={(names) => setSettings(session, { literalElements: names })}
          />
        )}
        {!only && literalElements.length > 0 && (
          <Select
            label="Write them"
            value={literalForm}
            onChange={(form) => setSettings(session, { literalForm: form })}
            choices={
              [
                ['cdata', 'in CDATA'],
                ['escaped', 'escaped'],
              ] as const
            }
          />
        )}
        <span className="spacer" />
        <button onClick={() => closeDialog(session)}>Cancel</button>
        {/* A disabled button could not take the keyboard while the fixes are worked out. */}
        <button className="primary" autoFocus aria-disabled={!isReady} onClick={apply}>
          Apply
        </button>
      </div>
    </Dialog>
  );
}
