import type { Answer } from '../../../protocol/questions/index.ts';
import { METHOD, RELATIONS } from '../../../xml/compare/relation-text.ts';
import { codePointLabel } from '../../../xml/text/characters.ts';
import { Drawn } from '../../ui/Text.tsx';

type Comparison = Answer<'comparison'>;

const NAMES: Partial<Record<string, string>> = {
  ' ': 'space',
  '\t': 'tab',
  '\n': 'line feed',
  '\r': 'carriage return',
  '\u00a0': 'no-break space',
  '\u00ad': 'soft hyphen',
  '\u200b': 'zero-width space',
  '\u202f': 'narrow no-break space',
  '\ufeff': 'byte order mark',
};

const SCRIPTS = ['Latin', 'Cyrillic', 'Greek'].map(
  (name) => [`${name} letter`, new RegExp(`\\p{sc=${name}}`, 'u')] as const,
);

function describe(character: string, after: string): string {
  if (!character) return 'the end';
  const kind =
    NAMES[character] ??
    (/\p{M}/u.test(character) ? 'combining mark' : SCRIPTS.find(([, letters]) => letters.test(character))?.[0]);
  const code = codePointLabel(character.codePointAt(0)!);
  return [code, kind, /^\p{M}/u.test(after) && 'before a combining mark'].filter(Boolean).join(' ');
}

function FirstDifference({
  title,
  places,
  names,
}: {
  title: string;
  places: NonNullable<Comparison['inText']>;
  names: string[];
}) {
  return (
    <table className="first-difference">
      <caption>{title}</caption>
      <tbody>
        {places.map(({ before, character, after, line, column }, side) => (
          <tr key={side}>
            <th scope="row">
              {names[side]} {line}:{column}
            </th>
            <td className="code">
              <Drawn text={before.replace(/^[^]*[\r\n]/, '')} />
              <mark>
                <Drawn text={character} blanks />
              </mark>
              <Drawn text={/[\r\n]/.test(character) ? '' : after.replace(/[\r\n][^]*/, '')} />
            </td>
            <td>{describe(character, after)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** How the two relate. */
export function Relation({ result, names }: { result: Comparison; names: string[] }) {
  const { relation, encodings, areWellFormed, count } = result;
  const broken = names.filter((_, side) => !areWellFormed[side]);
  const [verdict, reason] = RELATIONS[relation];
  return (
    <p role="status" aria-label="Relation">
      <strong>{verdict}</strong> {reason}
      {relation === 'text' && `They are in ${encodings.join(' and ')}.`}
      {relation === 'different' &&
        count === 0 &&
        broken.length === 0 &&
        'Only in what the list leaves out, such as prefixes or namespace declarations.'}
      {broken.length > 0 && (
        <span className="warning"> Not well-formed, and compared as far as it can be read: {broken.join(', ')}.</span>
      )}
    </p>
  );
}

/** The first character in which they differ, which matters to a digest. */
export function FirstDifferences({ result: { inText, inCanonical }, names }: { result: Comparison; names: string[] }) {
  const isSamePlace = inCanonical?.every(({ offset }, side) => offset === inText![side].offset);
  return (
    <div className="first-differences">
      {inCanonical && (
        <FirstDifference
          title={`First difference in ${METHOD}, which changes the digest`}
          places={inCanonical}
          names={names}
        />
      )}
      {inText && !isSamePlace && <FirstDifference title="First difference as written" places={inText} names={names} />}
    </div>
  );
}
