import { guessed, type Problem, UNWORDED } from '../diagnostics/diagnostic.ts';
import type { NestingPlan, PlannedStep } from '../parse/nesting-plan.ts';
import { HTML_VOID } from '../syntax/html-names.ts';
import { Kind } from '../syntax/tokens.ts';
import type { Task } from '../tree/tree.ts';
import { EDGE, Habits } from './habits.ts';
import { CLOSE } from './reading.ts';
import { GapFinder } from './missing-end.ts';
import { crossed, mismatched, missingSlash, stray, truncated, unclosed } from './nesting-problems.ts';
import { NOT_INDENTED, type TagOutline, TEXT } from './outline.ts';
import { likeness } from './similar-names.ts';
import { findStray } from './stray-end.ts';

/** One reading of an end tag that does not fit: what it costs, and the state that it leaves. */
interface Interpretation {
  readonly cost: number;
  /** How many elements it closes, and how many loose tags it uses up. */
  readonly closes: number;
  readonly uses: number;
  apply(): void;
}

/** Other names of HTML's empty elements, such as `link`, hold text in other vocabularies. */
const NEVER_FILLED = /^(br|hr|wbr)$/i;

const LOOK_AHEAD = 40;
const LOOK_BACK = 30;

/** So many misfits are weighed with the whole look ahead, and one more for each so many characters. */
const [WEIGHED_MISFITS, CHARACTERS_PER_MISFIT] = [2000, 256];
const SHORT_LOOK_AHEAD = 4;

/** Decides how tags that do not nest were meant to, choosing at each misfit the reading that leaves the fewest errors. */
export class NestingPlanner {
  private readonly steps = new Map<number, PlannedStep>();
  private readonly open: number[] = [];
  /** For each name, the depths at which it is open. */
  private readonly depths = new Map<number, number[]>();
  /** For each open element, the row up to which its children have been learnt from. */
  private readonly learntUpTo = new Map<number, number>();
  private lastStray = -1;
  /** Whether the reading that is being applied has won only narrowly. */
  private hasRival = false;
  private readonly habits: Habits;
  private readonly gaps: GapFinder;

  /** `room` is how many errors anyone will see. */
  constructor(
    private readonly outline: TagOutline,
    private readonly room: number,
  ) {
    this.habits = new Habits(outline);
    this.gaps = new GapFinder(outline, this.habits);
  }

  *plan(): Task<NestingPlan> {
    const { outline, open } = this;
    const cut = this.cutRow();
    const loose = outline.loose.filter((row) => cut === undefined || row < cut);
    const budget = WEIGHED_MISFITS + outline.source.text.length / CHARACTERS_PER_MISFIT;
    for (let index = 0, misfits = 0; index < loose.length;) {
      const row = loose[index];
      if (outline.isStart(row)) {
        this.push(row);
        index++;
      } else if (open.length > 0 && outline.sameName(open.at(-1)!, row)) {
        outline.ends[this.pop()] = row + 1;
        index++;
      } else if (++misfits > Math.max(budget, this.room)) {
        index += this.settleUnseen(row, loose[index + 1]);
        if (misfits % 1024 === 0) yield;
      } else {
        const reach = misfits > budget ? SHORT_LOOK_AHEAD : LOOK_AHEAD;
        const scored = this.readings(loose, index).map((each) => ({
          each,
          score: each.cost + this.errorsAfter(loose, index + each.uses, open.length - each.closes, reach),
        }));
        const [{ each: best, score }, second] = scored.toSorted((a, b) => a.score - b.score);
        this.hasRival = second !== undefined && second.score < score + CLOSE;
        best.apply();
        this.hasRival = false;
        index += best.uses;
        yield;
      }
    }
    this.finish(cut);
    return this.steps;
  }

