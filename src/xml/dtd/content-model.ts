/** Element content (§3.2.1) as an automaton: Thompson's construction, made deterministic only where it is used. */

interface Transition {
  /** The element that this step consumes. A step without one is free. */
  readonly name?: string;
  readonly next: Transition[];
}

/** A part of a model, with one way in and one way out. */
export interface Particle {
  readonly entry: Transition;
  readonly exit: Transition;
}

export function nameParticle(name: string): Particle {
  const exit: Transition = { next: [] };
  return { entry: { name, next: [exit] }, exit };
}

export function groupParticle(parts: readonly Particle[], separator: string): Particle {
  if (separator === '|') {
    const exit: Transition = { next: [] };
    for (const part of parts) part.exit.next.push(exit);
    return { entry: { next: parts.map((part) => part.entry) }, exit };
  }
  for (let i = 1; i < parts.length; i++) parts[i - 1].exit.next.push(parts[i].entry);
  return { entry: parts[0].entry, exit: parts.at(-1)!.exit };
}

export function repeatedParticle(part: Particle, suffix: string): Particle {
  const exit: Transition = { next: [] };
  part.exit.next.push(...(suffix === '?' ? [exit] : [part.entry, exit]));
  return { entry: { next: suffix === '+' ? [part.entry] : [part.entry, exit] }, exit };
}

export interface ModelState {
  readonly mayEnd: boolean;
  /** The steps that each allowed child would take. More than one means that the model is ambiguous. */
  readonly steps: ReadonlyMap<string, readonly Transition[]>;
  readonly successors: Map<string, ModelState>;
}

export class ContentModel {
  private readonly ids = new Map<Transition, number>();
  private readonly states = new Map<string, ModelState>();

  constructor(private readonly whole: Particle) {}

  get start(): ModelState {
    return this.stateAt([this.whole.entry]);
  }

  after(state: ModelState, name: string): ModelState | undefined {
    let successor = state.successors.get(name);
    const steps = successor ? undefined : state.steps.get(name);
    if (steps) state.successors.set(name, (successor = this.stateAt(steps.map((step) => step.next[0]))));
    return successor;
  }

  private stateAt(entries: readonly Transition[]): ModelState {
    // Following steps that leave no choice lets all the branches of `(a|b|c)*` share one state.
    const settled = new Set(
      entries.map((step) => {
        while (step.name === undefined && step.next.length === 1) step = step.next[0];
        if (!this.ids.has(step)) this.ids.set(step, this.ids.size);
        return step;
      }),
    );
    const key = Array.from(settled, (step) => this.ids.get(step)!)
      .toSorted((a, b) => a - b)
      .join();
    let state = this.states.get(key);
    if (!state) this.states.set(key, (state = this.closure([...settled])));
    return state;
  }

  private closure(pending: Transition[]): ModelState {
    const seen = new Set<Transition>();
    const steps = new Map<string, Transition[]>();
    for (let step; (step = pending.pop());) {
      if (seen.has(step)) continue;
      seen.add(step);
      if (step.name === undefined) for (let i = step.next.length - 1; i >= 0; i--) pending.push(step.next[i]);
      else if (steps.has(step.name)) steps.get(step.name)!.push(step);
      else steps.set(step.name, [step]);
    }
    return { mayEnd: seen.has(this.whole.exit), steps, successors: new Map() };
  }
}
