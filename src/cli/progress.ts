/** One line on standard error that says how far a long run is. It is there only on a terminal. */
import { grouped } from '../xml/text/wording.ts';

/** A run that ends sooner shows none. */
const QUIET_MS = 1000;
const EVERY_MS = 100;
const ERASE_LINE = '\r\u001b[K';

const line = { isShown: false, isHeldBack: false, next: QUIET_MS, files: '' };

/** `isMidLine` says that the result is about to stop in the middle of a line, which must not be erased. */
export function clearProgress(isMidLine = false): void {
  if (line.isShown) process.stderr.write(ERASE_LINE);
  line.isShown = false;
  line.isHeldBack = isMidLine;
}

function showProgress(text: string): void {
  const { isTTY, columns } = process.stderr;
  if (!isTTY || process.env.TERM === 'dumb' || line.isHeldBack || performance.now() < line.next) return;
  // A line that wraps cannot be erased, and a character that is not ASCII may take two cells.
  const room = (columns || 80) - 1 - text.replace(/[ -~]/g, '').length;
  process.stderr.write(ERASE_LINE + text.slice(0, Math.max(0, room)));
  line.isShown = true;
  line.next = performance.now() + EVERY_MS;
}

/** Counts the files as they are taken. */
export function* withFileCount<File>(files: readonly File[]): Generator<File> {
  for (const [index, file] of files.entries()) {
    line.files = files.length > 1 ? `File ${grouped(index + 1)} of ${grouped(files.length)}` : '';
    if (line.files) showProgress(line.files);
    yield file;
  }
  clearProgress();
}

const megabytes = (bytes: number) => grouped(Math.floor(bytes / 2 ** 20));

/** Counts a file's bytes as they are taken. A pipe has no `size`. */
export async function* withByteCount(
  chunks: AsyncIterable<Uint8Array>,
  name: string,
  size = 0,
): AsyncGenerator<Uint8Array> {
  let done = 0;
  for await (const chunk of chunks) {
    const amount = `${megabytes(done)}${size > 0 ? ` of ${megabytes(size)}` : ''} MB`;
    if (done >= 2 ** 20) showProgress([line.files, amount, name].filter(Boolean).join(' · '));
    done += chunk.length;
    yield chunk;
  }
}
