/** The browser draws on the page's own thread, where nothing can be cancelled. These keep that work short. */
import type { DrawnElement } from '../../../protocol/questions/preview.ts';
import { grouped } from '../../../xml/text/wording.ts';
import { valueIn } from './markup.ts';

const MEGABYTE = 2 ** 20;
const LONGEST_TEXT = 5 * MEGABYTE;
const MOST_ELEMENTS = 50_000;
const MOST_CHARACTERS = 25 * MEGABYTE;
/** It also bounds the recursion of all that reads a drawing. */
export const DEEPEST = 200;

export class TooLargeToDraw extends Error {}

export function checkLength(length: number): void {
  if (length > LONGEST_TEXT) throw new TooLargeToDraw('Preview draws up to 5 MB, and this is larger.');
}

export function checkElementCount(count: number, what = 'this has more'): void {
  if (count > MOST_ELEMENTS)
    throw new TooLargeToDraw(`Preview draws up to ${grouped(MOST_ELEMENTS)} elements, and ${what}.`);
}

/** What a drawing has used so far, with its pictures and stylesheets each time that they are named. */
export class Budget {
  private elements = 0;
  private characters = 0;

  takeElement(): void {
    checkElementCount(++this.elements);
  }

  takeCharacters(count: number): void {
    if ((this.characters += count) > MOST_CHARACTERS)
      throw new TooLargeToDraw('Preview draws up to 25 MB with pictures and styles, and this is larger.');
  }
}

export const elementsIn = ({ children }: DrawnElement): DrawnElement[] =>
  children.filter((child) => typeof child !== 'string');

/** A few `use` elements that copy one another can stand for billions of shapes, as entities can for text. */
export function checkCopies(roots: readonly DrawnElement[]): void {
  const byId = new Map<string, DrawnElement>();
  const index = (element: DrawnElement) => {
    const id = valueIn(element.attributes, 'id');
    if (id !== undefined && !byId.has(id)) byId.set(id, element);
    elementsIn(element).forEach(index);
  };
  roots.forEach(index);

  const sizes = new Map<DrawnElement, number>();
  const sizeOf = (element: DrawnElement, depth: number): number => {
    if (sizes.has(element)) return sizes.get(element)!;
    if (depth > 2 * DEEPEST) throw new TooLargeToDraw('Its use elements copy one another in a circle, or too deeply.');
    const target = element.name === 'use' ? valueIn(element.attributes, 'href') : undefined;
    const copied = target === undefined ? undefined : byId.get(target.slice(1));
    const parts = [...elementsIn(element), ...(copied ? [copied] : [])];
    const size = parts.reduce((sum, part) => sum + sizeOf(part, depth + 1), 1);
    sizes.set(element, size);
    return size;
  };
  const total = roots.reduce((sum, root) => sum + sizeOf(root, 0), 0);
  checkElementCount(total, 'with the copies that its use elements make this has more');
}
