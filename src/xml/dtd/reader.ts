import { END } from '../syntax/cursor.ts';
import { instructionParts, readComment, readInstruction, sectionBody } from '../syntax/sections.ts';
import { startsXmlDeclaration } from '../syntax/xml-declaration.ts';
import { detached, GREATER, isQuote, normaliseLineEnds, PERCENT } from '../text/characters.ts';
import type { Place, Source } from '../text/source.ts';
import { quoted } from '../text/wording.ts';
import { readAttributeDefinition } from './attribute-grammar.ts';
import { readContentSpecification } from './element-grammar.ts';
import { readEntityDefinition } from './entity-grammar.ts';
import { Abandoned, type DtdInput, type Frame } from './input.ts';
import { HAS_COLON, readColonlessName, readExternalId, readQualifiedName } from './name-grammar.ts';
import { declare } from './rules.ts';

/** Reads markup declarations into the DTD. A broken declaration gets one error and is passed over. */
export class DtdReader {
  /** The open INCLUDE sections. `frame` is the text in which each must close. */
  private readonly sections: { frame: Frame; opened: Frame; place: Place }[] = [];

  constructor(readonly input: DtdInput) {}

  /** [28] doctypedecl, up to its internal subset or its end. */
  readHead(source: Source, start: number, end: number): void {
    const { input } = this;
    input.pushRange(source, start + '<!DOCTYPE'.length, end);
    const isSound = this.attempt(() => {
      input.requireSpace("the root element's name");
      input.dtd.name = readQualifiedName(input, "the root element's name");
      input.dtd.id = (input.skipSpace() && readExternalId(input)) || {};
      input.skipSpace();
      if (!input.take('[') && !input.take('>'))
        input.expected(input.dtd.id.systemId ? '`[` or `>`' : '`SYSTEM`, `PUBLIC`, `[` or `>`', '>');
    });
    if (!isSound) input.dtd.complete = false;
    input.dtd.mayHideEntities = !isSound || input.dtd.id.systemId !== undefined;
    input.pop();
  }

  /** One token of the internal subset. */
  readRange(source: Source, start: number, end: number): void {
    this.input.pushRange(source, start, end);
    this.readSubset();
  }

  /** [30] extSubset */
  readExternalSubset(): void {
    const { dtd, entities, reporter } = this.input;
    reporter.references.push(dtd.place);
    const text = entities.files.open(dtd.id, dtd.place.source.uri, 'The DTD', dtd.place);
    if (text) {
      this.input.push(text, undefined, false);
      this.readSubset();
    } else dtd.complete = false;
    reporter.references.pop();
  }

  private attempt(read: () => void): boolean {
    try {
      read();
      return true;
    } catch (error) {
      if (error instanceof Abandoned) return false;
      throw error;
    }
  }

  /** [31] extSubsetDecl */
  private readSubset(): void {
    const { input } = this;
    while (input.frames.length > 0) {
      const { frame } = input;
      frame.at = frame.cursor.spaceEnd(frame.at);
      if (frame.at >= frame.end || input.reporter.stopped) this.leaveFrame();
      else if (!this.attempt(() => this.readMarkup())) this.skipDeclaration();
    }
  }

  private leaveFrame(): void {
    const { input, sections } = this;
    while (sections.at(-1)?.frame === input.frame) {
      input.reporter.at(sections.pop()!.place, 'malformed-dtd', 'This conditional section is never closed with `]]>`.');
    }
    input.pop();
  }

  /** The innermost text that was entered between declarations, and so must hold whole ones. */
  private get wholeFrame(): Frame {
    return this.input.frames.findLast((frame) => !frame.inDeclaration)!;
  }

  private skipDeclaration(): void {
    const { input } = this;
    while (input.frame.inDeclaration) input.pop();
    const { frame } = input;
    if (!frame.inFile && input.frames.length === 1) frame.at = frame.end;
    while (frame.at < frame.end && !frame.cursor.has('<!', frame.at)) {
      const code = frame.cursor.code(frame.at++);
      if (code === GREATER) return;
      if (isQuote(code)) frame.at = Math.max(frame.at, frame.cursor.find(String.fromCharCode(code), frame.at) + 1);
    }
  }

  private readMarkup(): void {
    const { input } = this;
    const { frame } = input;
    const { cursor, at: start } = frame;
    if (input.peek() === PERCENT) input.enterParameterEntity(false);
    else if (cursor.has('<!--', start)) this.readNote(readComment(cursor, start));
    else if (cursor.has('<?', start) && cursor.startsName(start + 2)) this.readNote(readInstruction(cursor, start));
    else if (input.take('<![')) this.readSectionStart(start);
    else if (this.sections.at(-1)?.frame === this.wholeFrame && input.take(']]>')) {
      this.checkNesting(this.sections.pop()!.opened, 'A conditional section');
    } else if (input.take('<!')) this.readDeclaration(start);
    else input.expected('a declaration');
  }

