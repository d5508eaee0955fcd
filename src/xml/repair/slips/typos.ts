/** Tags with a character too many, too few, or in the wrong place. */
import { replace } from '../../text/edits.ts';
import { quoted } from '../../text/wording.ts';
import { lookAlikesIn } from '../damage/look-alikes.ts';
import { LIKELY, NAME, pattern, POSSIBLE, type SlipRecogniser, SURE } from '../reading.ts';
import { type Typo, typoRecogniser } from './typo.ts';

const ATTRIBUTES = String.raw`(?:\s+${NAME}\s*=\s*(?:"[^"<]*"|'[^'<]*'))`;
const inTag: Typo['when'] = (scene, { start }) => scene.isInTag(start);
const isOpen: Typo['when'] = ({ tree }, { 1: name }) => !!tree.reading.names.find(name)?.hasStarted;

/** An empty tag can be a mistyped end tag only after a start tag of its name, with no end tag between them. */
const mayEndUnclosed: Typo['when'] = (scene, { 1: name, start }) => {
  const before = scene.before(start, 50_000);
  const opened = Math.max(...['>', ' ', '\n', '\r'].map((next) => before.lastIndexOf(`<${name}${next}`)));
  const contentStart = before.indexOf('>', opened) + 1;
  if (opened <= before.lastIndexOf(`</${name}>`) || before[contentStart - 2] === '/') return false;
  // Among others that are empty, it is the start tag that lacks a slash.
  const isOftenEmpty = (before + scene.after(start + 1)).includes(`<${name}/>`);
  return contentStart < before.length && !(isOftenEmpty && before.includes('<', contentStart));
};

/** An end tag that the parser has stumbled on, with another of its name before any start tag. */
const startsElement: Typo['when'] = (scene, { 2: name, start, end }) => {
  if (!scene.hasErrorIn({ start, end })) return false;
  const after = scene.after(end);
  const closed = after.indexOf(`</${name}>`);
  return closed > 0 && !after.slice(0, closed).includes(`<${name}`) && after.slice(0, closed).trim() !== '';
};

