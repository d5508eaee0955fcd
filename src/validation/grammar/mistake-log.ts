/** The mistakes that have been found in one document, and the words for them. */
import type { Fix } from '../../xml/diagnostics/diagnostic.ts';
import type { Span } from '../../xml/text/edits.ts';
import { listed, quoted } from '../../xml/text/wording.ts';
import { DOCUMENT } from '../../xml/tree/node-table.ts';
import { attributeSpan } from '../../xml/tree/places.ts';
import type { Tree } from '../../xml/tree/tree.ts';
import type { QualifiedName } from '../schema-element.ts';
import { elementsIn, neededElements } from './expectations.ts';
import { Speller } from './markup.ts';
import { Mender } from './mending.ts';
import type { ElementDeclaration, Pattern } from './pattern.ts';
import type { GrammarWalk } from './walk.ts';

export interface Mistake extends Span {
  /** A `child` is not allowed where it stands, and at an `end` something is missing. */
  readonly kind: 'child' | 'end' | 'text' | 'value' | 'enumeration' | 'attribute' | 'missing-attribute';
  readonly node: number;
  readonly message: string;
  /** The end of the message, if that asks "Did you mean". */
  readonly suggestion: string;
  readonly fixes: readonly Fix[];
}

const MOST_MISTAKES = 1000;
const ASKING = ' Did you mean ';

export const question = (options: readonly string[]) =>
  options.length > 0 ? `${ASKING}${listed(options.map(quoted))}?` : '';

export class MistakeLog {
  readonly mistakes: Mistake[] = [];
  /** The dates and times that have space around them: an element's text, or with a field an attribute's value. */
  readonly padded: { readonly node: number; readonly field: number | undefined }[] = [];
  readonly tree: Tree;
  readonly mender: Mender;

  constructor(readonly reading: GrammarWalk) {
    this.tree = reading.tree;
    this.mender = new Mender(reading);
  }

  get isFull(): boolean {
    return this.mistakes.length >= MOST_MISTAKES;
  }

  tag(node: number): string {
    return quoted(`<${this.tree.name(node).text}>`);
  }

  spelt(node: number, name: QualifiedName, isAttribute = false): string {
    const speller = new Speller(this.reading.grammar, this.reading.scopeOf(node));
    return isAttribute ? speller.attribute(name) : speller.element(name)[0];
  }

  tagsOf(node: number, declarations: readonly ElementDeclaration[]): string[] {
    const shown = (each: ElementDeclaration) =>
      each.name.names.length > 0
        ? each.name.names.map((name) => quoted(`<${this.spelt(node, name)}>`))
        : 'an element of another vocabulary';
    return [...new Set(declarations.flatMap(shown))];
  }

  expectation(parent: number, state: Pattern): string {
    const options = this.tagsOf(
      parent,
      [...neededElements(state).slice(0, 1), ...elementsIn(state, 'next')].filter((each) =>
        elementsIn(state, 'next').includes(each),
      ),
    );
    const ending = state.mayEnd && parent !== DOCUMENT ? `the end of ${this.tag(parent)}` : '';
    return options.length > 0 || ending ? ` Expected ${[listed(options), ending].filter(Boolean).join(', or ')}.` : '';
  }

  report(kind: Mistake['kind'], node: number, message: string, fixes: () => Fix[], field?: number): void {
    const span = field === undefined ? this.tree.firstSpan(node) : attributeSpan(this.tree, node, field);
    const canMend = this.mender.isWritten(node) && (field ?? 0) >= 0;
    if (!this.isFull)
      this.mistakes.push({
        kind,
        node,
        ...span,
        message,
        suggestion: message.slice(message.includes(ASKING) ? message.lastIndexOf(ASKING) : Infinity),
        fixes: canMend ? fixes() : [],
      });
  }
}
