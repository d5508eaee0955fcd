/** What commonly happens to a document after it is signed, as edits that would undo each. They are only guesses until a digest agrees. */
import { fix, type Fix, guessed } from '../../xml/diagnostics/diagnostic.ts';
import type { Cause } from '../../xml/diagnostics/signature-report.ts';
import { XSD_NAMESPACE, XSI_NAMESPACE } from '../../xml/parse/scope.ts';
import { decode } from '../../xml/text/decode.ts';
import { type Edit, insert, remove, replace, type Span } from '../../xml/text/edits.ts';
import { encode } from '../../xml/text/encode.ts';
import { escapeAttribute } from '../../xml/text/escapes.ts';
import { quoted } from '../../xml/text/wording.ts';
import { DOCUMENT, NodeKind } from '../../xml/tree/node-table.ts';
import { rootOf } from '../../xml/tree/places.ts';
import type { Tree } from '../../xml/tree/tree.ts';
import { bindingsOf } from '../../xml/xpath/bindings.ts';
import { DSIG, SOAP_NAMESPACES } from './algorithms.ts';

export type Mishap = Cause & { readonly fix: Fix };

/** What was hashed: an element, without the signature if that stands inside it. */
export interface Region {
  readonly tree: Tree;
  readonly element: number;
  readonly signature: number;
  /** Whether a prefix that nothing uses is hashed all the same. */
  readonly keepsUnused: (prefix: string) => boolean;
}

const WSS = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity';

/** What envelopes commonly declare. */
const USUAL_NAMESPACES: readonly (readonly [string, string])[] = [
  ['xsi', XSI_NAMESPACE],
  ['xsd', XSD_NAMESPACE],
  ['xs', XSD_NAMESPACE],
  ...['soap', 'soapenv', 'SOAP-ENV', 's', 'S', 'env'].flatMap((prefix) =>
    SOAP_NAMESPACES.map((uri) => [prefix, uri] as const),
  ),
  ...['samlp', 'saml2p'].map((prefix) => [prefix, 'urn:oasis:names:tc:SAML:2.0:protocol'] as const),
  ...['saml', 'saml2'].map((prefix) => [prefix, 'urn:oasis:names:tc:SAML:2.0:assertion'] as const),
  ['ds', DSIG],
  ['wsse', `${WSS}-secext-1.0.xsd`],
  ['wsu', `${WSS}-utility-1.0.xsd`],
];

const holdsSignature = ({ tree, element, signature }: Region) =>
  signature > element && signature < tree.nodes.after(element);

function* rowsOf(region: Region): Generator<number> {
  const { tree, element, signature } = region;
  for (let row = element; row < tree.nodes.after(element); row++) {
    if (row === signature && holdsSignature(region)) row = tree.nodes.after(row) - 1;
    else if (!tree.nodes.context(row).expansion.use) yield row;
  }
}

/** A place between two tags where a formatter may put whitespace, or take it away. */
interface Gap extends Span {
  /** Of the tag that follows, below the region's element. */
  readonly depth: number;
  readonly side: 'before' | 'after' | undefined;
}

function gapsIn(region: Region): Gap[] {
  const { tree, element, signature } = region;
  const { nodes } = tree;
  const depths = new Map([[nodes.parent(element), -1]]);
  return [...rowsOf(region)].flatMap((parent) => {
    if (nodes.kind(parent) !== NodeKind.Element) return [];
    const depth = depths.set(parent, depths.get(nodes.parent(parent))! + 1).get(parent)!;
    const parts = [...nodes.children(parent)].filter((row) => nodes.kind(row) !== NodeKind.Whitespace);
    if (parts.length === 0 || parts.some((row) => tree.isCharacterData(row) || nodes.context(row).expansion.use))
      return [];
    return [...parts, undefined].map((next, index): Gap => ({
      start: index === 0 ? tree.firstSpan(parent).end : tree.span(parts[index - 1]).end,
      end: next === undefined ? tree.endTagSpan(parent).start : tree.span(next).start,
      depth: next === undefined ? depth : depth + 1,
      side: next === signature ? 'before' : parts[index - 1] === signature ? 'after' : undefined,
    }));
  });
}

const INDENTS = Object.entries({
  'two spaces': '  ',
  'four spaces': '    ',
  tabs: '\t',
  'no indentation': '',
  'three spaces': '   ',
  'one space': ' ',
});

