import * as document from './document.ts';
import * as focus from './focus.ts';
import * as folds from './folds.ts';
import type { LATER } from './later.ts';
import * as outline from './outline.ts';
import * as output from './output.ts';
import * as tokens from './tokens.ts';
import * as typing from './typing.ts';

/** What the first screen asks. */
const FIRST = { ...document, ...focus, ...folds, ...tokens, ...outline, ...output, ...typing };

/** Every question that the page can ask. Each answerer takes the parsed document first. */
export type Answers = typeof FIRST & typeof LATER;

export async function answererOf(question: keyof Answers): Promise<Answers[keyof Answers]> {
  return ((question in FIRST ? FIRST : (await import('./later.ts')).LATER) as Answers)[question];
}
