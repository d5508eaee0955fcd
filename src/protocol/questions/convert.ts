import type { Position } from '../../xml/text/lines.ts';

/** What is left out is found from the text. */
export interface CsvLayout {
  readonly delimiter?: string | undefined;
  /** The row that has the headings, from 1, or 0 for none. Rows above it are left out. */
  readonly headerRow?: number | undefined;
}

export interface ConvertQuestions {
  /** What the chosen file is, if it is data that can be turned into XML. */
  dataFormat(): 'json' | 'csv' | null;
  conversion(
    layout: CsvLayout,
  ):
    | { text: string; notes: readonly string[] }
    | { fault: Position & { message: string; encoding?: string; isLayoutInDoubt?: boolean } };
}
