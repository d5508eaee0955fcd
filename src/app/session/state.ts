import type { Failure } from '../../protocol/failure.ts';
import type { Pointer } from '../../protocol/pointer.ts';
import type { Summary } from '../../protocol/questions/errors.ts';
import type { Answer } from '../../protocol/questions/index.ts';
import type { WordedEdit } from '../../protocol/questions/tree-edits.ts';
import { BLANK, type Workspace } from '../../workspace/workspace.ts';
import type { Diagnostic } from '../../xml/diagnostics/diagnostic.ts';
import type { Span } from '../../xml/text/edits.ts';
import type { obstacleTo } from './editability.ts';
import { Pieces } from './pieces.ts';

export const PANES = ['Source', 'Tokens', 'Tree', 'Errors', 'Output'] as const;
export type PaneName = (typeof PANES)[number];

export interface Selection extends Pointer {
  /** The pane that it was made in does not scroll to it. One that only follows typing scrolls no pane. */
  readonly from: PaneName | 'typing' | 'elsewhere';
}

export type Finding = Omit<Summary['diagnostics'][number], 'code'> & { readonly code: string };

export type DialogState =
  | { readonly name: 'share' | 'diff' | 'compare' | 'commands' | 'settings' }
  | { readonly name: 'script'; readonly id: string }
  /** It keeps the node that it was opened for, wherever the selection goes meanwhile. */
  | { readonly name: 'tree-edit'; readonly subject: Pointer; readonly edit: WordedEdit }
  | { readonly name: 'repair'; readonly only?: Diagnostic['code'] | undefined };

export interface State extends Workspace {
  /** Changes when another document is opened. 0 until the first is. */
  readonly documentId: number;
  /** Changes with everything that the parse depends on. */
  readonly revision: number;
  /** The last revision that changed so much that the verdict before it says nothing. */
  readonly lastMajorRevision: number;
  /** The text again, to be read or edited without copying it. */
  readonly pieces: Pieces | undefined;
  readonly obstacle: ReturnType<typeof obstacleTo>;
  /** The text as it was opened or pasted. */
  readonly opened: Pieces | undefined;
  /** A line on what to notice in an example. */
  readonly note: string | undefined;
  readonly summary: Summary | undefined;
  /** Why there is no summary, if the parser failed. */
  readonly failure: Failure | undefined;
  /** The pipeline's last run. */
  readonly run: Answer<'pipelineReport'> | undefined;
  readonly validation: Answer<'validation'> | undefined;
  readonly selection: Selection | undefined;
  readonly focus: Answer<'focus'> | undefined;
  /** What the query has found, in source order. */
  readonly matches: readonly Pointer[];
  readonly hover: Span | undefined;
  /** The added file in the editor, and a place to show in it. */
  readonly activeFile: { readonly name: string; readonly span?: Span | undefined } | undefined;
  readonly openedTag: number | undefined;
  readonly dialog: DialogState | undefined;
}

export const INITIAL_STATE: State = {
  ...BLANK,
  documentId: 0,
  revision: 0,
  lastMajorRevision: 0,
  pieces: new Pieces([]),
  obstacle: undefined,
  opened: undefined,
  note: undefined,
  summary: undefined,
  failure: undefined,
  run: undefined,
  validation: undefined,
  selection: undefined,
  focus: undefined,
  matches: [],
  hover: undefined,
  activeFile: undefined,
  openedTag: undefined,
  dialog: undefined,
};

/** A list with an item put in or taken out. */
export const toggled = <Item>(list: readonly Item[], item: Item): Item[] =>
  list.includes(item) ? list.filter((each) => each !== item) : [...list, item];
