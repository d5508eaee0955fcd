import { quoted } from '../diagnostics/diagnostic.ts';
import type { XmlEvent } from '../events/events.ts';
import { Filter, MachineError } from '../machines/filter.ts';
import { NOWHERE } from '../machines/make.ts';
import { type Home, PLAIN_HOME, setOrigin } from '../machines/origin.ts';
import { eventsOf } from '../machines/run.ts';
import { type Whereabouts, whereaboutsOf } from '../machines/source.ts';
import { writer } from '../machines/writer.ts';
import { analyse } from '../repair/analyse.ts';
import { Kind } from '../syntax/tokens.ts';
import { encodingNamed } from '../text/encodings.ts';
import { inputOf } from '../tree/input.ts';
import { complete } from '../tree/tree.ts';
import { Narrowing } from '../write/output-encoding.ts';
import { Compiler } from '../xpath/evaluate.ts';
import { Navigator } from '../xpath/navigator.ts';
import { parseXPath } from '../xpath/syntax.ts';
import { RecipeError } from './check.ts';
import type { Host, ReadFile } from './host.ts';

const XSLT = new Map([['xsl', 'http://www.w3.org/1999/XSL/Transform']]);

/** A result that is no XML, as a document of one text. */
function textEvents(text: string, home: Home, at: Whereabouts): XmlEvent[] {
  const events: XmlEvent[] = [
    { type: 'startDocument', ...at },
    { type: 'text', ...at, text, ignorable: false },
    { type: 'endDocument', ...at },
  ];
  events.forEach((event, index) => setOrigin({ event, home, index, raw: index === 1 ? text : '', isInCdata: false }));
  return events;
}

function narrowed(markup: string, encoding: string): string {
  const narrowing = new Narrowing(encoding, {});
  const parts = markup.split(/(<!\[CDATA\[[^]*?\]\]>)/);
  return parts.map((part, index) => narrowing.fit(part, index % 2 ? Kind.Cdata : Kind.Text, () => 0)).join('');
}

/** Holds each document, and passes on what the stylesheet makes of it. */
export class Transform extends Filter {
  private readonly writer = writer();
  private readonly output: { method: string; encoding: string };
  private at: Whereabouts = NOWHERE;

  constructor(
    private readonly id: string,
    private readonly stylesheet: string,
    private readonly read: ReadFile,
    private readonly host: Host,
    /** Whether HTML or text may come out, which no later step could read. */
    private readonly mayLeaveXml: boolean,
  ) {
    super();
    if (!host.transform) throw new Error('XSLT runs in the page and with `xylem run`, and not in the library.');
    const file = read(stylesheet);
    if (file === undefined)
      throw new Error(stylesheet ? `There is no stylesheet ${quoted(stylesheet)}.` : 'It needs a stylesheet.');
    const tree = complete(analyse({ text: inputOf(file).text }, {}));
    for (const { severity, message, start, end, line, column } of tree.verdict.diagnostics)
      if (severity === 'error')
        host.remark({ step: id, file: stylesheet, severity, message, start, end, line, column });
    if (!tree.verdict.wellFormed) throw new Error(`The stylesheet ${quoted(stylesheet)} is not well-formed.`);
    const compiler = new Compiler(Navigator.of(tree), { namespaces: XSLT });
    const [method, encoding] = ['method', 'encoding'].map(
      (name) => compiler.evaluate(parseXPath(`string((/*/xsl:output/@${name})[last()])`)) as string,
    );
    this.output = { method, encoding: encodingNamed(encoding) ?? 'utf-8' };
  }

  protected override take(event: XmlEvent): void {
    if (event.type === 'startDocument') this.at = { ...whereaboutsOf(event), end: event.start };
    this.writer.receive(event);
    if (event.type === 'endDocument') for (const each of this.eventsOf(this.apply(this.writer.result))) this.emit(each);
  }

  private apply(source: string): string {
    const { id: step, host } = this;
    const { result, messages, isFaulty } = host.transform!(source, this.stylesheet, this.read);
    for (const { text, file, line } of messages) {
      if (file === undefined) host.log(step, text);
      else host.remark({ step, file, line, severity: result !== undefined ? 'warning' : 'error', message: text });
    }
    const cause = messages.find(({ file }) => file !== undefined) ?? messages.at(-1);
    if (result === undefined)
      throw new MachineError(this.stage, `The stylesheet failed.${cause ? ` ${cause.text}` : ''}`, undefined, {
        cause: isFaulty && new RecipeError(),
      });
    return result;
  }

  private eventsOf(result: string): XmlEvent[] {
    const { method, encoding } = this.output;
    const text = method === 'text' || encoding.startsWith('utf-') ? result : narrowed(result, encoding);
    const isHtml = method ? method === 'html' : /^(<!DOCTYPE html[^>]*>\s*)?<html(?![^>]*xmlns=)[\s>]/i.test(text);
    if (!isHtml && method !== 'text') {
      // A DOCTYPE needs a document, and a record may well become several elements or none.
      for (const fragment of [false, true]) {
        try {
          return eventsOf(text, { fragment, at: this.at }).filter(({ type }) => type !== 'diagnostic');
        } catch (error) {
          if (!(error instanceof MachineError)) throw error;
        }
      }
    }
    if (!this.mayLeaveXml)
      throw new Error(
        `Its result is ${isHtml ? 'HTML' : 'not XML'}, so nothing can come after it. Make it the last step, with the output as written.`,
      );
    return textEvents(text, { ...PLAIN_HOME, encoding, format: isHtml ? 'html' : 'text' }, this.at);
  }
}
