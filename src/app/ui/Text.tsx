import { Fragment } from 'react';

/** A message, with what it quotes between backticks set as code. */
export function Message({ text }: { text: string }) {
  return text
    .split('`')
    .map((part, index) => (index % 2 ? <code key={index}>{part}</code> : <Fragment key={index}>{part}</Fragment>));
}

const INVISIBLE = /((?![\t\n\r ])[\p{Cc}\p{Cf}\p{Cs}\p{Z}\ufffe\uffff])/u;
const INVISIBLE_OR_BLANK = /([ \t\r\n]+|[\p{Cc}\p{Cf}\p{Cs}\p{Z}\ufffe\uffff])/u;
const BLANKS: Record<string, string> = { ' ': '·', '\t': '→', '\n': '↵', '\r': '␍' };
const NAMES: Partial<Record<string, string>> = {
  '\u00a0': 'NBSP',
  '\ufeff': 'BOM',
  '\u200b': 'ZWSP',
  '\u00ad': 'SHY',
  '\u200d': 'ZWJ',
  '\u200c': 'ZWNJ',
};

function nameOf(character: string): string {
  const code = character.codePointAt(0)!;
  const hex = (value: number, length: number) => value.toString(16).toUpperCase().padStart(length, '0');
  // A byte that could not be decoded is kept as U+DC00 plus its value.
  return NAMES[character] ?? (code >= 0xdc80 && code <= 0xdcff ? `0x${hex(code - 0xdc00, 2)}` : `U+${hex(code, 4)}`);
}

/** The user's text with every invisible character drawn and, with `blanks`, spaces and line ends too. */
export function Drawn({ text, blanks }: { text: string; blanks?: boolean }) {
  return text.split(blanks ? INVISIBLE_OR_BLANK : INVISIBLE).map((part, index) => {
    if (index % 2 === 0) return part;
    const isBlank = part[0] in BLANKS;
    return (
      <span key={index} className={isBlank ? 'blank' : 'drawn'}>
        {isBlank ? part.replace(/./gs, (blank) => BLANKS[blank]) : nameOf(part)}
      </span>
    );
  });
}
