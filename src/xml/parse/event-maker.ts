import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { attributeTypeText, type Dtd, type DtdItem } from '../dtd/declarations.ts';
import type { EventData, EventType, XmlEvent } from '../events/events.ts';
import type { Name } from '../syntax/names.ts';
import { instructionParts, sectionBody } from '../syntax/sections.ts';
import type { XmlDeclaration } from '../syntax/xml-declaration.ts';
import type { Span } from '../text/edits.ts';
import type { Source } from '../text/source.ts';
import { INCLUDED } from './includer.ts';
import type { RecoveryHints } from './nesting-plan.ts';
import type { ParseOptions } from './options.ts';
import { Parser } from './parser.ts';
import { Scope } from './scope.ts';
import { type Expansion, type ParseContext, placeOf } from './sink.ts';
import { type Interest, SkippingSink, type StretchSink } from './skipping-sink.ts';
import { attributesOf, characterData, type ExpandedName, expandName, tokenText } from './values.ts';

const spanOf = (at: Expansion, row: number): Span => at.use ?? placeOf(at, row);

function endSpanOf(at: Expansion, row: number, implied: boolean): Span {
  const start = at.source.base + at.tokens.starts[row];
  return implied && !at.use ? { start, end: start } : spanOf(at, row);
}

/** A parser whose findings become events. */
export class EventMaker implements StretchSink {
  readonly parser: Parser;
  private readonly open: { name: ExpandedName; scope: Scope }[] = [];
  private phase: 'new' | 'started' | 'ended' = 'new';

  constructor(
    options: ParseOptions,
    private readonly deliver: (event: XmlEvent) => void,
    { interest, ...known }: RecoveryHints & { whole?: Source; interest?: Interest | undefined } = {},
  ) {
    const skipping = interest && new SkippingSink(this, interest);
    this.parser = new Parser(options, skipping ?? this, {
      ...known,
      listener: (diagnostic) => this.diagnostic(diagnostic),
      beforeMove: () => skipping?.flush(),
    });
  }

  get reading(): ParseContext {
    return this.parser.driver;
  }

  /** Delivers the next few events. Returns false when there are no more, or more input is needed. */
  step(): boolean {
    const { parser } = this;
    if (this.phase === 'new') {
      this.phase = 'started';
      this.emit('startDocument', { start: 0, end: 0 }, {});
    }
    if (parser.step()) return true;
    if (parser.done && this.phase === 'started' && !parser.reporter.stopped) {
      this.phase = 'ended';
      const end = parser.source.base + parser.source.text.length;
      this.emit('endDocument', { start: end, end }, {});
    }
    return false;
  }

  private emit<Type extends EventType>(type: Type, { start, end }: Span, data: EventData[Type]): void {
    const { line, column } = this.parser.source.positionAt(start);
    this.send({ type, start, end, line, column, ...data } as XmlEvent);
  }

  private send(event: XmlEvent): void {
    if (!this.parser.reporter.stopped) this.deliver(event);
  }

  private diagnostic(diagnostic: Diagnostic): void {
    const { source, reporter, driver } = this.parser;
    const reference = diagnostic.uri ? (reporter.references[0] ?? driver.dtd?.place) : undefined;
    const { start, end } = reference ?? diagnostic;
    const { line, column } = reference ? source.positionAt(start) : diagnostic;
    this.deliver({ type: 'diagnostic', start, end, line, column, diagnostic });
  }

  declaration(at: Expansion, row: number, { version = '1.0', encoding, standalone }: XmlDeclaration): void {
    this.emit('declaration', spanOf(at, row), { version, encoding, standalone });
  }

  startDoctype(at: Expansion, row: number, { name, id }: Dtd): void {
    this.emit('startDoctype', spanOf(at, row), { name, publicId: id.publicId, systemId: id.systemId });
  }

