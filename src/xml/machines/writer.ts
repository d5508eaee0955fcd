import type { XmlEvent } from '../events/events.ts';
import { inOnePiece } from '../text/characters.ts';
import { CHUNK } from '../write/rendering.ts';
import { DocumentWriter, type PieceSink } from './document-writer.ts';
import { Filter } from './filter.ts';
import type { DocumentInfo } from './origin.ts';

/** Writes each document that it is given, and passes the events on. */
export class PieceWriter<Result = unknown> extends Filter<Result> {
  protected document: DocumentWriter | undefined;

  constructor(private readonly sink: PieceSink) {
    super();
    this.name = 'writer';
  }

  protected override take(event: XmlEvent): void {
    if (this.document) this.document.write(event);
    else if (event.type === 'startDocument') this.document = new DocumentWriter(event, this.sink);
    else if (event.type !== 'diagnostic') throw new Error('An event comes before `startDocument`.');
    if (event.type === 'endDocument') {
      this.finish(this.document!.documentInfo, event);
      this.document = undefined;
    }
    this.emit(event);
  }

  /** The document's last piece has been written. */
  protected finish(_home: DocumentInfo, _end: XmlEvent): void {}
}

/** Gets text in chunks. The last of a document has `isLast`, and may be empty. */
export type ChunkSink = (chunk: string, about: { readonly encoding: string; readonly isLast: boolean }) => void;

class Writer extends PieceWriter<string> {
  private pending = '';
  /** Of the document so far. */
  private readonly written: string[] = [];
  private text = '';

  constructor(private readonly chunks: ChunkSink | undefined) {
    super((piece) => {
      if ((this.pending += piece).length >= CHUNK) this.flush(false);
    });
  }

  override get result(): string {
    return this.text;
  }

  private flush(isLast: boolean): void {
    const chunk = inOnePiece(this.pending);
    this.pending = '';
    if (this.chunks) return this.chunks(chunk, { encoding: this.document!.documentInfo.encoding, isLast });
    this.written.push(chunk);
    if (isLast) this.text = this.written.splice(0).join('');
  }

  protected override finish(): void {
    this.flush(true);
  }
}

/** Its result is the text of the document. With a `sink`, the text goes there instead, and is never whole in memory. */
export const writer = (sink?: ChunkSink): Filter<string> => new Writer(sink);
