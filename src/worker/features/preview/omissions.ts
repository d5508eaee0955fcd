import type { OmissionKind, Omissions } from '../../../protocol/questions/preview.ts';
import { clipped } from '../../../xml/text/characters.ts';

const MOST_EXAMPLES = 8;

/** Counts what a drawing leaves out. */
export class OmissionLog {
  private readonly kinds = new Map<OmissionKind, { count: number; examples: Set<string> }>();

  /** Gives undefined, which a caller can return in place of what it has left out. */
  add(kind: OmissionKind, what: string, reason?: string): undefined {
    const entry = this.kinds.get(kind) ?? { count: 0, examples: new Set() };
    this.kinds.set(kind, entry);
    entry.count++;
    if (entry.examples.size < MOST_EXAMPLES) entry.examples.add(clipped(what, 80) + (reason ? `: ${reason}` : ''));
  }

  get all(): Omissions[] {
    return Array.from(this.kinds, ([kind, { count, examples }]) => ({ kind, count, examples: [...examples] }));
  }
}
