import type { Span } from '../text/edits.ts';
import { quoted } from '../text/wording.ts';

/** An expression is wrong, or ran too long. `start` and `end` are offsets in the expression. */
export class XPathError extends Error {
  override readonly name = 'XPathError';

  constructor(
    message: string,
    readonly start = 0,
    readonly end = start,
  ) {
    super(message);
  }
}

// prettier-ignore
export const AXES = [
  'ancestor', 'ancestor-or-self', 'attribute', 'child', 'descendant', 'descendant-or-self', 'following',
  'following-sibling', 'namespace', 'parent', 'preceding', 'preceding-sibling', 'self',
] as const;
export type Axis = (typeof AXES)[number];

export type NodeTest =
  | ({ readonly type: 'name'; readonly prefix: string; readonly local: string } & Span)
  | { readonly type: 'node' | 'text' | 'comment' | 'processing-instruction'; readonly target?: string | undefined };

export interface PathStep extends Span {
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Expression[];
}

export type Expression = Span &
  (
    | { readonly type: 'constant'; readonly value: string | number }
    | { readonly type: 'variable'; readonly name: string }
    | { readonly type: 'call'; readonly name: string; readonly args: readonly Expression[] }
    | { readonly type: 'negate'; readonly operand: Expression }
    | { readonly type: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression }
    | { readonly type: 'filter'; readonly subject: Expression; readonly predicates: readonly Expression[] }
    | { readonly type: 'path'; readonly from: Expression | 'root' | 'context'; readonly steps: readonly PathStep[] }
  );

interface Token extends Span {
  readonly kind: 'number' | 'literal' | 'name' | 'variable' | 'mark' | 'end';
  readonly text: string;
}

export const NAME_START_CHARACTERS =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}\\u200C-\\u200D';
const NC_NAME = `[${NAME_START_CHARACTERS}][\\u0300-\\u036F${NAME_START_CHARACTERS}\\d.\\xB7\\u203F\\u2040-]*`;
const TOKEN = new RegExp(
  `[ \\t\\r\\n]*(?:(?<number>\\d+\\.?\\d*|\\.\\d+)|(?<literal>"[^"]*"|'[^']*')|(?<variable>\\$${NC_NAME}(?::${NC_NAME})?)|(?<name>${NC_NAME}(?::(?:${NC_NAME}|\\*))?)|(?<mark>//|::|\\.\\.|[!<>]=|[-()[\\].@,/|+=<>*])|(?<end>$))`,
  'uy',
);

/** [28] ExprToken */
function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; tokens.at(-1)?.kind !== 'end'; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const found = Object.entries(TOKEN.exec(text)?.groups ?? {}).find(([, value]) => value !== undefined);
    if (!found) {
      const start = at + /^[ \t\r\n]*/.exec(text.slice(at))![0].length;
      const character = String.fromCodePoint(text.codePointAt(start)!);
      const message = `"'`.includes(character)
        ? 'This string has no closing quote.'
        : `${quoted(character)} has no meaning in XPath 1.0.`;
      throw new XPathError(message, start, start + character.length);
    }
    tokens.push({
      kind: found[0] as Token['kind'],
      text: found[1],
      start: TOKEN.lastIndex - found[1].length,
      end: TOKEN.lastIndex,
    });
  }
  return tokens;
}

/** From the loosest to the tightest. */
const OPERATORS = [['or'], ['and'], ['=', '!='], ['<', '<=', '>', '>='], ['+', '-'], ['*', 'div', 'mod']];
const NODE_TYPES = ['node', 'text', 'comment', 'processing-instruction'] as const;
const MOST_NESTING = 150;
const MOST_TOKENS = 5000;

class Grammar {
  private index = 0;
  private nesting = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  private get token(): Token {
    return this.tokens[this.index];
  }

  private spanFrom(start: number): Span {
    return { start, end: this.tokens[this.index - 1].end };
  }

  private take(...texts: readonly string[]): Token | undefined {
    return texts.includes(this.token.text) ? this.tokens[this.index++] : undefined;
  }

  private fail(expected: string): never {
    const { kind, text, start, end } = this.token;
    throw new XPathError(
      `Expected ${expected}, but ${kind === 'end' ? 'the expression ends' : `found ${quoted(text)}`}.`,
      start,
      end,
    );
  }

  private expect(text: string): void {
    if (!this.take(text)) this.fail(`\`${text}\``);
  }

  whole(): Expression {
    const expression = this.expression();
    return this.token.kind === 'end' ? expression : this.fail('an operator or the end');
  }

  /** [14] Expr */
  private expression(): Expression {
    if (++this.nesting > MOST_NESTING)
      throw new XPathError(`The expression nests more than ${MOST_NESTING} deep.`, this.token.start);
    const expression = this.binary(0);
    this.nesting--;
    return expression;
  }

