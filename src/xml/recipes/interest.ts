/** What a recipe must see of a document. A run makes no events for the rest, and copies it from the source. */
import { alternativesOf, type Hop, Path } from '../machines/path.ts';
import { CONTENT, reachOf } from '../machines/reach.ts';
import { type Interest, Need } from '../parse/skipping-sink.ts';
import { isPositional } from '../xpath/analysis.ts';
import type { Expression, PathStep } from '../xpath/syntax.ts';
import { activeSteps, isLocal, type LocalStep, type Recipe } from './catalogue.ts';
import type { CsvWriter } from './csv-output.ts';

/** The nodes that a path has come to. */
interface Reached {
  /** Makes sure that this much of each is seen. */
  want(need: Need): void;
  /** Nodes of `any` name cannot be asked for alone, but only with all else that is in the nodes before them. */
  readonly kind: 'document' | 'named' | 'any';
  /** For attributes, their elements. */
  readonly owner?: Reached;
}

const ALWAYS_SEEN: Reached = { want() {}, kind: 'named' };

/** Such as `//price`, `//row[@id]` or `//row/@id`: the nodes around a match make no difference to it. */
const isFoundAnywhere = ({ isDeep, step, next }: Hop) =>
  isDeep && !step.predicates.some(isPositional) && (!next || (next.step.axis === 'attribute' && !next.isDeep));

const isAnyChild = ({ axis, test }: PathStep) => axis === 'child' && test.type === 'name' && test.local === '*';

class Wants implements Interest {
  readonly elements = new Map<string, Need>();
  readonly attributes = new Set<string>();
  needsAncestors = false;
  needsAdjacentText = false;
  needsEverything = false;

  constructor(readonly needsStretches: boolean) {}

  /** The nodes that each alternative of a path matches. */
  matches({ expression, hops, reach }: Path): Reached[] {
    this.needsEverything ||= !hops;
    this.needsAncestors ||= reach !== 0 || !hops?.every(isFoundAnywhere);
    // The document stands for its root element, whose tags are always seen.
    const top: Reached = { want: (need) => void (this.needsEverything ||= need === Need.Whole), kind: 'document' };
    return alternativesOf(expression).flatMap((each) => (each.type === 'path' ? this.follow(each.steps, top) : []));
  }

  /** A node that is not seen holds none that is, so a step in the middle of a path needs nothing unless it counts. */
  follow(steps: readonly PathStep[], from: Reached): Reached {
    return steps.reduce((before, step) => {
      const reached =
        before.kind === 'document' && isAnyChild(step)
          ? { ...before, kind: 'named' as const }
          : this.step(step, before);
      if (step.predicates.some(isPositional)) reached.want(Need.Tags);
      for (const predicate of step.predicates) this.evaluate(predicate, reached);
      return reached;
    }, from);
  }

  private step({ axis, test }: PathStep, from: Reached): Reached {
    const local = test.type === 'name' && test.local !== '*' ? test.local : undefined;
    if (axis === 'self') return from;
    if (axis === 'parent' || axis.startsWith('ancestor')) return ALWAYS_SEEN;
    if (axis === 'attribute') {
      const want = () => (local && from.kind === 'any' ? void this.attributes.add(local) : from.want(Need.Tags));
      return { want, kind: 'named', owner: from };
    }
    if (test.type === 'comment' || test.type === 'processing-instruction') return ALWAYS_SEEN;
    if (!local) return { want: () => from.want(Need.Whole), kind: 'any' };
    return { want: (need) => void this.elements.set(local, Math.max(need, this.needOf(local))), kind: 'named' };
  }

  needOf(local: string): Need {
    return this.elements.get(local) ?? Need.Nothing;
  }

  /** For an expression that looks no further than the content and the ancestors of its context. */
  evaluate(expression: Expression, context: Reached): void {
    const each = (...parts: readonly Expression[]) => parts.forEach((part) => this.evaluate(part, context));
    switch (expression.type) {
      case 'path':
        return this.follow(expression.steps, context).want(Need.Whole);
      case 'binary':
        return each(expression.left, expression.right);
      case 'negate':
        return each(expression.operand);
      case 'filter':
        return each(expression.subject);
      case 'call':
        if (expression.args.length === 0 && reachOf(expression, true) & CONTENT) context.want(Need.Whole);
        return each(...expression.args);
    }
  }
}

/** A name that the recipe binds may bring a declaration with it, and then the writer must see all that this governs. */
function mayDeclare(name: string, { namespaces = {} }: Recipe): boolean {
  return name.includes(':') && Object.hasOwn(namespaces, name.split(':')[0]);
}

/** What a step needs of the elements that it matches, given what the steps after it want. */
function needAtMatch(step: LocalStep, later: Wants): Need {
  if (step.step === 'rename') return Math.max(Need.Tags, later.needOf(step.to.slice(step.to.indexOf(':') + 1)));
  return ['drop', 'by-record', 'set-attribute', 'remove-attribute'].includes(step.step) ? Need.Tags : Need.Whole;
}

/** Undefined if the recipe must see everything. `csv` is its output, if that is no XML. */
export function interestOf(recipe: Recipe, csv: CsvWriter | undefined): Interest | undefined {
  const wants = new Wants(!csv);
  for (const record of csv ? wants.matches(csv.path) : []) {
    record.want(Need.Tags);
    for (const { expression, shared } of csv!.columns) {
      wants.evaluate(expression, record);
      // A shared step leaves a gap for each of its nodes that leads to none.
      shared.forEach((_, index) => wants.follow(shared.slice(0, index + 1), record).want(Need.Tags));
    }
  }
  for (const { step } of activeSteps(recipe.steps).toReversed()) {
    if (!isLocal(step)) return undefined;
    const need = needAtMatch(step, wants);
    const newName = step.step === 'rename' ? step.to : step.step === 'set-attribute' ? step.name : '';
    for (const match of wants.matches(new Path(step.match, { namespaces: recipe.namespaces, isPattern: true }))) {
      match.want(need);
      if (mayDeclare(newName, recipe)) (match.owner ?? match).want(Need.Whole);
    }
    wants.needsAncestors ||= step.step === 'keep-only';
    wants.needsAdjacentText ||= !csv && (step.step === 'keep-only' || (step.step === 'drop' && !!step.tidy));
  }
  return wants.needsEverything ? undefined : wants;
}
