import { type Fix, fix } from '../diagnostics/diagnostic.ts';
import { replace, type Span } from '../text/edits.ts';
import { quoted } from '../text/wording.ts';
import type { Cursor } from './cursor.ts';

export interface XmlDeclaration {
  readonly end: number;
  readonly version?: string | undefined;
  readonly encoding?: string | undefined;
  readonly standalone?: boolean | undefined;
  /** Where the encoding's name stands or, without one, the empty span where `encoding="…"` belongs. */
  readonly encodingSpan: Span;
}

const FIELDS = ['version', 'encoding', 'standalone'] as const;
type Field = (typeof FIELDS)[number];

const VALUES: Record<Field, { pattern: RegExp; expected: string }> = {
  version: { pattern: /^1\.[0-9]+$/, expected: '`1.0` or `1.1`' },
  encoding: { pattern: /^[A-Za-z][\w.-]*$/, expected: 'the name of an encoding, such as `UTF-8`' },
  standalone: { pattern: /^(yes|no)$/, expected: '`yes` or `no`' },
};

/** Most documents start so. Reading it field by field would take a tenth of the time of a small one. */
const USUAL = /<\?xml version="1\.0" encoding="([A-Za-z][\w.-]*)"\?>/y;

/** Whether the `<?` at `start` has the reserved target `xml`, in any case. */
export function startsXmlDeclaration(cursor: Cursor, start: number): boolean {
  return cursor.nameEnd(start + 2) === start + 5 && cursor.text.slice(start + 2, start + 5).toLowerCase() === 'xml';
}

/** [23] XMLDecl or, at the start of an external entity, [77] TextDecl. However many faults it has, it gets one error. */
export function readXmlDeclaration(cursor: Cursor, start: number, inEntity: boolean): XmlDeclaration {
  USUAL.lastIndex = start;
  const usual = USUAL.exec(cursor.text);
  if (usual) {
    const [end, encoding] = [USUAL.lastIndex, usual[1]];
    const encodingSpan = { start: end - 3 - encoding.length, end: end - 3 };
    return { end, version: '1.0', encoding, standalone: undefined, encodingSpan };
  }
  let stop = start + 5;
  while (cursor.code(stop) >= 0 && !'<>'.includes(cursor.text[stop])) stop++;
  const end = cursor.text[stop] === '>' ? stop + 1 : cursor.spaceStart(stop, start);
  const written = cursor.text.slice(start, end);
  const values: Partial<Record<Field, string>> = {};
  let encodingSpan: Span = { start: start + 5, end: start + 5 };
  let fault: string | undefined = written.startsWith('<?xml')
    ? undefined
    : 'The declaration must start with `<?xml`, in lower case.';

  const pair = /([ \t\r\n]*)([A-Za-z]+)[ \t\r\n]*=[ \t\r\n]*(?:"([^"]*)"|'([^']*)')/y;
  let at = (pair.lastIndex = 5);
  let last = -1;
  for (let match; (match = pair.exec(written)); at = pair.lastIndex) {
    const field = match[2] as Field;
    const value = match[3] ?? match[4];
    const order = FIELDS.indexOf(field);
    if (order < 0)
      fault ??= `The declaration takes only \`version\`, \`encoding\` and \`standalone\`, not ${quoted(field)}.`;
    else if (!match[1]) fault ??= `A space is missing before \`${field}\`.`;
    else if (order <= last)
      fault ??= 'The declaration takes `version`, `encoding` and `standalone` once each, in that order.';
    else if (!VALUES[field].pattern.test(value))
      fault ??= `\`${field}\` must be ${VALUES[field].expected}, not ${quoted(value)}.`;
    else values[field] = value;
    last = Math.max(last, order);
    const after = start + pair.lastIndex;
    if (field === 'encoding') encodingSpan = { start: after - 1 - value.length, end: after - 1 };
    else if (field === 'version' && !values.encoding) encodingSpan = { start: after, end: after };
  }
  const rest = written.slice(at).replace(/^[ \t\r\n]+/, '');
  if (/^\??\s*\/?>?$/.test(rest) && rest !== '?>') fault ??= 'The declaration must end with `?>`.';
  else if (rest !== '?>')
    fault ??= `The declaration holds ${quoted(rest)} where \`name="value"\` with straight quotes belongs.`;
  if (!inEntity && !values.version) fault ??= 'The declaration must give the `version` first.';
  if (inEntity && !values.encoding) fault ??= 'The declaration of an external file must give its `encoding`.';
  if (inEntity && values.standalone) fault ??= 'Only the document can be `standalone`, not an external file.';

  if (fault) cursor.report('malformed-declaration', start, end, fault, rewrite(written, start, inEntity));
  const standalone = values.standalone === undefined ? undefined : values.standalone === 'yes';
  return { end, version: values.version, encoding: values.encoding, standalone, encodingSpan };
}

function rewrite(written: string, start: number, inEntity: boolean): Fix {
  const loose = (field: Field) => new RegExp(`${field}[^\\w?>]{1,40}([\\w.-]+)`, 'i').exec(written)?.[1] ?? '';
  const valid = (field: Field, value: string) => (VALUES[field].pattern.test(value) ? value : undefined);
  const standalone = loose('standalone').toLowerCase().replace('true', 'yes').replace('false', 'no');
  const values = {
    version: valid('version', loose('version')) ?? '1.0',
    encoding: valid('encoding', loose('encoding')) ?? (inEntity ? 'UTF-8' : undefined),
    standalone: inEntity ? undefined : valid('standalone', standalone),
  };
  const quote = written.includes("'") && !written.includes('"') ? "'" : '"';
  const pairs = FIELDS.filter((field) => values[field]).map((field) => ` ${field}=${quote}${values[field]}${quote}`);
  const mended = `<?xml${pairs.join('')}?>`;
  return fix(`Write ${mended}`, replace(start, start + written.length, mended));
}