const TYPOS: readonly Typo[] = [
  {
    written: pattern`(?<![<\w] ?)<(<[/?!]?${NAME})(?=${ATTRIBUTES}*\s*[/?]?>)`,
    meant: '$1',
    fault: 'has one `<` too many',
  },
  { written: pattern`(?<=\w)<(</${NAME}>)`, meant: '$1', fault: 'has one `<` too many', price: LIKELY },
  { written: pattern`<(<!--|<!\[CDATA\[)`, meant: '$1', fault: 'has one `<` too many' },
  { written: pattern`</(</${NAME}>)`, meant: '$1', fault: 'has its `</` twice' },
  { written: pattern`<//(${NAME})>`, meant: '</$1>', fault: 'has one `/` too many' },
  {
    written: pattern`<(${NAME})\s*/>`,
    meant: '</$1>',
    fault: 'has its `/` at the wrong end',
    code: 'missing-slash',
    when: mayEndUnclosed,
  },
  { written: pattern`<(${NAME})\\>`, meant: '</$1>', fault: 'has a backslash for the `/` of an end tag', when: isOpen },
  { written: pattern`<(${NAME}${ATTRIBUTES}*\s*)\\>`, meant: '<$1/>', fault: 'has a backslash for its `/`' },
  { written: pattern`/<(${NAME})>`, meant: '</$1>', fault: 'has its `/` before its `<`', when: isOpen },
  { written: pattern`<(${NAME}${ATTRIBUTES}*\s*)>/(?=\s*(?:<|$))`, meant: '<$1/>', fault: 'has its `/` after its `>`' },
  { written: pattern`<[?.|](${NAME})>`, meant: '</$1>', fault: 'has another character for its `/`', when: isOpen },
  {
    written: pattern`[,(]/(${NAME})>`,
    meant: '</$1>',
    fault: 'has another character for its `<`',
    when: isOpen,
    price: LIKELY,
  },
  { written: pattern`</(${NAME}${ATTRIBUTES}*\s*)/>`, meant: '<$1/>', fault: 'has one `/` too many' },
  {
    written: pattern`<(${NAME})(${ATTRIBUTES}*\s*>[^<]*)</>`,
    meant: '<$1$2</$1>',
    fault: 'needs the name in its end tag',
  },
  {
    written: pattern`(</?${NAME}${ATTRIBUTES}*\s*/?)[.,)\]}](?=\s*(?:<|$))`,
    meant: '$1>',
    fault: 'has another character for its `>`',
    when: (scene, { end }) => !/^\s*[^\s<>=]+\s*=\s*["']/.test(scene.after(end, 300)),
    price: LIKELY,
  },
  { written: pattern`(</?${NAME}${ATTRIBUTES}*\s*/?)<(?=\s*(?:<|$)|[^<>]*</)`, meant: '$1>', fault: 'ends with `<`' },
  {
    written: pattern`</((${NAME})${ATTRIBUTES}*\s*)>`,
    meant: '<$1>',
    fault: 'has a `/`, but starts the element',
    when: startsElement,
  },
  {
    written: pattern`</(${NAME}${ATTRIBUTES}+\s*)>`,
    meant: '<$1/>',
    fault: 'has its `/` at the wrong end',
    price: LIKELY,
  },
  {
    written: pattern`(?<=(?:^|>)[ \t]{0,200})(${NAME}${ATTRIBUTES}*\s*/?>)`,
    meant: '<$1',
    fault: 'lacks its `<`',
    code: 'unclosed-tag',
    when: (scene, { start }) => !scene.isInTag(start),
  },
  {
    written: pattern`(?<=^[ \t]{0,200})/(${NAME})>`,
    meant: '</$1>',
    fault: 'lacks its `<`',
    code: 'unclosed-tag',
    when: isOpen,
  },
  {
    written: pattern`(?<=^([ \t]{0,200}))(<${NAME}${ATTRIBUTES}*\s*>)[ \t]*\r?\n\1\2`,
    meant: '$2',
    fault: 'has the same start tag twice',
    code: 'unclosed-element',
    isGuess: true,
    when: (scene, match) => scene.hasErrorIn(match),
  },
  {
    written: pattern`<((?:https?|ftp)://[^\s<>"]+)>`,
    meant: '&lt;$1&gt;',
    fault: 'is an address, but `<` starts a tag',
    code: 'bare-less-than',
    price: 0.3,
    when: (scene, match) => scene.hasErrorIn(match) && !/=\s*["'][^"'<>]*$/.test(scene.before(match.start)),
  },
  {
    written: pattern`(?<=["'\w]\s{0,200})>(\s*${NAME}=["'][^<>]*/?>)`,
    meant: '$1',
    fault: 'has a `>` before its last attributes',
    when: inTag,
  },
  {
    written: pattern`(\s${NAME})\s*(?::=?|-|=>)\s*(["'][^"'<]*["'])`,
    meant: '$1=$2',
    fault: 'needs a plain `=`',
    code: 'missing-equals',
    when: inTag,
  },
  {
    written: pattern`(=\s*")"([^\s"<>/][^"<]*")(?=\s|/?>)`,
    meant: '$1$2',
    fault: 'has one quote too many',
    when: inTag,
    price: LIKELY,
  },
  {
    written: pattern`(=\s*")"([^\s"<>/][^"<]*")"(?=\s|/?>)`,
    meant: '$1$2',
    fault: 'has its quotes twice',
    when: inTag,
  },
  {
    written: pattern`(\s${NAME})=\s*''([^'<]+)''`,
    meant: '$1="$2"',
    fault: 'has two apostrophes for each quote',
    code: 'wrong-quotes',
    when: inTag,
  },
  { written: pattern`(\s)["'](${NAME})["'](\s*=)`, meant: '$1$2$3', fault: 'has quotes around its name', when: inTag },
  {
    written: pattern`(\s)"(${NAME})=([^"<=]*")`,
    meant: '$1$2="$3',
    fault: 'has its opening quote before its name',
    when: inTag,
  },
  {
    written: pattern`<(${NAME})\s*=\s*["']([^"'<]*)["']\s*/>`,
    meant: '<$1>$2</$1>',
    fault: 'gives a value to the name of an element',
    price: POSSIBLE,
  },
  {
    written: pattern`=(\{(?:x:)?[A-Z]\w+(?: [^<>"=]*(?:=[^<>"=]*){0,5})?\})(?=\s|/?>)`,
    meant: '="$1"',
    fault: 'needs quotes',
    code: 'unquoted-value',
    when: inTag,
  },
  {
    written: pattern`\*\*(${NAME}\s*=\s*"[^"<]*")\*\*`,
    meant: '$1',
    fault: 'is marked as bold, as in Markdown',
    when: inTag,
  },
  {
    written: pattern`(</?(${NAME}));(?=\p{L})`,
    meant: '$1:',
    fault: 'needs a `:` after its prefix',
    code: 'invalid-name',
    when: (scene, { 2: prefix }) => scene.knows(`xmlns:${prefix}`),
  },
  {
    written: pattern`(=)\{([^{}<>"]*)\}(?=\s|/?>)`,
    meant: '="$2"',
    fault: 'has braces for quotes, as in JSX',
    code: 'unquoted-value',
    when: inTag,
    price: 0.95,
  },
  {
    written: pattern`("[^"<]*")\p{L}(?=\s*/?>)`,
    meant: '$1',
    fault: 'has a stray letter behind it',
    when: (scene, { start }) => scene.isInTag(start) && scene.before(start, 1) === '=',
    price: LIKELY,
  },
  {
    written: pattern`\r?\n[\da-fA-F]{1,6}\r?\n`,
    meant: '',
    fault: 'inside a tag seems to be the size of a chunk of HTTP',
    code: 'line-marks',
    when: (scene, { start }) => /<[^<>]*$/.test(scene.before(start)),
  },
  {
    written: pattern`(<\?${NAME}${ATTRIBUTES}+\s*)/>`,
    meant: '$1?>',
    fault: 'must end with `?>`',
    code: 'malformed-instruction',
  },
  {
    written: pattern`(=\s*["'])([^<"']*)<xsl:value-of\s+select\s*=\s*(?:"([^"<]*)"|'([^'<]*)')\s*/>`,
    meant: '$1$2{$3$4}',
    fault: 'has an element in a value, where XSLT takes braces',
    code: 'less-than-in-value',
    price: 0.4,
  },
  {
    written: pattern`<(${NAME})=(?="[^"<]*"${ATTRIBUTES}*\s*>)`,
    meant: '<$1 name=',
    fault: 'gives a value to the name of an element',
    price: POSSIBLE,
    isGuess: true,
  },
  {
    written: pattern`(</?[^\s<>\p{Cf}]*)\p{Cf}+(?=[\p{L}\p{N}_.:-]*[\s/>])`,
    meant: '$1',
    fault: 'has an invisible character in its name',
    code: 'look-alike-characters',
    when: (scene, { start, end }) => scene.hasErrorIn({ start, end: end + 1 }),
  },
  {
    written: pattern`&#(\d*[A-Fa-f][\dA-Fa-f]*);`,
    meant: '&#x$1;',
    fault: 'is hexadecimal, and needs an `x`',
    code: 'illegal-character-reference',
  },
  {
    written: pattern`&(x[\dA-Fa-f]{1,6}|\d{1,7});`,
    meant: '&#$1;',
    fault: 'gives a character by its number, and needs a `#`',
    code: 'undeclared-entity',
    when: (scene, match) => scene.hasErrorIn(match),
  },
  {
    written: pattern`(&(?:amp|lt|gt|quot|apos|#\d+))(?: ;|:)`,
    meant: '$1;',
    fault: 'must end with `;` directly',
    code: 'unterminated-reference',
    price: LIKELY,
  },
];

export const TYPO_RECOGNISERS = TYPOS.map(typoRecogniser);

export const lookAlikeInTag: SlipRecogniser = function* (scene) {
  for (const { 0: text, start: base } of scene.near(/[^]+/g))
    for (const found of /[^\0-\x7f]/.test(text) ? lookAlikesIn(text) : []) {
      const edits = found.map((edit) => replace(base + edit.start, base + edit.end, edit.text));
      const [{ start, end, text: plain }] = edits;
      const message = `${quoted(scene.text.slice(start, end))} only looks like \`${plain}\`.`;
      yield {
        code: 'look-alike-characters',
        start,
        end,
        message,
        fixes: [{ title: `Write ${plain}`, edits }],
        price: SURE,
      };
    }
};
