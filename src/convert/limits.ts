/** A short text can stand for a great deal of XML, and all of that is held and parsed at once. */
import { ConvertError } from './convert-error.ts';

const MOST_VALUES = 5_000_000;
const MOST_CHARACTERS = 120_000_000;

export function checkValueCount(count: number): void {
  if (count > MOST_VALUES) throw new ConvertError('There are more than 5 million values, the most that is converted.');
}

export function checkXmlLength(length: number): void {
  if (length > MOST_CHARACTERS) throw new ConvertError('The XML would have more than 120 million characters.');
}
