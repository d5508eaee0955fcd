import { editDistance } from '../text/edit-distance.ts';
import { applyEdits, type Edit, replace, type Span } from '../text/edits.ts';
import { grouped, listed, quoted } from '../text/wording.ts';
import { DOCUMENT } from '../tree/node-table.ts';
import { Compiler, type Environment } from './evaluate.ts';
import type { Item } from './model.ts';
import type { Navigator } from './navigator.ts';
import { Paths } from './paths.ts';
import { type Expression, parseXPath, type PathStep } from './syntax.ts';
import { isNodeSet } from './values.ts';

/** Why a path finds nothing. The span is the step that lost the last node. */
export interface Explanation extends Span {
  readonly message: string;
  /** An expression that finds something, where the cause is a namespace, letter case or a near miss. */
  readonly suggestion?: string | undefined;
  /** The name is there, but in another namespace or letter case, so the path is surely not what was meant. */
  readonly isSameName?: boolean | undefined;
}

interface Loss extends Omit<Explanation, 'suggestion'> {
  readonly edit?: Edit | undefined;
}

const ANY = { type: 'name', prefix: '', local: '*', start: 0, end: 0 } as const;

function pathsIn(expression: Expression): (Expression & { type: 'path' })[] {
  if (expression.type === 'path')
    return [...(typeof expression.from === 'object' ? pathsIn(expression.from) : []), expression];
  if (expression.type === 'filter') return pathsIn(expression.subject);
  return (
    expression.type === 'binary'
      ? [expression.left, expression.right]
      : expression.type === 'call'
        ? expression.args
        : []
  ).flatMap(pathsIn);
}

class Explainer {
  private readonly compiler: Compiler;
  private readonly paths: Paths;

  constructor(
    private readonly navigator: Navigator,
    environment: Environment,
  ) {
    this.compiler = new Compiler(navigator, environment);
    this.paths = new Paths(navigator, environment.namespaces);
  }

  lossIn(expression: Expression, context: readonly Item[]): Loss | undefined {
    for (const { from, steps } of pathsIn(expression)) {
      const start =
        from === 'root' ? [DOCUMENT] : from === 'context' ? context : this.compiler.evaluate(from, context[0]);
      let items = isNodeSet(start) ? start : [];
      for (const step of items.length > 0 ? steps : []) {
        const next = this.compiler.step(step)(items);
        if (next.length === 0) return this.lossAt(step, items, from === 'context' && step === steps[0]);
        items = next;
      }
    }
    return undefined;
  }

  private lossAt(step: PathStep, items: readonly Item[], isFirst: boolean): Loss {
    const { start, end, test, axis, predicates } = step;
    const bare = this.compiler.step({ ...step, predicates: [] })(items);
    if (bare.length > 0) {
      const inner = predicates.map((predicate) => this.lossIn(predicate, bare)).find((loss) => loss?.edit);
      return (
        inner ?? {
          start,
          end,
          message: `This step reaches ${grouped(bare.length)} node${bare.length > 1 ? 's' : ''}, but its predicate holds for none.`,
        }
      );
    }
    if (test.type !== 'name') return { start, end, message: `There is no ${test.type} on the ${axis} axis here.` };
    if (test.local === '*' && !test.prefix)
      return {
        start,
        end,
        message: `There is no ${axis === 'attribute' ? axis : `element on the ${axis} axis`} here.`,
      };

    const present = new Map<string, Item>();
    for (const item of this.compiler
      .step({ ...step, test: ANY, predicates: [] })(items)
      .slice(0, 200_000)) {
      const { uri, localName } = this.navigator.name(item);
      if (!present.has(`${localName} ${uri}`)) present.set(`${localName} ${uri}`, item);
    }
    const distance = (item: Item) => {
      const { localName } = this.navigator.name(item);
      return localName === test.local ? 0 : 0.5 + editDistance(localName.toLowerCase(), test.local.toLowerCase());
    };
    const [nearest] = [...present.values()].slice(0, 2000).toSorted((a, b) => distance(a) - distance(b));
    const spelling = (item: Item) => this.paths.step(item).replace(/^@/, '');
    const wanted = quoted(test.local);
    if (nearest !== undefined && distance(nearest) <= 0.5 + Math.max(1, test.local.length / 3)) {
      const { uri, localName } = this.navigator.name(nearest);
      const inNamespace = `${wanted} is in the namespace ${quoted(uri)}${test.prefix ? '.' : ', and a name without a prefix means no namespace.'}`;
      const message =
        distance(nearest) === 0
          ? uri
            ? inNamespace
            : `${wanted} is in no namespace, so it takes no prefix.`
          : `There is no ${wanted} here, but there is ${quoted(localName)}.`;
      return {
        start,
        end,
        message: distance(nearest) === 0.5 ? `${message} Names are case-sensitive.` : message,
        edit: replace(test.start, test.end, spelling(nearest)),
        isSameName: distance(nearest) <= 0.5,
      };
    }
    const deeper =
      axis === 'child' &&
      test.start === start &&
      this.compiler
        .step({ ...step, axis: 'descendant', test: ANY, predicates: [] })(items)
        .some((item) => distance(item) === 0);
    if (deeper)
      return {
        start,
        end,
        message: `${wanted} is not a child here, but is further down.`,
        edit: replace(start, start, !isFirst ? '/' : items[0] === DOCUMENT ? '//' : './/'),
      };
    const names = [...present.values()].slice(0, 50).map((item) => quoted(spelling(item)));
    return {
      start,
      end,
      message: `There is no ${wanted} here${names.length > 0 ? `, only ${listed(names, 'and')}` : ''}.`,
    };
  }
}

export function explainEmpty(navigator: Navigator, text: string, environment: Environment): Explanation | undefined {
  const explainer = new Explainer(navigator, environment);
  const first = explainer.lossIn(parseXPath(text), [DOCUMENT]);
  let [loss, mended] = [first, text];
  for (let round = 0; loss?.edit && round < 40; round++) {
    mended = applyEdits(mended, [loss.edit]);
    loss = explainer.lossIn(parseXPath(mended), [DOCUMENT]);
  }
  return (
    first && {
      start: first.start,
      end: first.end,
      message: first.message,
      isSameName: first.isSameName,
      suggestion: mended === text ? undefined : mended,
    }
  );
}
