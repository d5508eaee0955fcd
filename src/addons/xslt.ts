/**
 * XSLT 1.0 and EXSLT through libxslt. Its build would fetch what a stylesheet names, through WebAssembly's JSPI. Here
 * that import is replaced by one that reads the user's files at once, so it needs neither JSPI nor the network.
 */
import createLibxslt from 'libxslt-wasm/output/libxslt';
import type { Engines, ReadFile, Transformed } from '../xml/recipes/host.ts';
import { inputOf } from '../xml/tree/input.ts';
import { asUtf8 } from './utf8.ts';
import { BASE, messagesIn, nameIn, unreadText } from './xslt-messages.ts';

type Libxslt = Awaited<ReturnType<typeof createLibxslt>>;

type Instantiate = (...args: unknown[]) => Promise<WebAssembly.WebAssemblyInstantiatedSource>;
type StackExports = Record<
  'emscripten_stack_set_limits' | '_emscripten_stack_restore',
  (...pointers: number[]) => void
>;

const STACK_SIZE = 16 * 2 ** 20;

const [NOENT, DTDLOAD, DTDATTR, NOCDATA, HUGE, IGNORE_ENC, BIG_LINES] = [2, 4, 8, 1 << 14, 1 << 19, 1 << 21, 1 << 22];
const READING = NOENT | DTDLOAD | DTDATTR | NOCDATA | IGNORE_ENC | BIG_LINES;

const SOURCE = 'the document';

/** Puts values in place of some properties until the function that it returns is called. */
function swap(target: object, values: object): () => void {
  const before = Object.keys(values).map((key) => [key, Object.getOwnPropertyDescriptor(target, key)] as const);
  Object.assign(target, values);
  return () =>
    before.forEach(([key, old]) =>
      old ? Object.defineProperty(target, key, old) : Reflect.deleteProperty(target, key),
    );
}

class Processor {
  library!: Libxslt;
  lines: string[] = [];
  private read: ReadFile = () => undefined;
  private unread = new Set<string>();

  /** Copies a text to the heap as UTF-8, whatever it declares. */
  private place(file: string | Uint8Array): [pointer: number, length: number] {
    const text = asUtf8(inputOf(file).text);
    return [this.library.stringToNewUTF8(text), new TextEncoder().encode(text).length];
  }

  readonly load = (address: number, buffer: number, length: number, status: number): void => {
    const { library } = this;
    const name = nameIn(library.UTF8ToString(address));
    const file = this.read(name);
    if (file === undefined) this.unread.add(name);
    const [pointer, size] = file === undefined ? [0, 0] : this.place(file);
    library.setValue(buffer, pointer, 'i32');
    library.setValue(length, size, 'i32');
    library.setValue(status, pointer ? 0 : 404, 'i32');
  };

  private parse(file: string | Uint8Array, name: string, options: number): number {
    const { library } = this;
    const [pointer, size] = this.place(file);
    const url = library.stringToNewUTF8(BASE + name.split('/').map(encodeURIComponent).join('/'));
    const document = library._xmlReadMemory(pointer, size, url, 0, options) as unknown as number;
    library._free(pointer);
    library._free(url);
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

  private apply(source: string, stylesheet: string): string | undefined {
    const { library } = this;
    const sheetDocument = this.parse(this.read(stylesheet)!, stylesheet, READING);
    const sheet = sheetDocument && (library._xsltParseStylesheetDoc(sheetDocument) as unknown as number);
    // Our own parser has already held the document to its limits.
    const document = sheet && this.parse(source, SOURCE, READING | HUGE);
    const result = document && (library._xsltApplyStylesheet(sheet, document, 0) as unknown as number);
    const text = result ? this.textOf(result, sheet) : undefined;
    for (const each of [result, document]) if (each) library._xmlFreeDoc(each);
    if (sheet) library._xsltFreeStylesheet(sheet);
    return text;
  }

  transform(source: string, stylesheet: string, read: ReadFile): Transformed {
    [this.read, this.lines, this.unread] = [read, [], new Set()];
    try {
      const result = this.apply(source, stylesheet);
      const unread = [...this.unread].map((name) => ({
        file: stylesheet,
        text: unreadText(name),
      }));
      // An instruction of a later version is left out with no more than a remark, which would pass for a result.
      const isWhole = !this.lines.some((line) => line.endsWith(' was not compiled'));
      return {
        isFaulty: this.lines.some((line) => line.startsWith('compilation error')),
        result: isWhole ? result : undefined,
        messages: [...unread, ...messagesIn(this.lines, stylesheet)],
      };
    } catch (error) {
      if (!(error instanceof RangeError || error instanceof WebAssembly.RuntimeError)) throw error;
      const text = 'It ran out of stack or memory. Look for a template that calls itself without end.';
      return { result: undefined, messages: [{ file: stylesheet, text }] };
    }
  }
}

/** In Node, libxslt writes its errors straight to a file descriptor, so `files` must be `node:fs` there. */
export async function loadXslt(files?: object): Promise<NonNullable<Engines['transform']>> {
  if (typeof WebAssembly === 'undefined') throw new Error('XSLT needs WebAssembly, which is switched off here.');
  const processor = new Processor();
  const hear = (text: string) => {
    if (processor.lines.length < 10_000) processor.lines.push(...text.replace(/\n$/, '').split('\n'));
  };
  let stack: StackExports | undefined;
  const noting =
    (instantiate: Instantiate): Instantiate =>
    async (...args) => {
      const made = await instantiate(...args);
      if ('emscripten_stack_set_limits' in (made.instance?.exports ?? {}))
        stack = made.instance.exports as StackExports;
      return made;
    };
  const restorers = [
    swap(console, { error: hear }),
    swap(WebAssembly, {
      instantiate: noting(WebAssembly.instantiate as Instantiate),
      instantiateStreaming: noting(WebAssembly.instantiateStreaming as Instantiate),
      promising: (exported: unknown) => exported,
      Suspending: function () {
        return processor.load;
      },
    }),
  ];
  try {
    processor.library = await createLibxslt();
  } catch (error) {
    throw new Error(
      `XSLT needs WebAssembly with shared memory, and could not start here: ${(error as Error).message}`,
      { cause: error },
    );
  } finally {
    for (const restore of restorers) restore();
  }
  // The build's stack is 64 kB, and a template that calls itself 300 times would run over it into other memory.
  const bottom = processor.library._malloc(STACK_SIZE);
  stack!.emscripten_stack_set_limits(bottom + STACK_SIZE, bottom);
  stack!._emscripten_stack_restore(bottom + STACK_SIZE - (bottom % 16));
  processor.library._exsltRegisterAll();
  return (source, stylesheet, read) => {
    const restore = files && swap(files, { writeSync: (_: number, text: string) => hear(text) });
    try {
      return processor.transform(source, stylesheet, read);
    } finally {
      restore?.();
    }
  };
}
