import type { Comparison } from '../../xml/compare/report.ts';
import type { CompareOptions } from '../../xml/compare/side.ts';

export interface CompareChoice extends Omit<CompareOptions, 'prefixes'> {
  /** The path of the file to compare with. */
  readonly file: string;
}

export interface CompareQuestions {
  comparison(choice: CompareChoice): Comparison;
}
