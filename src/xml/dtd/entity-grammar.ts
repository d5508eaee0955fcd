import { readReference } from '../syntax/references.ts';
import { AMPERSAND, detached, isQuote, normaliseLineEnds, PERCENT } from '../text/characters.ts';
import type { EntityDeclaration } from './declarations.ts';
import type { DtdInput } from './input.ts';
import { readColonlessName, readExternalId } from './name-grammar.ts';

type Definition = Pick<EntityDeclaration, 'name' | 'parameter' | 'value' | 'publicId' | 'systemId' | 'notation'>;

/** [70] EntityDecl, from its name or `%` to before its `>`. */
export function readEntityDefinition(input: DtdInput): Definition {
  const parameter = input.take('%');
  if (parameter) input.requireSpace("the entity's name");
  const name = readColonlessName(input, "the entity's name");
  input.requireSpace("the entity's value");
  if (isQuote(input.peek())) return { name, parameter, value: readEntityValue(input) };
  const id = readExternalId(input) ?? input.expected('a value in quotes, `SYSTEM` or `PUBLIC`');
  if (parameter || !input.skipSpace() || !input.takeKeyword(['NDATA'])) return { name, parameter, ...id };
  input.requireSpace("a notation's name");
  return { name, parameter, ...id, notation: readColonlessName(input, "a notation's name") };
}

/** [9] EntityValue, made into replacement text as §4.5 says. */
function readEntityValue(input: DtdInput): string {
  const literal = input.literal("the entity's value");
  const outer = input.frame;
  outer.at = literal.start;
  let value = '';
  try {
    for (;;) {
      const { frame } = input;
      const { cursor } = frame;
      const end = frame === outer ? literal.end : frame.end;
      const start = frame.at;
      while (frame.at < end && input.peek() !== AMPERSAND && input.peek() !== PERCENT) frame.at++;
      value += normaliseLineEnds(cursor.text.slice(start, frame.at), cursor.source.dialect);
      if (frame.at >= end) {
        if (frame === outer) return detached(value);
        input.pop();
      } else if (input.peek() === PERCENT) {
        if (!cursor.startsName(frame.at + 1)) {
          input.fail(
            input.place(frame.at, frame.at + 1),
            "In an entity's value, `%` starts a parameter entity reference. Write `&#37;` for the sign itself.",
          );
        }
        input.enterParameterEntity(true);
      } else {
        const reference = readReference(cursor, frame.at);
        input.flush();
        if (reference.type === 'character') value += String.fromCodePoint(reference.code);
        else value += reference.type === 'entity' ? cursor.text.slice(frame.at, reference.end) : '&amp;';
        frame.at = reference.end;
      }
    }
  } finally {
    while (input.frame !== outer) input.pop();
    outer.at = literal.end + 1;
  }
}
