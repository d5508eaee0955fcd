/** Generators of documents, sound and damaged, for the property tests and the fuzzer. */
import fc from 'fast-check';

const run = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((parts) => parts.join(''));

const names = fc.constantFrom('a', 'b', 'item', 'p:a', 'q:b', 'é', '名', 'x-1.y', '𐌰');
const layout = fc.constantFrom('', '', ' ', '\n', '\r\n  ', '\n\t', '\r');
const text = run(
  'x',
  'two words',
  ' ',
  '\n',
  '\r',
  '\r\n',
  '>',
  ']',
  ']]',
  '&amp;',
  '&lt;',
  '&#10;',
  '&#13;',
  '&#x1F600;',
  '😀',
  'é',
  '\u00a0',
  '"',
  "'",
  '&e;',
  '&u;',
).filter((each) => !each.includes(']]>'));
const value = run('v', ' ', '\t', '\r\n', '>', '&amp;', '&#9;', '&quot;', "'", 'é', '&e;', '&u;', '&amp;u;');
const comment = run('c', ' ', '<a>', '&', '-x', '\n').map((body) => `<!--${body}-->`);
const instruction = run(' d', ' ?', ' <', ' \r\n').map((body) => `<?pi${body}?>`);
const cdata = run('<', '&', ']]', ' ', '\n', 'é', 'x>').map((body) => `<![CDATA[${body}]]>`);

const attributes = fc
  .uniqueArray(
    fc.tuple(
      fc.constantFrom('id', 'k', 'p:k', 'q:z', 'xml:lang', 'xmlns', 'xmlns:r', 'xml:space'),
      value,
      fc.constantFrom(' ', '\n  ', '  '),
      fc.boolean(),
    ),
    { maxLength: 3, selector: ([name]) => name },
  )
  .map((list) =>
    list
      .map(([name, body, gap, isSingle]) => {
        const fixed = name.startsWith('xmlns') ? `urn:${body.length}` : name === 'xml:space' ? 'preserve' : body;
        return isSingle ? `${gap}${name} = '${fixed.replaceAll("'", '"')}'` : `${gap}${name}="${fixed}"`;
      })
      .join(''),
  );

const joined = (parts: string[]) =>
  parts.reduce((all, part) => (all.endsWith(']') && /^\]?>/.test(part) ? `${all}<!---->${part}` : all + part), '');

const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      names,
      attributes,
      fc.oneof(
        { maxDepth: 4, depthSize: 'medium' },
        fc.constant(undefined),
        tie('mixed'),
        tie('children'),
        tie('children'),
      ),
    )
    .map(([name, list, content]) =>
      content === undefined ? `<${name}${list}/>` : `<${name}${list}>${content as string}</${name}>`,
    ),
  mixed: fc
    .array(fc.oneof(text, text, cdata, comment, instruction, fc.constant('&m;'), tie('element')), { maxLength: 4 })
    .map(joined),
  children: fc
    .tuple(
      fc.array(
        fc.tuple(layout, fc.oneof({ weight: 5, arbitrary: tie('element') }, { weight: 1, arbitrary: comment })),
        { maxLength: 4 },
      ),
      layout,
    )
    .map(([items, last]) => items.flat().join('') + last),
}));

const SUBSET = `<!ENTITY e "tex't &#38;amp; é"> <!-- ]> -->\n<!ENTITY m '<b k="&e;">in</b>&e;]'><!ATTLIST item k CDATA "]>" n NMTOKENS ' x  y '><?pi?><!ATTLIST item z (u|v) #IMPLIED>`;

/** Each DOCTYPE, with the references that would be errors under it. `&u;` is never declared, and so never read. */
const DOCTYPES = {
  none: ['', /&[emu];/g],
  internal: [`<!DOCTYPE r [${SUBSET}]>`, /&u;/g],
  external: ['<!DOCTYPE r SYSTEM "unread.dtd">', /&m;/g],
  both: [`<!DOCTYPE r [${SUBSET}<!ENTITY % x SYSTEM "unread.ent">%x;]>`, /(?!)/g],
} as const;

const documentsUnder = (...doctypes: (keyof typeof DOCTYPES)[]) =>
  fc
    .tuple(
      fc.constantFrom('', '\ufeff'),
      fc.constantFrom('', '<?xml version="1.0"?>', "<?xml version='1.0' encoding='UTF-8' ?>\n"),
      fc.constantFrom(...doctypes),
      fc.array(fc.oneof(comment, instruction, layout), { maxLength: 2 }),
      fc.array(element, { maxLength: 3 }),
      layout,
      layout,
    )
    .map(([bom, declaration, kind, misc, children, gap, last]) => {
      const [doctype, undeclared] = DOCTYPES[kind];
      const body = `<r xmlns:p="urn:p" xmlns:q="urn:q">${gap}${children.join(gap)}${gap}</r>`;
      return bom + declaration + doctype + misc.join('') + body.replace(undeclared, '&gt;') + misc.join('') + last;
    });

/** Well-formed, with namespaces, now and then a DTD, and references to entities that are not read. */
export const soundDocuments = documentsUnder('none', 'internal', 'none', 'internal', 'external', 'both');

/** The same with every entity read, as the canonical forms and JSON need. */
export const fullyReadDocuments = documentsUnder('none', 'internal');

const SPLINTERS = [
  '<',
  '>',
  '&',
  '"',
  "'",
  '/',
  '=',
  ' ',
  '\n',
  '\r',
  ';',
  '#',
  '%',
  ':',
  '-',
  '--',
  '?',
  '[',
  ']',
  '<!--',
  '-->',
  '<![CDATA[',
  ']]>',
  '<?',
  '?>',
  '<?xml ',
  '</',
  '/>',
  '<a>',
  '</a>',
  '<b ',
  '</r>',
  '&#',
  '&x;',
  '<!DOCTYPE a [',
  '<!ENTITY ',
  '<!ELEMENT a ',
  '(a|b)*',
  'xmlns:',
  '\0',
  '\ud83d',
  '\udc80',
  '\ufeff',
  '\uffff',
  '“',
  'x',
  '1',
];

const damage = fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 1, 2, 7, 1e6), fc.constantFrom('', '', ...SPLINTERS));

export const damaged = (documents: fc.Arbitrary<string>) =>
  fc.tuple(documents, fc.array(damage, { minLength: 1, maxLength: 3 })).map(([sound, damages]) =>
    damages.reduce((each, [where, length, splinter]) => {
      const at = where % (each.length + 1);
      return each.slice(0, at) + splinter + each.slice(at + length);
    }, sound),
  );

export const anyText = fc.oneof(
  soundDocuments,
  damaged(soundDocuments),
  damaged(soundDocuments),
  fc.array(fc.constantFrom(...SPLINTERS), { maxLength: 24, size: 'max' }).map((parts) => parts.join('')),
  fc.string({ unit: 'binary' }),
);

/** The input in chunks whose sizes go round `sizes`. */
export function cut<Input extends string | Uint8Array>(input: Input, sizes: number[]): Input[] {
  const chunks = [];
  for (let at = 0, turn = 0; at < input.length; turn++)
    chunks.push(input.slice(at, (at += sizes[turn % sizes.length])));
  return chunks;
}

export const chunkSizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 5 });
