import type { Reporter } from '../diagnostics/reporter.ts';
import type { Place } from '../text/source.ts';
import { grouped } from '../text/wording.ts';
import { type EntityDeclaration, referenceTo } from './declarations.ts';

export interface ExpansionLimits {
  /** Entities and defaults may always add this many characters. */
  readonly expansionThreshold: number;
  /** Past the threshold, they may add this many times the length of the input. */
  readonly expansionFactor: number;
}

interface Weight {
  /** The characters that one expansion adds itself. Never 0, since an empty entity costs time too. */
  readonly own: number;
  readonly references: readonly string[];
  total?: number;
}

const REFERENCES = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)|&([^\s&;<#]+);/g;

/** Counts the characters that entities and defaults add, and stops the parse when they pass the limit. */
export class ExpansionBudget {
  /** The length of the document so far, and of the external files read. */
  input = 0;
  spent = 0;
  private readonly weights = new Map<EntityDeclaration, Weight>();

  constructor(
    private readonly limits: ExpansionLimits,
    private readonly reporter: Reporter,
  ) {}

  get allowance(): number {
    return Math.max(this.limits.expansionThreshold, this.limits.expansionFactor * this.input);
  }

  spend(characters: number, place: Place): boolean {
    this.spent += characters;
    if (this.spent <= this.allowance) return true;
    const message = `Entities and attribute defaults have added more than ${grouped(this.allowance)} characters to a document of ${grouped(this.input)}, as an entity bomb does. Parsing stopped here.`;
    this.reporter.at(place, 'limit-expansion', message);
    return false;
  }

  /** Pays for one expansion of an internal general entity. A bomb is refused by arithmetic, before any of it goes off. */
  spendOn(entity: EntityDeclaration, declared: ReadonlyMap<string, EntityDeclaration>, place: Place): boolean {
    const total = this.totalOf(entity, declared);
    if (total <= this.allowance) return this.spend(this.weightOf(entity).own, place);
    const size = total < 1e15 ? `about ${grouped(Number(total.toPrecision(2)))}` : 'more than a quadrillion';
    const message = `\`${referenceTo(entity)}\` is an entity bomb: its entities refer to each other so often that it would expand to ${size} characters. The limit is ${grouped(this.allowance)}, so parsing stopped here.`;
    this.reporter.at(place, 'limit-expansion', message, {
      related: [{ message: 'The entity is declared here', place: entity.place }],
    });
    return false;
  }

  private weightOf(entity: EntityDeclaration): Weight {
    let weight = this.weights.get(entity);
    if (weight) return weight;
    const text = entity.value ?? '';
    const references = Array.from(text.matchAll(REFERENCES), (match) => match[1]).filter(Boolean);
    const own = references.reduce((length, name) => length - name.length - 2, text.length);
    this.weights.set(entity, (weight = { own: Math.max(1, own), references }));
    return weight;
  }

  private totalOf(root: EntityDeclaration, declared: ReadonlyMap<string, EntityDeclaration>): number {
    const rootWeight = this.weightOf(root);
    const pending = rootWeight.total === undefined ? [{ weight: rootWeight, next: 0, sum: rootWeight.own }] : [];
    for (let top; (top = pending.at(-1));) {
      // An entity on the way to itself counts nothing; the recursion is an error of its own.
      top.weight.total = 0;
      if (top.next === top.weight.references.length) {
        top.weight.total = top.sum;
        pending.pop();
        if (pending.length > 0) pending.at(-1)!.sum += top.sum;
        continue;
      }
      const child = declared.get(top.weight.references[top.next++]);
      const weight = child && this.weightOf(child);
      if (weight && weight.total === undefined) pending.push({ weight, next: 0, sum: weight.own });
      else top.sum += weight?.total ?? 0;
    }
    return rootWeight.total!;
  }
}
