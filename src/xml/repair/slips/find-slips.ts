/** Slips in one place that the parser, which reads a token at a time, takes for something else. */
import { type Fix, withRivals } from '../../diagnostics/diagnostic.ts';
import { composed, type Edit, type Span } from '../../text/edits.ts';
import type { Task } from '../../tree/tree.ts';
import type { Hearing, Judge } from '../judge.ts';
import { CLOSE, type Reading, Scene } from '../reading.ts';
import { isKnown, type Trial } from '../trial.ts';
import { CDATA_TYPO_RECOGNISERS, leftoverCdataEnd, nestedCdata } from './cdata.ts';
import { foreignComments } from './comments.ts';
import { noticeOfCut } from './cut-short.ts';
import { DTD_TYPO_RECOGNISERS } from './dtd-typos.ts';
import { bracketsInProse } from './prose.ts';
import { quotesInValue } from './quotes.ts';
import { earlyEndsOfRoot, elementsOutsideRoot } from './roots.ts';
import { brokenNames, gluedAttribute, spacesInTags } from './spaces.ts';
import { lookAlikeInTag, TYPO_RECOGNISERS } from './typos.ts';

const LONGEST = 5_000_000;

const RECOGNISERS = [
  lookAlikeInTag,
  ...TYPO_RECOGNISERS,
  ...DTD_TYPO_RECOGNISERS,
  quotesInValue,
  noticeOfCut,
  spacesInTags,
  brokenNames,
  gluedAttribute,
  foreignComments,
  ...CDATA_TYPO_RECOGNISERS,
  nestedCdata,
  leftoverCdataEnd,
  bracketsInProse,
  elementsOutsideRoot,
  earlyEndsOfRoot,
];

export interface Slips {
  readonly winners: Reading[];
  /** These lost narrowly to the parser's own reading. */
  readonly runnersUp: Reading[];
}

const editsOf = (readings: readonly Reading[]): Edit[] => readings.flatMap(({ fixes }) => fixes[0].edits);
const overlap = (a: Span, b: Span) => a.start === b.start || (a.start < b.end && b.start < a.end);

export function nearest<Place extends Span>(places: readonly Place[], to: Span): Place | undefined {
  const distance = ({ start, end }: Span) => Math.max(0, start - to.end, to.start - end);
  return places.reduce<Place | undefined>((a, b) => (a && distance(a) <= distance(b) ? a : b), undefined);
}

/** Those of one recogniser's readings that can be made together. */
function apart(readings: readonly Reading[]): Reading[] {
  let end = -1;
  return readings.filter(({ fixes: [{ edits }] }) => edits[0].start > end && (end = edits.at(-1)!.end) >= 0);
}

/** The parser's fixes for the one error that a trial has done away with, if it was one. */
function displacedBy(after: Trial, before: Trial, found: Trial): readonly Fix[] {
  const keyOf = ({ code, line, column }: Trial['errors'][number]) => [code, line, column].join();
  const left = new Set(after.errors.map(keyOf));
  const gone = before.errors.map(keyOf).filter((key) => !left.has(key));
  return (gone.length === 1 && found.errors.find((error) => keyOf(error) === gone[0])?.fixes) || [];
}

/** The readings are of the text as it stands now, which `made` has made of the original. */
export function* findSlips(judge: Judge, made: readonly Edit[]): Task<Slips> {
  const found = judge.standing;
  const { winners, runnersUp }: Slips = { winners: [], runnersUp: [] };
  if (found.errors.length === 0 || judge.isSwamped || found.source.text.length > LONGEST) return { winners, runnersUp };
  const hear = (readings: readonly Reading[]) =>
    judge.hear(readings, found.tree, composed(made, editsOf([...winners, ...readings])));

  const scene = new Scene(found.tree, found.errors);
  const kinds: Reading[][] = [];
  for (const recognise of RECOGNISERS) {
    kinds.push([...recognise(scene)].filter((reading, index) => index > 50 || !isKnown(reading, found)));
    yield;
  }
  // Where there are too many to try one by one, each kind is tried as a whole.
  const all = kinds.flat();
  const groups =
    2 * all.length <= judge.trialsLeft
      ? all.map((each) => [each])
      : kinds.map(apart).filter(({ length }) => length > 0);
  const hearings: Hearing[] = [];
  for (const group of groups.slice(0, Math.ceil(judge.trialsLeft / 2))) hearings.push(yield* hear(group));

  const gains: number[] = [];
  for (const alone of hearings.toSorted((a, b) => b.gain - a.gain)) {
    const { readings } = alone;
    const taken = editsOf(winners);
    const own = editsOf(readings);
    const clashes = own.length * taken.length > 1e6 || own.some((edit) => taken.some((other) => overlap(edit, other)));
    const heard = winners.length === 0 || clashes || alone.gain < -1 ? alone : yield* hear(readings);
    if (!clashes && heard.gain > 0) {
      const rivals = readings.length === 1 ? displacedBy(heard.trial, judge.standing, found) : [];
      for (const reading of readings) {
        const isGuess = heard.gain < CLOSE || reading.fixes[0].guess;
        winners.push(isGuess ? { ...reading, fixes: withRivals(reading.fixes, rivals) } : reading);
        gains.push(alone.gain);
      }
      judge.standing = heard.trial;
    } else if (readings.length === 1 && (clashes || alone.gain > 0)) {
      const index = winners.indexOf(nearest(winners, readings[0])!);
      if (index >= 0 && gains[index] - alone.gain < CLOSE)
        winners[index] = { ...winners[index], fixes: withRivals(winners[index].fixes, readings[0].fixes) };
    } else if (readings.length === 1 && alone.gain > -CLOSE) runnersUp.push(readings[0]);
  }
  return { winners, runnersUp };
}
