/** XSLT 1.0 and EXSLT through libxslt, which reads the user's files and nothing else. */
import type { Engines, Stylesheet, Transformed } from '../xml/recipes/host.ts';
import { xpathLiteral } from '../xml/text/escapes.ts';
import { inputOf } from '../xml/tree/input.ts';
import { isExhaustion } from './exhaustion.ts';
import { asUtf8 } from './utf8.ts';
import { besideDocument, DOCUMENT_URL, nameIn } from './xslt/addresses.ts';
import { ranksDocument } from './xslt/collation.ts';
import { corrected, type CorrectedStylesheet } from './xslt/corrections.ts';
import { type Libxslt, placeText, startLibxslt, type Surroundings } from './xslt/libxslt.ts';
import { ENDLESS, readPrinted, unreadText, unwrittenText } from './xslt/messages.ts';
import { StylesheetModules } from './xslt/modules.ts';
import { RANKS_URL } from './xslt/support.ts';

const [NOENT, DTDLOAD, DTDATTR, NOCDATA, HUGE, IGNORE_ENC, BIG_LINES] = [2, 4, 8, 1 << 14, 1 << 19, 1 << 21, 1 << 22];
const READING = NOENT | NOCDATA | IGNORE_ENC | BIG_LINES;

/** Sorting by a language takes two runs, and one more for each sort whose nodes depend on the order of another. */
const MOST_RUNS = 10;
/** WebAssembly's memory never shrinks, so an engine that a large document has grown is let go. */
const MOST_KEPT_BYTES = 256 * 2 ** 20;

/** One run of a stylesheet, and what libxslt asked for and printed during it. */
class Run implements Surroundings {
  printed = '';
  readonly unread = new Set<string>();
  unwritten: string | undefined;
  private isCompiling = true;

  constructor(
    private readonly library: Libxslt,
    private readonly files: Stylesheet,
    private readonly stylesheet: CorrectedStylesheet,
    private readonly sortKeys: ReadonlySet<string>,
  ) {}

  load(url: string): string | undefined {
    if (url === RANKS_URL) return ranksDocument(this.sortKeys);
    const [name, beside] = [nameIn(url), besideDocument(url)];
    // Later, `document('')` gets the stylesheet as the user wrote it.
    const file =
      (this.isCompiling ? this.stylesheet.texts.get(name) : undefined) ??
      (beside ? this.files.readBesideDocument(beside) : undefined) ??
      this.files.read(name);
    if (file === undefined) this.unread.add(name);
    return file === undefined ? undefined : asUtf8(inputOf(file).text);
  }

  print(text: string): void {
    this.printed += text;
  }

  refuse(path: string, isWriting: boolean): void {
    if (isWriting) this.unwritten ??= nameIn(path);
    else this.unread.add(path);
  }

  private parse(text: string, url: string, options: number): number {
    const { library } = this;
    const [pointer, size] = placeText(library, text);
    const address = library.stringToNewUTF8(url);
    const document = library._xmlReadMemory(pointer, size, address, 0, READING | options) as unknown as number;
    library._free(pointer);
    library._free(address);
    return document;
  }

  private textOf(result: number, sheet: number): string {
    const { library } = this;
    // With no encoder, the buffer gets UTF-8 whatever the stylesheet asks for.
    const buffer = library._xmlAllocOutputBuffer(0);
    library._xsltSaveResultTo(buffer, result, sheet);
    const text = library.UTF8ToString(library._xmlOutputBufferGetContent(buffer));
    library._xmlOutputBufferClose(buffer);
    return text;
  }

  /** `parameters` are names and XPaths in turn. */
  private transform(sheet: number, document: number, parameters: readonly string[]): number {
    const { library } = this;
    const strings = parameters.map((each) => library.stringToNewUTF8(each));
    const list = library._malloc(4 * (strings.length + 1));
    [...strings, 0].forEach((pointer, index) => library.setValue(list + 4 * index, pointer, 'i32'));
    const result = library._xsltApplyStylesheet(sheet, document, list) as unknown as number;
    for (const pointer of [...strings, list]) library._free(pointer);
    return result;
  }

