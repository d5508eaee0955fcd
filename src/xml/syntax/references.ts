import { characterEntities } from 'character-entities';
import { fix } from '../diagnostics/diagnostic.ts';
import { EQUALS, HASH, isHighSurrogate, isLowSurrogate, isReferable, SEMICOLON } from '../text/characters.ts';
import { insert, remove, replace } from '../text/edits.ts';
import { PREDEFINED } from '../text/escapes.ts';
import { quoted } from '../text/wording.ts';
import type { Cursor } from './cursor.ts';
import { checkCharacters, describeCharacter } from './legal-characters.ts';

export type Reference =
  | { readonly type: 'entity'; readonly end: number; readonly name: string }
  | { readonly type: 'character'; readonly end: number; readonly code: number }
  /** Not a reference: it stands for its own text. */
  | { readonly type: 'broken'; readonly end: number };

/** What HTML means by this entity name, as character references. */
export function htmlEntity(name: string): string | undefined {
  if (!Object.hasOwn(characterEntities, name)) return undefined;
  return Array.from(characterEntities[name], (character) => `&#${character.codePointAt(0)};`).join('');
}

/** [67] Reference, at an `&`. */
export function readReference(cursor: Cursor, start: number): Reference {
  if (cursor.code(start + 1) === HASH) return readCharacterReference(cursor, start);
  if (
    cursor.has('&&', start) &&
    cursor.code(start + 2) !== HASH &&
    cursor.code(cursor.nameEnd(start + 2)) !== SEMICOLON
  ) {
    const message = 'A bare `&` starts a reference, so `&&` must be escaped.';
    cursor.report(
      'bare-ampersand',
      start,
      start + 2,
      message,
      fix('Write &amp;&amp;', replace(start, start + 2, '&amp;&amp;')),
    );
    return { type: 'broken', end: start + 2 };
  }
  const nameEnd = cursor.nameEnd(start + 1);
  const name = cursor.text.slice(start + 1, nameEnd);
  if (name && cursor.code(nameEnd) === SEMICOLON) {
    checkCharacters(cursor, start + 1, nameEnd);
    return { type: 'entity', end: nameEnd + 1, name };
  }
  // In `?a=1&copy=2` the name is a parameter, whatever else it spells.
  const isLatin1 = name.length > 3 && /^&#(1[6-9]|2[0-5])\d;$/.test(htmlEntity(name) ?? '');
  const meant =
    cursor.code(nameEnd) === EQUALS ? undefined : isLatin1 ? name : /^(?:amp|lt|gt|quot|apos|nbsp)/.exec(name)?.[0];
  if (meant) {
    const end = start + 1 + meant.length;
    const mend = PREDEFINED.has(meant) ? insert(end, ';') : replace(start, end, htmlEntity(meant)!);
    const message = `The reference \`&${meant}\` lacks its closing \`;\`.`;
    cursor.report(
      'unterminated-reference',
      start,
      end,
      message,
      fix(PREDEFINED.has(meant) ? 'Add ;' : `Write ${mend.text}`, mend),
      escapeAmpersand(start),
    );
    return { type: 'broken', end };
  }
  return bareAmpersand(cursor, start, name ? `${quoted(`&${name}`)} has no \`;\`` : 'no name follows');
}

const escapeAmpersand = (at: number) => fix('Write &amp;', replace(at, at + 1, '&amp;'));

function bareAmpersand(cursor: Cursor, start: number, reason: string): Reference {
  const message = `A bare \`&\` starts a reference, but ${reason}.`;
  cursor.report('bare-ampersand', start, start + 1, message, escapeAmpersand(start));
  return { type: 'broken', end: start + 1 };
}

function readNumber(cursor: Cursor, start: number): { code: number; end: number } | undefined {
  const hex = (cursor.code(start + 2) | 0x20) === 0x78;
  const first = start + (hex ? 3 : 2);
  const isDigit = (code: number) =>
    (code >= 0x30 && code <= 0x39) || (hex && (code | 0x20) >= 0x61 && (code | 0x20) <= 0x66);
  let end = first;
  while (isDigit(cursor.code(end))) end++;
  return end > first ? { code: parseInt(cursor.text.slice(first, end), hex ? 16 : 10), end } : undefined;
}

/** [66] CharRef */
function readCharacterReference(cursor: Cursor, start: number): Reference {
  const number = readNumber(cursor, start);
  if (!number) return bareAmpersand(cursor, start, 'no number follows the `#`');
  const { code } = number;
  let end = number.end + 1;
  const written = () => quoted(cursor.text.slice(start, end));
  if (cursor.code(number.end) !== SEMICOLON) {
    end--;
    const message = `The reference ${written()} lacks its closing \`;\`.`;
    cursor.report(
      'unterminated-reference',
      start,
      end,
      message,
      fix('Add ;', insert(end, ';')),
      escapeAmpersand(start),
    );
    return { type: 'broken', end };
  }
  if (cursor.text[start + 2] === 'X') {
    const message = `${written()} needs a lower-case \`x\`.`;
    cursor.report(
      'illegal-character-reference',
      start,
      end,
      message,
      fix('Write &#x', replace(start + 2, start + 3, 'x')),
    );
    return { type: 'broken', end };
  }
  if (isReferable(code, cursor.version)) return { type: 'character', end, code };

  const low = isHighSurrogate(code) && cursor.has('&#', end) ? readNumber(cursor, end) : undefined;
  if (low && isLowSurrogate(low.code) && cursor.code(low.end) === SEMICOLON) {
    end = low.end + 1;
    const whole = String.fromCharCode(code, low.code).codePointAt(0)!;
    const joined = cursor.text[start + 2] === 'x' ? `&#x${whole.toString(16).toUpperCase()};` : `&#${whole};`;
    const message = `${written()} names the two UTF-16 halves of one character. A reference must name the whole character.`;
    cursor.report(
      'illegal-character-reference',
      start,
      end,
      message,
      fix(`Write ${joined}`, replace(start, end, joined)),
    );
  } else {
    const message = `${written()} names ${describeCharacter(code)}, which XML ${cursor.version} does not allow, even as a reference.`;
    const removal = fix(`Remove ${cursor.text.slice(start, Math.min(end, start + 20))}`, remove(start, end));
    cursor.report('illegal-character-reference', start, end, message, removal, escapeAmpersand(start));
  }
  return { type: 'broken', end };
}
