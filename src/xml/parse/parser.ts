import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { Reporter } from '../diagnostics/reporter.ts';
import { NameTable } from '../syntax/names.ts';
import { Scanner } from '../syntax/scanner.ts';
import { BINARY_SAMPLE, describeBinary } from '../text/binary.ts';
import { ChunkDecoder } from '../text/decode.ts';
import { encode } from '../text/encode.ts';
import { encodingNamed } from '../text/encodings.ts';
import { Source } from '../text/source.ts';
import { Driver } from './driver.ts';
import type { RecoveryHints } from './nesting-plan.ts';
import { type ParseOptions, type Settings, settingsFrom } from './options.ts';
import type { Sink } from './sink.ts';

export interface Verdict {
  /** Undefined when a limit or a handler stopped the parse before any error. */
  readonly wellFormed: boolean | undefined;
  /** Undefined when validation was not asked for, or a part of the DTD or the document was not read. */
  readonly valid: boolean | undefined;
  /** In source order. */
  readonly diagnostics: readonly Diagnostic[];
  /** How many more diagnostics there were than the limit lets it keep. */
  readonly omittedDiagnostics: number;
}

/** How many tokens one step takes on. Small enough that they are still in the processor's cache when the driver comes. */
const BATCH = 2048;

/** Unfinished markup longer than this is tried again only once the text after it has doubled, which keeps it linear. */
const RETRY_FREELY = 256;

/** An include may point to any part of its own document, so a stream with includes starts only past this length. */
const HELD_FOR_INCLUDES = 4_000_000;

export function decoderFor({ encoding }: ParseOptions): ChunkDecoder {
  if (encoding === undefined) return new ChunkDecoder();
  const known = encodingNamed(encoding);
  if (!known) throw new RangeError(`"${encoding}" is not an encoding that Xylem can read.`);
  // The bytes themselves tell the order of these two.
  return new ChunkDecoder(known === 'utf-16' || known === 'utf-32' ? undefined : known);
}

interface Extras extends RecoveryHints {
  readonly whole?: Source;
  readonly listener?: (diagnostic: Diagnostic) => void;
  readonly listensToKeptOnly?: boolean;
  /** The last chance to read the tokens of a stream's window. */
  readonly beforeMove?: () => void;
}

/** The scanner and the driver in step, over a whole text or over one that arrives in chunks. */
export class Parser {
  readonly source: Source;
  readonly settings: Settings;
  readonly reporter: Reporter;
  readonly scanner: Scanner;
  readonly driver: Driver;
  done = false;
  private readonly decoder: ChunkDecoder;
  private waiting: string[] = [];
  private waitingLength = 0;
  private isInputComplete: boolean;
  private isWindowFinal: boolean;
  /** The scanner has taken all that it can from this window, and is not asked again. */
  private isWindowSpent = false;
  private isStartChecked = false;

  /** Without `whole`, the input comes through `write` and `end`. */
  constructor(
    options: ParseOptions,
    sink: Sink,
    private readonly extras: Extras = {},
  ) {
    this.settings = settingsFrom(options);
    this.decoder = decoderFor(options);
    this.source = extras.whole ?? new Source('', this.settings.uri);
    this.source.streamed = !extras.whole;
    this.isInputComplete = this.isWindowFinal = !this.source.streamed;
    const { limits, stopAtFirstError } = this.settings;
    this.reporter = new Reporter(this.source, {
      capacity: limits.diagnostics,
      stopAtFirstError,
      listener: extras.listener,
      listensToKeptOnly: extras.listensToKeptOnly,
    });
    const names = new NameTable();
    this.scanner = new Scanner(this.source, names);
    this.scanner.cursor.unclosedSections = extras.unclosedSections;
    // Some of its problems may turn out to be part of others, so it words more than there is room for.
    this.scanner.cursor.wordingsLeft = 2 * this.reporter.room + 100;
    this.driver = new Driver(this.scanner.tokens, names, this.settings, this.reporter, sink, extras.plan);
    this.driver.isWhole = this.isWindowFinal;
    this.driver.entities.budget.input = this.source.text.length;
  }

