/** Weighs a reading of a broken text against the reading that stands, by what each leaves behind. */
import type { ParseOptions } from '../parse/options.ts';
import type { Edit } from '../text/edits.ts';
import type { Task, Tree } from '../tree/tree.ts';
import { lossOf } from './losses.ts';
import type { Reading } from './reading.ts';
import { EditedSource, Trial } from './trial.ts';

/** Each trial parses the whole text, so a long one gets few. */
const [FEWEST_TRIALS, MOST_TRIALS, TRIED_CHARACTERS] = [6, 120, 3_000_000];

/** An error takes as long as a hundred characters. The trials together may find so many, and one more for each so many characters. */
const [TRIED_ERRORS, CHARACTERS_PER_ERROR] = [10_000, 32];

/** Readings that stand or fall together, and by how much they beat what stands. */
export interface Hearing {
  readonly readings: readonly Reading[];
  readonly trial: Trial;
  readonly gain: number;
}

export class Judge {
  trialsLeft: number;
  /** The text with the fixes of all readings that have won. */
  standing: Trial;
  private errorsLeft: number;

  constructor(
    readonly tree: Tree,
    private readonly options: ParseOptions,
  ) {
    const affordable = Math.floor(TRIED_CHARACTERS / tree.source.text.length);
    this.trialsLeft = Math.max(FEWEST_TRIALS, Math.min(MOST_TRIALS, affordable));
    this.errorsLeft = TRIED_ERRORS + tree.source.text.length / CHARACTERS_PER_ERROR;
    this.standing = new Trial(tree, new EditedSource(tree.source, []));
  }

  /** Whether what stands has so many errors that a trial which leaves most of them would spend the budget. */
  get isSwamped(): boolean {
    return this.trialsLeft <= 0 || this.standing.tree.errorCount > this.errorsLeft;
  }

  /** The readings are of the text of `found`. `edits` make of the original what stands, with these readings too. */
  *hear(readings: readonly Reading[], found: Tree, edits: readonly Edit[]): Task<Hearing> {
    const { standing } = this;
    if (this.trialsLeft-- <= 0) return { readings, trial: standing, gain: -Infinity };
    const trial = yield* Trial.of(this.tree.source, edits, this.options);
    if ((this.errorsLeft -= trial.tree.errorCount) < 0) this.trialsLeft = 0;
    const prices = readings.map(({ price, dropsNoise, fixes }) => price + (dropsNoise ? 0 : lossOf(fixes[0], found)));
    return { readings, trial, gain: prices.reduce((gain, price) => gain - price, standing.cost - trial.cost) };
  }
}
