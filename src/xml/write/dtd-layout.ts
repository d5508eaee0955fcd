import { Kind } from '../syntax/tokens.ts';
import type { Tree } from '../tree/tree.ts';
import type { Quote } from './options.ts';

const PARTS = /"[^"]*"|'[^']*'|\([^)]*\)|[^ \t\r\n"'(>]+/g;

/** Rewrites the literals in a declaration. `takesReferences` is false for identifiers, where `&#34;` means itself. */
export function mapLiterals(
  declaration: string,
  change: (body: string, quote: string, takesReferences: boolean) => string,
  rest = (text: string) => text,
): string {
  const parts = declaration.split(/("[^"]*"|'[^']*')/);
  const takesReferences = declaration.startsWith('<!ATTLIST') || /^<!ENTITY\s+(%\s+)?\S+\s+$/.test(parts[0]);
  return parts.map((part, i) => (i % 2 ? change(part.slice(1, -1), part[0], takesReferences) : rest(part))).join('');
}

export function requoteLiterals(declaration: string, wanted: Quote): string {
  return mapLiterals(declaration, (body, quote, takesReferences) => {
    if (!takesReferences && body.includes(wanted)) return quote + body + quote;
    return wanted + body.replaceAll(wanted, `&#${wanted.charCodeAt(0)};`) + wanted;
  });
}

/** Each attribute of an ATTLIST as its name, type and default. */
function definitionsOf(declaration: string): { element: string; definitions: string[][] } {
  const [, element, ...parts] = declaration.match(PARTS) ?? [];
  const definitions: string[][] = [];
  for (let at = 0; at < parts.length;) {
    const take = (prefix: string) => (parts[at] === prefix ? `${parts[at++]} ${parts[at++]}` : parts[at++]);
    definitions.push([parts[at++], take('NOTATION').replace(/[\r\n]\s*/g, ' '), take('#FIXED')]);
  }
  return { element, definitions };
}

/**
 * New text for the ATTLIST tokens, by row. An element's lists merge into its last, so that no default moves ahead of an
 * entity that it uses, and never across a parameter entity, which might declare the same attribute.
 */
export function mergeAttlists(tree: Tree, aligned: boolean, newLine: string): Map<number, string> {
  const { tokens, source } = tree;
  const rewritten = new Map<number, string>();
  let lists = new Map<string, { row: number; definitions: string[][] }>();
  const flush = () => {
    for (const [element, { row, definitions }] of lists) {
      const widths = [0, 1].map((column) =>
        aligned ? definitions.reduce((most, each) => Math.max(most, Math.min(40, each[column].length)), 0) : 0,
      );
      const lines = definitions.map(
        ([name, type, value]) => `${name.padEnd(widths[0])} ${type.padEnd(widths[1])} ${value}`,
      );
      rewritten.set(
        row,
        `<!ATTLIST ${element}${lines.map((line) => (lines.length > 1 ? newLine : ' ') + line).join('')}>`,
      );
    }
    lists = new Map();
  };
  for (
    let row = 0;
    row < tokens.count && tokens.kind(row) !== Kind.DoctypeEnd && tokens.kind(row) !== Kind.StartTag;
    row++
  ) {
    if (tokens.kind(row) === Kind.ParameterReference) flush();
    if (tokens.kind(row) !== Kind.MarkupDeclaration || !source.text.startsWith('<!ATTLIST', tokens.starts[row]))
      continue;
    const { element, definitions } = definitionsOf(source.text.slice(tokens.starts[row], tokens.starts[row + 1]));
    const list = lists.get(element) ?? { row, definitions: [] };
    rewritten.set(list.row, '');
    for (const definition of definitions) list.definitions.push(definition);
    lists.set(element, { ...list, row });
  }
  flush();
  return rewritten;
}
