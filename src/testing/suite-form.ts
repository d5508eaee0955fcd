import type { Handler } from '../xml/index.ts';

const ESCAPES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Writes events in the W3C suite's own canonical form (its second form, which keeps notations). */
export function suiteFormWriter() {
  let output = '';
  let root = '';
  let isXml11 = false;
  const notations: string[] = [];
  const escape = (text: string) =>
    text.replace(
      isXml11 ? /[&<>"\p{Cc}]/gu : /[&<>"\t\n\r]/g,
      (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`,
    );
  const handler: Handler = {
    declaration({ version }) {
      isXml11 = version === '1.1';
      if (isXml11) output += '<?xml version="1.1"?>';
    },
    startDoctype: ({ name }) => (root = name),
    notationDeclaration({ name, publicId, systemId }) {
      const literals = [publicId, systemId].filter((id) => id !== undefined).map((id) => `'${id}'`);
      notations.push(`<!NOTATION ${name} ${publicId === undefined ? 'SYSTEM' : 'PUBLIC'} ${literals.join(' ')}>\n`);
    },
    endDoctype() {
      if (notations.length > 0) output += `<!DOCTYPE ${root} [\n${notations.toSorted().join('')}]>\n`;
    },
    startElement({ name, attributes }) {
      const sorted = attributes.toSorted((a, b) => (a.name < b.name ? -1 : 1));
      output += `<${name}${sorted.map((each) => ` ${each.name}="${escape(each.value)}"`).join('')}>`;
    },
    endElement: ({ name }) => void (output += `</${name}>`),
    text: ({ text }) => void (output += escape(text)),
    processingInstruction: ({ target, data }) => void (output += `<?${target} ${data}?>`),
  };
  return { handler, output: () => output };
}