  /** Past the budget, a misfit whose error no one will see gets the plainest reading. Returns how many loose tags it uses up. */
  private settleUnseen(row: number, next: number | undefined): number {
    const { outline, open } = this;
    const top = open.at(-1);
    const depth = this.depths.get(outline.tokens.names[row])?.at(-1);
    const isCrossed =
      depth === open.length - 2 && next !== undefined && !outline.isStart(next) && outline.sameName(top!, next);
    if (depth !== undefined && !isCrossed) {
      for (; open.length > depth + 1; this.step(row, UNWORDED).closeBefore++) outline.ends[this.pop()] = row;
      return 0;
    }
    const step = this.step(row, UNWORDED);
    step.role = isCrossed || (top !== undefined && likeness(outline.name(top), outline.name(row))) ? 'end' : 'ignore';
    if (step.role === 'end') outline.ends[this.pop()] = row + 1;
    else this.lastStray = row;
    if (!isCrossed) return 1;
    this.step(next).role = 'end';
    outline.ends[this.pop()] = next + 1;
    return 2;
  }

  private push(row: number): void {
    const { outline, open } = this;
    const name = outline.tokens.names[row];
    if (!this.depths.has(name)) this.depths.set(name, []);
    this.depths.get(name)!.push(open.length);
    // The sound children that come before this one tell of its parent's habits too.
    const parent = open.at(-1);
    if (parent !== undefined) this.learnUpTo(parent, row);
    open.push(row);
  }

  private learnUpTo(parent: number, end: number): void {
    const { outline } = this;
    let previous = EDGE;
    for (let row = this.learntUpTo.get(parent) ?? parent + 1; row < end; row = outline.next(row)) {
      const symbol = outline.symbol(row);
      if (symbol !== undefined && (symbol !== TEXT || previous !== TEXT))
        this.habits.learn(outline.tokens.names[parent], previous, (previous = symbol));
    }
    this.learntUpTo.set(parent, end);
  }

  private pop(): number {
    const row = this.open.pop()!;
    this.depths.get(this.outline.tokens.names[row])!.pop();
    return row;
  }

  private step(row: number, problem?: Problem): PlannedStep {
    let step = this.steps.get(row);
    if (!step) this.steps.set(row, (step = { closeBefore: 0, problems: [] }));
    if (problem)
      step.problems.push(this.hasRival && problem.fixes ? { ...problem, fixes: guessed(problem.fixes) } : problem);
    return step;
  }

  private readings(loose: readonly number[], index: number): Interpretation[] {
    const { outline, open, habits } = this;
    const row = loose[index];
    const readings: Interpretation[] = [{ cost: 1.2, closes: 0, uses: 1, apply: () => this.dropStray(row) }];
    const top = open.at(-1);
    if (top === undefined) return readings;

    const closeAsTypo = (start: number) => {
      this.closeDownTo(open.lastIndexOf(start) + 1, row);
      this.step(row, mismatched(outline, habits, start, row)).role = 'end';
      outline.ends[this.pop()] = row + 1;
    };
    const isAligned =
      outline.indent(row) === NOT_INDENTED
        ? outline.line(top) === outline.line(row)
        : outline.indent(top) === outline.indent(row);
    const isMisaligned = !isAligned && outline.indent(row) !== NOT_INDENTED;
    const typoCost = (likeness(outline.name(top), outline.name(row)) ? 0.8 : 1.4) + (isMisaligned ? 0.5 : 0);
    readings.push({ cost: typoCost, closes: 1, uses: 1, apply: () => closeAsTypo(top) });
    for (let closes = 2; closes <= Math.min(4, open.length); closes++) {
      const start = open[open.length - closes];
      if (outline.sameName(start, row) || !likeness(outline.name(start), outline.name(row))) continue;
      readings.push({ cost: closes - 0.1, closes, uses: 1, apply: () => closeAsTypo(start) });
    }

    const depth = this.depths.get(outline.tokens.names[row])?.at(-1);
    if (depth === undefined) return readings;
    const between = open.length - depth - 1;
    // An end tag that names an open element is strong evidence, however many it leaves unclosed.
    const cost = Math.min(1.9, between > LOOK_BACK ? between : this.countMistakes(depth + 1));
    readings.push({ cost, closes: between, uses: 0, apply: () => this.closeDownTo(depth + 1, row) });

    const second = loose[index + 1];
    if (between === 1 && second !== undefined && !outline.isStart(second) && outline.sameName(top, second)) {
      const apply = () => {
        this.step(row, crossed(outline, top, row, second)).role = this.step(second).role = 'end';
        outline.ends[this.pop()] = row + 1;
        outline.ends[this.pop()] = second + 1;
      };
      readings.push({ cost: 1.05, closes: 2, uses: 2, apply });
    }
    return readings;
  }

