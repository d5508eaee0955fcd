/** Attribute-value normalisation, §3.3.3. */
import { PREDEFINED } from '../text/escapes.ts';
import {
  AMPERSAND,
  CR,
  type Dialect,
  isName,
  isReferable,
  LF,
  normaliseLineEnds,
  TAB,
  type Version,
} from '../text/characters.ts';
import type { Place, Source } from '../text/source.ts';
import { quoted } from '../text/wording.ts';
import { type Dtd, type EntityDeclaration, referenceTo } from './declarations.ts';
import type { Entities } from './entities.ts';

/** How a value's references are followed: with every check while parsing, or plainly when the value is asked for later. */
export interface Expander {
  /** `start` and `end` are those of the outermost reference, within the value. */
  enter(name: string, start: number, end: number): EntityDeclaration | undefined;
  leave(entity: EntityDeclaration): void;
  /** An entity's text holds something that no attribute value may. */
  reject?(entity: EntityDeclaration, written: string, start: number, end: number): void;
}

/** Whether normalising may change a value. */
export function needsWork(raw: string): boolean {
  if (raw.length > 12) return /[&\t\n\r\u0085\u2028]/.test(raw);
  // Most values are too short to be worth starting a regular expression.
  for (let at = 0; at < raw.length; at++) {
    const code = raw.charCodeAt(at);
    if (code === AMPERSAND || code === TAB || code === LF || code === CR || code === 0x85 || code === 0x2028)
      return true;
  }
  return false;
}

const SPECIAL = /&(?:#x([0-9a-fA-F]+)|#([0-9]+)|([^ \t\r\n&;<#]+));|[&<]/g;

/**
 * A reference to an entity that was not read stays in a value as it is written, where `&e;` looks just like what
 * `&amp;e;` gives. In a marked value such a reference starts with this character instead, which no XML may hold.
 */
export const UNREAD_MARK = '\0';

export interface MarkedValue {
  readonly value: string;
  /** Present only if the value that was parsed has a reference that was not read. */
  readonly marked?: string | undefined;
}

/** The first reference in a value that was not read. */
export const unreadReferenceIn = ({ marked }: Pick<MarkedValue, 'marked'>): string | undefined =>
  marked?.match(/\0[^;]*;/)?.[0].replace(UNREAD_MARK, '&');

export function normaliseValue(
  raw: string,
  dialect: Dialect,
  version: Version,
  expander: Expander,
  unreadMark = '&',
): string {
  if (!needsWork(raw)) return raw;
  let value = '';
  let start = 0;
  let end = 0;
  const stack: { text: string; at: number; entity?: EntityDeclaration }[] = [{ text: raw, at: 0 }];
  for (let top; (top = stack.at(-1));) {
    SPECIAL.lastIndex = top.at;
    const match = SPECIAL.exec(top.text);
    const run = top.text.slice(top.at, match?.index);
    value += (top.entity ? run : normaliseLineEnds(run, dialect)).replace(/[\t\n\r]/g, ' ');
    if (!match) {
      if (top.entity) expander.leave(top.entity);
      stack.pop();
      continue;
    }
    const [written, hex, decimal, name] = match;
    top.at = match.index + written.length;
    if (!top.entity) [start, end] = [match.index, top.at];
    const code = hex ? parseInt(hex, 16) : Number(decimal);
    if (isReferable(code, version)) value += String.fromCodePoint(code);
    else if (PREDEFINED.has(name)) value += PREDEFINED.get(name);
    else if (name && isName(name)) {
      const entity = expander.enter(name, start, end);
      if (entity) stack.push({ text: entity.value!, at: 0, entity });
      else value += `${unreadMark}${name};`;
    } else {
      if (top.entity) expander.reject?.(top.entity, written, start, end);
      value += written;
    }
  }
  return value;
}

/** The further step for a value whose declared type is not CDATA. */
export const collapseSpaces = (value: string): string =>
  value.includes(' ') ? value.split(' ').filter(Boolean).join(' ') : value;

/** For values that the parser has been through already. */
export function plainExpander(dtd: Dtd | undefined): Expander {
  let open: Set<EntityDeclaration> | undefined;
  return {
    enter(name) {
      const entity = dtd?.entities.get(name);
      if (entity?.value === undefined || open?.has(entity)) return undefined;
      (open ??= new Set()).add(entity);
      return entity;
    },
    leave: (entity) => void open!.delete(entity),
  };
}

/** For a value that starts at `offset` in `source`. */
export function checkingExpander(entities: Entities, source: Source, offset: number, external = false): Expander {
  const place = (start: number, end: number): Place => ({ source, start: offset + start, end: offset + end });
  return {
    enter(name, start, end) {
      const entity = entities.find(name, place(start, end), true, external);
      return entity && entities.enter(entity, place(start, end)) && entity;
    },
    leave: (entity) => entities.leave(entity),
    reject(entity, written, start, end) {
      const message = `${quoted(referenceTo(entity))} puts ${quoted(written)} into an attribute value, where that is not allowed.`;
      entities.refuse(entity, place(start, end), 'forbidden-entity', message);
    },
  };
}
