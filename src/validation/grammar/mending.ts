/** The fixes for what a grammar does not allow. They keep to the layout around them. */
import { type Fix, fix, guessed } from '../../xml/diagnostics/diagnostic.ts';
import { editDistance } from '../../xml/text/edit-distance.ts';
import { insert, remove, replace, type Span } from '../../xml/text/edits.ts';
import { escapeAttribute, escapeText } from '../../xml/text/escapes.ts';
import { valueSpan } from '../../xml/tree/places.ts';
import type { QualifiedName } from '../schema-element.ts';
import { DraftError, Drafter, type DraftValue, nameFor } from './drafting.ts';
import { Speller } from './markup.ts';
import type { AttributeDeclaration, ElementDeclaration } from './pattern.ts';
import type { GrammarWalk } from './walk.ts';

/** The options that a text could be a slip for, the nearest first. */
export function nearest<Option>(
  text: string,
  options: readonly Option[],
  textOf: (option: Option) => string,
): Option[] {
  const lower = text.toLowerCase();
  const distanceTo = (other: string) => {
    const most = Math.max(1, Math.min(lower.length, other.length) / 3);
    const distance =
      Math.abs(lower.length - other.length) <= most && other.length < 200 ? editDistance(lower, other) : Infinity;
    const isPart = Math.min(lower.length, other.length) >= 3 && (other.startsWith(lower) || lower.startsWith(other));
    return distance <= most ? distance : isPart ? most + 1 : Infinity;
  };
  const near = options
    .map((option) => ({ option, distance: distanceTo(textOf(option).toLowerCase()) }))
    .filter(({ distance }) => distance < Infinity)
    .toSorted((a, b) => a.distance - b.distance);
  return near
    .filter(({ distance }) => distance <= near[0].distance + 0.5)
    .slice(0, 3)
    .map(({ option }) => option);
}

export class Mender {
  private readonly text: string;

  constructor(private readonly reading: GrammarWalk) {
    this.text = reading.tree.source.text;
  }

  private speller(node: number): Speller {
    return new Speller(this.reading.grammar, this.reading.scopeOf(node));
  }

  /** What an entity or an include has brought in is not written here. */
  isWritten(node: number): boolean {
    const { tree } = this.reading;
    return tree.nodes.context(node).expansion.source === tree.source;
  }

  /** The line break and the indentation before an offset, if there is nothing else on its line. */
  private leadAt(offset: number): string {
    return /\r?\n[ \t]*$/.exec(this.text.slice(Math.max(0, offset - 200), offset))?.[0] ?? '';
  }

  private withLead({ start, end }: Span): Span {
    return { start: start - this.leadAt(start).length, end };
  }

  private afterName(node: number): number {
    const { tree } = this.reading;
    return tree.span(node).start + 1 + tree.name(node).text.length;
  }

  rename(node: number, name: QualifiedName): Fix {
    const { tree } = this.reading;
    const [{ start }, endTag, old] = [tree.span(node), tree.endTagSpan(node), tree.name(node).text];
    const stated = tree.attributes(node).find((each) => each.name.text === 'xmlns');
    // A wrong `xmlns` is the mistake itself, and its children have it too.
    const { written, declarations } =
      stated && old === name.local
        ? { written: old, declarations: ` xmlns="${escapeAttribute(name.uri)}"` }
        : this.speller(node).renamed(name, old === name.local);
    const own = declarations.startsWith(' xmlns=') && stated;
    const replaced = own && tree.attributeSpan(node, own.field);
    return fix(
      written === old ? (name.uri ? `Put it in ${name.uri}` : 'Put it in no namespace') : `Change to <${written}>`,
      replace(start + 1, this.afterName(node), written + (replaced ? '' : declarations)),
      ...(replaced ? [replace(replaced.start, replaced.end, declarations.trim())] : []),
      ...(endTag.start > start ? [replace(endTag.start + 2, endTag.start + 2 + old.length, written)] : []),
    );
  }

  remove(node: number): Fix[] {
    const { start, end } = this.withLead(this.reading.tree.span(node));
    return guessed([fix(`Remove <${this.reading.tree.name(node).text}>`, remove(start, end))]);
  }

  move(node: number, side: 'before' | 'after', other: number): Fix {
    const { tree } = this.reading;
    const [own, target] = [tree.span(node), tree.span(other)];
    const [markup, lead] = [this.text.slice(own.start, own.end), this.leadAt(target.start)];
    const put = side === 'before' ? insert(target.start, markup + lead) : insert(target.end, lead + markup);
    return fix(`Move it ${side} <${tree.name(other).text}>`, put, remove(this.withLead(own).start, own.end));
  }

