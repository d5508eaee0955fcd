import type { Expansion } from '../parse/sink.ts';
import { attributesOf, type TagAttribute } from '../parse/values.ts';
import { Kind, VALUE_END, VALUE_START } from '../syntax/tokens.ts';
import type { Tree } from '../tree/tree.ts';
import type { Quote, WriteOptions } from './options.ts';
import { refersToDeclared, spellValue } from './spelling.ts';

/** Where a start tag stands in pretty output, for wrapping it. */
export interface Margin {
  readonly width: number;
  readonly newLine: string;
}

export const changesTags = (options: WriteOptions): boolean =>
  !!(
    options.sortAttributes ||
    options.quote ||
    options.emptyElements ||
    options.defaultAttributes ||
    options.entities === 'expand' ||
    options.wrapAttributes !== undefined
  );

const order = ({ name }: TagAttribute) => (name.declares === undefined ? '1' : '0') + name.text;

/** A sound start tag with the options applied. What they do not change stays as written, spacing included. */
export function writeStartTag(
  tree: Tree,
  at: Expansion,
  row: number,
  options: WriteOptions,
  margin?: Margin,
  added: readonly string[] = [],
): string {
  const { tokens, source } = at;
  const { text } = source;
  const { attributes: fields } = tokens;
  const name = tree.reading.names.all[tokens.names[row]].text;
  const attributes = attributesOf(tree.reading, at, row).filter(({ field }) => field >= 0 || options.defaultAttributes);

  let end = tokens.starts[row] + 1 + name.length;
  const gaps = attributes.map(({ field }) =>
    field < 0 ? ' ' : text.slice(end, ((end = tokens.attributeEnd(field)), tokens.attributeStart(field))),
  );
  const sorted = options.sortAttributes ? attributes.toSorted((a, b) => (order(a) < order(b) ? -1 : 1)) : attributes;
  const written = sorted.map(({ name: attribute, field, ...value }) => {
    const quote = options.quote ?? (field < 0 ? '"' : (text[fields[field + VALUE_END]] as Quote));
    if (field < 0) return `${attribute.text}=${quote}${spellValue(value, quote)}${quote}`;
    const raw = text.slice(fields[field + VALUE_START], fields[field + VALUE_END]);
    const isExpanded =
      (options.entities === 'expand' && tokens.refersToEntities(field) && refersToDeclared(raw, tree.reading.dtd)) ||
      (at.entity && /[\r\p{Cc}\u2028]/u.test(raw));
    const body = isExpanded ? spellValue(value, quote) : raw.replaceAll(quote, quote === '"' ? '&quot;' : '&apos;');
    return text.slice(tokens.attributeStart(field), fields[field + VALUE_START] - 1) + quote + body + quote;
  });
  written.unshift(...added);
  if (added.length > 0) gaps.unshift(...added.map(() => ' '));

  const closing = closingOf(
    tokens.kind(row) === Kind.EmptyTag,
    endsAtOnce(at, row),
    text.slice(end, tokens.starts[row + 1]),
    name,
    options,
  );
  if (!margin) return `<${name}${written.map((attribute, i) => gaps[i] + attribute).join('')}${closing}`;
  const tail = closing.replace(/^\s+/, closing.endsWith('/>') ? ' ' : '');
  const oneLine = `<${[name, ...written].join(' ')}${tail}`;
  return oneLine.length <= margin.width || written.length < 2
    ? oneLine
    : `<${[name, ...written].join(margin.newLine)}${tail}`;
}

/** Whether a start tag's end tag follows it directly. */
export function endsAtOnce({ tokens }: Expansion, row: number): boolean {
  return (
    row >= 0 &&
    row + 1 < tokens.count &&
    tokens.kinds[row] === (Kind.StartTag as number) &&
    tokens.kinds[row + 1] === (Kind.EndTag as number) &&
    tokens.names[row] === tokens.names[row + 1]
  );
}

function closingOf(
  isEmptyTag: boolean,
  isEmptyPair: boolean,
  written: string,
  name: string,
  { emptyElements }: WriteOptions,
): string {
  if (!emptyElements || !(isEmptyTag || isEmptyPair)) return written;
  return { compact: '/>', spaced: ' />', paired: `></${name}>` }[emptyElements];
}
