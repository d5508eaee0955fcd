import type { CsvOutput } from '../../xml/recipes/catalogue.ts';
import type { ListPlace, Pointer } from '../pointer.ts';
import type { Range, Rows } from '../rows.ts';
import type { Query } from './search.ts';

export interface StructureRow {
  readonly name: string;
  readonly path: string;
  readonly depth: number;
  readonly count: number;
  readonly fewest: number;
  readonly most: number;
  /** Of the document's characters, from 0 to 1. */
  readonly share: number;
  readonly samples: readonly string[];
  /** Its first instance. */
  readonly pointer: Pointer;
}

/** Whatever is left out is suggested. */
export interface TableChoice {
  readonly record?: string | undefined;
  readonly columns?: readonly string[] | undefined;
  readonly sort?: { readonly column: string; readonly isDescending: boolean } | undefined;
  /** What a cell holds where a record has several values for it. They are joined by default. */
  readonly repeats?: 'first' | 'last' | 'count' | undefined;
  readonly guardsFormulas?: boolean | undefined;
  readonly delimiter?: ',' | ';' | undefined;
  /** Default true. */
  readonly byteOrderMark?: boolean | undefined;
}

export interface TableRequest extends TableChoice {
  /** Only the records that this finds, that hold what it finds, or that lie in it. */
  readonly matching?: Query | undefined;
}

export interface TableRows extends Rows<{ readonly pointer: Pointer; readonly cells: readonly string[] }> {
  readonly record: string;
  /** The other paths that could be the record. */
  readonly candidates: readonly { path: string; count: number }[];
  /** What could be a column, and how much more there is than is offered. */
  readonly fields: readonly string[];
  readonly omittedFields: number;
  readonly columns: readonly { name: string; width: number }[];
}

export interface TableQuestions {
  structureRows(range: Range): Rows<StructureRow>;
  /** The row `by` rows on from the selection's. */
  structureStep(pointer: Pointer | undefined, by: number): ListPlace | undefined;
  tableRows(range: Range, choice: TableRequest): TableRows | null;
  /** The row `by` rows on from the one that the selection is in. */
  tableStep(pointer: Pointer | undefined, by: number, choice: TableRequest): ListPlace | undefined;
  /** The same table as a recipe's output. */
  tableOutput(choice: TableChoice): CsvOutput | undefined;
  tableCsv(choice: TableRequest): Blob;
}
