import { Source } from '../text/source.ts';
import { NameTable } from './names.ts';
import { Scanner } from './scanner.ts';
import { KIND_NAMES, type TokenKind } from './tokens.ts';

export interface Token {
  readonly kind: TokenKind;
  readonly start: number;
  readonly end: number;
}

/** The tokens of any text, in order. Together they cover it exactly. */
export function tokenize(text: string): Iterable<Token> {
  if (typeof text !== 'string') throw new TypeError('tokenize() takes a string.');
  return {
    *[Symbol.iterator]() {
      const scanner = new Scanner(new Source(text, ''), new NameTable());
      const { tokens } = scanner;
      for (let row = 0, more = true; more;) {
        more = scanner.scan(1024);
        tokens.problems.clear();
        for (; row < tokens.count; row++) {
          yield { kind: KIND_NAMES[tokens.kind(row)], start: tokens.starts[row], end: tokens.starts[row + 1] };
        }
      }
    },
  };
}