function* reindentations(region: Region): Generator<Mishap> {
  const { tree, element } = region;
  const gaps = gapsIn(region);
  const undone = (was: string, spacing: (gap: Gap) => string): Mishap => ({
    kind: 'reindented',
    text: `It has been reindented or minified. When it was signed, it had ${was}.`,
    fix: {
      title: 'Restore the layout that was signed',
      edits: gaps.map((gap) => replace(gap.start, gap.end, spacing(gap))),
    },
  });
  yield undone('no whitespace between its tags', () => '');
  const levels = tree.nodes.lineage(element).filter((row) => row !== DOCUMENT).length - 1;
  // A signer puts its signature in with no line of its own, or with one.
  const bareSides = holdsSignature(region) ? (['after', 'before', 'neither'] as const) : (['neither'] as const);
  for (const [name, indent] of INDENTS)
    for (const base of new Set([indent ? levels : 0, 0]))
      for (const bare of bareSides)
        yield undone(indent ? `an indentation of ${name}` : name, ({ depth, side }) =>
          side === bare ? '' : `\n${indent.repeat(base + depth)}`,
        );
  // An envelope may have pushed all of it to the right, whatever its own layout was.
  const margin = /\n([ \t]+)$/.exec(tree.source.text.slice(0, tree.span(element).start).slice(-200))?.[1];
  if (margin)
    yield undone('no margin', ({ start, end }) => tree.source.text.slice(start, end).replaceAll(`\n${margin}`, '\n'));
}

function replacements(
  region: Region,
  isWanted: (row: number) => boolean,
  pattern: RegExp,
  by: (found: string) => string,
): Edit[] {
  const { tree } = region;
  return [...rowsOf(region)].filter(isWanted).flatMap((row) => {
    const { start, end } = tree.firstSpan(row);
    return Array.from(tree.source.text.slice(start, end).matchAll(pattern), ({ 0: found, index }) =>
      replace(start + index, start + index + found.length, by(found)),
    );
  });
}

