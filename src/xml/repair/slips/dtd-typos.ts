/** The usual slips in a DOCTYPE and its declarations. */
import { EVEN, NAME, pattern, type SlipRecogniser } from '../reading.ts';
import { type Typo, typoRecogniser } from './typo.ts';

const DOCTYPE = String.raw`<!DOCTYPE\s+${NAME}\s+`;
const ELEMENT = String.raw`<!ELEMENT\s+${NAME}\s+`;
/** An ATTLIST, up to the type of one of its attributes. */
const ATTRIBUTE = String.raw`(?<=<!ATTLIST\s[^<>]{1,2000})\s${NAME}\s+`;
const TYPE = String.raw`(?:CDATA|IDREFS?|ID|NMTOKENS?|\([^<>()]*\))`;

const IN_DOCTYPE: readonly Typo[] = [
  { written: pattern`(<!DOCTYPE[^<>\["]*(?:"[^"<>]*"\s+)?"[^"<>\s]+)>`, meant: '$1">', fault: 'lacks a closing quote' },
  {
    written: pattern`(<!DOCTYPE[^<>\["]*"[^"<>]*")"`,
    meant: '$1 "',
    fault: 'needs a space between its two identifiers',
  },
  {
    written: pattern`(${DOCTYPE})(?:[Ss]ystem\s+|PUBLIC\s+(?="[^-+"]))?(?="[^"]*"\s*[>\[]|'[^']*'\s*[>\[])`,
    meant: '$1SYSTEM ',
    fault: 'needs `SYSTEM` before its address',
  },
  {
    written: pattern`(${DOCTYPE})(?:[Pp]ublic\s+|SYSTEM\s+)?(?="[^"]*"\s+")`,
    meant: '$1PUBLIC ',
    fault: 'needs `PUBLIC` before its two identifiers',
  },
  {
    written: pattern`(${DOCTYPE})(?=<!(?:ELEMENT|ENTITY|ATTLIST))`,
    meant: '$1[',
    fault: 'needs `[` before its declarations',
  },
  {
    written: pattern`(?<=>\s{0,200})>(?=\s*<[\p{L}_])`,
    meant: ']>',
    fault: 'needs a `]` to end the declarations',
    when: (scene, { start }) => /<!(?:ELEMENT|ENTITY|ATTLIST)[^<]*$/.test(scene.before(start)),
  },
];

const IN_DECLARATION: readonly Typo[] = [
  {
    written: pattern`(${ELEMENT})\(?\s*(?:#?CDATA|#?PCDATA|#pcdata)\s*\)?(?=\s*>)`,
    meant: '$1(#PCDATA)',
    fault: 'declares text, which takes `(#PCDATA)`',
  },
  {
    written: pattern`(${ELEMENT}\(\s*#PCDATA(?:\s*\|\s*${NAME})+\s*\))[+?]?(?=\s*>)`,
    meant: '$1*',
    fault: 'is mixed content, which must end with `*`',
  },
  {
    written: pattern`(${ELEMENT})(${NAME}[*+?]?)(?=\s*>)`,
    meant: '$1($2)',
    fault: 'needs parentheses around its content',
  },
  {
    written: pattern`(?<=<!ELEMENT\s[^<>]{1,2000})\)\s+([*+?])`,
    meant: ')$1',
    fault: 'has a space where XML allows none',
  },
  {
    written: pattern`(${ATTRIBUTE})\(?(?:#?PCDATA|#CDATA)\)?(?=\s)`,
    meant: '$1CDATA',
    fault: 'declares text, which takes `CDATA` in an attribute',
  },
  { written: pattern`(${ATTRIBUTE}${TYPE}\s+)(REQUIRED|IMPLIED|FIXED)\b`, meant: '$1#$2', fault: 'needs a `#`' },
  {
    written: pattern`(${ATTRIBUTE}${TYPE})(?=\s*>)`,
    meant: '$1 #IMPLIED',
    fault: 'must say whether the attribute is required',
    isGuess: true,
  },
  { written: pattern`(<!ENTITY\s+${NAME})\s*=\s*(?=["'])`, meant: '$1 ', fault: 'takes no `=`' },
];

/** A declaration is read only up to its first error, so a right fix may bring the next to light. */
const atItsError: Partial<Typo> = {
  price: EVEN,
  when: (scene, { start, end }) => scene.hasErrorIn({ start, end: end + 2 }),
};

/** Some of the patterns are slow in long prose, so none is tried in a text without a declaration. */
export const DTD_TYPO_RECOGNISERS = [...IN_DOCTYPE, ...IN_DECLARATION.map((typo) => ({ ...typo, ...atItsError }))].map(
  (typo): SlipRecogniser => {
    const recognise = typoRecogniser({ ...typo, code: 'malformed-dtd' });
    return (scene) => (scene.hasDeclarations ? recognise(scene) : []);
  },
);
