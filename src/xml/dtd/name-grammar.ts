/** Names and identifiers in declarations. */
import { detached, isQualifiedName, isQuote, normaliseLineEnds } from '../text/characters.ts';
import { quoted } from '../text/wording.ts';
import type { ExternalId } from './declarations.ts';
import type { DtdInput } from './input.ts';

function readCheckedName(input: DtdInput, what: string, isAllowed: (name: string) => boolean, fault: string): string {
  const name = detached(input.name(what));
  if (input.namespaces && !isAllowed(name)) {
    input.reporter.at(
      input.place(input.frame.at - name.length, input.frame.at),
      'invalid-qualified-name',
      `${quoted(name)} ${fault}`,
    );
  }
  return name;
}

export const NOT_QUALIFIED =
  'is not a name under namespaces, which allow one colon at most, between a prefix and a local name.';
export const HAS_COLON = 'holds a colon, which namespaces allow only in the names of elements and attributes.';

export function readQualifiedName(input: DtdInput, what: string): string {
  return readCheckedName(input, what, isQualifiedName, NOT_QUALIFIED);
}

export function readColonlessName(input: DtdInput, what: string): string {
  return readCheckedName(input, what, (name) => !name.includes(':'), HAS_COLON);
}

function readLiteral(input: DtdInput, what: string): string {
  const { start, end } = input.literal(what);
  const { text, source } = input.frame.cursor;
  return detached(normaliseLineEnds(text.slice(start, end), source.dialect));
}

/** [75] ExternalID or, for a notation, [83] PublicID. Returns nothing if neither keyword stands here. */
export function readExternalId(input: DtdInput, systemIsOptional = false): ExternalId | undefined {
  const keyword = input.takeKeyword(['SYSTEM', 'PUBLIC']);
  if (!keyword) return undefined;
  let publicId: string | undefined;
  if (keyword === 'PUBLIC') {
    input.requireSpace('the public identifier');
    const start = input.frame.at;
    const written = readLiteral(input, 'the public identifier');
    const illegal = /[^ \r\na-zA-Z0-9'()+,./:=?;!*#@$_%-]/u.exec(written)?.[0];
    if (illegal) {
      input.fail(
        input.place(start, input.frame.at),
        `A public identifier cannot hold ${illegal === '\t' ? 'a tab' : quoted(illegal)}.`,
      );
    }
    publicId = written.replace(/[ \r\n]+/g, ' ').trim();
  }
  const spaced = input.skipSpace();
  if (publicId !== undefined && systemIsOptional && !isQuote(input.peek())) return { publicId };
  if (!spaced && isQuote(input.peek())) input.expected('a space before the system identifier');
  return { publicId, systemId: readLiteral(input, 'the system identifier') };
}