  dtdItem(_at: Expansion, _row: number, item: DtdItem, span: Span): void {
    if (item.kind === 'comment') return this.emit('comment', span, { text: item.text });
    const { name } = item;
    switch (item.kind) {
      case 'instruction':
        return this.emit('processingInstruction', span, { target: name, data: item.data });
      case 'element':
        return this.emit('elementDeclaration', span, { name, model: item.specification });
      case 'attribute': {
        const { element, mode, value } = item;
        return this.emit('attributeDeclaration', span, {
          element,
          name,
          attributeType: attributeTypeText(item),
          mode,
          value,
        });
      }
      case 'entity': {
        const { parameter, value, publicId, systemId, notation } = item;
        return this.emit('entityDeclaration', span, { name, parameter, value, publicId, systemId, notation });
      }
      case 'notation':
        return this.emit('notationDeclaration', span, { name, publicId: item.publicId, systemId: item.systemId });
    }
  }

  endDoctype(at: Expansion, row: number, implied: boolean): void {
    this.emit('endDoctype', endSpanOf(at, row, implied), {});
  }

  private get scope(): Scope {
    return this.open.at(-1)?.scope ?? Scope.ROOT;
  }

  startElement(at: Expansion, row: number, element: Name, scope: Scope): void {
    const reading = this.parser.driver;
    const span = spanOf(at, row);
    if (scope !== this.scope)
      for (const [prefix, uri] of scope.declared) this.emit('startPrefixMapping', span, { prefix, uri });
    const attributes = attributesOf(reading, at, row).map((attribute) => {
      const { name, prefix, localName, uri } = expandName(reading, attribute.name, scope, true);
      const made = { name, prefix, localName, uri, value: attribute.value, specified: attribute.field >= 0 };
      return attribute.marked ? { ...made, marked: attribute.marked } : made;
    });
    const expanded = expandName(reading, element, scope, false);
    const { name, prefix, localName, uri } = expanded;
    this.open.push({ name: expanded, scope });
    // The three commonest events are written out, since spreading into an object is several times slower.
    const { line, column } = this.parser.source.positionAt(span.start);
    this.send({
      type: 'startElement',
      start: span.start,
      end: span.end,
      line,
      column,
      name,
      prefix,
      localName,
      uri,
      attributes,
    });
  }

  endElement(at: Expansion, row: number, implied: boolean): void {
    const { name, scope } = this.open.pop()!;
    const span = endSpanOf(at, row, implied);
    const { line, column } = this.parser.source.positionAt(span.start);
    this.send({
      type: 'endElement',
      start: span.start,
      end: span.end,
      line,
      column,
      name: name.name,
      prefix: name.prefix,
      localName: name.localName,
      uri: name.uri,
    });
    if (scope !== this.scope)
      for (const prefix of scope.declared.keys()) this.emit('endPrefixMapping', span, { prefix });
  }

  text(at: Expansion, row: number, ignorable: boolean): void {
    const { start, end } = spanOf(at, row);
    const { line, column } = this.parser.source.positionAt(start);
    this.send({ type: 'text', start, end, line, column, text: characterData(this.parser.driver, at, row), ignorable });
  }

  stretch({ source, tokens }: Expansion, first: number, end: number): void {
    const start = source.base + tokens.starts[first];
    const { line, column } = source.positionAt(start);
    this.send({ type: 'stretch', start, end: source.base + tokens.starts[end], line, column });
  }

  cdata(at: Expansion, row: number): void {
    const { start, end } = placeOf(at, row);
    const body = { start: start + 9, end: at.tokens.isTroubled(row) ? end : end - 3 };
    const text = characterData(this.parser.driver, at, row);
    this.emit('startCdata', at.use ?? { start, end: body.start }, {});
    if (text) this.emit('text', at.use ?? body, { text, ignorable: false });
    this.emit('endCdata', at.use ?? { start: body.end, end }, {});
  }

  comment(at: Expansion, row: number): void {
    this.emit('comment', spanOf(at, row), { text: sectionBody(tokenText(at, row), 4, '-->') });
  }

  instruction(at: Expansion, row: number): void {
    this.emit('processingInstruction', spanOf(at, row), instructionParts(tokenText(at, row)));
  }

  startEntity({ entity, use }: Expansion): void {
    this.emit('startEntity', use!, { name: entity?.name ?? INCLUDED });
  }

  endEntity({ entity, use }: Expansion): void {
    this.emit('endEntity', use!, { name: entity?.name ?? INCLUDED });
  }

  skippedEntity(at: Expansion, row: number): void {
    this.emit('skippedEntity', spanOf(at, row), { name: this.parser.driver.names.all[at.tokens.names[row]].text });
  }
}
