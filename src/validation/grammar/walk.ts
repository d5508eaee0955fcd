/** A document as a grammar sees it. */
import { type Scope, XSI_NAMESPACE } from '../../xml/parse/scope.ts';
import { DOCUMENT, NodeKind } from '../../xml/tree/node-table.ts';
import type { Tree } from '../../xml/tree/tree.ts';
import type { QualifiedName } from '../schema-element.ts';
import { declaring, elementsIn, skipTo } from './expectations.ts';
import {
  ANYTHING,
  choice,
  type ElementDeclaration,
  type Grammar,
  type Instance,
  NEVER,
  type Pattern,
} from './pattern.ts';
import { afterAttribute, afterElement, afterStartTag } from './steps.ts';

export interface WrittenAttribute {
  readonly written: string;
  readonly value: string;
  /** Of the tree's, if it is written in one. */
  readonly field?: number;
}

/** A start tag, whole or half typed. */
export interface StartTag {
  readonly written: string;
  readonly attributes: readonly WrittenAttribute[];
  readonly scope: Scope;
}

/** An element in its place. */
export interface PlacedElement {
  /** Its declarations, of which RELAX NG may have several. None if it is not known there. */
  readonly declarations: readonly ElementDeclaration[];
  /** All that it may have, attributes too. */
  readonly content: Pattern;
}

/** Each step takes what fits, and passes over what does not, so that one mistake does not end all help. */
export class GrammarWalk {
  constructor(
    readonly tree: Tree,
    readonly grammar: Grammar,
  ) {}

  nameOf(written: string, scope: Scope, isAttribute = false): QualifiedName {
    const colon = this.grammar.knowsNamespaces ? written.indexOf(':') : -1;
    if (colon >= 0) return { uri: scope.uriOf(written.slice(0, colon)), local: written.slice(colon + 1) };
    return { uri: isAttribute || !this.grammar.knowsNamespaces ? '' : scope.uriOf(''), local: written };
  }

  scopeOf(node: number): Scope {
    return this.tree.nodes.context(node).scope;
  }

  nameAt(node: number): QualifiedName {
    return this.nameOf(this.tree.name(node).text, this.scopeOf(node));
  }

  tagAt(node: number): StartTag {
    const attributes = this.tree
      .attributes(node)
      .map(({ name, value, field }) => ({ written: name.text, value, field }));
    return { written: this.tree.name(node).text, attributes, scope: this.scopeOf(node) };
  }

  childrenOf(node: number): number[] {
    const { nodes } = this.tree;
    return [...nodes.children(node)].filter((child) => nodes.kind(child) === NodeKind.Element);
  }

  /** Without those that declare namespaces, unless they are attributes like any other to the grammar. */
  attributesOf({ attributes, scope }: StartTag): (WrittenAttribute & { readonly name: QualifiedName })[] {
    return attributes
      .filter(({ written }) => !this.grammar.knowsNamespaces || !/^xmlns(:|$)/.test(written))
      .map((each) => ({ ...each, name: this.nameOf(each.written, scope, true) }));
  }

  instanceOf(tag: StartTag, name = this.nameOf(tag.written, tag.scope)): Instance {
    const ofXsi = this.attributesOf(tag).filter((each) => each.name.uri === XSI_NAMESPACE);
    const [type, nil] = ['type', 'nil'].map((local) => ofXsi.find((each) => each.name.local === local)?.value.trim());
    return { name, xsiType: type ? this.nameOf(type, tag.scope) : undefined, isNil: nil === 'true' || nil === '1' };
  }

  /** `state` is what may come where it stands, and `whole` all that its parent may hold. */
  positionOf(instance: Instance, state: Pattern, whole: Pattern): PlacedElement {
    const next = declaring(elementsIn(state, 'next'), instance.name);
    const declarations = next.length > 0 ? next : declaring(elementsIn(whole, 'all'), instance.name);
    const content = declarations.length > 0 ? choice(declarations.map((each) => each.content(instance))) : ANYTHING;
    return { declarations, content };
  }

  /** Of a tag that stands at `offset` inside `parent`. `whole` is all that the parent may hold. */
  positionAt(parent: number, offset: number, tag: StartTag): PlacedElement & { readonly whole: Pattern } {
    const { state, whole } = this.stateIn(parent, offset);
    return { ...this.positionOf(this.instanceOf(tag), state, whole), whole };
  }

  afterAttributes(content: Pattern, tag: StartTag): Pattern {
    return this.attributesOf(tag).reduce(
      (rest, { name, value }) =>
        [afterAttribute(rest, name, value), afterAttribute(rest, name)].find((each) => each !== NEVER) ?? rest,
      content,
    );
  }

  afterChild(state: Pattern, child: number): Pattern {
    const name = this.nameAt(child);
    const rest = afterElement(state, name);
    return rest === NEVER ? (skipTo(state, name)?.rest ?? state) : rest;
  }

  /** What may come inside `parent` after the children that start before `offset`, and all that it may hold. */
  stateIn(parent: number, offset: number): { state: Pattern; whole: Pattern } {
    const { tree } = this;
    const line = tree.nodes.lineage(parent).filter((node) => node !== DOCUMENT);
    let [state, whole, holder] = [this.grammar.start, this.grammar.start, DOCUMENT];
    for (const node of [...line, undefined]) {
      for (const child of this.childrenOf(holder))
        if (node === undefined ? tree.span(child).start < offset : child < node) state = this.afterChild(state, child);
      if (node === undefined) break;
      const tag = this.tagAt(node);
      whole = state = afterStartTag(
        this.afterAttributes(this.positionOf(this.instanceOf(tag), state, whole).content, tag),
      );
      holder = node;
    }
    return { state, whole };
  }
}
