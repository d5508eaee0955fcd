/**
 * Starts libxslt with no way out. Its build would fetch what a stylesheet names, through WebAssembly's JSPI, and has only
 * empty stubs for files. Here those imports are replaced, so it needs neither JSPI nor the network.
 */
import createLibxslt from 'libxslt-wasm/output/libxslt';

export type Libxslt = Awaited<ReturnType<typeof createLibxslt>>;

/** All that libxslt can reach. */
export interface Surroundings {
  /** The text at an http address. */
  load(url: string): string | undefined;
  /** Gets a part of what it writes to standard error. */
  print(text: string): void;
  /** It has tried to open a local file, and was refused. */
  refuse(path: string, isWriting: boolean): void;
}

type Instantiate = (source: unknown, imports: { env: object }) => Promise<WebAssembly.WebAssemblyInstantiatedSource>;
type StackExports = Record<
  'emscripten_stack_set_limits' | '_emscripten_stack_restore',
  (...pointers: number[]) => void
>;

const STACK_SIZE = 16 * 2 ** 20;
/** WASI's numbers, which a system call returns negated. */
const [EACCES, ENOENT] = [2, 44];
const ACCESS_MODE = 3;

/** Copies a text to the heap as UTF-8. */
export const placeText = (library: Libxslt, text: string): [pointer: number, length: number] => [
  library.stringToNewUTF8(text),
  new TextEncoder().encode(text).length,
];

/** Puts values in place of some properties until the function that it returns is called. */
function swap(target: object, values: object): () => void {
  const before = Object.keys(values).map((key) => [key, Object.getOwnPropertyDescriptor(target, key)] as const);
  Object.assign(target, values);
  return () =>
    before.forEach(([key, old]) =>
      old ? Object.defineProperty(target, key, old) : Reflect.deleteProperty(target, key),
    );
}

function importsFor(surroundings: Surroundings, started: () => Libxslt) {
  const decoder = new TextDecoder();
  return {
    __asyncjs__fetchBytes(address: number, buffer: number, length: number, status: number): void {
      const library = started();
      const text = surroundings.load(library.UTF8ToString(address));
      const [pointer, size] = text === undefined ? [0, 0] : placeText(library, text);
      library.setValue(buffer, pointer, 'i32');
      library.setValue(length, size, 'i32');
      library.setValue(status, pointer ? 0 : 404, 'i32');
    },
    fd_write(_descriptor: number, vectors: number, count: number, written: number): number {
      const library = started();
      let total = 0;
      for (let at = vectors; at < vectors + 8 * count; at += 8) {
        const [start, length] = [library.getValue(at, '*'), library.getValue(at + 4, '*')] as number[];
        surroundings.print(decoder.decode(library.HEAPU8.slice(start, start + length), { stream: true }));
        total += length;
      }
      library.setValue(written, total, 'i32');
      return 0;
    },
    __syscall_openat(_folder: number, path: number, flags: number): number {
      const name = started().UTF8ToString(path);
      // Libxml2 looks for the system's catalog on its own account.
      if (!name.endsWith('/etc/xml/catalog')) surroundings.refuse(name, (flags & ACCESS_MODE) !== 0);
      return -EACCES;
    },
    // The file `-` is standard output.
    __syscall_dup: (descriptor: number) => (surroundings.refuse('-', descriptor !== 0), -EACCES),
    __syscall_stat64: () => -ENOENT,
    // A folder is made only to write a file, which is then refused by its name.
    __syscall_mkdirat: () => 0,
  };
}

export async function startLibxslt(surroundings: Surroundings): Promise<Libxslt> {
  if (typeof WebAssembly === 'undefined') throw new Error('XSLT needs WebAssembly, which is switched off here.');
  let library: Libxslt;
  let stack: StackExports | undefined;
  // The build has no option for its imports, so they are changed on their way to WebAssembly.
  const intercepting =
    (instantiate: Instantiate): Instantiate =>
    async (source, imports) => {
      if (!imports?.env || !('__asyncjs__fetchBytes' in imports.env)) return instantiate(source, imports);
      Object.assign(
        imports.env,
        importsFor(surroundings, () => library),
      );
      const made = await instantiate(source, imports);
      stack = made.instance.exports as StackExports;
      return made;
    };
  const restore = swap(WebAssembly, {
    instantiate: intercepting(WebAssembly.instantiate as unknown as Instantiate),
    instantiateStreaming: intercepting(WebAssembly.instantiateStreaming as unknown as Instantiate),
    promising: (exported: unknown) => exported,
    Suspending: Object,
  });
  try {
    library = await createLibxslt();
  } catch (error) {
    throw new Error(
      `XSLT needs WebAssembly with shared memory, and could not start here: ${(error as Error).message}`,
      { cause: error },
    );
  } finally {
    restore();
  }
  // The build's stack is 64 kB, and a template that calls itself 300 times would run over it into other memory.
  const bottom = library._malloc(STACK_SIZE);
  stack!.emscripten_stack_set_limits(bottom + STACK_SIZE, bottom);
  stack!._emscripten_stack_restore(bottom + STACK_SIZE - (bottom % 16));
  library._exsltRegisterAll();
  return library;
}
