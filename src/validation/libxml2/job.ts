/** What goes to libxml2's thread, and what comes back. */

export interface Reported {
  readonly message: string;
  readonly level: number;
  readonly line: number;
  readonly file?: string | undefined;
  readonly xpath?: string | undefined;
}

export interface SchemaJob {
  readonly kind: 'xsd' | 'rng';
  readonly document: string;
  /** The first is the schema. They name each other by `fileToken`, so that the engine has no path to resolve. */
  readonly files: readonly string[];
}

export interface SchemaResult {
  /** Of the schema. With any error here, the document was not looked at. */
  readonly faults: Reported[];
  readonly errors: Reported[];
  readonly isCut: boolean;
}

/** No message holds one by chance, so each can be turned back into its file's name. */
export const fileToken = (index: number): string => `xylem-file-${index}`;
export const FILE_TOKEN = /xylem-file-(\d+)/g;
