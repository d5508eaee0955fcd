import type { Edit } from '../../xml/text/edits.ts';
import type { Position } from '../../xml/text/lines.ts';
import type { OriginChange } from './editing.ts';
import { perSession, type Session } from './session.ts';

export type Way = 'undo' | 'redo';

/**
 * How to reach the editor's texts and their histories without importing it. They are there whether Source is shown or
 * not. A file is known by its id. False means that the editor does not hold that file.
 */
export interface EditorPort {
  apply(file: number, edits: readonly Edit[], change: OriginChange): boolean;
  travel(file: number, way: Way): boolean;
}

/** The editor's commands for the keys that type no character. */
export const KEY_COMMANDS: Partial<Record<string, string>> = {
  Backspace: 'deleteLeft',
  Delete: 'deleteRight',
  ArrowLeft: 'cursorLeft',
  ArrowRight: 'cursorRight',
  ArrowUp: 'cursorUp',
  ArrowDown: 'cursorDown',
  Home: 'cursorHome',
  End: 'cursorEnd',
};

interface EditorLink {
  /** Undefined until the editor has loaded. */
  port?: EditorPort;
  /** Runs one of the editor's own actions, for as long as it is shown. */
  runAction?: ((id: string) => void) | undefined;
  /** Where the reader of an embedded view has clicked, and the keys typed since, while the editor loads. */
  headStart?: { readonly position: Position | undefined; readonly keys: string[] } | undefined;
  /** Pastes at the editor's cursor, for as long as it is shown. */
  paste?: ((text: string) => void) | undefined;
}

export const editorOf = perSession((): EditorLink => ({}));

export const runEditorAction = (session: Session, id: string): void => editorOf(session).runAction?.(id);