function* lineEndChanges(region: Region): Generator<Mishap> {
  const isText = (row: number) => region.tree.isCharacterData(row) && region.tree.nodes.kind(row) !== NodeKind.Cdata;
  const undone = (text: string, title: string, edits: Edit[]): Mishap => ({
    kind: 'line-ends',
    text,
    fix: { title, edits },
  });
  const isInValue = (row: number) => isText(row) && region.tree.nodes.kind(row) === NodeKind.Text;
  for (const isWanted of [isText, isInValue]) {
    yield undone(
      'It was signed with carriage returns, which a parser drops unless they are written `&#13;`.',
      'Write the carriage returns as &#13;',
      replacements(region, isWanted, /(?<!&#13;|&#xD;|&#13;\r|&#xD;\r)\r?\n/gi, (found) => `&#13;${found}`),
    );
    yield undone(
      'It has gained carriage returns as `&#13;` since it was signed.',
      'Remove each &#13;',
      replacements(region, isWanted, /&#(13|xD);/gi, () => ''),
    );
  }
  yield undone(
    'Its line ends have been doubled since it was signed.',
    'Make each line end one',
    replacements(region, isText, /\r\r\n/g, () => '\r\n'),
  );
}

function* namespaceChanges(region: Region): Generator<Mishap> {
  const { tree, element } = region;
  const undone = (text: string, mending: Fix): Mishap => ({ kind: 'namespace', text, fix: mending });
  const declarations = tree.nodes
    .lineage(element)
    .filter((row) => row !== DOCUMENT)
    .flatMap((row) =>
      tree.attributes(row).flatMap(({ name, field }) => {
        const span = name.declares ? tree.attributeSpan(row, field) : undefined;
        return span ? { name: name.text, edit: remove(span.start - 1, span.end) } : [];
      }),
    );
  const isUnused = ({ name }: { name: string }) => !tree.source.text.includes(`${name.slice('xmlns:'.length)}:`);
  const unused = declarations.filter(isUnused);
  for (const some of [...unused.slice(0, 20).map((each) => [each]), ...(unused.length > 1 ? [unused] : [])]) {
    const names = some.map(({ name }) => name);
    yield undone(
      `It has gained ${names.map(quoted).join(', ')} since it was signed.`,
      fix(`Remove ${names.join(', ')}`, ...some.map(({ edit }) => edit)),
    );
  }
  const { scope } = tree.nodes.context(element);
  const absent = [
    ...new Map([...bindingsOf(tree), ...USUAL_NAMESPACES].map((pair) => [pair.join(' '), pair])).values(),
  ].filter(([prefix]) => !scope.uriOf(prefix) && region.keepsUnused(prefix));
  const ofSchema = absent.filter(([prefix]) => prefix === 'xsi' || prefix === 'xsd');
  const ofSoap = absent.filter(([, uri]) => SOAP_NAMESPACES.includes(uri));
  for (const some of [
    ...absent.slice(0, 60).map((each) => [each]),
    ofSchema,
    ...ofSoap.map((each) => [each, ...ofSchema]),
  ]) {
    const text = some.map(([prefix, uri]) => ` xmlns:${prefix}="${escapeAttribute(uri)}"`).join('');
    const names = some.map(([prefix]) => `xmlns:${prefix}`);
    const at = tree.span(element).start + 1 + tree.name(element).text.length;
    yield undone(
      `It was signed inside an envelope that declared ${names.map(quoted).join(', ')}, and has lost that.`,
      fix(`Declare ${names.join(', ')}`, insert(at, text)),
    );
  }
}

/** The elements that may have been the whole document when it was signed, outermost first. */
function formerRoots({ tree, element, signature }: Region): number[] {
  const root = rootOf(tree)!;
  const holdsElement = (row: number) => element === root || (row <= element && element < tree.nodes.after(row));
  return tree.nodes
    .lineage(signature)
    .filter((row) => row > root && holdsElement(row))
    .slice(0, 10);
}

function* envelopes(region: Region): Generator<Mishap> {
  const { tree, element } = region;
  const outer = tree.span(rootOf(tree)!);
  const effect = element === rootOf(tree) ? 'which its reference now takes in' : 'whose namespaces it has gained';
  for (const row of formerRoots(region)) {
    const { start, end } = tree.span(row);
    // An envelope may have pushed each line to the right, inside values too.
    const margin = /\n([ \t]+)$/.exec(tree.source.text.slice(Math.max(0, start - 200), start))?.[1];
    const lines = margin ? [...tree.source.text.slice(start, end).matchAll(new RegExp(`(?<=\\n)${margin}`, 'g'))] : [];
    const unshifting = lines.map(({ index }) => remove(start + index, start + index + margin!.length));
    yield {
      kind: 'reindented',
      text: 'Each of its lines has been pushed to the right.',
      fix: { title: 'Restore the layout that was signed', edits: unshifting },
    };
    for (const more of unshifting.length > 0 ? [[], unshifting] : [[]]) {
      const edits = [remove(outer.start, start), ...more, remove(end, outer.end)];
      const text = `${quoted(`<${tree.name(row).text}>`)} was signed by itself, and then put in an envelope, ${effect}.`;
      yield { kind: 'namespace', text, fix: guessed([{ title: 'Take it out of its envelope', edits }])[0] };
    }
  }
}

function* misreadings(region: Region): Generator<Mishap> {
  const recoded = (from: string, to: string) => (found: string) => {
    try {
      const text = decode(encode(found, from), to);
      return text.isWellFormed() ? text : found;
    } catch {
      // A character that the encoding lacks did not come from misreading it.
      return found;
    }
  };
  const undone = (text: string, from: string, to: string): Mishap => ({
    kind: 'encoding',
    text,
    fix: {
      title: 'Restore the characters that were signed',
      edits: replacements(region, () => true, /[^\0-\x7f]+/g, recoded(from, to)),
    },
  });
  for (const legacy of ['windows-1252', 'iso-8859-1']) {
    yield undone(`Its UTF-8 was read as ${legacy} after it was signed.`, legacy, 'utf-8');
    yield undone(`The signer read its UTF-8 as ${legacy}.`, 'utf-8', legacy);
  }
}

/** The likeliest first. Each changes something. */
export function* mishapsOf(region: Region): Generator<Mishap> {
  const { text } = region.tree.source;
  for (const kind of [lineEndChanges, misreadings, reindentations, namespaceChanges, envelopes])
    for (const each of kind(region)) {
      const edits = each.fix.edits.filter((edit) => text.slice(edit.start, edit.end) !== edit.text);
      if (edits.length > 0) yield { ...each, fix: { ...each.fix, edits } };
    }
}
