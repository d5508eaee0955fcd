import { Check } from 'lucide-react';
import { useState } from 'react';
import type { Summary } from '../../../protocol/questions/errors.ts';
import { baseName } from '../../../workspace/paths.ts';
import type { Diagnostic } from '../../../xml/diagnostics/diagnostic.ts';
import type { Finding } from '../../../xml/diagnostics/finding.ts';
import { counted, grouped } from '../../../xml/text/wording.ts';
import { chooseFile } from '../../session/files/choosing.ts';
import { findingsOf, isMereNote } from '../../session/findings.ts';
import { useSession, useStore } from '../../session/session.ts';
import { isBlank, type State } from '../../session/state.ts';
import { ofParse } from '../../session/use-answer.ts';
import { isValidating } from '../../session/validation.ts';
import { openDialog } from '../../session/view.ts';
import { Failed, PaneHeader, Spacer } from '../Pane.tsx';
import { SamlLines, SignatureSummary } from '../signature/SignatureSummary.tsx';
import { FindingRow } from './FindingRow.tsx';
import { SchemaMenu } from './SchemaMenu.tsx';
import { useReportedHeight } from './use-reported-height.ts';

const FIRST_SHOWN = 5;
const MORE = 50;
const RANKS = { error: 0, warning: 1, info: 2 };

/** The finding that is the selection or, failing that, the narrowest one that starts with it or holds it. */
function selectedFinding(state: State): Finding | undefined {
  if (!state.selection) return undefined;
  const { start, end } = state.selection;
  const near = findingsOf(state).filter(
    (each) => !each.file && (each.start === start || (each.start < start && end <= each.end)),
  );
  return (
    near.find((each) => each.start === start && each.end === end) ??
    near.toSorted((a, b) => a.end - a.start - (b.end - b.start))[0]
  );
}

/** Findings with one cause. Only the first few are drawn until more are asked for, but each rule is a cause of its own. */
function Group({ findings, revision }: { findings: Finding[]; revision: number }) {
  const session = useSession();
  const [limit, setLimit] = useState(findings[0].code === 'broken-rule' ? MORE : FIRST_SHOWN);
  const selected = useStore(selectedFinding);
  // Fix all mends what is not well-formed, and nothing that a schema objects to.
  const isRepairable = useStore(({ summary }) => summary?.wellFormed === false && !summary.isPart);
  const [{ code, severity }] = findings;
  const shown = findings.filter((finding, index) => index < limit || finding === selected);
  const cause = code.replaceAll('-', ' ').replace(/\b(cdata|dtd|id)\b/g, (word) => word.toUpperCase());
  return (
    <li>
      {findings.length > 1 && (
        <div className="group-head">
          <h3>{cause[0].toUpperCase() + cause.slice(1)}</h3>
          <span className="faint">{grouped(findings.length)}</span>
          <Spacer />
          {severity === 'error' && isRepairable && findings.some(({ fixes, file }) => fixes.length > 0 && !file) && (
            <button
              className="link"
              onClick={() => openDialog(session, { name: 'repair', only: code as Diagnostic['code'] })}
            >
              Fix all of this kind…
            </button>
          )}
        </div>
      )}
      <ul>
        {shown.map((finding, index) => (
          <FindingRow key={index} finding={finding} revision={revision} isSelected={finding === selected} />
        ))}
      </ul>
      {findings.length > shown.length && (
        <button className="link more" onClick={() => setLimit(limit + MORE)}>
          Show {Math.min(MORE, findings.length - shown.length)} more
        </button>
      )}
    </li>
  );
}

/** The verdict of the document that uses the chosen DTD or schema. Its errors are in the list. */
function Dependent() {
  const session = useSession();
  const dependent = useStore((state) => state.dependent);
  if (!dependent) return null;
  const { path, verdict } = dependent;
  return (
    <p className="dependent" role="note">
      <button className="link" title={path} onClick={() => chooseFile(session, path)}>
        {baseName(path)}
      </button>{' '}
      uses this file. <span className={verdict.tone === 'bad' ? 'c-error' : 'faint'}>{verdict.text}</span>
    </p>
  );
}

