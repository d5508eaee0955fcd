/** The worker's copy of the workspace's files, and a record of which of them a piece of work has used. */
import { failureOf } from '../../protocol/failure.ts';
import { WHOLE_SIZE } from '../../protocol/limits.ts';
import type { Original, ParseSettings, SentFile, WorkspaceChange } from '../../protocol/setup.ts';
import { Stale, Work } from '../../protocol/slices.ts';
import { type LazyFiles, withLazyFiles } from '../../workspace/lazy-files.ts';
import { baseName } from '../../workspace/paths.ts';
import { type TextOrBytes, Resolver, UnreadableFile } from '../../workspace/resolver.ts';
import { BLANK } from '../../workspace/workspace.ts';
import { applyEdits } from '../../xml/text/edits.ts';
import { bytesOf, chunksOfBlob, gathered } from './blobs.ts';
import { blobOf } from './decode-file.ts';
import { OutlineState } from './outline-state.ts';

/** One version of a file. A change makes a new object, so what was worked out from an old one is known by that. */
export interface HeldFile extends Pick<SentFile, 'path' | 'origin'> {
  readonly original?: Original | Promise<Original> | undefined;
  readonly text?: string | undefined;
  readonly outlineState: OutlineState;
}

const NO_PATHS: readonly string[] = [];
const namesakeKey = (path: string) => baseName(path).toLowerCase();

/** The bytes of files that others refer to. */
const loaded = new WeakMap<HeldFile, TextOrBytes>();

async function load(file: HeldFile): Promise<TextOrBytes> {
  try {
    const whole = await gathered(
      chunksOfBlob(file.origin?.bytes ?? (await blobOf(await file.original!)), new Work()),
      WHOLE_SIZE,
    );
    if (whole.size > WHOLE_SIZE) throw new UnreadableFile('it is larger than 250 MB');
    loaded.set(file, await bytesOf(whole));
    return loaded.get(file)!;
  } catch (error) {
    if (error instanceof Stale || error instanceof UnreadableFile) throw error;
    const { message } = failureOf(error);
    throw new UnreadableFile(message[0].toLowerCase() + message.slice(1).replace(/\.$/, ''));
  }
}

export class FileStore {
  readonly files = new Map<string, HeldFile>();
  settings: ParseSettings = BLANK.settings;
  /** The paths that have one base name. A list is replaced when it changes. */
  private readonly namesakes = new Map<string, readonly string[]>();

  private readonly awaited = new Map<number, (original: Original) => void>();

  supply(ticket: number, blob: Blob): void {
    this.awaited.get(ticket)?.({ blob });
    this.awaited.delete(ticket);
  }

  namesakesOf(path: string): readonly string[] {
    return this.namesakes.get(namesakeKey(path)) ?? NO_PATHS;
  }

  apply({ settings = this.settings, removed = [], put = [], edited }: WorkspaceChange): void {
    const { files, namesakes } = this;
    this.settings = settings;
    const changed = new Map<string, Set<string>>();
    const namesakesFor = (path: string) => {
      const key = namesakeKey(path);
      return changed.get(key) ?? changed.set(key, new Set(this.namesakesOf(path))).get(key)!;
    };
    for (const path of removed) {
      files.delete(path);
      namesakesFor(path).delete(path);
    }
    for (const { parts, original: sent, ...file } of put) {
      const old = files.get(file.path);
      if (!old) namesakesFor(file.path).add(file.path);
      // The first edit of a file brings all of its text, and must not close what is open in the Outline.
      const isFirstEdit = edited?.path === file.path && old;
      const outlineState = isFirstEdit ? old.outlineState : new OutlineState();
      const original = typeof sent === 'number' ? new Promise<Original>((take) => this.awaited.set(sent, take)) : sent;
      files.set(file.path, { ...file, original, text: parts?.join(''), outlineState });
    }
    for (const [key, paths] of changed) namesakes.set(key, [...paths]);
    if (!edited) return;
    const file = files.get(edited.path)!;
    for (const step of edited.steps) file.outlineState.follow(step);
    files.set(file.path, { ...file, origin: edited.origin, text: edited.steps.reduce(applyEdits, file.text!) });
  }
}

/** What one piece of work has read, or looked for in vain. Its result holds for as long as they are unchanged. */
export class Inputs implements LazyFiles {
  private readonly settings: ParseSettings;
  private readonly files = new Map<string, HeldFile | undefined>();
  private readonly namesakes = new Map<string, readonly string[]>();

  constructor(private readonly store: FileStore) {
    this.settings = store.settings;
  }

  get areUnchanged(): boolean {
    const { store } = this;
    for (const [path, file] of this.files) if (store.files.get(path) !== file) return false;
    for (const [path, paths] of this.namesakes) if (store.namesakesOf(path) !== paths) return false;
    return this.settings === store.settings;
  }

  /** The files that were there. */
  get paths(): string[] {
    return [...this.files.keys()].filter((path) => this.has(path));
  }

  has(path: string): boolean {
    return this.files.get(path) !== undefined;
  }

  file(path: string): HeldFile | undefined {
    if (!this.files.has(path)) this.files.set(path, this.store.files.get(path));
    return this.files.get(path);
  }

  peek(path: string): ReturnType<LazyFiles['peek']> {
    const file = this.file(path);
    return file && (file.text ?? loaded.get(file) ?? (() => load(file)));
  }

  standIns(path: string): readonly string[] {
    if (!this.namesakes.has(path)) this.namesakes.set(path, this.store.namesakesOf(path));
    return this.namesakes.get(path)!;
  }

  /** `work` is run again if it asks for files that have yet to be read, or shows that it was given a wrong one. */
  async resolving<Result>(work: (resolver: Resolver) => Promise<Result>): Promise<Result> {
    const claims = new Map<string, Set<string>>();
    for (;;) {
      const { resolver, result } = await withLazyFiles(this, async (files) => {
        const own = new Resolver(files, this.settings.standIns, claims);
        return { resolver: own, result: await work(own) };
      });
      if (!resolver.hasMisjudged) return result;
    }
  }
}
