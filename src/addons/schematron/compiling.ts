/** A rule set with its expressions compiled, and each variable that they use found. */
import type {
  Assertion,
  Fault,
  Pattern,
  Piece,
  RuleQuery,
  Rule,
  RuleSet,
  Variable,
} from '../../validation/schematron/rule-set.ts';
import { quoted } from '../../xml/text/wording.ts';
import { XPathError } from '../../xml/xpath/syntax.ts';
import type { Compiled, Language } from './language.ts';
import { XPath1Language } from './xpath1-language.ts';
import { XPath31Language } from './xpath31-language.ts';

export interface Binding {
  readonly name: string;
  /** It has one value for the whole document, and not one for each node of its rule. */
  readonly isGlobal: boolean;
  expression?: Expression<'value'> | undefined;
}

export type VariableScope = ReadonlyMap<string, Binding>;

export interface Expression<Use extends keyof Language> {
  readonly query: RuleQuery;
  readonly scope: VariableScope;
  readonly compiled: ReturnType<Language[Use]>;
}

type Message = readonly (string | (Expression<'items'> & { readonly kind: 'value' | 'copy' }))[];

export interface CompiledAssertion {
  readonly assertion: Assertion;
  readonly test: Expression<'test'>;
  readonly subject: Expression<'items'> | undefined;
  readonly text: Message;
  readonly diagnostics: readonly Message[];
  readonly properties: readonly Message[];
}

export interface CompiledRule {
  readonly rule: Rule;
  /** Undefined if it has a fault. So is any other expression. */
  readonly context: Expression<'pattern'> | undefined;
  readonly assertions: readonly CompiledAssertion[];
}

export interface CompiledPattern {
  readonly pattern: Pattern;
  readonly documents: Expression<'items'> | undefined;
  readonly rules: readonly CompiledRule[];
}

/** Remembers each expression by its text, so that an edit to one rule compiles only that. */
class Expressions {
  private readonly language: Language;
  private readonly known = new Map<string, Compiled<unknown> | XPathError>();

  constructor({ xpath, namespaces, functions }: RuleSet) {
    const bound = new Map(namespaces);
    this.language = xpath === '1.0' ? new XPath1Language(bound) : new XPath31Language(bound, functions);
  }

  get(use: keyof Language, text: string): Compiled<unknown> | XPathError {
    const key = `${use} ${text}`;
    try {
      if (!this.known.has(key)) this.known.set(key, this.language[use](text));
    } catch (error) {
      if (!(error instanceof XPathError)) throw error;
      this.known.set(key, error);
    }
    return this.known.get(key)!;
  }
}

const MOST_KEPT = 8;
const kept = new Map<string, Expressions>();

function expressionsFor(rules: RuleSet): Expressions {
  const functions = rules.functions.map((each) => ({ ...each, body: each.body.text }));
  const key = JSON.stringify([rules.xpath, rules.namespaces, functions]);
  const expressions = kept.get(key) ?? new Expressions(rules);
  kept.delete(key);
  if (kept.set(key, expressions).size > MOST_KEPT) kept.delete(kept.keys().next().value!);
  return expressions;
}

export class CompiledRules {
  readonly faults: Fault[] = [];
  readonly patterns: CompiledPattern[];
  readonly keys: { name: string; match?: Expression<'pattern'> | undefined; use?: Expression<'items'> | undefined }[];
  private readonly expressions: Expressions;
  private id: string | undefined;

  constructor(readonly rules: RuleSet) {
    this.expressions = expressionsFor(rules);
    const bindings = new Map<Variable, Binding>();
    const declare = (variables: readonly Variable[], outer: VariableScope): VariableScope => {
      for (const each of variables) if (!bindings.has(each)) bindings.set(each, { name: each.name, isGlobal: true });
      return new Map([...outer, ...variables.map((each) => [each.name, bindings.get(each)!] as const)]);
    };
    const define = (variables: readonly Variable[], scope: VariableScope) => {
      for (const each of variables) bindings.get(each)!.expression = this.compile('value', each.value, scope);
    };
    // A pattern's variables are seen in the other patterns too, unless a nearer one has their name.
    const top = declare([...rules.patterns.flatMap(({ variables }) => variables), ...rules.variables], new Map());
    define(rules.variables, top);
    this.keys = rules.keys.map(({ name, match, use }) => ({
      name,
      match: this.compile('pattern', match, top),
      use: this.compile('items', use, top),
    }));
    this.patterns = rules.patterns.flatMap((pattern) => {
      const scope = declare(pattern.variables, top);
      define(pattern.variables, scope);
      const documents = pattern.documents && this.compile('items', pattern.documents, scope);
      const own = pattern.rules.map((rule) => this.rule(rule, scope));
      return pattern.documents && !documents ? [] : { pattern, documents, rules: own };
    });
  }

  private compile<Use extends keyof Language>(
    use: Use,
    query: RuleQuery,
    scope: VariableScope,
  ): Expression<Use> | undefined {
    const compiled = this.expressions.get(use, query.text);
    const fail = (message: string) => void this.faults.push({ place: query.place, id: this.id, message });
    if (compiled instanceof XPathError) {
      const mayBeLater = this.rules.xpath === '1.0' && /XPath 1\.0|^Expected/.test(compiled.message);
      return fail(
        compiled.message + (mayBeLater ? ' For a later XPath, the schema needs `queryBinding="xslt2"`.' : ''),
      );
    }
    const unknown = compiled.variables.find((name) => !scope.has(name));
    if (unknown !== undefined) return fail(`No variable ${quoted(`$${unknown}`)} is defined there.`);
    return { query, scope, compiled: compiled as ReturnType<Language[Use]> };
  }

  private rule(rule: Rule, outer: VariableScope): CompiledRule {
    this.id = rule.id;
    const context = this.compile('pattern', rule.context, outer);
    const scope = rule.variables.reduce<VariableScope>(
      (before, { name, value }) =>
        new Map(before).set(name, { name, isGlobal: false, expression: this.compile('value', value, before) }),
      outer,
    );
    const assertions = rule.assertions.flatMap((assertion) => {
      const faults = this.faults.length;
      this.id = assertion.id ?? rule.id;
      const compiled = {
        assertion,
        test: this.compile('test', assertion.test, scope)!,
        subject: assertion.subject && this.compile('items', assertion.subject, scope),
        text: this.message(assertion.pieces, scope),
        diagnostics: assertion.diagnostics.map(({ pieces }) => this.message(pieces, scope)),
        properties: assertion.properties.map(({ pieces }) => this.message(pieces, scope)),
      };
      return this.faults.length === faults ? compiled : [];
    });
    this.id = undefined;
    return { rule, context, assertions };
  }

  private message(pieces: readonly Piece[], scope: VariableScope): Message {
    return pieces.map((piece) =>
      typeof piece === 'string' ? piece : { ...this.compile('items', piece, scope)!, kind: piece.kind },
    );
  }
}
