/** A Schematron schema as plain data, with its includes and abstractions worked out, and what running it gives. */
import type { Span } from '../../xml/text/edits.ts';
import type { Supply, Wanted } from '../supply.ts';

export const SCHEMATRON_NAMESPACE = 'http://purl.oclc.org/dsdl/schematron';
/** That of Schematron 1.5, which came before the standard. */
export const OLD_NAMESPACE = 'http://www.ascc.net/xml/schematron';
export const XSLT_NAMESPACE = 'http://www.w3.org/1999/XSL/Transform';

export interface RulePlace extends Span {
  /** An index of the rule set's `uris`. */
  readonly file: number;
}

export interface RuleQuery {
  readonly text: string;
  readonly place: RulePlace;
}

export interface Variable {
  readonly name: string;
  readonly value: RuleQuery;
}

/** A part of a message. A copy stays markup in a report. */
export type Piece = string | (RuleQuery & { readonly kind: 'value' | 'copy' });

/** A diagnostic or a property. */
export interface Note {
  readonly id: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly pieces: readonly Piece[];
}

export interface Labels {
  readonly id?: string | undefined;
  readonly role?: string | undefined;
  readonly flag?: string | undefined;
  readonly severity?: string | undefined;
}

export interface Assertion extends Labels {
  readonly kind: 'assert' | 'report';
  readonly place: RulePlace;
  readonly test: RuleQuery;
  readonly subject: RuleQuery | undefined;
  readonly pieces: readonly Piece[];
  readonly diagnostics: readonly Note[];
  readonly properties: readonly Note[];
}

export interface Rule extends Labels {
  readonly context: RuleQuery;
  readonly variables: readonly Variable[];
  readonly assertions: readonly Assertion[];
}

export interface Pattern {
  readonly id: string | undefined;
  readonly title: string | undefined;
  readonly documents: RuleQuery | undefined;
  readonly variables: readonly Variable[];
  readonly rules: readonly Rule[];
}

export interface Key {
  readonly name: string;
  readonly match: RuleQuery;
  readonly use: RuleQuery;
}

export interface RuleFunction {
  readonly uri: string;
  readonly local: string;
  readonly parameters: readonly string[];
  readonly body: RuleQuery;
}

export interface RuleSet {
  readonly title: string | undefined;
  readonly schemaVersion: string | undefined;
  readonly xpath: '1.0' | '3.1';
  readonly uris: readonly string[];
  readonly namespaces: readonly (readonly [prefix: string, uri: string])[];
  /** Undefined if all patterns are active. */
  readonly phase: string | undefined;
  /** The schema's, and then the phase's. */
  readonly variables: readonly Variable[];
  readonly keys: readonly Key[];
  readonly functions: readonly RuleFunction[];
  /** Those that are active. */
  readonly patterns: readonly Pattern[];
}

export interface RulesJob {
  readonly rules: RuleSet;
  readonly supply: Supply;
  readonly wantsReport: boolean;
}

/** A node of the document. For one in another file, `elsewhere` names that, and the span is the document's root. */
export interface NodePlace extends Span {
  readonly elsewhere?: { readonly uri: string; readonly line: number } | undefined;
}

/** An assert that has failed, or a report that has succeeded. */
export interface Violation {
  readonly assertion: Labels & Pick<Assertion, 'kind' | 'place' | 'test'>;
  readonly rule: Labels;
  readonly node: NodePlace;
  readonly text: string;
  readonly diagnostics: readonly string[];
  /** A sentence about the values that the test compared, or nothing. */
  readonly compared: string;
}

/** An expression that could not be evaluated: at all, or for some nodes, of which `node` is the first. */
export interface Fault {
  readonly place: RulePlace;
  readonly id: string | undefined;
  readonly message: string;
  readonly node?: NodePlace | undefined;
}

export interface RulesResult {
  readonly violations: readonly Violation[];
  readonly faults: readonly Fault[];
  /** How often a rule has applied to a node. */
  readonly fired: number;
  readonly isCut: boolean;
  readonly wanted: readonly Wanted[];
  /** As SVRL. */
  readonly report?: string | undefined;
}
