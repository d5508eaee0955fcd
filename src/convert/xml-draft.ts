/** XML as a converter writes it, without layout, and what makes it a finished document. */
import { parse, type XmlDocument } from '../xml/document.ts';
import { serialize } from '../xml/serialize.ts';
import { codePointLabel } from '../xml/text/characters.ts';
import { escapeAttribute, escapeText } from '../xml/text/escapes.ts';
import { ConvertError } from './convert-error.ts';
import type { NameMender } from './names.ts';

export interface Converted {
  readonly text: string;
  /** What was renamed or left out. Markup stands between backticks. */
  readonly notes: readonly string[];
}

/** A longer list of renamed keys goes to the end, so that the data comes first. */
const MOST_LISTED_ABOVE = 20;

const asReferences = (blanks: string) => blanks.replace(/\s/g, (each) => `&#${each.charCodeAt(0)};`);

/** All whitespace in a draft is data. Where some could be taken for layout, it is written as references. */
function withBlanksKept(markup: string): XmlDocument {
  const document = parse(markup);
  const blanks = />[ \t\n]+</g;
  if (markup.search(blanks) < 0 || serialize(document, { mode: 'minify' }) === markup) return document;
  return parse(markup.replace(blanks, asReferences));
}

export class XmlDraft {
  markup = '';
  /** Why XML 1.0 will not do. */
  reasonFor11: string | undefined;

  private checked(value: string, offset: number): string {
    if (!/[^\t\n\r -\ud7ff\ue000-\ufffd]/.test(value)) return value;
    const labelOf = (pattern: RegExp) => value.match(pattern)?.map((each) => codePointLabel(each.charCodeAt(0)))[0];
    const impossible = labelOf(/[\0\p{Cs}\ufffe\uffff]/u);
    if (impossible) throw new ConvertError(`This value holds ${impossible}, which no XML can hold.`, offset);
    const control = labelOf(/[^\t\n\r -\uffff]/);
    if (control) this.reasonFor11 ??= `a value holds the control character ${control}`;
    return value;
  }

  text(value: string, offset: number): string {
    return escapeText(this.checked(value, offset));
  }

  attribute(name: string, value: string, offset: number): string {
    return ` ${name}="${escapeAttribute(this.checked(value, offset))}"`;
  }

  /** Parses the draft, so that only well-formed XML is ever given out, and lays it out. */
  finish(names: NameMender, notes: readonly string[] = []): Converted {
    const document = withBlanksKept((this.reasonFor11 ? '<?xml version="1.1"?>' : '') + this.markup);
    const fault = document.diagnostics.find(({ severity }) => severity === 'error');
    if (!document.wellFormed) throw new ConvertError(`The XML would not be well-formed. ${fault?.message}`);
    const pretty = serialize(document, { mode: 'pretty', emptyElements: 'compact', finalNewline: true });
    const at = names.count > MOST_LISTED_ABOVE ? pretty.length : this.reasonFor11 ? pretty.indexOf('\n') + 1 : 0;
    const version = this.reasonFor11 ? [`It is XML 1.1, which not every parser reads, since ${this.reasonFor11}.`] : [];
    return {
      text: pretty.slice(0, at) + names.comment() + pretty.slice(at),
      notes: [...notes, ...names.notes(), ...version],
    };
  }
}