  /** A comment or a processing instruction that ends at `end`. */
  private readNote(end: number): void {
    const { input } = this;
    const { cursor, at: start } = input.frame;
    // Those of the internal subset are tokens, whose problems the scanner has reported.
    const isToken = !input.external;
    if (isToken) cursor.takeProblems();
    else input.flush();
    input.frame.at = isToken ? input.frame.end : end;
    const place = input.reporter.remember(input.place(start, end));
    const written = detached(normaliseLineEnds(cursor.text.slice(start, input.frame.at), cursor.source.dialect));
    if (written.startsWith('<!'))
      return void input.dtd.items.push({ kind: 'comment', text: sectionBody(written, 4, '-->'), place });
    const { target, data } = instructionParts(written);
    if (startsXmlDeclaration(cursor, start)) {
      return input.reporter.at(
        input.place(start, end),
        'misplaced-declaration',
        'An XML declaration can stand only at the very start of a file.',
      );
    }
    if (input.namespaces && target.includes(':'))
      input.reporter.at(place, 'invalid-qualified-name', `${quoted(target)} ${HAS_COLON}`);
    input.dtd.items.push({ kind: 'instruction', name: target, data, place });
  }

  private checkNesting(opened: Frame, what: string): void {
    const { input } = this;
    if (input.frame === opened) return;
    const place = input.place(input.frame.at - 1, input.frame.at);
    input.invalid(place, 'improper-nesting', `${what} must start and end in the same parameter entity.`);
  }

  /** [61] conditionalSect, after `<![`. */
  private readSectionStart(start: number): void {
    const { input, wholeFrame } = this;
    const opened = input.frame;
    const place = input.reporter.remember(input.place(start, opened.at));
    if (!opened.inFile) input.fail(place, 'A conditional section cannot stand in the internal subset.');
    let keyword: string | undefined;
    const isKnown = this.attempt(() => {
      input.skipSpace();
      keyword = input.takeKeyword(['INCLUDE', 'IGNORE']) ?? input.expected('`INCLUDE` or `IGNORE`');
      input.skipSpace();
      if (!input.take('[')) input.expected('`[`');
      this.checkNesting(opened, 'A conditional section');
    });
    if (isKnown && keyword === 'INCLUDE') return void this.sections.push({ frame: wholeFrame, opened, place });
    // [64] ignoreSectContents
    for (let depth = 1; depth > 0;) {
      if (input.take('<![')) depth++;
      else if (input.take(']]>')) depth--;
      else if (input.peek() !== END) input.frame.at++;
      else if (input.frame.inDeclaration) input.pop();
      else if (isKnown) input.fail(place, 'This conditional section is never closed with `]]>`.');
      else return;
    }
  }

  /** [29] markupdecl, after `<!`. */
  private readDeclaration(start: number): void {
    const { input } = this;
    const { frame: opened, external } = input;
    const keyword =
      input.takeKeyword(['ELEMENT', 'ATTLIST', 'ENTITY', 'NOTATION']) ??
      input.expected('`ELEMENT`, `ATTLIST`, `ENTITY` or `NOTATION` after `<!`');
    const opening = input.reporter.remember(input.place(start, opened.at));
    const close = () => {
      input.skipSpace();
      if (!input.take('>')) input.expected(`\`>\` to end the ${keyword} declaration`, '>');
      this.checkNesting(opened, 'A declaration');
      const isWhole = input.frame === opened && !opened.cursor.source.entity;
      return { external, place: isWhole ? input.place(start, opened.at) : opening };
    };
    input.requireSpace('a name');
    if (keyword === 'ENTITY') {
      declare(input, { kind: 'entity', ...readEntityDefinition(input), baseUri: opened.baseUri, ...close() });
    } else if (keyword === 'NOTATION') {
      const name = readColonlessName(input, "the notation's name");
      input.requireSpace('`SYSTEM` or `PUBLIC`');
      const id = readExternalId(input, true) ?? input.expected('`SYSTEM` or `PUBLIC`');
      declare(input, { kind: 'notation', name, ...id, ...close() });
    } else if (keyword === 'ELEMENT') {
      const name = readQualifiedName(input, "the element's name");
      input.requireSpace("the element's content");
      declare(input, { kind: 'element', name, ...readContentSpecification(input), ...close() });
    } else {
      const element = readQualifiedName(input, "the element's name");
      while (input.skipSpace() && input.peek() !== GREATER)
        declare(input, readAttributeDefinition(input, element, external));
      close();
    }
  }
}
