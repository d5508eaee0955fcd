/**
 * A content model as it is written, as a tree of terms. It tells whether one name may follow another from their places
 * alone, without listing all that may follow, which in `(a?,b?,c?,…)` is most of the model for each of its names.
 */
export class Term {
  repeats = false;
  mayBeEmpty: boolean;
  parent: Term | undefined;
  depth = 0;
  /** Its place among its siblings, and how many of those before it cannot be left out. */
  index = 0;
  requiredBefore = 0;
  /** The depths of the outermost terms that can start with it, that can end with it, and of the innermost that repeats. */
  startsDepth = 0;
  endsDepth = 0;
  repeatedDepth = -1;

  /** A name has no parts. */
  constructor(
    readonly parts: readonly Term[] = [],
    readonly isSequence = true,
  ) {
    const mayBeEmpty = (part: Term) => part.mayBeEmpty;
    this.mayBeEmpty = parts.length > 0 && (isSequence ? parts.every(mayBeEmpty) : parts.some(mayBeEmpty));
  }

  /** Works out the place of each term in this one, which is the whole model. */
  settle(): void {
    if (this.repeats) this.repeatedDepth = 0;
    for (let pending: Term[] = [this], group; (group = pending.pop());) {
      const required = group.isSequence ? group.parts.filter((part) => !part.mayBeEmpty).length : 0;
      let before = 0;
      for (const [index, part] of group.parts.entries()) {
        Object.assign(part, { parent: group, depth: group.depth + 1, index, requiredBefore: before });
        part.startsDepth = before === 0 ? group.startsDepth : part.depth;
        if (group.isSequence && !part.mayBeEmpty) before++;
        part.endsDepth = before === required ? group.endsDepth : part.depth;
        part.repeatedDepth = part.repeats ? part.depth : group.repeatedDepth;
        pending.push(part);
      }
    }
  }

  get mayBeLast(): boolean {
    return this.endsDepth === 0;
  }

  /** For two names. With nothing before it, whether it may be the first. */
  mayFollow(previous: Term | undefined): boolean {
    if (!previous) return this.startsDepth === 0;
    const [before, after] = siblingsAround(previous, this);
    const group = before === after ? before : before.parent!;
    const outermost = Math.max(previous.endsDepth, this.startsDepth);
    if (outermost <= group.repeatedDepth) return true;
    const required = after.requiredBefore - before.requiredBefore - Number(!before.mayBeEmpty);
    return group.isSequence && before.index < after.index && required === 0 && outermost <= before.depth;
  }
}

/** The two parts of one group that hold these names, or the name twice if it is the same. */
function siblingsAround(first: Term, second: Term): [Term, Term] {
  let [a, b] = [first, second];
  while (a.parent !== b.parent) {
    if (a.depth >= b.depth) a = a.parent!;
    else b = b.parent!;
  }
  return [a, b];
}
