import type { Failure } from '../../protocol/failure.ts';
import type { Pointer } from '../../protocol/pointer.ts';
import type { Summary } from '../../protocol/questions/errors.ts';
import type { Answer } from '../../protocol/questions/index.ts';
import type { WordedEdit } from '../../protocol/questions/tree-edits.ts';
import { isSchemaName } from '../../workspace/file-kinds.ts';
import { BLANK, type StoredFile, type Workspace } from '../../workspace/workspace.ts';
import type { Diagnostic } from '../../xml/diagnostics/diagnostic.ts';
import type { Span } from '../../xml/text/edits.ts';
import { fileFrom, type OpenFile, storedFile } from './files/open-file.ts';

export const PANES = ['Source', 'Tokens', 'Tree', 'Errors', 'Output', 'Files', 'Steps'] as const;
export type PaneName = (typeof PANES)[number];

export interface Selection extends Pointer {
  /** The pane that it was made in does not scroll to it. One that only follows typing scrolls no pane. */
  readonly from: PaneName | 'typing' | 'elsewhere';
}

export type DialogState =
  | {
      readonly name:
        'share' | 'diff' | 'compare' | 'sample' | 'signature' | 'commands' | 'settings' | 'recipe' | 'help';
    }
  /** Without a path it is for a new file. */
  | { readonly name: 'file-name'; readonly path?: string | undefined }
  /** It keeps the node that it was opened for, wherever the selection goes meanwhile. */
  | { readonly name: 'tree-edit'; readonly subject: Pointer; readonly edit: WordedEdit }
  | { readonly name: 'repair'; readonly only?: Diagnostic['code'] | undefined };

/** What applies to all the files. */
type Setup = Omit<Workspace, keyof StoredFile | 'files' | 'lastDocument' | 'schemaOrder' | 'selection'>;

export interface State extends Setup {
  readonly files: ReadonlyMap<string, OpenFile>;
  /** The one of them that the panes describe. */
  readonly file: OpenFile;
  /** The path of the file that was chosen last and is no DTD, schema or stylesheet. At first it is the one that was opened. */
  readonly lastDocument: string | undefined;
  /** The bytes of the secret for a signature. It goes into no link and no draft. */
  readonly secret?: readonly number[] | undefined;
  /** Changes when another workspace is opened. 0 until the first is. */
  readonly workspaceId: number;
  /** Changes whenever a file, the choice of file or the parser's settings do. */
  readonly revision: number;
  /** The last revision that changed so much that the verdict before it says nothing. */
  readonly lastMajorRevision: number;
  /** A line on what to notice in an example. */
  readonly note: string | undefined;
  readonly summary: Summary | undefined;
  /** Why there is no summary, if the parser failed. */
  readonly failure: Failure | undefined;
  /** The pipeline's last run. */
  readonly run: Answer<'pipelineReport'> | undefined;
  readonly validation: Answer<'validation'> | undefined;
  /** The document that uses the chosen DTD or schema. */
  readonly dependent: Answer<'dependent'>;
  readonly selection: Selection | undefined;
  readonly focus: Answer<'focus'> | undefined;
  /** What the query has found, in source order. */
  readonly matches: readonly Pointer[];
  readonly hover: Span | undefined;
  readonly searchesAllFiles: boolean;
  readonly openedTag: number | undefined;
  readonly dialog: DialogState | undefined;
}

export const setupOf = ({ archives, settings, output, recipe, hasForeignScripts, view, query }: Setup): Setup => ({
  archives,
  settings,
  output,
  recipe,
  hasForeignScripts,
  view,
  query,
});

/** The workspace as it is stored. */
export const workspaceOf = (state: State): Workspace => ({
  ...setupOf(state),
  ...storedFile(state.file),
  files: [...state.files.values()].flatMap((file) => (file === state.file ? [] : storedFile(file))),
  lastDocument: state.lastDocument,
  schemaOrder: [...state.files.keys()].filter(isSchemaName),
  selection: state.selection,
});

/** What is known of a file that has only just been chosen. */
export const NOTHING_KNOWN = {
  summary: undefined,
  failure: undefined,
  run: undefined,
  validation: undefined,
  dependent: undefined,
  selection: undefined,
  focus: undefined,
  matches: [],
  hover: undefined,
  openedTag: undefined,
} as const;

const NO_FILE = fileFrom(BLANK);

export const INITIAL_STATE: State = {
  ...setupOf(BLANK),
  ...NOTHING_KNOWN,
  files: new Map([[NO_FILE.path, NO_FILE]]),
  file: NO_FILE,
  lastDocument: undefined,
  workspaceId: 0,
  revision: 0,
  lastMajorRevision: 0,
  note: undefined,
  searchesAllFiles: false,
  dialog: undefined,
};

/** Nothing has been typed or pasted yet. An empty file from a disk is another matter: it is not well-formed. */
export const isBlank = ({ file, summary }: State): boolean =>
  summary?.length === 0 && summary.kind === 'xml' && !file.origin && !summary.isPart;

/** A list with an item put in or taken out. */
export const toggled = <Item>(list: readonly Item[], item: Item): Item[] =>
  list.includes(item) ? list.filter((each) => each !== item) : [...list, item];
