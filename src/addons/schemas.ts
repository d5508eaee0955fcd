/** XSD 1.0 and RELAX NG through libxml2. It sees no file but those of the job. */
import { capturedErrors, restoreConsole } from './captured-errors.ts';
// libxml2 must load after the line above, which takes over `console.error` for it.
import {
  ParseOption,
  RelaxNGValidator,
  XmlBufferInputProvider,
  xmlCleanupInputProvider,
  XmlDocument,
  XmlLibError,
  XmlParseError,
  xmlRegisterInputProvider,
  XsdValidator,
} from 'libxml2-wasm';
import { error as reporting } from 'libxml2-wasm/lib/libxml2.mjs';
import { fileToken, type Reported, type SchemaJob, type SchemaResult } from '../validation/libxml2/job.ts';
import { isExhaustion } from './exhaustion.ts';
import { asUtf8 } from './utf8.ts';

restoreConsole();

const MOST_ERRORS = 1000;
const { XML_PARSE_NOENT, XML_PARSE_NOCDATA, XML_PARSE_HUGE, XML_PARSE_BIG_LINES, XML_PARSE_NO_XXE } = ParseOption;
// Our own parser has held each file to its limits already.
const option = XML_PARSE_NOENT | XML_PARSE_NOCDATA | XML_PARSE_HUGE | XML_PARSE_BIG_LINES | XML_PARSE_NO_XXE;

/** A namespace name need not be a URI, and the other only follows from an error that is reported too. */
const UNFOUNDED = /is not a valid URI|No precomputed value available/;

class TooMany extends Error {
  constructor(readonly details: Reported[]) {
    super();
  }
}

// libxml2 cannot be told to stop, and finds each error's path by counting siblings, so a million would take hours.
const allocate = reporting.storage.allocate.bind(reporting.storage);
reporting.storage.allocate = (details) =>
  allocate(
    Object.defineProperty(details, 'push', {
      value(detail: Reported) {
        if (UNFOUNDED.test(detail.message)) return details.length;
        if (details.length === MOST_ERRORS) throw new TooMany(details);
        return Array.prototype.push.call(details, detail);
      },
    }),
  );

function reported(error: unknown): Reported[] {
  if (isExhaustion(error))
    throw new Error('The validator ran out of stack or memory. The document is too deep or too large for it.');
  if (!(error instanceof XmlLibError || error instanceof TooMany)) throw error;
  const printed = capturedErrors.flatMap((line) => /validity error : (.*)/.exec(line)?.[1] ?? []);
  const reasons = [
    ...printed,
    ...(printed.length + error.details.length > 0
      ? []
      : [error.message || 'The validator refuses it, and gives no reason']),
  ];
  return [...error.details, ...reasons.slice(0, MOST_ERRORS).map((message) => ({ message, level: 2, line: 0 }))];
}

/** A schema as libxml2 has compiled it, or the faults that kept it from doing so. */
class CompiledSchema {
  private source: XmlDocument | undefined;
  private validator: XsdValidator | RelaxNGValidator | undefined;
  private readonly refusal: SchemaResult | undefined;

  constructor(
    private readonly kind: SchemaJob['kind'],
    private readonly files: SchemaJob['files'],
  ) {
    const bytes = files.map((text) => new TextEncoder().encode(asUtf8(text)));
    capturedErrors.length = 0;
    xmlRegisterInputProvider(
      new XmlBufferInputProvider(Object.fromEntries(bytes.map((each, index) => [fileToken(index), each]))),
    );
    try {
      this.source = XmlDocument.fromBuffer(bytes[0], { url: fileToken(0), option });
      this.validator = kind === 'xsd' ? XsdValidator.fromDoc(this.source) : RelaxNGValidator.fromDoc(this.source);
    } catch (error) {
      this.dispose();
      this.refusal = { faults: reported(error), errors: [], isCut: error instanceof TooMany };
    } finally {
      xmlCleanupInputProvider();
    }
  }

  isFor({ kind, files }: SchemaJob): boolean {
    return (
      kind === this.kind &&
      files.length === this.files.length &&
      files.every((text, index) => text === this.files[index])
    );
  }

  validate(text: string): SchemaResult {
    if (this.refusal) return this.refusal;
    capturedErrors.length = 0;
    let document: XmlDocument | undefined;
    try {
      document = XmlDocument.fromString(asUtf8(text), { option });
      this.validator!.validate(document);
      return { faults: [], errors: [], isCut: false };
    } catch (error) {
      if (error instanceof XmlParseError)
        throw new Error(
          `The validator cannot read this document: ${error.message.replace(/, use XML_PARSE.*/s, '').trim()}.`,
          { cause: error },
        );
      return { faults: [], errors: reported(error), isCut: error instanceof TooMany };
    } finally {
      document?.dispose();
    }
  }

  dispose(): void {
    // The validator points into its source, so it goes first.
    this.validator?.dispose();
    this.source?.dispose();
    this.validator = this.source = undefined;
  }
}

/** Compiling a large schema takes far longer than validating a document, and a folder has many documents for one. */
let kept: CompiledSchema | undefined;

/** After a result that is cut, or an error, the engine is in no state for another job, and keeps no schema. */
export function runSchemaJob(job: SchemaJob): SchemaResult {
  const last = kept;
  kept = undefined;
  const isSame = last?.isFor(job);
  if (!isSame) last?.dispose();
  const schema = isSame ? last! : new CompiledSchema(job.kind, job.files);
  try {
    const result = schema.validate(job.document);
    if (!result.isCut) kept = schema;
    return result;
  } finally {
    if (!kept) schema.dispose();
  }
}
