import { CircleX, Info, TriangleAlert } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { baseName } from '../../../workspace/paths.ts';
import type { Finding } from '../../../xml/diagnostics/finding.ts';
import { applyFix, convertToUtf8, reopenAs } from '../../session/changes.ts';
import { setSettings } from '../../session/editing.ts';
import { addFiles } from '../../session/files/adding.ts';
import { type Picked, pickFiles } from '../../session/files/picking.ts';
import { focusOnceShown, focusPane, usePanes } from '../../session/layout.ts';
import { goTo, previewing } from '../../session/selection.ts';
import { type Session, useSession, useStore } from '../../session/session.ts';
import { goToInSteps } from '../../session/stylesheets.ts';
import { scrollIntoPane } from '../../ui/scroll-into-pane.ts';
import { Drawn, Message } from '../../ui/Text.tsx';

const ICONS = { error: CircleX, warning: TriangleAlert, info: Info };

/** For a button that goes once it has been used. */
export const keepFocusInErrors = () =>
  focusOnceShown('[aria-label=Panes] [role=tab][aria-selected=true], section[aria-label=Errors] .maximise');

/** On a narrow screen the source is another tab. */
function show(session: Session, place: Parameters<typeof goTo>[1]): void {
  if (place.file === undefined && place.start > session.getState().summary!.length) return;
  if (goToInSteps(session, place)) return;
  goTo(session, place, 'Errors');
  usePanes.of(session).setState({ tab: 'Source' });
  // The button that was pressed goes with the file.
  if (place.file !== undefined) focusPane(session, 'Source');
}

/** A file's base name, or its path where another has that name too. */
function shortNameOf(session: Session, path: string): string {
  const name = baseName(path);
  const hasNamesake = [...session.getState().files.keys()].some((other) => other !== path && baseName(other) === name);
  return hasNamesake ? path : name;
}

/** Add for a file that is missing, and a choice where several fit. */
function MissingFile({ path, candidates }: { path: string; candidates: Finding['candidates'] }) {
  const session = useSession();
  const take = (file: string) => {
    setSettings(session, { standIns: { ...session.getState().settings.standIns, [path]: file } });
    keepFocusInErrors();
  };
  const add = (picked: Picked[]) => {
    addFiles(session, picked, path);
    keepFocusInErrors();
  };
  return (
    <>
      {candidates?.slice(0, 8).map((file) => (
        <button key={file} className="fix" onClick={() => take(file)}>
          <span>Use {file}</span>
        </button>
      ))}
      <button className="fix" title={path} onClick={() => pickFiles(add)}>
        <span>Add {shortNameOf(session, path)}…</span>
      </button>
    </>
  );
}

/** The line of a streamed file's error, which Source may not reach. */
function Excerpt({ text, at, length }: { text: string; at: number; length: number }) {
  const rest = /^[^\r\n]*/.exec(text.slice(at))![0];
  return (
    <p className="excerpt code">
      <Drawn text={/[^\r\n]*$/.exec(text.slice(0, at))![0].slice(-30)} />
      <mark>
        <Drawn text={rest.slice(0, length || 1)} />
      </mark>
      <Drawn text={rest.slice(length || 1)} />
    </p>
  );
}

export function FindingRow({
  finding,
  revision,
  isSelected,
}: {
  finding: Finding;
  revision: number;
  isSelected: boolean;
}) {
  const session = useSession();
  const { severity, message, file, line, column, fixes, related, rule, suggestedEncoding, excerpt, missingFile } =
    finding;
  const { compared } = finding;
  const row = useRef<HTMLLIElement>(null);
  const encoding = useStore((state) => state.file.origin?.encoding);
  const Icon = ICONS[severity];
  // While the bytes are read wrongly, declaring the right encoding would only hide it.
  const isMisread = !file && suggestedEncoding !== undefined && suggestedEncoding !== encoding;

  useEffect(() => {
    if (isSelected) scrollIntoPane(row.current!);
  }, [isSelected]);

  return (
    <li
      ref={row}
      className={`finding ${severity}`}
      aria-current={isSelected}
      {...(!file && previewing(session, finding))}
    >
      <button className="finding-main" onClick={() => show(session, finding)}>
        <Icon role="img" aria-label={severity} />
        <span className="finding-message">
          <Message text={compared ? message.slice(0, -compared.length) : message} />
          {compared && (
            <span className="finding-values">
              <Message text={compared} />
            </span>
          )}
        </span>
        <span className="position" title={file}>
          {file && `${shortNameOf(session, file)} `}
          {line}:{column}
        </span>
      </button>
      {excerpt && <Excerpt {...excerpt} length={finding.end - finding.start} />}
      <div className="finding-actions">
        {fixes[0]?.guess && !isMisread && (
          <span className="pill guess" title="You may have meant something else.">
            {fixes.length > 1 ? 'Guesses' : 'Guess'}
          </span>
        )}
        {isMisread ? (
          <button className="fix" onClick={() => reopenAs(session, suggestedEncoding)}>
            Reopen as {finding.suggestedLabel}
          </button>
        ) : (
          fixes.map((fix) => (
            <button
              key={fix.title}
              className="fix"
              title={fix.title}
              onClick={() => {
                applyFix(session, fix, file, revision);
                keepFocusInErrors();
              }}
            >
              <span>{fix.title}</span>
            </button>
          ))
        )}
        {suggestedEncoding && !file && !isMisread && encoding !== 'utf-8' && (
          <button className="fix" onClick={() => convertToUtf8(session)}>
            Convert to UTF-8
          </button>
        )}
        {missingFile && <MissingFile path={missingFile} candidates={finding.candidates} />}
        {related.map((place) => (
          <button key={place.message} className="link" onClick={() => show(session, place)}>
            {place.message} ({place.file && `${shortNameOf(session, place.file)}, `}line {place.line})
          </button>
        ))}
        <span className="faint">{rule}</span>
      </div>
    </li>
  );
}
