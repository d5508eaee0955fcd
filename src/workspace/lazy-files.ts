/** Files that take time to read, for a parser that cannot wait. */
import { type TextOrBytes, type Files, UnreadableFile } from './resolver.ts';

export interface LazyFiles extends Pick<Files, 'standIns'> {
  /** Gives a function that loads the file, if it is there but not at hand yet. May throw an `UnreadableFile`. */
  peek(path: string): TextOrBytes | (() => Promise<TextOrBytes>) | undefined;
}

/**
 * Runs `work`, loads the files that it asked for in vain, and runs it again, until it has had all that it wants. A file
 * that is not at hand yet reads as empty, so that no other stands in for it meanwhile.
 */
export async function withLazyFiles<Result>(lazy: LazyFiles, work: (files: Files) => Promise<Result>): Promise<Result> {
  const loaded = new Map<string, TextOrBytes | UnreadableFile>();
  const wanted = new Map<string, () => Promise<TextOrBytes>>();
  let isOver = false;
  const read = (path: string) => {
    const content = loaded.get(path) ?? lazy.peek(path);
    if (content instanceof UnreadableFile) throw content;
    if (typeof content !== 'function') return content;
    if (isOver) throw new UnreadableFile('it was not needed when the document was read');
    wanted.set(path, content);
    return '';
  };
  for (;;) {
    const result = await work({ read, standIns: (path, isRemote) => lazy.standIns(path, isRemote) });
    isOver = wanted.size === 0;
    if (isOver) return result;
    for (const [path, load] of wanted)
      loaded.set(
        path,
        await load().catch((error: unknown) => (error instanceof UnreadableFile ? error : Promise.reject(error))),
      );
    wanted.clear();
  }
}
