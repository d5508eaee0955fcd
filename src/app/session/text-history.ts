/**
 * Undo for the changes that the editor does not make: to a text too large for it, or before it has had the document.
 * They are always older than what the editor can undo, so its history is gone through first.
 */
import { editsBetween } from '../../protocol/long-texts.ts';
import type { Edit } from '../../xml/text/edits.ts';
import { obstacleTo } from './editability.ts';
import { commitEdits, type OriginChange } from './editing.ts';
import { editorOf, type Way } from './editor-port.ts';
import { openInPlace } from './opening.ts';
import type { Pieces } from './pieces.ts';
import { perSession, type Session } from './session.ts';
import type { State } from './state.ts';

/** A text that only the worker holds has no pieces, and is its origin's bytes. */
export type Version = Pick<State, 'pieces' | 'origin'>;

const MOST_VERSIONS = 100;

const historyOf = perSession((): { versions: Record<Way, Version[]> } => ({ versions: { undo: [], redo: [] } }));

export function clearTextHistoryOnOpening(session: Session): void {
  const history = historyOf(session);
  session.subscribe(({ documentId }, before) => {
    if (documentId !== before.documentId) history.versions = { undo: [], redo: [] };
  });
}

function commitWithoutEditor(session: Session, edits: readonly Edit[], change: OriginChange, edited: Pieces): void {
  commitEdits(session, [edits], change, edited, obstacleTo(edited));
}

/** A text without pieces can only be opened anew. It is still the same document, so it keeps its history. */
function reopenKeepingHistory(session: Session, version: Version): void {
  const history = historyOf(session);
  const kept = history.versions;
  openInPlace(session, version);
  history.versions = kept;
}

function keep(session: Session, way: Way): void {
  const history = historyOf(session);
  const { pieces, origin } = session.getState();
  history.versions[way] = [...history.versions[way], { pieces, origin }].slice(-MOST_VERSIONS);
}

/** A new change ends what could be redone. */
export function forgetRedo(session: Session): void {
  const history = historyOf(session);
  history.versions.redo = [];
}

export function changeWithoutEditor(
  session: Session,
  edits: readonly Edit[],
  change: OriginChange,
  edited: Pieces,
): void {
  keep(session, 'undo');
  forgetRedo(session);
  commitWithoutEditor(session, edits, change, edited);
}

export function replaceHugeText(session: Session, version: Version): void {
  keep(session, 'undo');
  forgetRedo(session);
  reopenKeepingHistory(session, version);
}

export function travelWithoutEditor(session: Session, way: Way): void {
  const history = historyOf(session);
  const version = history.versions[way].pop();
  if (!version) return;
  keep(session, way === 'undo' ? 'redo' : 'undo');
  const { pieces, origin } = session.getState();
  if (!pieces || !version.pieces) return reopenKeepingHistory(session, version);
  const change = origin === version.origin ? undefined : { origin: version.origin };
  commitWithoutEditor(session, editsBetween(pieces.text, version.pieces.text), change, version.pieces);
}

/** Undoes or redoes a change to the text that Source shows, or would show. */
export function travelInText(session: Session, way: Way): void {
  const file = session.getState().activeFile?.name;
  if (!editorOf(session).port?.travel(file, way) && file === undefined) travelWithoutEditor(session, way);
}
