import { detached, isName, isQualifiedName } from '../text/characters.ts';
import { grown } from './columns.ts';

/** An element, attribute, entity or target name. One parse has one object for each spelling. */
export class Name {
  readonly local: string;
  /** For `xmlns` it is '', and for `xmlns:p` it is 'p'. */
  readonly declares: string | undefined;
  /** A name that is no Name at all has had its error, and counts as qualified. */
  readonly qualified: boolean;
  /** False for a name that namespace processing can pass over. */
  readonly hasNamespaceRole: boolean;

  // The parse's state lives here because a field is several times faster than a map from names.
  /** Whether the scanner has passed a start tag with this name. */
  hasStarted = false;
  /** The serial number of the last tag that had this attribute. */
  lastTag = -1;
  /** How many open elements have this name. */
  openCount = 0;
  /** The namespace that this name is bound to as a prefix. */
  boundTo = '';
  /** Whether the DTD gives it element content, once that has been looked up. */
  holdsOnlyElements: boolean | undefined;

  constructor(
    readonly id: number,
    readonly text: string,
    readonly hash: number,
    readonly prefix: Name | undefined,
  ) {
    this.local = prefix ? text.slice(prefix.text.length + 1) : text;
    this.declares = text === 'xmlns' ? '' : prefix?.text === 'xmlns' ? this.local : undefined;
    this.qualified = isQualifiedName(text) || !isName(text);
    this.hasNamespaceRole = text === 'xmlns' || text.includes(':');
  }
}

export const HASH_PRIME = 16777619;
/** A larger number would be boxed, and the first one to turn up would make the engine drop its compiled code. */
export const HASH_MASK = 0x3fffffff;

/** Finds names by hashing them where they stand, so that no substring is made for a name seen before. */
export class NameTable {
  readonly all: Name[] = [];
  /** Random, so that no document can be prepared whose names all collide. */
  readonly seed = (Math.random() * HASH_MASK) | 0;
  /** The characters of all names, each from its entry in `bounds` up to the next one's. */
  spellings = new Uint16Array(256);
  bounds = new Int32Array(32);
  private slots = new Int32Array(256);

  intern(text: string, start = 0, end = text.length): Name {
    return this.all[this.idOf(text, start, end, this.hashOf(text, start, end))];
  }

  find(text: string): Name | undefined {
    return this.all[this.slots[this.slotOf(text, 0, text.length, this.hashOf(text, 0, text.length))] - 1];
  }

  /** `hash` is the range's masked FNV-1a hash from `seed`, which the scanner works out while it finds the name's end. */
  idOf(text: string, start: number, end: number, hash: number): number {
    const entry = this.slots[this.slotOf(text, start, end, hash)];
    return entry === 0 ? this.add(detached(text.slice(start, end)), hash) : entry - 1;
  }

  private hashOf(text: string, start: number, end: number): number {
    let hash = this.seed;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), HASH_PRIME);
    return hash & HASH_MASK;
  }

  private slotOf(text: string, start: number, end: number, hash: number): number {
    const { slots, all } = this;
    const mask = slots.length - 1;
    const length = end - start;
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      if (slots[slot] === 0) return slot;
      const name = all[slots[slot] - 1];
      const spelling = name.text;
      if (name.hash !== hash || spelling.length !== length) continue;
      let same = 0;
      while (same < length && spelling.charCodeAt(same) === text.charCodeAt(start + same)) same++;
      if (same === length) return slot;
    }
  }

  private add(text: string, hash: number): number {
    const colon = text.indexOf(':');
    const prefix = colon > 0 && isQualifiedName(text) ? this.intern(text, 0, colon) : undefined;
    const name = new Name(this.all.length, text, hash, prefix);
    this.all.push(name);
    this.spell(name);
    if (this.all.length * 2 > this.slots.length) {
      this.slots = new Int32Array(this.slots.length * 4);
      for (const known of this.all) this.place(known);
    } else this.place(name);
    return name.id;
  }

  private spell({ id, text }: Name): void {
    const from = this.bounds[id];
    if (id + 2 > this.bounds.length) this.bounds = grown(this.bounds, id * 4);
    if (from + text.length > this.spellings.length) this.spellings = grown(this.spellings, (from + text.length) * 2);
    for (let at = 0; at < text.length; at++) this.spellings[from + at] = text.charCodeAt(at);
    this.bounds[id + 1] = from + text.length;
  }

  private place(name: Name): void {
    this.slots[this.slotOf(name.text, 0, name.text.length, name.hash)] = name.id + 1;
  }
}
