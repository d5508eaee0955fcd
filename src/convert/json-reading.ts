/** JSON as it is written. `JSON.parse` would round numbers, reorder numeric keys and drop repeated ones. */
import { type ParseErrorCode, printParseErrorCode, visit } from 'jsonc-parser';
import { grouped, quoted } from '../xml/text/wording.ts';
import { ConvertError } from './convert-error.ts';
import { checkValueCount } from './limits.ts';

export type Member = readonly [key: string, value: JsonValue];

export type JsonValue = { readonly offset: number } & (
  | { readonly type: 'scalar'; readonly text: string }
  | { readonly type: 'null' }
  | { readonly type: 'array'; readonly items: JsonValue[] }
  | { readonly type: 'object'; readonly members: Member[] }
);

/** The library recurses, and a worker's stack is small. */
export const MOST_JSON_DEPTH = 1000;

const FAULTS: Record<string, string> = {
  InvalidSymbol: 'A key or a string needs double quotes.',
  InvalidNumberFormat: 'This is no number.',
  UnexpectedEndOfNumber: 'This number has no digits after its point or exponent.',
  PropertyNameExpected: 'A key in double quotes must come here. No comma may follow the last member.',
  ValueExpected: 'A value must come here. No comma may follow the last one.',
  ColonExpected: 'A colon must follow the key.',
  CommaExpected: 'A comma is missing before this.',
  CloseBraceExpected: 'An object is never closed with `}`.',
  CloseBracketExpected: 'An array is never closed with `]`.',
  EndOfFileExpected: 'More text follows the end of the JSON.',
  InvalidCommentToken: 'JSON has no comments.',
  UnexpectedEndOfString: 'This string is not closed on its line.',
  InvalidUnicode: 'In this string, `\\u` is not followed by four hex digits.',
  InvalidEscapeCharacter: 'This string has a backslash that starts no escape. Write it as `\\\\`.',
  InvalidCharacter: 'This string has a tab or another control character that is not escaped.',
};

function faultAt(text: string, code: ParseErrorCode, offset: number, length: number): string {
  if (offset >= text.length) return 'It ends too early, as if it was cut short.';
  if (/^\d\d/.test(text.slice(offset - 1, offset + 1))) return 'A number cannot start with 0. Put it in quotes.';
  const name = printParseErrorCode(code);
  const symbol = name === 'InvalidSymbol' ? `${quoted(text.slice(offset, offset + length))} cannot stand here. ` : '';
  return symbol + (FAULTS[name] ?? 'Something else must come here.');
}

/** `base` is where this text starts in the whole. */
function valueIn(text: string, base: number, total: { values: number }): JsonValue {
  const top: JsonValue = { type: 'array', items: [], offset: base };
  const open: JsonValue[] = [top];
  let key = '';
  const add = (value: JsonValue) => {
    checkValueCount(++total.values);
    const parent = open.at(-1)!;
    if (parent.type === 'object') parent.members.push([key, value]);
    else if (parent.type === 'array') parent.items.push(value);
  };
  const enter = (value: JsonValue) => {
    add(value);
    if (open.push(value) > MOST_JSON_DEPTH + 1)
      throw new ConvertError(`The JSON nests more than ${grouped(MOST_JSON_DEPTH)} deep.`, value.offset);
  };
  visit(
    text,
    {
      onObjectBegin: (at) => enter({ type: 'object', members: [], offset: base + at }),
      onArrayBegin: (at) => enter({ type: 'array', items: [], offset: base + at }),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (name) => void (key = name),
      onLiteralValue(value: unknown, at, length) {
        const offset = base + at;
        if (value === null) add({ type: 'null', offset });
        else add({ type: 'scalar', text: typeof value === 'string' ? value : text.slice(at, at + length), offset });
      },
      onError(code, at, length) {
        throw new ConvertError(`This is not valid JSON. ${faultAt(text, code, at, length)}`, base + at);
      },
    },
    { disallowComments: true },
  );
  return top.items[0];
}

/** JSON Lines, in which each line is a whole object or array, is read as an array of them. */
export function readJson(text: string): JsonValue {
  const total = { values: 0 };
  if (!/^\s*[{[].*[}\]][ \t]*[\r\n]\s*[{[]/.test(text)) return valueIn(text, 0, total);
  const lines = Array.from(text.matchAll(/\S[^\r\n]*/g), (line) => valueIn(line[0], line.index, total));
  return { type: 'array', items: lines, offset: 0 };
}
