/**
 * Undo for the changes that the editor does not make: to a text too large for it, or before it has had the document.
 * They are always older than what the editor can undo, so its history is gone through first.
 */
import { editsBetween } from '../../protocol/long-texts.ts';
import type { Edit } from '../../xml/text/edits.ts';
import { obstacleTo } from './editability.ts';
import { commitEdits, type OriginChange } from './editing.ts';
import { editorPort, type Way } from './editor-port.ts';
import { openInPlace } from './opening.ts';
import type { Pieces } from './pieces.ts';
import { getState, type State, useStore } from './store.ts';

/** A text that only the worker holds has no pieces, and is its origin's bytes. */
export type Version = Pick<State, 'pieces' | 'origin'>;

const MOST_VERSIONS = 100;

let history: Record<Way, Version[]> = { undo: [], redo: [] };

useStore.subscribe(({ documentId }, before) => {
  if (documentId !== before.documentId) history = { undo: [], redo: [] };
});

function commitWithoutEditor(edits: readonly Edit[], change: OriginChange, edited: Pieces): void {
  commitEdits([edits], change, edited, obstacleTo(edited));
}

/** A text without pieces can only be opened anew. It is still the same document, so it keeps its history. */
function reopenKeepingHistory(version: Version): void {
  const kept = history;
  openInPlace(version);
  history = kept;
}

function keep(way: Way): void {
  const { pieces, origin } = getState();
  history[way] = [...history[way], { pieces, origin }].slice(-MOST_VERSIONS);
}

/** A new change ends what could be redone. */
export function forgetRedo(): void {
  history.redo = [];
}

export function changeWithoutEditor(edits: readonly Edit[], change: OriginChange, edited: Pieces): void {
  keep('undo');
  forgetRedo();
  commitWithoutEditor(edits, change, edited);
}

export function replaceHugeText(version: Version): void {
  keep('undo');
  forgetRedo();
  reopenKeepingHistory(version);
}

export function travelWithoutEditor(way: Way): void {
  const version = history[way].pop();
  if (!version) return;
  keep(way === 'undo' ? 'redo' : 'undo');
  const { pieces, origin } = getState();
  if (!pieces || !version.pieces) return reopenKeepingHistory(version);
  const change = origin === version.origin ? undefined : { origin: version.origin };
  commitWithoutEditor(editsBetween(pieces.text, version.pieces.text), change, version.pieces);
}

/** Undoes or redoes a change to the text that Source shows, or would show. */
export function travelInText(way: Way): void {
  const file = getState().activeFile?.name;
  if (!editorPort?.travel(file, way) && file === undefined) travelWithoutEditor(way);
}
