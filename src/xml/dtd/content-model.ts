/** Element content (§3.2.1) as an automaton: Thompson's construction, made deterministic only where it is used. */
import { Term } from './model-term.ts';

interface Transition {
  /** The element that this step consumes, and its place in the model. A step without one is free. */
  readonly name?: string;
  readonly term?: Term;
  readonly next: Transition[];
}

/** A part of a model, with one way in and one way out. */
export interface Particle {
  readonly entry: Transition;
  readonly exit: Transition;
  readonly term: Term;
}

export function nameParticle(name: string): Particle {
  const exit: Transition = { next: [] };
  const term = new Term();
  return { entry: { name, term, next: [exit] }, exit, term };
}

export function groupParticle(parts: readonly Particle[], separator: string): Particle {
  const term = new Term(
    parts.map((part) => part.term),
    separator !== '|',
  );
  if (separator === '|') {
    const exit: Transition = { next: [] };
    for (const part of parts) part.exit.next.push(exit);
    return { entry: { next: parts.map((part) => part.entry) }, exit, term };
  }
  for (let i = 1; i < parts.length; i++) parts[i - 1].exit.next.push(parts[i].entry);
  return { entry: parts[0].entry, exit: parts.at(-1)!.exit, term };
}

export function repeatedParticle(part: Particle, suffix: string): Particle {
  const { term } = part;
  term.repeats = suffix !== '?';
  term.mayBeEmpty ||= suffix !== '+';
  const exit: Transition = { next: [] };
  part.exit.next.push(...(suffix === '?' ? [exit] : [part.entry, exit]));
  return { entry: { next: suffix === '+' ? [part.entry] : [part.entry, exit] }, exit, term };
}

export interface ModelState {
  readonly mayEnd: boolean;
  readonly entries: readonly Transition[];
  /** The names in the model that the last child may have been. At the start there is none. */
  readonly previous: readonly (Term | undefined)[];
  readonly moves: Map<string, Move | undefined>;
}

export interface Move {
  readonly state: ModelState;
  /** Whether the child could stand for more than one name in the model. */
  readonly isAmbiguous: boolean;
}

/** Past so many pairs of names, walking the automaton is the shorter way. */
const MOST_PAIRS = 64;

/** The steps that consume an element and can be reached from these, in the order of the model. */
function* stepsFrom(entries: readonly Transition[], passesNames = false): Generator<Transition> {
  const seen = new Set<Transition>();
  for (let pending = [...entries], step; (step = pending.pop());) {
    if (seen.size === seen.add(step).size) continue;
    if (step.name !== undefined) yield step;
    if (step.name === undefined || passesNames)
      for (let i = step.next.length - 1; i >= 0; i--) pending.push(step.next[i]);
  }
}

export class ContentModel {
  private readonly ids = new Map<Transition, number>();
  private readonly states = new Map<string, ModelState>();
  private readonly stepsByName = new Map<string, Transition[]>();
  private first: ModelState | undefined;

  constructor(private readonly whole: Particle) {}

  get start(): ModelState {
    if (this.first) return this.first;
    const { whole, stepsByName } = this;
    whole.term.settle();
    for (const step of stepsFrom([whole.entry], true))
      (stepsByName.get(step.name!) ?? stepsByName.set(step.name!, []).get(step.name!)!).push(step);
    return (this.first = this.stateAt([whole.entry], [undefined]));
  }

  after(state: ModelState, name: string): Move | undefined {
    const known = state.moves.get(name);
    if (known || state.moves.has(name)) return known;
    const steps = this.stepsFor(state, name);
    const [entries, terms] = [steps.map(({ next }) => next[0]), steps.map(({ term }) => term)];
    const move = steps.length > 0 ? { state: this.stateAt(entries, terms), isAmbiguous: steps.length > 1 } : undefined;
    state.moves.set(name, move);
    return move;
  }

  /** The names that may come next, each once. */
  *expected({ entries }: ModelState): Generator<string> {
    const names = new Set<string>();
    for (const { name } of stepsFrom(entries)) if (names.size < names.add(name!).size) yield name!;
  }

  private stepsFor({ entries, previous }: ModelState, name: string): Transition[] {
    const named = this.stepsByName.get(name) ?? [];
    if (named.length * previous.length <= MOST_PAIRS) {
      const steps = named.filter(({ term }) => previous.some((each) => term!.mayFollow(each)));
      if (steps.length < 2) return steps;
    }
    return [...stepsFrom(entries)].filter((step) => step.name === name);
  }

  private stateAt(steps: readonly Transition[], previous: ModelState['previous']): ModelState {
    // Following steps that leave no choice lets all the branches of `(a|b|c)*` share one state.
    const settled = new Set(
      steps.map((step) => {
        while (step.name === undefined && step.next.length === 1) step = step.next[0];
        if (!this.ids.has(step)) this.ids.set(step, this.ids.size);
        return step;
      }),
    );
    const key = Array.from(settled, (step) => this.ids.get(step)!)
      .toSorted((a, b) => a - b)
      .join();
    if (!this.states.has(key)) {
      const mayEnd = previous.some((term) => (term ? term.mayBeLast : this.whole.term.mayBeEmpty));
      this.states.set(key, { mayEnd, entries: [...settled], previous, moves: new Map() });
    }
    return this.states.get(key)!;
  }
}
