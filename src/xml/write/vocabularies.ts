/** What well-known vocabularies say of their elements: which hold running text, even where they have only markup. */
export const XHTML = 'http://www.w3.org/1999/xhtml';
const SVG = 'http://www.w3.org/2000/svg';
const DOCBOOK = 'http://docbook.org/ns/docbook';
const TEI = 'http://www.tei-c.org/ns/1.0';
const XLIFF = 'urn:oasis:names:tc:xliff:document:';
const ODF_TEXT = 'urn:oasis:names:tc:opendocument:xmlns:text:1.0';
const TMX = 'http://www.lisa.org/tmx14';

const names = (list: string) => new Set(list.split(' '));

export const HTML_INLINE = names(
  'a abbr acronym b bdi bdo big br button cite code data del dfn em font i img input ins kbd label mark meter object output picture progress q rp rt ruby s samp select small span strike strong sub sup svg textarea time tt u var wbr',
);
/** Inline themselves, but whitespace among their children shows nowhere. */
export const HTML_LISTS = names('select picture object svg');

const TEXT_CONTAINERS = new Map([
  [SVG, names('text tspan textPath tref')],
  [
    DOCBOOK,
    names(
      'para simpara title subtitle titleabbrev bridgehead term member entry seg attribution refpurpose refentrytitle glossterm bibliomixed address programlisting screen literallayout synopsis funcsynopsisinfo classsynopsisinfo emphasis phrase quote link ulink literal code command filename userinput computeroutput subscript superscript remark',
    ),
  ],
  [
    TEI,
    names(
      'p ab l head s seg cl phr w u q quote said hi emph foreign term gloss note item cell label title desc ref name rs persName placeName orgName date bibl byline dateline salute signed opener closer trailer stage speaker add del sic corr orig reg abbr expan supplied unclear lem rdg def',
    ),
  ],
  [XLIFF, names('source target seg-source note data g pc mrk sub')],
  [ODF_TEXT, names('p h span a meta ruby-base ruby-text')],
  [TMX, names('seg hi sub')],
]);

const BY_ROOT = new Map([
  ['html', XHTML],
  ['svg', SVG],
  ['xliff', XLIFF],
  ['tmx', TMX],
  ...[...names('TEI TEI.2 teiCorpus teiCorpus.2')].map((root) => [root, TEI] as const),
  ...[...names('book article chapter appendix preface part refentry section sect1 sect2')].map(
    (root) => [root, DOCBOOK] as const,
  ),
]);

/** The vocabulary of names in no namespace, as the root element suggests. */
export const vocabularyOfRoot = (root: string | undefined): string => BY_ROOT.get(root ?? '') ?? '';

const XLIFF_INLINE = names('g x bx ex bpt ept ph it pc sc ec sm em cp mrk');

const HTML_TEXT_BLOCKS = /^(p|title|h[1-6]|li|dt|dd|td|th|caption|blockquote)$/;
const HTML_EMPHASIS = names('b i u em strong span sub sup code');

/** The `children` help with a piece that was copied out of its document, and has lost its root and its namespace. */
export function isTextContainer(vocabulary: string, local: string, children: () => string[]): boolean {
  if (vocabulary === '') {
    if (local === 'source' || local === 'target') return XLIFF_INLINE.has(children()[0]);
    if (HTML_TEXT_BLOCKS.test(local)) {
      const inside = children();
      return inside.length > 1 && inside.every((child) => HTML_EMPHASIS.has(child));
    }
    return local === 'para' || local === 'simpara';
  }
  return !!TEXT_CONTAINERS.get(vocabulary.startsWith(XLIFF) ? XLIFF : vocabulary)?.has(local);
}