  apply(source: string, parameters: readonly string[]): string | undefined {
    const { library } = this;
    const { url } = this.stylesheet;
    const sheetDocument = this.parse(this.load(url) ?? '', url, DTDLOAD | DTDATTR);
    const sheet = sheetDocument && (library._xsltParseStylesheetDoc(sheetDocument) as unknown as number);
    this.isCompiling = false;
    // Our own parser has already held the document to its limits, and applied its DTD.
    const document = sheet && this.parse(asUtf8(source), DOCUMENT_URL, HUGE);
    const result = document && this.transform(sheet, document, parameters);
    const text = result ? this.textOf(result, sheet) : undefined;
    for (const each of [result, document]) if (each) library._xmlFreeDoc(each);
    // A compiled stylesheet owns its document.
    if (sheet) library._xsltFreeStylesheet(sheet);
    else if (sheetDocument) library._xmlFreeDoc(sheetDocument);
    return text;
  }
}

type NewTransformer = NonNullable<Engines['newTransformer']>;

let loaded: Promise<NewTransformer> | undefined;

/** One engine serves run after run, since WebKit has room for only about twenty of its memories, and frees them late. */
export function loadXslt(): Promise<NewTransformer> {
  const discard = () => (loaded = undefined);
  if (!loaded) (loaded = startEngine(discard)).catch(discard);
  return loaded;
}

/** `discard` is called when the engine should not be used for another run of a recipe. */
async function startEngine(discard: () => void): Promise<NewTransformer> {
  let run: Run;
  const library = await startLibxslt({
    load: (url) => run.load(url),
    print: (text) => run.print(text),
    refuse: (path, isWriting) => run.refuse(path, isWriting),
  });

  function transform(
    source: string,
    files: Stylesheet,
    stylesheet: CorrectedStylesheet,
    parameters: readonly string[],
  ): Transformed {
    const file = files.name;
    const failed = (text: string) => ({ result: undefined, messages: [{ file, text }] });
    const ranked = new Set<string>();
    for (let count = 0; count < MOST_RUNS; count++) {
      let result: string | undefined;
      try {
        result = (run = new Run(library, files, stylesheet, ranked)).apply(source, parameters);
      } catch (error) {
        discard();
        if (!isExhaustion(error)) throw error;
        return failed(`It ran out of stack or memory. ${ENDLESS}`);
      }
      if (library.HEAPU8.length > MOST_KEPT_BYTES) discard();
      if (run.unwritten !== undefined) return failed(unwrittenText(run.unwritten));
      const { messages, sortKeys, isFaulty, isIncomplete } = readPrinted(run.printed, file);
      for (const key of sortKeys) ranked.add(key);
      if (sortKeys.length > 0) continue;
      const names = [...run.unread];
      // libxslt's own error for an import that it could not load has the place, and ours has the reason.
      const errors = names.map((name) => messages.find((each) => each.line !== undefined && each.text.endsWith(name)));
      const unread = names.map((name, at) => ({
        file,
        ...errors[at],
        text: files.refusals?.get(name) ?? unreadText(name),
        unread: name,
      }));
      const rest = messages.filter((each) => !errors.includes(each));
      return { isFaulty, result: isIncomplete ? undefined : result, messages: [...unread, ...rest] };
    }
    return failed('The keys of an `xsl:sort` with `lang` or `case-order` change from one run to the next.');
  }

  return (files) => {
    const modules = new StylesheetModules(files.name, files.read);
    const stylesheet = corrected(files.name, modules);
    const { parameters } = modules;
    const given = (values: Readonly<Record<string, string>>) =>
      parameters.flatMap(({ name, expandedName }) =>
        Object.hasOwn(values, name) ? [expandedName, xpathLiteral(values[name])] : [],
      );
    return {
      parameters,
      method: modules.output('method'),
      encoding: modules.output('encoding'),
      apply: (source, values) => transform(source, files, stylesheet, given(values)),
    };
  };
}
