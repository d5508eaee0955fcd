/** What the cells of a record hold. A stream and a parsed tree both come here, each with its own model. */
import type { Compiler } from '../xpath/evaluate.ts';
import type { Item } from '../xpath/model.ts';
import type { Expression, PathStep } from '../xpath/syntax.ts';
import { isNodeSet, toText } from '../xpath/values.ts';
import type { CsvOutput } from './catalogue.ts';

export interface ColumnPlan {
  readonly expression: Expression;
  /** Whether its path can find several nodes. Only then is there something to count. */
  readonly isMany: boolean;
  /** The first steps of its path, as far as another column takes them too. */
  readonly shared: readonly PathStep[];
}

export type CellReader = (record: Item) => string;

const stepsOf = (column: Expression) =>
  column.type === 'path' && column.from === 'context' ? column.steps : undefined;

const findsOne = ({ axis, test, predicates }: PathStep) =>
  axis === 'self' ||
  axis === 'parent' ||
  (axis === 'attribute' && test.type === 'name' && test.local !== '*') ||
  predicates.some((each) => each.type === 'constant' && typeof each.value === 'number');

/** Where in its text a step stood does not make it another step. */
const keyOf = (step: PathStep) =>
  JSON.stringify(step, (key, value: unknown) => (key === 'start' || key === 'end' ? 0 : value));

export function planColumns(expressions: readonly Expression[]): ColumnPlan[] {
  interface Branch {
    users: number;
    readonly next: Map<string, Branch>;
  }
  const top: Branch = { users: 0, next: new Map() };
  const ways = expressions.map((expression) => {
    const steps = stepsOf(expression) ?? [];
    let branch = top;
    return (steps.every(({ axis }) => axis === 'child' || axis === 'attribute') ? steps : []).map((step) => {
      const key = keyOf(step);
      if (!branch.next.has(key)) branch.next.set(key, { users: 0, next: new Map() });
      (branch = branch.next.get(key)!).users++;
      return branch;
    });
  });
  return expressions.map((expression, index) => {
    const steps = stepsOf(expression);
    const length = ways[index].slice(0, -1).filter(({ users }) => users > 1).length;
    return { expression, isMany: !steps?.every(findsOne), shared: steps?.slice(0, length) ?? [] };
  });
}

/**
 * The nodes of a column, with a gap for each shared node that leads to none. The nth value of `tel` and the nth of
 * `tel/@type` then belong together.
 */
function pairedNodes(compiler: Compiler, { expression, shared }: ColumnPlan): (record: Item) => (Item | undefined)[] {
  const rest = { ...expression, steps: stepsOf(expression)!.slice(shared.length) };
  const last = compiler.compile(rest);
  const stages = [
    ...shared.map((step) => compiler.step(step)),
    ([item]: Item[]) => last({ item, position: 1, size: 1 }) as Item[],
  ];
  return (record) =>
    stages.reduce<(Item | undefined)[]>(
      (items, stage) =>
        items.flatMap((item): readonly (Item | undefined)[] => {
          const found = item === undefined ? [] : stage([item]);
          return found.length > 0 ? found : [undefined];
        }),
      [record],
    );
}

function startsAbove(column: Expression): boolean {
  if (column.type === 'call')
    return (
      column.name !== 'lang' &&
      column.args.length > 0 &&
      column.args.every((arg) => arg.type === 'constant' || startsAbove(arg))
    );
  return ['parent', 'ancestor'].includes(stepsOf(column)?.[0]?.axis ?? '');
}

export function cellReader(compiler: Compiler, column: ColumnPlan, repeats: CsvOutput['repeats']): CellReader {
  const { model } = compiler;
  const run = compiler.compile(column.expression);
  const counts = repeats === 'count' && column.isMany;
  const paired = column.shared.length > 0 && !counts ? pairedNodes(compiler, column) : undefined;
  const textOf = (item: Item | undefined) => (item === undefined ? '' : model.valueWithReferences(item));
  const joined = (items: readonly (Item | undefined)[]) => {
    if (items.length < 2 || repeats === 'first' || repeats === 'last')
      return textOf(items.at(repeats === 'last' ? -1 : 0));
    return items.every((item) => item === undefined) ? '' : items.map(textOf).join('; ');
  };
  const cell = (item: Item) => {
    if (paired) return joined(paired(item));
    const value = run({ item, position: 1, size: 1 });
    return !isNodeSet(value) ? toText(model, value) : counts ? String(value.length) : joined(value);
  };
  if (!startsAbove(column.expression)) return cell;
  // A column that starts above its record is the same for all the siblings, and is not sought again for each.
  let latest = { parent: NaN, revision: model.revision, text: '' };
  return (item) => {
    const [parent, { revision }] = [model.parent(item), model];
    if (latest.parent !== parent || latest.revision !== revision) latest = { parent, revision, text: cell(item) };
    return latest.text;
  };
}
