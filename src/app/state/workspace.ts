import type { NodeType } from '../../worker/outline-view.ts';
import {
  type AddedFile,
  type CompareChoice,
  EDITABLE_LINE,
  EDITABLE_SIZE,
  type Origin,
  type ParseSettings,
  type Query,
  type Span,
  type TableChoice,
  type TokenKind,
  type WriteOptions,
} from '../../worker/protocol.ts';
import type { Recipe } from '../../xml/recipes/catalogue.ts';
import type { Pieces } from './pieces.ts';

export interface View {
  readonly stream: 'markup' | 'events';
  readonly hiddenTokens: readonly TokenKind[];
  readonly tree: 'outline' | 'diagram' | 'structure' | 'table';
  readonly onlyMatches: boolean;
  readonly table: TableChoice;
  readonly hiddenNodes: readonly NodeType[];
  /** Output shows only the selected element. */
  readonly outputsElement: boolean;
  /** The method that Canonical had when Output was last switched away from it. */
  readonly canonicalMethod?: 'c14n' | 'exc-c14n' | undefined;
  /** The joint of the pipeline that Tokens and Output show. */
  readonly joint?: string | undefined;
  /** The tab to validate against, or '' for none. Undefined takes the schemas that fit. */
  readonly schema?: string | undefined;
  readonly compare?: CompareChoice | undefined;
}

/** All that a link, a draft or a workspace file brings back. */
export interface Workspace {
  readonly name: string;
  /** Undefined for a file so large that only the worker holds its text. */
  readonly text: string | undefined;
  readonly origin: Origin | undefined;
  readonly files: readonly AddedFile[];
  readonly settings: ParseSettings;
  readonly output: WriteOptions;
  readonly recipe: Recipe;
  /** The recipe came with scripts that the user has not allowed yet. */
  readonly hasForeignScripts: boolean;
  readonly view: View;
  readonly query: Query;
  readonly selection: Span | undefined;
}

export const BLANK: Workspace = {
  name: 'document.xml',
  text: '',
  origin: undefined,
  files: [],
  settings: {
    namespaces: true,
    fragment: false,
    validate: true,
    externalDtd: true,
    ignorableWhitespace: true,
    mergeCdata: false,
    stopAtFirstError: false,
    literalElements: [],
    literalForm: 'cdata',
  },
  output: {},
  recipe: { version: 1, steps: [] },
  hasForeignScripts: false,
  view: {
    stream: 'markup',
    hiddenTokens: ['whitespace'],
    tree: 'outline',
    onlyMatches: false,
    table: {},
    hiddenNodes: ['whitespace'],
    outputsElement: false,
  },
  query: { text: '', bindings: [] },
  selection: undefined,
};

function lastLineEnd(text: Pieces, from: number, to: number): number {
  for (let end = to; end > from; end -= 4096) {
    const start = Math.max(from, end - 4096);
    const stretch = text.slice(start, end);
    const found = Math.max(stretch.lastIndexOf('\n'), stretch.lastIndexOf('\r'));
    if (found >= 0) return start + found;
  }
  return -1;
}

/** Why the editor cannot take this text, if it cannot. */
export function obstacleTo(text: Pieces | undefined): 'size' | 'line' | undefined {
  if (text === undefined || text.length > EDITABLE_SIZE) return 'size';
  for (let at = 0; text.length - at > EDITABLE_LINE;) {
    const lineEnd = lastLineEnd(text, at, at + EDITABLE_LINE + 1);
    if (lineEnd < 0) return 'line';
    at = lineEnd + 1;
  }
  return undefined;
}
