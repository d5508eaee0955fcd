import type { XmlEvent } from '../events/events.ts';
import { Filter, MachineError } from '../machines/filter.ts';
import { NOWHERE } from '../machines/make.ts';
import { type DocumentInfo, PLAIN_DOCUMENT_INFO, setOrigin } from '../machines/origin.ts';
import { eventsOf } from '../machines/run.ts';
import { type EventPosition, eventPositionOf } from '../machines/source.ts';
import { type ParseOptions, settingsFrom } from '../parse/options.ts';
import { analyse } from '../repair/analyse.ts';
import { Kind } from '../syntax/tokens.ts';
import { encodingNamed } from '../text/encodings.ts';
import { listed, quoted } from '../text/wording.ts';
import { inputOf } from '../tree/input.ts';
import { complete } from '../tree/tree.ts';
import { Narrowing } from '../write/output-encoding.ts';
import type { Step } from './catalogue.ts';
import { RecipeError } from './check.ts';
import type { Host, ReadFile, Refusal, Transformer } from './host.ts';
import { StandaloneWriter } from './xslt-input.ts';

/** A file that the document names, which is read under the same rules as its DTD. */
function fileBeside(options: ParseOptions, reference: string): ReturnType<ReadFile> {
  try {
    return options.resolve?.(new URL(reference, settingsFrom(options).uri).href, undefined);
  } catch {
    return undefined;
  }
}

/** A result that is no XML, as a document of one text. */
function textEvents(text: string, documentInfo: DocumentInfo, at: EventPosition): XmlEvent[] {
  const events: XmlEvent[] = [
    { type: 'startDocument', ...at },
    { type: 'text', ...at, text, ignorable: false },
    { type: 'endDocument', ...at },
  ];
  events.forEach((event, index) =>
    setOrigin({ event, documentInfo, index, raw: index === 1 ? text : '', isInCdata: false }),
  );
  return events;
}

function narrowed(markup: string, encoding: string): string {
  const narrowing = new Narrowing(encoding, {});
  const parts = markup.split(/(<!\[CDATA\[[^]*?\]\]>)/);
  return parts.map((part, index) => narrowing.fit(part, index % 2 ? Kind.Cdata : Kind.Text, () => 0)).join('');
}

/** Holds each document, and passes on what the stylesheet makes of it. */
export class Transform extends Filter {
  private readonly transformer: Transformer;
  private readonly encoding: string;
  private readonly values: Readonly<Record<string, string>>;
  private readonly refusals = new Map<string, string>();
  private input = new StandaloneWriter();
  private at: EventPosition = NOWHERE;

  constructor(
    private readonly id: string,
    { stylesheet, parameters = {} }: Step<'xslt'>,
    find: (name: string) => ReturnType<ReadFile> | Refusal,
    private readonly host: Host,
    /** Whether HTML or text may come out, which no later step could read. */
    private readonly mayLeaveXml: boolean,
  ) {
    super();
    if (!host.newTransformer) throw new Error('XSLT runs in the page and with `xylem run`, and not in the library.');
    const read: ReadFile = (name) => {
      const found = find(name);
      if (typeof found !== 'object' || !('reason' in found)) return found;
      this.refusals.set(name, `${quoted(name)} was not read: ${found.reason}.`);
      return undefined;
    };
    const file = read(stylesheet);
    if (this.refusals.has(stylesheet)) throw new Error(this.refusals.get(stylesheet));
    if (file === undefined)
      throw new Error(stylesheet ? `There is no stylesheet ${quoted(stylesheet)}.` : 'It needs a stylesheet.');
    const tree = complete(analyse({ text: inputOf(file).text }, {}));
    for (const { severity, message, start, end, line, column } of tree.verdict.diagnostics)
      if (severity === 'error')
        host.remark({ step: id, file: stylesheet, severity, message, start, end, line, column });
    if (!tree.verdict.wellFormed) throw new Error(`The stylesheet ${quoted(stylesheet)} is not well-formed.`);
    const readBesideDocument = (reference: string) => fileBeside(host.options, reference);
    this.transformer = host.newTransformer({ name: stylesheet, read, readBesideDocument, refusals: this.refusals });
    const { encoding = 'utf-8' } = this.transformer;
    const known = encodingNamed(encoding);
    if (!known) throw new Error(`\`xsl:output\` asks for the encoding ${quoted(encoding)}, which Xylem cannot write.`);
    this.encoding = known;
    this.values = parameters;
    const declared = this.transformer.parameters.map(({ name }) => name);
    for (const name of Object.keys(parameters).filter((each) => !declared.includes(each))) {
      const others =
        declared.length > 0
          ? `It has ${listed(
              declared.map((each) => quoted(each)),
              'and',
            )}.`
          : 'It has no `xsl:param` at its top level.';
      const message = `The stylesheet has no parameter ${quoted(name)}, so that value is not used. ${others}`;
      host.remark({ step: id, file: stylesheet, severity: 'warning', message });
    }
  }

  get parameters(): Transformer['parameters'] {
    return this.transformer.parameters;
  }

  protected override take(event: XmlEvent): void {
    if (event.type === 'startDocument') {
      this.at = { ...eventPositionOf(event), end: event.start };
      this.input = new StandaloneWriter();
    }
    this.input.write(event);
    if (event.type === 'endDocument') for (const each of this.eventsOf(this.apply())) this.emit(each);
  }

  private apply(): string {
    const { id: step, host } = this;
    if (this.input.unread) {
      const { start, end, line, column } = this.input.unread;
      const message =
        'An entity here has not been read, so the stylesheet sees the document without it and any like it.';
      host.remark({ step, severity: 'error', message, start, end, line, column });
    }
    const { result, messages, isFaulty } = this.transformer.apply(this.input.text, this.values);
    for (const { text, file, line, unread } of messages) {
      if (file === undefined) host.log(step, text);
      else
        host.remark({ step, file, line, unread, severity: result !== undefined ? 'warning' : 'error', message: text });
    }
    const cause = messages.find(({ file }) => file !== undefined) ?? messages.at(-1);
    if (result === undefined)
      throw new MachineError(this.stage, `The stylesheet failed.${cause ? ` ${cause.text}` : ''}`, undefined, {
        cause: isFaulty && new RecipeError(),
      }).inStep(this.step);
    return result;
  }

  private eventsOf(result: string): XmlEvent[] {
    const { encoding } = this;
    const { method } = this.transformer;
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
        `Its result is ${isHtml ? 'HTML' : 'not XML'}, so no other step and no CSV can come after it. Make it the last step.`,
      );
    return textEvents(text, { ...PLAIN_DOCUMENT_INFO, encoding, format: isHtml ? 'html' : 'text' }, this.at);
  }
}