  write(chunk: string | Uint8Array): void {
    if (this.isInputComplete) throw new Error('The input has already ended.');
    if (typeof chunk !== 'string' && !ArrayBuffer.isView(chunk))
      throw new TypeError('A chunk must be a string or a Uint8Array.');
    if (this.done) return;
    this.wait(typeof chunk === 'string' ? chunk : this.decoder.write(chunk));
    if (typeof chunk !== 'string') this.source.encoding = this.decoder.encoding ?? 'utf-8';
  }

  end(): void {
    if (this.source.encoding && !this.isInputComplete) {
      this.wait(this.decoder.write(new Uint8Array(), true));
      this.source.encoding = this.decoder.encoding;
    }
    this.isInputComplete = true;
  }

  private wait(text: string): void {
    this.waiting.push(text);
    this.waitingLength += text.length;
    this.driver.entities.budget.input += text.length;
  }

  /** Does a small amount of work. Returns false when the parse is done or needs more input. */
  step(): boolean {
    const { driver, scanner } = this;
    if (this.done) return false;
    if (!this.isStartChecked && this.source.text) this.checkStart();
    if (driver.run(BATCH)) return true;
    if (!this.reporter.stopped) {
      const before = scanner.tokens.count;
      if (!this.isWindowSpent) this.isWindowSpent = !scanner.scan(BATCH - 1);
      if (scanner.tokens.count > before) return true;
      if (!this.isWindowFinal) return this.moveWindow();
      driver.finish();
    }
    this.done = true;
    return false;
  }

  /** A binary file would give thousands of errors that all miss the point, so it gets one, and is not read. */
  private checkStart(): void {
    this.isStartChecked = true;
    const { source } = this;
    // A legacy encoding has been declared or chosen, and either says that this is text.
    if (!source.encoding?.startsWith('utf-') || source.text.startsWith('<?xml')) return;
    const message = describeBinary(encode(source.text.slice(0, BINARY_SAMPLE), source.encoding));
    if (!message) return;
    this.reporter.at({ source, start: 0, end: 0 }, 'binary-file', message);
    this.reporter.stopped = true;
  }

  private moveWindow(): boolean {
    const { scanner, source } = this;
    const unfinished = source.text.length - scanner.at;
    const isWorthIt = this.waitingLength > 0 && (unfinished < RETRY_FREELY || this.waitingLength >= unfinished);
    const isHeld = this.settings.includer && !this.isStartChecked && this.waitingLength < HELD_FOR_INCLUDES;
    if ((!isWorthIt || isHeld) && !this.isInputComplete) return false;
    this.extras.beforeMove?.();
    try {
      source.advance(scanner.at, this.waiting.join(''), this.driver.neededOffsets);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      const message = 'One tag, comment or CDATA section is longer than a JavaScript string can be. Parsing stopped.';
      this.reporter.at({ source, start: source.base, end: source.base }, 'limit-size', message);
      return true;
    }
    this.waiting = [];
    this.waitingLength = 0;
    this.isWindowSpent = false;
    scanner.restart((this.isWindowFinal = this.isInputComplete));
    this.driver.isWhole = this.isWindowFinal && source.base === 0;
    this.driver.document.next = 0;
    return true;
  }

  verdict(): Verdict {
    const { counts, stopped } = this.reporter;
    const { validate } = this.settings;
    const { validator, entities } = this.driver;
    const { diagnostics, omitted } = this.reporter.result();
    const wellFormed = counts.fatal > 0 ? false : stopped || !this.done || counts.inclusion > 0 ? undefined : true;
    let valid: boolean | undefined;
    if ((counts.validity > 0 && counts.inclusion === 0) || (wellFormed === false && (validate === true || validator)))
      valid = false;
    else if (wellFormed && validator && entities.complete) valid = true;
    return { wellFormed, valid, diagnostics, omittedDiagnostics: omitted };
  }
}
