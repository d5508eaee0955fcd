import { fix } from '../diagnostics/diagnostic.ts';
import { AMPERSAND, CLOSE_BRACKET, CR, LESS, PLAIN_TEXT } from '../text/characters.ts';
import { replace } from '../text/edits.ts';
import type { Cursor } from './cursor.ts';
import { passCharacter } from './legal-characters.ts';
import type { Scanned } from './tags.ts';
import { Kind } from './tokens.ts';

/** A stream passes on text of this length without waiting for its end, so that its memory does not follow the text. */
const LONG_TEXT = 32768;

/** [14] CharData */
export function readText(cursor: Cursor, start: number): Scanned {
  const { text, classes } = cursor;
  // The last few units may be part of `]]>`, a surrogate pair or CR LF.
  const isLong = !cursor.final && text.length - start > LONG_TEXT;
  const limit = isLong ? text.length - 3 : text.length;
  const spaceEnd = isLong
    ? start + (/^[ \t\r\n]*/.exec(text.slice(start, limit))?.[0].length ?? 0)
    : cursor.spaceEnd(start);
  let at = spaceEnd;
  while (at < limit) {
    const code = text.charCodeAt(at);
    if (classes[code] & PLAIN_TEXT) at++;
    else if (code === LESS || code === AMPERSAND) break;
    else if (code !== CLOSE_BRACKET) at = passCharacter(cursor, at, limit, true);
    else if (cursor.has(']]>', at++)) {
      const message = '`]]>` may only end a CDATA section, and none is open here.';
      cursor.report('cdata-end-in-text', at - 1, at + 2, message, fix('Write ]]&gt;', replace(at + 1, at + 2, '&gt;')));
    }
  }
  const kind = at === spaceEnd ? Kind.Whitespace : Kind.Text;
  if (!isLong) cursor.code(at);
  else if (at >= limit && text.charCodeAt(at - 1) === CR) at--;
  return { kind, end: at };
}
