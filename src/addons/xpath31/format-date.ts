/** `format-date`, `format-time` and `format-dateTime`, in the Gregorian calendar. XPath Functions and Operators 3.1, §9.8. */
import { quoted } from '../../xml/text/wording.ts';
import { XPathError } from '../../xml/xpath/syntax.ts';

const DAY = 86_400_000;
const VALUE = /^(?:(-?\d+)-(\d\d)-(\d\d))?T?(?:(\d\d):(\d\d):(\d\d)(?:\.(\d+))?)?(Z|[+-]\d\d:\d\d)?$/;
const MARKER = /^([YMDdFWwHhPmsfZzEC])(.*?)(?:,(\*|\d+)(?:-(\*|\d+))?)?$/;
const USUAL: Record<string, string> = { F: 'n', P: 'n', E: 'n', C: 'n', m: '01', s: '01', Z: '01:01', z: '01:01' };
const ROMAN = Object.entries({
  M: 1000,
  CM: 900,
  D: 500,
  CD: 400,
  C: 100,
  XC: 90,
  L: 50,
  XL: 40,
  X: 10,
  IX: 9,
  V: 5,
  IV: 4,
  I: 1,
});
const ORDINALS: Record<string, string> = { one: 'st', two: 'nd', few: 'rd', other: 'th' };

/** Midnight in UTC. `Date.UTC` would move the years before 100. */
function dayOf(year: number, month: number, day: number): Date {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date;
}

interface Marker {
  readonly text: string;
  readonly component: string;
  readonly style: string;
  readonly isOrdinal: boolean;
  readonly isTraditional: boolean;
  readonly least: number | undefined;
  readonly most: number | undefined;
}

function markerOf(text: string): Marker {
  const [, component, given, least, most] = MARKER.exec(text.replace(/\s/g, '')) ?? [];
  if (!component) throw new XPathError(`FOFD1340: ${quoted(`[${text}]`)} is no part of a date or a time.`);
  const [, style, modifier] = /^(.*?)((?<=.)[atco]|[to]|)$/.exec(given)!;
  return {
    text,
    component,
    style: style || (USUAL[component] ?? '1'),
    isOrdinal: modifier === 'o',
    isTraditional: modifier === 't',
    least: Number(least) || undefined,
    most: Number(most) || undefined,
  };
}

function asName(name: string, { style, least = 0, most }: Marker): string {
  const cut = name.slice(0, most).padEnd(least);
  return style === 'N' ? cut.toUpperCase() : style === 'n' ? cut.toLowerCase() : cut[0].toUpperCase() + cut.slice(1);
}

function asNumber(value: number, marker: Marker, language: string): string {
  const { style, least = 0, most, isOrdinal, component, text } = marker;
  if (/^[Ii]$/.test(style)) {
    let rest = value;
    const roman = ROMAN.map(([sign, worth]) => {
      const times = Math.floor(rest / worth);
      rest %= worth;
      return sign.repeat(times);
    }).join('');
    return style === 'I' ? roman : roman.toLowerCase();
  }
  if (!/^(#*\d+|N|n|Nn)$/.test(style) || (isOrdinal && !/^en\b/i.test(language)))
    throw new XPathError(
      `Xylem cannot write ${quoted(`[${text}]`)}. It writes digits, Roman numerals, names and English ordinals.`,
    );
  const kept = component === 'Y' ? (most ?? (/\d/.test(style) && style.length > 1 ? style.length : 0)) : 0;
  const digits = String(kept ? value % 10 ** kept : value).padStart(
    Math.max(least, style.replace(/\D/g, '').length),
    '0',
  );
  return digits + (isOrdinal ? ORDINALS[new Intl.PluralRules('en', { type: 'ordinal' }).select(value)] : '');
}

function asFraction(digits: string, { style, least, most }: Marker): string {
  const shortest = least ?? style.replace(/\D/g, '').length;
  const longest = most ?? (style.length > 1 ? Math.max(style.length, shortest) : undefined);
  return digits
    .slice(0, longest)
    .replace(/0+$/, '')
    .padEnd(shortest || 1, '0');
}

function asZone(zone: string | undefined, { component, style, isTraditional }: Marker): string {
  if (!zone) return '';
  if (zone === 'Z' && isTraditional) return zone;
  const [, sign, hours, minutes] = /(.)(\d\d):(\d\d)/.exec(zone === 'Z' ? '+00:00' : zone)!;
  const [, first, separator = ''] = /^(\d+)(\D)?/.exec(style) ?? ['', '01', ':'];
  const isShort = !separator && first.length < 3;
  const hour = String(Number(hours)).padStart(separator || isShort ? first.length : first.length - 2, '0');
  const rest = isShort ? (minutes === '00' ? '' : `:${minutes}`) : separator + minutes;
  return (component === 'z' ? 'GMT' : '') + sign + hour + rest;
}

/** `value` is a date, a time or both, as XPath writes it. */
export function formatDate(value: string, picture: string, language: string): string {
  const [, year, month, day, hour, minute, second, fraction = '', zone] = VALUE.exec(value)!;
  const date = dayOf(Number(year), Number(month), Number(day));
  const weekday = date.getUTCDay() || 7;
  // A week belongs to the year and the month of its Thursday.
  const thursday = new Date(date.getTime() + (4 - weekday) * DAY);
  const dayOfYear = (of: Date) => (of.getTime() - dayOf(of.getUTCFullYear(), 1, 1).getTime()) / DAY + 1;
  const named = (options: Intl.DateTimeFormatOptions) => {
    if (
      !/^[a-z]{2,3}(-[a-z\d]{2,8})*$/i.test(language) ||
      Intl.DateTimeFormat.supportedLocalesOf(language).length === 0
    )
      throw new XPathError(`This browser or Node has no names in the language ${quoted(language)}.`);
    return date.toLocaleString(language, { ...options, timeZone: 'UTC', calendar: 'gregory' });
  };
  const numbers: Record<string, number> = {
    Y: Math.abs(Number(year)),
    M: Number(month),
    D: Number(day),
    d: dayOfYear(date),
    F: weekday,
    W: Math.ceil(dayOfYear(thursday) / 7),
    w: Math.ceil(thursday.getUTCDate() / 7),
    H: Number(hour),
    h: Number(hour) % 12 || 12,
    m: Number(minute),
    s: Number(second),
  };
  const write = (marker: Marker) => {
    const { component, style, text } = marker;
    if (/[Zz]/.test(component)) return asZone(zone, marker);
    if ((/[HhPmsf]/.test(component) ? hour : year) === undefined)
      throw new XPathError(`FOFD1350: ${quoted(value)} has nothing for ${quoted(`[${text}]`)}.`);
    if (component === 'f') return asFraction(fraction.slice(0, 9), marker);
    if (component === 'P') return asName(Number(hour) < 12 ? 'am' : 'pm', marker);
    if (/[EC]/.test(component)) return component === 'E' && Number(year) <= 0 ? 'BC' : 'AD';
    if (/^(N|n|Nn)$/.test(style) && /[MF]/.test(component))
      return asName(named(component === 'M' ? { month: 'long' } : { weekday: 'long' }), marker);
    return asNumber(numbers[component], marker, language);
  };
  return picture.replace(/\[\[|\]\]|\[([^\]]*)\]|[[\]]/g, (all, text?: string) => {
    if (text !== undefined) return write(markerOf(text));
    if (all.length === 2) return all[0];
    throw new XPathError(`FOFD1340: A bracket in ${quoted(picture)} has no partner.`);
  });
}
