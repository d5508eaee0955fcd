import type { Edit } from '../../xml/text/edits.ts';
import type { OriginChange } from './editing.ts';

export type Way = 'undo' | 'redo';

/**
 * How to reach the editor's texts and their histories without importing it. They are there whether Source is shown or
 * not. A file is named, or undefined for the document. False means that the editor does not hold that file.
 */
interface EditorPort {
  apply(file: string | undefined, edits: readonly Edit[], change: OriginChange): boolean;
  travel(file: string | undefined, way: Way): boolean;
}

/** Undefined until the editor has loaded. */
export let editorPort: EditorPort | undefined;

export function connectEditor(port: EditorPort): void {
  editorPort = port;
}
