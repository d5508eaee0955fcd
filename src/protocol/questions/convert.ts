import type { Position } from '../../xml/text/lines.ts';

export interface ConvertQuestions {
  /** What the chosen file is, if it is data that can be turned into XML. */
  dataFormat(): 'json' | 'csv' | null;
  conversion(
    hasHeadings: boolean,
  ): { text: string; notes: readonly string[] } | { fault: Position & { message: string; encoding?: string } };
}
