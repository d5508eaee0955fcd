import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { xpathLiteral } from '../text/escapes.ts';
import type { Run } from './event-model.ts';
import { type Filter, MachineError } from './filter.ts';
import { chunkEvents } from './fragments.ts';
import { type Start, textIn } from './make.ts';
import { documentInfoOf } from './origin.ts';
import { Path } from './path.ts';
import { type End, Selecting } from './selecting.ts';
import { eventPositionOf } from './source.ts';

const DECLARATION = /^[ \t\n]*\ufeff?<\?xml[ \t\r\n][^>]*\?>[ \t\r\n]*/;

export class ChunkParser extends Selecting {
  override name = 'parseChunks';
  private readonly chosen: boolean[] = [];

  protected override open(start: Start, isMatch: boolean): void {
    this.chosen.push(isMatch);
    this.pass(start);
  }

  protected override close(end: End): void {
    this.chosen.pop();
    this.pass(end);
  }

  protected override characters(run: Run, isMatch: boolean): void {
    const text = isMatch || this.chosen.at(-1) ? textIn(run) : '';
    // What an unread entity stands for is not known, so such a text cannot be told to be XML.
    if (!/[<&]/.test(text) || run.some(({ type }) => type === 'skippedEntity')) return super.characters(run, isMatch);
    const documentInfo = documentInfoOf(run[0]);
    const at = { ...eventPositionOf(run[0]), end: run.at(-1)!.end };
    const chunk = text.replace(DECLARATION, '').replace(/\r?\n/g, documentInfo.lineEnd);
    const events = chunkEvents(chunk, this.scope, documentInfo, at);
    if (!(events instanceof MachineError)) return events.forEach((event) => this.emit(event));
    super.characters(run, isMatch);
    const message = `This text is not well-balanced XML, and stays text. ${events.reason}`;
    this.emit({
      type: 'diagnostic',
      ...at,
      diagnostic: { ...(events.cause as Diagnostic), ...at, message, related: [], fixes: [] },
    });
  }
}

/**
 * Turns the text in the named elements into events. A name is `{uri}localName`, or a local name in any namespace.
 * Text that is not well-balanced XML stays, and a `diagnostic` event follows it.
 */
export function parseChunks(...names: string[]): Filter {
  const tests = names.map((name) => {
    const [, uri, localName] = /^(?:\{([^]*)\})?([^]*)$/.exec(name)!;
    return `local-name() = ${xpathLiteral(localName)}${uri === undefined ? '' : ` and namespace-uri() = ${xpathLiteral(uri)}`}`;
  });
  return new ChunkParser(new Path(`//*[${tests.join(' or ') || 'false()'}]`));
}