  /** Before a child of `parent`, or else at its end. It is a guess if a value had to be made up. */
  insertElements(parent: number, missing: readonly ElementDeclaration[], before: number | undefined): Fix[] {
    const { tree } = this.reading;
    const neighbour = before ?? this.reading.childrenOf(parent).at(-1);
    if (neighbour !== undefined && !this.isWritten(neighbour)) return [];
    const outer =
      this.leadAt(tree.span(parent).start) ||
      (tree.nodes.parent(parent) === 0 ? (/\r?\n/.exec(tree.raw(parent))?.[0] ?? '') : '');
    const lead =
      neighbour === undefined
        ? outer && outer + (outer.endsWith('\t') ? '\t' : '  ')
        : this.leadAt(tree.span(neighbour).start);
    const indent = lead && (lead.slice(outer.length || lead.length) || '  ');
    const style = { lineStart: lead, indent, value: this.valueText };
    this.hasInvented = false;
    let markup: string;
    try {
      markup = missing.map((each) => this.speller(parent).markup(new Drafter().element(each), style)).join(lead);
    } catch (error) {
      if (error instanceof DraftError) return [];
      throw error;
    }
    const [own, endTag] = [tree.span(parent), tree.endTagSpan(parent)];
    const inside = endTag.start - this.leadAt(endTag.start).length;
    const edit =
      neighbour !== undefined
        ? before === undefined
          ? insert(tree.span(neighbour).end, lead + markup)
          : insert(tree.span(before).start, markup + lead)
        : endTag.start === own.start
          ? replace(own.end - 2, own.end, `>${lead}${markup}${outer}</${tree.name(parent).text}>`)
          : insert(inside, lead + markup + (inside === endTag.start ? outer : ''));
    const names = [...new Set(missing.map((each) => `<${this.speller(parent).element(nameFor(each))[0]}>`))];
    return guessed(
      [fix(`Insert ${names.slice(0, 3).join(', ')}${names.length > 3 ? ' and more' : ''}`, edit)],
      this.hasInvented,
    );
  }

  private hasInvented = false;

  private readonly valueText = (
    { sample, choices, mayBeEmpty }: DraftValue,
    spell: (choice: DraftValue['sample']) => string,
  ) => {
    this.hasInvented ||= !mayBeEmpty && choices.length !== 1;
    return mayBeEmpty && choices.length !== 1 ? '' : spell(sample);
  };

  insertAttribute(node: number, declaration: AttributeDeclaration): Fix[] {
    const { tree } = this.reading;
    const [speller, name] = [this.speller(node), nameFor(declaration)];
    const written = speller.attribute(name);
    this.hasInvented = false;
    const value = this.valueText(new Drafter().attributeValue(declaration, name), (each) =>
      escapeAttribute(speller.value(each)),
    );
    const last = tree.attributes(node).findLast(({ field }) => field >= 0);
    const at = last ? tree.attributeSpan(node, last.field)!.end : this.afterName(node);
    return guessed(
      [fix(`Add ${written}`, insert(at, `${speller.declarations} ${written}="${value}"`))],
      this.hasInvented,
    );
  }

  renameAttribute(node: number, { start }: Span, old: string, name: QualifiedName): Fix {
    const speller = this.speller(node);
    const written = speller.attribute(name);
    return fix(
      `Change to ${written}`,
      replace(start, start + old.length, `${speller.declarations} ${written}`.trimStart()),
    );
  }

  removeAttribute({ start, end }: Span, written: string): Fix[] {
    const blanks = /\s*$/.exec(this.text.slice(Math.max(0, start - 200), start))![0].length;
    return guessed([fix(`Remove ${written}`, remove(start - blanks, end))]);
  }

  /** Of an attribute, or without a field of the element. */
  setValue(node: number, field: number | undefined, value: string): Fix {
    const { tree } = this.reading;
    const title = `Change to ${value || 'an empty value'}`;
    if (field !== undefined) {
      const { start, end } = valueSpan(tree, node, field);
      return fix(title, replace(start, end, escapeAttribute(value, this.text[end] === "'" ? "'" : '"')));
    }
    const [startTag, endTag] = [tree.firstSpan(node), tree.endTagSpan(node)];
    if (endTag.start === startTag.start)
      return fix(title, replace(endTag.end - 2, endTag.end, `>${escapeText(value)}</${tree.name(node).text}>`));
    return fix(title, replace(startTag.end, endTag.start, escapeText(value)));
  }
}
