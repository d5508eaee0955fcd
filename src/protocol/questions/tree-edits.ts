import type { Edit } from '../../xml/text/edits.ts';
import type { NodeAddress, Pointer } from '../pointer.ts';
import type { OutlineView } from './outline.ts';
import type { Query } from './search.ts';

/** An edit for which the user gives a name, a value or both. */
export interface WordedEdit {
  readonly action: 'value' | 'rename' | 'add-element' | 'add-attribute' | 'add-text' | 'add-comment';
  readonly name: string;
  readonly value: string;
}

export type TreeEdit = WordedEdit | { readonly action: 'duplicate' | 'up' | 'down' | 'delete' };

export interface TreeEditResult {
  readonly edit: Edit;
  readonly selected: NodeAddress;
  /** A reference that had to be replaced by its text, since the change is inside that text. */
  readonly expanded?: string | undefined;
}

export interface TreeEditQuestions {
  /** The selected node's value, for the user to change. A reference that cannot be read is shown as it is written. */
  editableValue(pointer: Pointer): string | undefined;
  treeEdit(pointer: Pointer, edit: TreeEdit, view: OutlineView): TreeEditResult;
  /** The pointer for what an edit has said is selected after it. */
  pointerAfterEdit(address: NodeAddress): Pointer;
  deleteMatches(query: Query): { edit: Edit; count: number; left: number };
}
