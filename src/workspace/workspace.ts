import type { CompareChoice } from '../protocol/questions/compare.ts';
import type { SchemaChoice } from '../protocol/questions/errors.ts';
import type { NodeType } from '../protocol/questions/outline.ts';
import type { DigestName } from '../protocol/questions/output.ts';
import type { Query } from '../protocol/questions/search.ts';
import type { TableChoice } from '../protocol/questions/table.ts';
import type { FileOrigin, Original, ParseSettings } from '../protocol/setup.ts';
import type { Recipe } from '../xml/recipes/catalogue.ts';
import type { TokenKind } from '../xml/syntax/tokens.ts';
import type { Span } from '../xml/text/edits.ts';
import type { WriteOptions } from '../xml/write/options.ts';

export const LAYOUTS = ['inspect', 'read', 'transform'] as const;
export type Layout = (typeof LAYOUTS)[number];

/** What an embedded view can show, in its order. */
export const EMBEDDED_PANES = ['Source', 'Steps', 'Tokens', 'Tree', 'Errors', 'Output'] as const;
export type EmbeddedPane = (typeof EMBEDDED_PANES)[number];

export interface View extends SchemaChoice {
  /** Without one, the page keeps the layout that it has. */
  readonly layout?: Layout | undefined;
  /** For an embedded view. */
  readonly panes?: readonly EmbeddedPane[] | undefined;
  readonly stream: 'markup' | 'events';
  readonly hiddenTokens: readonly TokenKind[];
  readonly tree: 'outline' | 'diagram' | 'structure' | 'table';
  readonly onlyMatches: boolean;
  readonly table: TableChoice;
  readonly hiddenNodes: readonly NodeType[];
  /** Output shows only the selected element. */
  readonly outputsElement: boolean;
  /** Output draws the result, where it can be drawn. */
  readonly previews?: boolean | undefined;
  /** The method that Canonical had when Output was last switched away from it. */
  readonly canonicalMethod?: 'c14n' | 'exc-c14n' | undefined;
  /** The digest that is shown of a canonical form, where that is not SHA-256. */
  readonly digest?: DigestName | undefined;
  /** The joint of the pipeline that Tokens and Output show. */
  readonly joint?: string | undefined;
  readonly compare?: CompareChoice | undefined;
}

export interface StoredFile {
  /** Its path. */
  readonly name: string;
  /** Undefined for a file that has not been read, or is so large that only the worker holds its text. */
  readonly text?: string | undefined;
  readonly origin?: FileOrigin | undefined;
  readonly original?: Original | undefined;
}

/** All that a link, a draft or a workspace file brings back. Its own name and text are those of the chosen file. */
export interface Workspace extends StoredFile {
  /** The other files. */
  readonly files: readonly StoredFile[];
  /** Each archive, with the folder that its files are in. Only a draft keeps these, and the originals. */
  readonly archives: readonly (readonly [folder: string, archive: Blob])[];
  /** The file that the pipeline runs on while a stylesheet is chosen, if that is not the chosen one. */
  readonly lastDocument?: string | undefined;
  /** The paths of the schemas in the order that they were added, which decides between two that fit. */
  readonly schemaOrder?: readonly string[] | undefined;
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
  archives: [],
  settings: {
    namespaces: true,
    fragment: false,
    validate: true,
    externalDtd: true,
    xinclude: false,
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