  private chain(operators: readonly string[], operand: () => Expression): Expression {
    let left = operand();
    for (let operator; (operator = this.take(...operators));)
      left = { type: 'binary', operator: operator.text, left, right: operand(), ...this.spanFrom(left.start) };
    return left;
  }

  /** [21] OrExpr to [27] UnaryExpr */
  private binary(level: number): Expression {
    if (level < OPERATORS.length) return this.chain(OPERATORS[level], () => this.binary(level + 1));
    const minus = this.take('-');
    return minus
      ? { type: 'negate', operand: this.binary(level), ...this.spanFrom(minus.start) }
      : this.chain(['|'], () => this.path());
  }

  /** [19] PathExpr */
  private path(): Expression {
    const { start } = this.token;
    const subject = this.filter();
    if (subject && !['/', '//'].includes(this.token.text)) return subject;
    const from = subject ?? (this.token.text.startsWith('/') ? 'root' : 'context');
    const steps = from === 'context' ? [this.step()] : [];
    for (let slash; (slash = this.take('/', '//'));) {
      const startsStep = this.token.kind === 'name' || ['*', '@', '.', '..'].includes(this.token.text);
      if (slash.text === '//')
        steps.push({
          axis: 'descendant-or-self',
          test: { type: 'node' },
          predicates: [],
          start: slash.start,
          end: slash.end,
        });
      else if (from === 'root' && steps.length === 0 && !startsStep) break;
      steps.push(this.step());
    }
    return { type: 'path', from, steps, ...this.spanFrom(start) };
  }

  /** [20] FilterExpr, if one stands here. */
  private filter(): Expression | undefined {
    const { start } = this.token;
    const subject = this.primary();
    const predicates = subject ? this.predicates() : [];
    return predicates.length > 0 ? { type: 'filter', subject: subject!, predicates, ...this.spanFrom(start) } : subject;
  }

  /** [15] PrimaryExpr */
  private primary(): Expression | undefined {
    const { kind, text, start, end } = this.token;
    if (kind === 'number' || kind === 'literal' || kind === 'variable') {
      this.index++;
      return kind === 'variable'
        ? { type: kind, name: text.slice(1), start, end }
        : { type: 'constant', value: kind === 'number' ? Number(text) : text.slice(1, -1), start, end };
    }
    if (this.take('(')) {
      const inner = this.expression();
      this.expect(')');
      return { type: 'filter', subject: inner, predicates: [], ...this.spanFrom(start) };
    }
    if (kind !== 'name' || this.tokens[this.index + 1].text !== '(' || NODE_TYPES.some((type) => type === text))
      return undefined;
    this.index += 2;
    const args: Expression[] = [];
    if (this.token.text !== ')') {
      do args.push(this.expression());
      while (this.take(','));
    }
    this.expect(')');
    return { type: 'call', name: text, args, ...this.spanFrom(start) };
  }

  /** [8] Predicate* */
  private predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.take('[')) {
      predicates.push(this.expression());
      this.expect(']');
    }
    return predicates;
  }

  /** [4] Step */
  private step(): PathStep {
    const { start, end, kind, text } = this.token;
    const dots = this.take('.', '..');
    if (dots)
      return { axis: dots.text === '.' ? 'self' : 'parent', test: { type: 'node' }, predicates: [], start, end };
    let axis: Axis | undefined = this.take('@') ? 'attribute' : 'child';
    if (kind === 'name' && this.tokens[this.index + 1].text === '::') {
      axis = AXES.find((name) => name === text);
      if (!axis) throw new XPathError(`There is no axis ${quoted(text)}.`, start, end);
      this.index += 2;
    }
    return { axis, test: this.nodeTest(), predicates: this.predicates(), ...this.spanFrom(start) };
  }

  /** [7] NodeTest */
  private nodeTest(): NodeTest {
    const { kind, text, start, end } = this.token;
    if (kind !== 'name' && text !== '*') this.fail('a name, `*` or a test such as `text()`');
    this.index++;
    if (!this.take('('))
      return {
        type: 'name',
        prefix: text.slice(0, Math.max(0, text.indexOf(':'))),
        local: text.slice(text.indexOf(':') + 1),
        start,
        end,
      };
    const type = NODE_TYPES.find((name) => name === text);
    if (!type)
      throw new XPathError(
        `In XPath 1.0 a function such as ${quoted(`${text}()`)} cannot be a step of a path.`,
        start,
        end,
      );
    const target =
      type === 'processing-instruction' && this.token.kind === 'literal'
        ? this.tokens[this.index++].text.slice(1, -1)
        : undefined;
    this.expect(')');
    return { type, target };
  }
}

export function parseXPath(text: string): Expression {
  const tokens = tokensOf(text);
  if (tokens.length > MOST_TOKENS) throw new XPathError(`The expression has more than ${MOST_TOKENS} parts.`);
  return new Grammar(tokens).whole();
}
