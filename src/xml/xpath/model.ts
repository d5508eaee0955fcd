import type { ExpandedName } from '../parse/values.ts';
import type { Axis, NodeTest } from './syntax.ts';

/**
 * A node of XPath's model. A whole number is a row, in document order. An element's namespaces and attributes are that
 * number plus a fraction, so that document order is the order of the numbers.
 */
export type Item = number;

export type ItemType =
  'document' | 'element' | 'attribute' | 'namespace' | 'text' | 'comment' | 'processing-instruction';

const UNIT = 2 ** -24;

export const attributeItem = (element: number, index: number): Item => element + 0.5 + index * UNIT;
export const namespaceItem = (element: number, index: number): Item => element + (index + 1) * UNIT;

/** Whether an item is a row itself, and not an attribute or a namespace of one. */
export const isRow = (item: Item): boolean => Number.isInteger(item);

/** The item's own row or, for an attribute or a namespace, its element's. */
export const rowOf = (item: Item): number => Math.floor(item);

/** Which of its element's attributes or namespaces an item is. */
export const attributeIndex = (item: Item): number => Math.round(((item % 1) - 0.5) / UNIT);
export const namespaceIndex = (item: Item): number => Math.round((item % 1) / UNIT) - 1;

/** Adds the nodes that one context node leads to, nearest first, and stops once `found` has `limit` of them. */
export type Walk = (from: Item, found: Item[], limit: number) => void;

/** What the evaluator needs of a document. A parsed tree offers it, and so do the events that a stream has held. */
export interface Model {
  readonly nodes: {
    readonly count: number;
    parent(row: number): number;
    /** The first row that follows this one and is not inside it. */
    after(row: number): number;
  };
  readonly usesNamespaces: boolean;
  /** For a model that is filled again and again: it changes each time, so that no remembered answer outlives its rows. */
  readonly revision?: number;
  type(item: Item): ItemType;
  /** -1 for the document. */
  parent(item: Item): number;
  name(item: Item): ExpandedName;
  value(item: Item): string;
  /** The same for people to read: a reference that was not read stands in it as it is written. */
  valueWithReferences(item: Item): string;
  /** For a model of several documents: the document node above an item. */
  rootOf?(item: Item): number;
  elementById(id: string, near: Item): number | undefined;
  /** `uri` is the namespace of the test's prefix. */
  rowTest(test: NodeTest, uri: string): (row: number) => boolean;
  /** For the attribute axis and the namespace axis. */
  ownedWalk(axis: Axis, test: NodeTest, uri: string): Walk;
}