  /** How many mistakes it takes for the elements from this depth on to be left open. */
  private countMistakes(depth: number): number {
    let count = 0;
    for (let at = this.open.length - 1; at >= depth; at--) {
      if (at > depth && this.slashless(at) !== undefined) at--;
      // Those who leave one `<br>` or `<li>` open leave them all.
      const isHabit =
        HTML_VOID.test(this.outline.name(this.open[at]).text) ||
        (at > depth && this.outline.sameName(this.open[at], this.open[at - 1]));
      count += isHabit && count > 0 ? 0.1 : 1;
    }
    return count;
  }

  /** A rough count of the errors among the next loose tags, if `depth` elements were open before them. */
  private errorsAfter(loose: readonly number[], from: number, depth: number, reach: number): number {
    const { outline } = this;
    const { names } = outline.tokens;
    const floor = Math.max(0, depth - LOOK_BACK);
    const stack = this.open.slice(floor, depth);
    let errors = 0;
    const end = Math.min(loose.length, from + reach);
    for (let index = from; index < end; index++) {
      const row = loose[index];
      if (outline.isStart(row)) {
        stack.push(row);
        continue;
      }
      if (stack.length === 0 && floor > 0) return errors;
      let match = stack.length - 1;
      while (match >= 0 && names[stack[match]] !== names[row]) match--;
      if (match < 0 && stack.length > 0 && likeness(outline.name(stack.at(-1)!), outline.name(row))) stack.pop();
      errors += match < 0 ? 1 : Math.min(2, stack.length - 1 - match);
      while (match >= 0 && stack.length > match) stack.pop();
    }
    return errors + (end === loose.length && stack.length > 0 ? 1 : 0);
  }

  /** The start tag that is really the end tag of the element below `open[at]`, if one looks like it. */
  private slashless(at: number): number | undefined {
    const { outline, open } = this;
    const [first, second] = [open[at - 1], open[at]];
    if (
      !outline.sameName(first, second) ||
      (HTML_VOID.test(outline.name(first).text) &&
        this.habits.count(outline.tokens.names[first]) === 0 &&
        (outline.symbol(second + 1) === TEXT || NEVER_FILLED.test(outline.name(first).local)))
    )
      return undefined;
    const looksLikeEnd = (row: number, start: number) => {
      if (outline.hasAttributes(row)) return false;
      if (outline.indent(row) === NOT_INDENTED) return true;
      // An element on its own line with something in it is a sibling whose end tag is missing too.
      let next = row + 1;
      while (next < outline.tokens.count && outline.tokens.kind(next) === Kind.Whitespace) next++;
      return (
        outline.indent(row) === outline.indent(start) &&
        outline.symbol(row + 1) !== TEXT &&
        (next === outline.tokens.count || outline.indent(next) <= outline.indent(row))
      );
    };
    // Three in a row are a list in the manner of HTML.
    const isRun = at > 1 && outline.sameName(open[at - 2], first) && outline.symbol(second + 1) === TEXT;
    if (looksLikeEnd(second, first) && !isRun && !this.isSecondItem(first, second)) return second;
    // Where elements of this name nest, the false start tag has taken its parent's end tag, and looks sound.
    let parent = second;
    for (let row = second + 1, seen = 0; row < (open[at + 1] ?? outline.tokens.count) && seen < 2000; seen++) {
      if (!outline.isStart(row) || !outline.sameName(row, second) || !outline.ends[row]) {
        if (outline.tokens.kind(row) === Kind.EndTag && parent === second) break;
        row = outline.next(row);
      } else if (looksLikeEnd(row, parent)) return row;
      else parent = row++;
    }
    return undefined;
  }

  /** Whether `<li>one<li>two` is meant: the second start tag has text of its own, and no text comes before the first. */
  private isSecondItem(first: number, second: number): boolean {
    const { outline } = this;
    return (
      outline.symbol(second + 1) === TEXT &&
      outline.symbol(first - 1) !== TEXT &&
      /^[\p{L}\d]/u.test(outline.text(second + 1))
    );
  }

