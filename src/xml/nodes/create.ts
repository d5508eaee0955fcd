import { Cell } from './cell.ts';
import { newCell } from './edits.ts';
import { type Content, faceOf, type XmlNode } from './node.ts';
import { checkName } from './rules.ts';

/** Makes nodes. A new name takes its namespace from where the node is put, unless the node declares its own. */
export const create = {
  element(name: string, attributes: Readonly<Record<string, string>> = {}, ...content: Content[]): XmlNode {
    checkName('element', name);
    const element = faceOf(new Cell('element', name));
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    return element.append(content);
  },

  text: (text: string): XmlNode => faceOf(newCell('text', '', text)),

  /** Text that is written as a CDATA section. */
  cdata: (text: string): XmlNode => faceOf(Object.assign(newCell('text', '', text), { isCdata: true })),

  comment: (text: string): XmlNode => faceOf(newCell('comment', '', text)),

  processingInstruction(target: string, data = ''): XmlNode {
    checkName('processing-instruction', target);
    return faceOf(newCell('processing-instruction', target, data));
  },

  /** A child whose content is made anew at each write, from the `args` option of `serialize`. */
  generator: (generate: (...args: never[]) => Content): XmlNode =>
    faceOf(Object.assign(new Cell('generator'), { generate })),
};
