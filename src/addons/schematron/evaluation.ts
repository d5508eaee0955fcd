/** The variables and the keys of one run. Each is worked out when it is first needed. */
import { quoted } from '../../xml/text/wording.ts';
import { DOCUMENT } from '../../xml/tree/node-table.ts';
import { ordered } from '../../xml/xpath/axes.ts';
import type { Item } from '../../xml/xpath/model.ts';
import { XPathError } from '../../xml/xpath/syntax.ts';
import type { Documents, Setting } from '../documents.ts';
import type { Binding, CompiledRules, Expression } from './compiling.ts';
import type { Language } from './language.ts';

/** Results by whatever they are of. */
class Memory<Key, Result> {
  private readonly results = new Map<Key, Result>();
  private readonly underWay = new Set<Key>();

  get(key: Key, name: string, work: () => Result): Result {
    if (this.results.has(key)) return this.results.get(key)!;
    if (this.underWay.has(key)) throw new XPathError(`${quoted(name)} is defined by itself.`);
    this.underWay.add(key);
    try {
      return this.results.set(key, work()).get(key)!;
    } finally {
      this.underWay.delete(key);
    }
  }
}

export class Evaluation {
  private readonly globals = new Memory<Binding, unknown>();
  private locals = new Memory<Binding, unknown>();
  private localsOf: Item | undefined;
  private readonly indexes = new Memory<string, Map<string, Item[]>>();

  constructor(
    private readonly compiled: CompiledRules,
    readonly documents: Documents,
  ) {}

  settingFor({ query, scope }: Expression<keyof Language>, current: Item): Setting {
    return {
      documents: this.documents,
      current,
      base: this.compiled.rules.uris[query.place.file],
      variable: (name) => this.valueOf(scope.get(name)!, current),
      key: (name, values, near) => {
        const index = this.indexOf(name, this.documents.forest.rootOf(near));
        return ordered(values.flatMap((value) => index.get(value) ?? []));
      },
    };
  }

  evaluate<Use extends keyof Language>(expression: Expression<Use>, current: Item) {
    const result = expression.compiled.evaluate(this.settingFor(expression, current));
    return result as ReturnType<Expression<Use>['compiled']['evaluate']>;
  }

  readonly textOf = (each: Item | string): string =>
    typeof each === 'string' ? each : this.documents.forest.value(each);

  private valueOf(binding: Binding, current: Item): unknown {
    const { name, isGlobal, expression } = binding;
    if (!expression) throw new XPathError(`${quoted(`$${name}`)} has a fault.`);
    if (!isGlobal && this.localsOf !== current) [this.locals, this.localsOf] = [new Memory(), current];
    return (isGlobal ? this.globals : this.locals).get(binding, `$${name}`, () =>
      this.evaluate(expression, isGlobal ? DOCUMENT : current),
    );
  }

  private indexOf(name: string, root: Item): Map<string, Item[]> {
    return this.indexes.get(`${root} ${name}`, name, () => {
      const keys = this.compiled.keys.filter((key) => key.name === name);
      if (keys.length === 0) throw new XPathError(`The schema has no key ${quoted(name)}.`);
      const index = new Map<string, Item[]>();
      for (const { match, use } of keys) {
        if (!match || !use) throw new XPathError(`The key ${quoted(name)} has a fault.`);
        for (const node of this.evaluate(match, root))
          for (const value of this.evaluate(use, node).map(this.textOf))
            (index.get(value) ?? index.set(value, []).get(value)!).push(node);
      }
      return index;
    });
  }
}