/** The status bar may have no room for the end of a verdict, which is where it says what was left out. */
function WholeVerdict() {
  const text = useStore(({ validation, summary }) =>
    validation?.hasCaveat ? [validation.verdict ?? summary?.verdict, validation.unused].filter(Boolean).join('. ') : '',
  );
  return text && <p className="whole-verdict faint">{text}</p>;
}

function Findings({ findings, summary }: { findings: readonly Finding[]; summary: Summary }) {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings.toSorted((a, b) => RANKS[a.severity] - RANKS[b.severity])) {
    if (!groups.has(finding.code)) groups.set(finding.code, []);
    groups.get(finding.code)!.push(finding);
  }
  return (
    <>
      <Dependent />
      <SignatureSummary />
      <ul>
        {Array.from(groups, ([code, group]) => (
          <Group key={code} findings={group} revision={summary.revision} />
        ))}
      </ul>
      <WholeVerdict />
      <SamlLines />
      {summary.omitted > 0 && (
        <p className="more faint">
          {counted(summary.omitted, 'more is', 'more are')} counted but not listed. Fix all mends those too.
        </p>
      )}
    </>
  );
}

function errorCountOf(state: State): number {
  if (!state.summary || isBlank(state)) return 0;
  const others = findingsOf(state).slice(state.summary.diagnostics.length);
  return state.summary.errors + others.filter(({ severity }) => severity === 'error').length;
}

/** A schema has not had its say: it cannot be used, or its first run is under way. */
const isUnchecked = (state: State) =>
  state.validation
    ? state.validation.verdict !== undefined && state.validation.valid === undefined
    : isValidating(state);

export function ErrorCount() {
  const errors = useStore(errorCountOf);
  return errors > 0 && <span className="pill c-error count">{grouped(errors)}</span>;
}

export function ErrorsPane() {
  const session = useSession();
  const summary = useStore((state) => state.summary);
  const failure = useStore((state) => state.failure);
  const all = useStore(findingsOf);
  const isEmpty = useStore(isBlank);
  const isClear = useStore((state) => state.summary?.wellFormed && errorCountOf(state) === 0 && !isUnchecked(state));
  const isStreamed = useStore((state) => state.file.origin?.isStreamed);
  const [showsNotes, setShowsNotes] = useState(false);
  const content = useReportedHeight(!!(summary ?? failure));
  const notes = all.filter(isMereNote).length;
  const isNotXml = summary?.kind === 'text' || summary?.kind === 'binary';
  return (
    <>
      <PaneHeader name="Errors">
        <ErrorCount />
        {isClear && !failure && (
          <span className="all-clear">
            <Check aria-hidden />
            None
          </span>
        )}
        {(isEmpty || isNotXml) && (
          <span className="faint">{isEmpty ? 'Nothing to check yet' : 'This file is not XML'}</span>
        )}
        <Spacer />
        {notes > 0 && !isEmpty && (
          <button className="quiet" aria-expanded={showsNotes} onClick={() => setShowsNotes(!showsNotes)}>
            {counted(notes, 'note')}
          </button>
        )}
        <SchemaMenu />
        {summary?.wellFormed === false && !isEmpty && !isStreamed && !summary.isPart && (
          <button onClick={() => openDialog(session, { name: 'repair' })}>Fix all…</button>
        )}
      </PaneHeader>
      <div className="findings">
        <div ref={content}>
          {failure ? (
            <Failed failure={ofParse(failure)} />
          ) : (
            summary &&
            !isEmpty && (
              <Findings summary={summary} findings={showsNotes ? all : all.filter((each) => !isMereNote(each))} />
            )
          )}
        </div>
      </div>
    </>
  );
}
