import { isName, isQualifiedName } from '../text/characters.ts';
import { PREDEFINED } from '../text/escapes.ts';

/** An element, attribute, entity or target name. One parse has one object for each spelling. */
export class Name {
  readonly local: string;
  /** Its UTF-16 units, which are read faster than a string's. */
  readonly units: number[] = [];
  /** For `xmlns` it is '', and for `xmlns:p` it is 'p'. */
  readonly declares: string | undefined;
  /** A name that is no Name at all has had its error, and counts as qualified. */
  readonly qualified: boolean;
  /** Whether it is the name of one of the five predefined entities. */
  readonly isPredefined: boolean;
  /** False for a name that namespace processing can pass over. */
  readonly hasNamespaceRole: boolean;

  // The parse's state lives here because a field is several times faster than a map from names.
  /** Whether the scanner has passed a start tag with this name. */
  hasStarted = false;
  /** The scanner's guesses: the last two elements that followed its start tag, and the last two that followed its end. */
  readonly followers: (Name | undefined)[] = [undefined, undefined, undefined, undefined];
  readonly attributeGuesses: Name[] = [];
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
    this.isPredefined = text.length <= 4 && PREDEFINED.has(text);
    for (let at = 0; at < text.length; at++) this.units.push(text.charCodeAt(at));
    this.declares = text === 'xmlns' ? '' : prefix?.text === 'xmlns' ? this.local : undefined;
    this.qualified = !!prefix || isQualifiedName(text) || !isName(text);
    this.hasNamespaceRole = text === 'xmlns' || text.includes(':');
  }
}

export const HASH_PRIME = 16777619;
/** A larger number would be boxed, and the first one to turn up would make the engine drop its compiled code. */
export const HASH_MASK = 0x3fffffff;

/** The names of one parse. The scanner hashes a name while it finds its end, which a `Map` would do over again. */
export class NameTable {
  readonly all: Name[] = [];
  /** Random, so that no document can be prepared whose names all collide. */
  readonly seed = (Math.random() * HASH_MASK) | 0;
  /** Ids plus one. */
  private slots = emptySlots(64);

  intern(text: string, start = 0, end = text.length): Name {
    const spelling = text.slice(start, end);
    return this.internHashed(spelling, this.hashOf(spelling));
  }

  find(text: string): Name | undefined {
    return this.all[this.slots[this.slotOf(text, this.hashOf(text))] - 1];
  }

  /** `hash` is the text's masked FNV-1a hash from `seed`. */
  internHashed(text: string, hash: number): Name {
    const entry = this.slots[this.slotOf(text, hash)];
    return entry === 0 ? this.add(text, hash) : this.all[entry - 1];
  }

  private hashOf(text: string): number {
    let hash = this.seed;
    for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), HASH_PRIME);
    return hash & HASH_MASK;
  }

  private slotOf(text: string, hash: number): number {
    const { slots, all } = this;
    const mask = slots.length - 1;
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      if (slots[slot] === 0) return slot;
      const name = all[slots[slot] - 1];
      if (name.hash === hash && name.text === text) return slot;
    }
  }

  private add(written: string, hash: number): Name {
    // A long substring only points into its text. Joining gives a copy, which compares faster and lets a window go.
    const text = written.length < 13 ? written : [written[0], written.slice(1)].join('');
    const colon = text.indexOf(':');
    const prefix = colon > 0 && isQualifiedName(text) ? this.intern(text, 0, colon) : undefined;
    const name = new Name(this.all.length, text, hash, prefix);
    this.all.push(name);
    if (this.all.length * 2 > this.slots.length) {
      this.slots = emptySlots(this.slots.length * 4);
      for (const known of this.all) this.place(known);
    } else this.place(name);
    return name;
  }

  private place(name: Name): void {
    this.slots[this.slotOf(name.text, name.hash)] = name.id + 1;
  }
}

// A typed array takes longer to make than a small document takes to scan.
const emptySlots = (length: number) => Array<number>(length).fill(0);