  private closeSlashless(depth: number): boolean {
    const { outline, open } = this;
    const end = open.length - 1 > depth ? this.slashless(open.length - 1) : undefined;
    if (end === undefined) return false;
    const [second, first] = [this.pop(), this.pop()];
    this.step(end, missingSlash(outline, end === second ? first : second, end)).role = 'end';
    outline.ends[first] = outline.next(end);
    return true;
  }

  /** Closes the elements from `depth` on, which are still open before the row `limit`. */
  private closeDownTo(depth: number, limit: number, noticed = limit): void {
    const { outline, open } = this;
    while (open.length > depth) {
      if (this.closeSlashless(depth)) continue;
      const element = this.pop();
      const isVoid =
        HTML_VOID.test(outline.name(element).text) &&
        this.habits.count(outline.tokens.names[element]) === 0 &&
        (outline.hasAttributes(element) || NEVER_FILLED.test(outline.name(element).local));
      const gap = isVoid
        ? { element, before: element + 1, isEmpty: true }
        : this.gaps.find(element, open.at(-1), limit);
      if (isVoid) outline.ends[element] = element + 1;
      // Each of the elements around it has an error that comes earlier, or shares one with another.
      const isUnseen = open.length - depth > 2 * this.room;
      const step = this.step(gap.element, isUnseen ? UNWORDED : unclosed(outline, this.habits, gap, noticed));
      // A tag that has lost all of `/>` is one mistake.
      step.isExplained = gap.isEmpty && !outline.text(gap.element).endsWith('>');
      if (gap.isEmpty) step.role = 'empty';
      else this.step(gap.before).closeBefore++;
    }
  }

  private dropStray(row: number): void {
    const from = Math.max((this.open.at(-1) ?? -1) + 1, this.lastStray + 1);
    const { culprit, twin } = findStray(this.outline, from, (this.lastStray = row), this.open.length === 0, this.steps);
    const { outline } = this;
    const isTwinOpen = twin !== undefined && outline.contentEnd(culprit) > outline.start(twin + 1);
    this.step(culprit, stray(outline, this.habits, culprit, twin, from)).role = isTwinOpen ? 'end' : 'ignore';
    if (isTwinOpen) this.step(twin).role = 'start';
  }

  /** The row from which the last piece of markup is cut off by the end of the text. */
  private cutRow(): number | undefined {
    const { outline } = this;
    const { tokens } = outline;
    let last = tokens.count - 1;
    if (last > 0 && tokens.kind(last) === Kind.Whitespace) last--;
    if (
      last > 0 &&
      tokens.kind(last) === Kind.Text &&
      tokens.isTroubled(last - 1) &&
      tokens.kind(last - 1) !== Kind.Text
    ) {
      const isPart =
        tokens.kind(last - 1) === Kind.Error
          ? /^\S*\s*$/.test(outline.text(last))
          : !outline.text(last - 1).endsWith('>') && !outline.text(last).trim().includes('\n');
      if (isPart) last--;
    }
    return last >= 0 &&
      tokens.isTroubled(last) &&
      tokens.kind(last) !== Kind.Text &&
      !outline.text(last).endsWith('>') &&
      !outline.ends.includes(last + 1)
      ? last
      : undefined;
  }

  private finish(cut: number | undefined): void {
    const { outline, open } = this;
    const { count } = outline.tokens;
    if (cut === undefined && open.length === 2) this.closeSlashless(0);
    // If the last tag looks like the root's own end tag, an element of the same name inside has lost its own.
    const last = outline.tokens.rowAt(outline.contentEnd(count) - 1);
    const endsLikeRoot =
      open.length === 1 && outline.tokens.kind(last) === Kind.EndTag && outline.sameName(last, open[0]);
    if (endsLikeRoot && outline.indent(last) <= outline.indent(open[0])) this.closeDownTo(0, last + 1, last);
    if (open.length === 0) return;
    for (let row = cut ?? count; row < count; row++) {
      const kind = outline.tokens.kind(row);
      const step = this.step(row);
      step.isExplained = true;
      if (kind !== Kind.Cdata && kind !== Kind.Comment && kind !== Kind.Instruction) step.role = 'text';
    }
    this.step(count, truncated(outline, open, cut)).closeBefore += open.length;
  }
}
