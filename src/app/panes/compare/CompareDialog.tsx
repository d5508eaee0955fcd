import { useEffect, useState } from 'react';
import type { CompareChoice } from '../../../protocol/questions/compare.ts';
import type { Answer } from '../../../protocol/questions/index.ts';
import { isCompanion, pictureTypeOf } from '../../../workspace/file-kinds.ts';
import { grouped } from '../../../xml/text/wording.ts';
import { chooseComparison, compareWith } from '../../session/comparing.ts';
import { readFile } from '../../session/files/choosing.ts';
import { createFile } from '../../session/files/managing.ts';
import { isRead, type OpenFile } from '../../session/files/open-file.ts';
import { pickFiles } from '../../session/files/picking.ts';
import { attempt } from '../../session/notices.ts';
import { goTo } from '../../session/selection.ts';
import { type Session, useSession, useStore } from '../../session/session.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { closeDialog, Dialog } from '../../ui/Dialog.tsx';
import { Checkbox, Select } from '../../ui/fields.tsx';
import { DiffView } from '../diff/DiffView.tsx';
import { Failed } from '../Pane.tsx';
import { ChangedValues } from './ChangedValues.tsx';
import { FirstDifferences, Relation } from './Relation.tsx';
import './compare.css';

type Comparison = Answer<'comparison'>;
type Row = Comparison['rows'][number];

const MARKS = { added: '+', removed: '−', changed: '~', moved: '↕' };

const addOther = (session: Session) => pickFiles((picked) => compareWith(session, picked), 'file');

const pasteOther = (session: Session, text: string) =>
  chooseComparison(session, { file: createFile(session, 'other.xml', text) });

function Intake() {
  const session = useSession();
  const [text, setText] = useState('');
  return (
    <>
      <textarea
        className="code other"
        aria-label="The second document"
        placeholder="Paste the second document here."
        spellCheck={false}
        value={text}
        onChange={({ target }) => setText(target.value)}
        onPaste={(event) => {
          // The field would unify the line ends, and they may be the very difference.
          event.preventDefault();
          pasteOther(session, event.clipboardData.getData('text/plain'));
        }}
      />
      <div className="dialog-actions">
        <button onClick={() => addOther(session)}>Choose a file…</button>
        <button className="primary" disabled={!text} onClick={() => pasteOther(session, text)}>
          Compare
        </button>
      </div>
    </>
  );
}

function Changes({
  result,
  names,
  current,
  onChoose,
}: {
  result: Comparison;
  names: string[];
  current: Row | undefined;
  onChoose: (row: Row) => void;
}) {
  const session = useSession();
  const jump = ({ places }: Row, side: number) => {
    closeDialog(session);
    goTo(session, { ...places[side], file: side === 0 ? undefined : names[1] }, 'elsewhere');
  };
  return (
    <ul className="changes" aria-label="Changes">
      {result.rows.map((row, index) => (
        <li key={index} aria-current={row === current}>
          <button className="change" onClick={() => onChoose(row)}>
            <span className={`mark ${row.kind}`}>
              {MARKS[row.kind]} {row.kind}
            </span>{' '}
            <code>{row.path}</code>{' '}
            <span className="code faint">
              <ChangedValues row={row} />
            </span>
          </button>
          {row.places.map(({ line, column }, side) => (
            <button
              key={side}
              className="link"
              aria-label={`Go to line ${line} of ${names[side]}`}
              title={`Go to line ${line} of ${names[side]}`}
              onClick={() => jump(row, side)}
            >
              {side === 0 ? 'left' : 'right'} {line}:{column}
            </button>
          ))}
        </li>
      ))}
      {result.count > result.rows.length && (
        <li className="faint">{grouped(result.count - result.rows.length)} more are counted but not listed.</li>
      )}
    </ul>
  );
}

function Compared({ choice, other }: { choice: CompareChoice; other: OpenFile }) {
  const session = useSession();
  const { path: name, pieces } = session.getState().file;
  const { file } = choice;
  useEffect(() => attempt(session, `${file} could not be read.`, () => readFile(session, file)), [session, file]);
  const { value: result, error, isCurrent } = useAnswer('comparison', [choice]);
  const [current, setCurrent] = useState<Row>();
  if (error) return <Failed failure={error} />;
  const totals = Object.entries(result?.totals ?? {}).filter(([, count]) => count > 0);
  return (
    <div className="compared" aria-busy={!isCurrent}>
      {result ? <Relation result={result} names={[name, file]} /> : <p className="faint">Comparing…</p>}
      <div className="compare-options">
        <h3>
          {!result
            ? 'Changes'
            : totals.map(([kind, count]) => `${grouped(count)} ${kind}`).join(', ') || 'No structural changes'}
        </h3>
        <Checkbox
          label="Compare comments"
          checked={!!choice.comments}
          onChange={(comments) => chooseComparison(session, { file, comments })}
        />
        <Checkbox
          label="Ignore the order of children"
          checked={!!choice.ignoresOrder}
          onChange={(ignoresOrder) => chooseComparison(session, { file, ignoresOrder })}
        />
        <label className="setting">
          Match by attribute or child
          <input
            className="code"
            placeholder="groupId, artifactId"
            title="One name, or several with commas. @id is always an attribute, and ./id a child element."
            spellCheck={false}
            value={choice.key ?? ''}
            onChange={({ target }) => chooseComparison(session, { file, key: target.value })}
          />
        </label>
      </div>
      {result && result.count > 0 && (
        <Changes result={result} names={[name, file]} current={current} onChoose={setCurrent} />
      )}
      {result && <FirstDifferences result={result} names={[name, file]} />}
      <div className="diff-names faint">
        <span>{name}</span>
        <span>{file}</span>
      </div>
      {isRead(other) && (
        <DiffView before={pieces} after={other.pieces} places={(current ?? result?.rows.at(0))?.places} />
      )}
    </div>
  );
}

export function CompareDialog() {
  const session = useSession();
  const files = useStore((state) => state.files);
  const stored = useStore((state) => state.view.compare);
  const own = useStore((state) => state.file.path);
  const paths = [...files.keys()].filter((path) => path !== own && !pictureTypeOf(path));
  const documents = paths.filter((path) => !isCompanion(path));
  // Among the files of a folder, none is more likely than the others.
  const likely = documents.findLast((path) => documents.length === 1 || !path.includes('/'));
  const other =
    stored?.file === '' ? undefined : files.get(paths.find((path) => path === stored?.file) ?? likely ?? '');
  return (
    <Dialog
      className={other ? 'wide compare' : 'medium'}
      title="Compare"
      description={!other && 'The second document is added to the files.'}
    >
      {paths.length > 0 && (
        <Select
          label="Compare with"
          value={other?.path ?? ''}
          choices={[...paths.map((path) => [path, path] as const), ['', 'Another document…']]}
          onChange={(file) => chooseComparison(session, { file })}
        />
      )}
      {other ? <Compared key={other.path} choice={{ ...stored, file: other.path }} other={other} /> : <Intake />}
    </Dialog>
  );
}
