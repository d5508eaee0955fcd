/**
 * Undo for the changes that the editor does not make: to a text too large for it, or before it has had the file.
 * They are always older than what the editor can undo, so its history is gone through first.
 */
import { editsBetween } from '../../protocol/long-texts.ts';
import type { Edit } from '../../xml/text/edits.ts';
import { obstacleTo } from './editability.ts';
import { commitEdits, type OriginChange, revise, withFiles } from './editing.ts';
import { editorOf, type Way } from './editor-port.ts';
import { type HeldText, type OpenFile, withContent } from './files/open-file.ts';
import type { Pieces } from './pieces.ts';
import { perSession, type Session } from './session.ts';
import { NOTHING_KNOWN } from './state.ts';

/** A text that only the worker holds has no pieces, and is its origin's bytes. */
type Version = HeldText & Pick<NonNullable<OriginChange>, 'path'>;

const MOST_VERSIONS = 100;

/** By a file's id. */
const historiesOf = perSession(() => new Map<number, Record<Way, Version[]>>());

function historyOf(session: Session, id: number): Record<Way, Version[]> {
  const histories = historiesOf(session);
  return histories.get(id) ?? histories.set(id, { undo: [], redo: [] }).get(id)!;
}

export function clearTextHistoryOnOpening(session: Session): void {
  session.subscribe(({ workspaceId }, before) => workspaceId !== before.workspaceId && historiesOf(session).clear());
}

/** No edits lead to a text without pieces, so the chosen file is parsed anew. */
function replaceContent(session: Session, file: OpenFile, content: HeldText): void {
  revise(session, { ...NOTHING_KNOWN, ...withFiles(session.getState(), [withContent(file, content)]) });
}

function keep(session: Session, { id, pieces, origin, path }: OpenFile, way: Way, withPath = false): void {
  const history = historyOf(session, id);
  history[way] = [...history[way], { pieces, origin, path: withPath ? path : undefined }].slice(-MOST_VERSIONS);
}

/** A new change ends what could be redone. */
export function forgetRedo(session: Session, id: number): void {
  historyOf(session, id).redo = [];
}

export function changeWithoutEditor(
  session: Session,
  file: OpenFile,
  edits: readonly Edit[],
  change: OriginChange,
  edited: Pieces,
): void {
  keep(session, file, 'undo', change?.path !== undefined);
  forgetRedo(session, file.id);
  commitEdits(session, file.id, [edits], change, edited, obstacleTo(edited));
}

/** Gives the chosen file another content as a whole. */
export function replaceText(session: Session, content: HeldText): void {
  const { file } = session.getState();
  keep(session, file, 'undo');
  forgetRedo(session, file.id);
  replaceContent(session, file, content);
}

export function travelWithoutEditor(session: Session, way: Way, file = session.getState().file): void {
  const version = historyOf(session, file.id)[way].pop();
  if (!version) return;
  const { pieces, origin, path } = version;
  keep(session, file, way === 'undo' ? 'redo' : 'undo', path !== undefined);
  if (!file.pieces || !pieces) return replaceContent(session, file, version);
  const change = origin === file.origin && path === undefined ? undefined : { origin, path };
  commitEdits(session, file.id, [editsBetween(file.pieces.text, pieces.text)], change, pieces, obstacleTo(pieces));
}

/** Undoes or redoes a change to the chosen file. */
export function travelInText(session: Session, way: Way): void {
  if (!editorOf(session).port?.travel(session.getState().file.id, way)) travelWithoutEditor(session, way);
}
