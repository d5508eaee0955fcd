import type { Answer, Arguments, Question } from '../../protocol/questions/index.ts';
import type { Snapshot } from '../document/snapshot.ts';
import * as errors from './errors/answers.ts';
import * as outline from './outline/answers.ts';
import * as output from './output/answers.ts';
import * as preview from './preview/answers.ts';
import * as selection from './selection/answers.ts';
import * as source from './source/answers.ts';
import * as folds from './source/folds.ts';
import * as tokens from './tokens/answers.ts';

/** Each takes the parsed document, and then its question's arguments. */
type Answerers = {
  [Name in Question]: (snapshot: Snapshot, ...args: Arguments<Name>) => Answer<Name> | Promise<Answer<Name>>;
};

/** What the first screen asks. */
const FIRST = { ...errors, ...source, ...selection, ...folds, ...tokens, ...outline, ...output, ...preview };

export async function answererOf(question: Question): Promise<Answerers[Question]> {
  if (Object.hasOwn(FIRST, question)) return FIRST[question as keyof typeof FIRST];
  // This line is where the compiler checks that every question has an answerer of the declared type.
  const all: Answerers = { ...FIRST, ...(await import('./later.ts')).LATER };
  return all[question];
}
