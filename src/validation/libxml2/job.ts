/** What passes to libxml2 and back. */
import type { Reported } from './locating.ts';

export interface SchemaJob {
  readonly kind: 'xsd' | 'rng';
  readonly document: string;
  /** The first is the schema. They name each other by their index, so that the engine has no path to resolve. */
  readonly files: readonly string[];
}

export interface SchemaResult {
  /** Of the schema. With any error here, the document was not looked at. */
  readonly faults: Reported[];
  readonly errors: Reported[];
  readonly isCut: boolean;
}
