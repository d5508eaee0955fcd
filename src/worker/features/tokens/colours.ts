import type { Colour, Segment } from '../../../protocol/rows.ts';
import { Kind } from '../../../xml/syntax/tokens.ts';

export function colourOf(kind: Kind): Colour {
  switch (kind) {
    case Kind.StartTag:
    case Kind.EndTag:
    case Kind.EmptyTag:
      return 'tag';
    case Kind.Text:
    case Kind.Whitespace:
      return 'text';
    case Kind.EntityReference:
    case Kind.CharacterReference:
    case Kind.ParameterReference:
      return 'entity';
    case Kind.Cdata:
      return 'cdata';
    case Kind.Comment:
      return 'comment';
    case Kind.Error:
      return 'error';
    default:
      return 'meta';
  }
}

const TAG_PARTS = /(?<name>(?<=\s)[^\s="'<>]+(?=\s*=))|(?<value>"[^"]*"|'[^']*')/g;
const DATA_PARTS =
  /(?<name>"@[^"]*"(?=:))|(?<tag>"[^"\\]*"(?=:)|\p{L}[^\s"]*(?=:(?:\s|$)))|(?<value>"[^"\\]*(?:\\.[^"\\]*)*"|-?[\d.]+|(?:true|false)(?=[,}\]]|$)|[\p{L}/].*)/gu;

/** Longer pieces keep one colour. */
const MOST_COLOURED = 50_000;

/** A piece of output in its colours. Without a kind it is JSON or YAML. */
export function coloured(text: string, kind: Kind | undefined): Segment[] {
  const base = kind === undefined ? 'text' : colourOf(kind);
  const hasAttributes = kind === Kind.StartTag || kind === Kind.EmptyTag || kind === Kind.Declaration;
  if ((kind !== undefined && !hasAttributes) || text.length > MOST_COLOURED) return [{ text, colour: base }];
  const segments: Segment[] = [];
  let at = 0;
  for (const { 0: part, index, groups } of text.matchAll(kind === undefined ? DATA_PARTS : TAG_PARTS)) {
    segments.push(
      { text: text.slice(at, index), colour: base },
      { text: part, colour: groups!.name ? 'name' : groups!.value ? 'value' : 'tag' },
    );
    at = index + part.length;
  }
  return [...segments, { text: text.slice(at), colour: base }].filter((segment) => segment.text);
}
