/** The XPointer Framework, with shorthand pointers and the element() scheme: what XInclude requires. */
import { isName, isQualifiedName } from '../../xml/text/characters.ts';
import { listed, quoted } from '../../xml/text/wording.ts';
import { DOCUMENT, NodeKind } from '../../xml/tree/node-table.ts';
import type { Tree } from '../../xml/tree/tree.ts';
import { Navigator } from '../../xml/xpath/navigator.ts';

interface PointerPart {
  readonly scheme: string;
  readonly data: string;
}

const isNcName = (text: string) => isName(text) && !text.includes(':');

/** [1] Pointer. Undefined if the text is none. */
function partsOf(pointer: string): PointerPart[] | undefined {
  if (isNcName(pointer)) return [{ scheme: 'element', data: pointer }];
  const parts: PointerPart[] = [];
  for (let at = 0; at < pointer.length;) {
    const opening = pointer.indexOf('(', at);
    const scheme = pointer.slice(at, opening).trim();
    if (opening < 0 || !isName(scheme) || !isQualifiedName(scheme)) return undefined;
    at = opening + 1;
    for (let depth = 1; depth > 0; at++) {
      if (at >= pointer.length) return undefined;
      if (pointer[at] === '(') depth++;
      else if (pointer[at] === ')') depth--;
      else if (pointer[at] === '^' && !/[()^]/.test(pointer.charAt(++at))) return undefined;
    }
    // The data stays escaped, since no character that needs escaping can stand in element().
    parts.push({ scheme, data: pointer.slice(opening + 1, at - 1) });
  }
  return parts.length > 0 ? parts : undefined;
}

/** Finds what pointers into one document mean. Many of them cost no more than one walk of it. */
export class PointerTargets {
  private readonly children = new Map<number, number[]>();

  constructor(readonly tree: Tree) {}

  private childElements(parent: number): number[] {
    const { nodes } = this.tree;
    let elements = this.children.get(parent);
    if (!elements) {
      elements = [...nodes.children(parent)].filter((node) => nodes.kind(node) === NodeKind.Element);
      this.children.set(parent, elements);
    }
    return elements;
  }

  /** An ID, positions among child elements, or the one and then the others. */
  private element(data: string): number | undefined {
    const [id, ...steps] = data.split('/');
    if (data === '' || !steps.every((step) => /^[1-9]\d*$/.test(step))) return undefined;
    let node = id ? Navigator.of(this.tree).elementById(id) : DOCUMENT;
    for (const step of steps) if (node !== undefined) node = this.childElements(node).at(Number(step) - 1);
    return node;
  }

  /** The element of the first part that finds one, or else a clause that says why there is none. */
  find(pointer: string): number | string {
    const parts = partsOf(pointer.trim());
    if (!parts) return `${quoted(pointer)} is not a pointer. Write an ID, or a path such as \`element(/1/2)\``;
    for (const { scheme, data } of parts) {
      const node = scheme === 'element' ? this.element(data) : undefined;
      if (node !== undefined) return node;
    }
    const unknown = new Set(parts.map(({ scheme }) => scheme).filter((name) => name !== 'element' && name !== 'xmlns'));
    if (unknown.size > 0) {
      const schemes = listed([...unknown].map((name) => quoted(`${name}()`)));
      return `Xylem does not support the pointer scheme ${schemes}. Point to an ID, or use \`element()\``;
    }
    if (!isNcName(pointer.trim())) return `${quoted(pointer)} points to no element`;
    const hint =
      this.tree.reading.dtd?.complete === false
        ? 'its DTD was not read'
        : 'only `xml:id` and what a DTD declares count';
    return `no element has the ID ${quoted(pointer)} (${hint})`;
  }
}
