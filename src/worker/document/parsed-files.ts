/** Parses files when they are asked about, and keeps the last few for as long as nothing that they read has changed. */
import { failureOf } from '../../protocol/failure.ts';
import { EDITABLE_SIZE } from '../../protocol/limits.ts';
import type { FileKind } from '../../protocol/questions/errors.ts';
import type { FileOrigin } from '../../protocol/setup.ts';
import { inSlices, Stale, Work } from '../../protocol/slices.ts';
import { DTD_NAME, kindOf, pictureTypeOf } from '../../workspace/file-kinds.ts';
import { uriOf } from '../../workspace/paths.ts';
import { type Resolver, UnreadableFile } from '../../workspace/resolver.ts';
import { absoluteUri } from '../../xml/dtd/external-files.ts';
import type { ParseOptions } from '../../xml/parse/options.ts';
import { analyse } from '../../xml/repair/analyse.ts';
import type { Tree } from '../../xml/tree/tree.ts';
import { decodeFile, textOf } from './decode-file.ts';
import { type FileStore, type HeldFile, Inputs } from './file-store.ts';
import { parseOptionsOf } from './parse-options.ts';
import type { Survey } from './survey.ts';

interface FileText {
  readonly text?: string | undefined;
  readonly origin?: FileOrigin | undefined;
  /** Why there is no text. */
  readonly refusal?: { readonly message: string; readonly isFault: boolean };
}

export interface ParsedFile extends Omit<FileText, 'text'> {
  readonly file: HeldFile;
  readonly kind: FileKind;
  readonly tree: Tree;
  readonly options: ParseOptions;
  readonly resolver: Resolver;
  readonly inputs: Inputs;
  /** For a streamed file, of which `tree` is only the start. */
  readonly survey?: Survey | undefined;
  /** A DTD or an entity cannot be judged alone. This is the parse of a document that reads it. */
  readonly reader?: ParsedFile | undefined;
  /** The path of the document that was known to read it, when it was parsed. */
  readonly readerPath?: string | undefined;
}

const MOST_KEPT = 4;

const isLarge = ({ tree }: ParsedFile) => tree.source.text.length > EDITABLE_SIZE;

async function decoded(file: HeldFile): Promise<FileText> {
  if (file.text !== undefined || file.origin) return file;
  if (pictureTypeOf(file.path)) return { text: '', refusal: { message: 'This file is a picture.', isFault: false } };
  try {
    return await decodeFile(await file.original!);
  } catch (error) {
    if (error instanceof Stale) throw error;
    const { code, message } = failureOf(error);
    const isFault = code !== 'binary' && code !== 'archive';
    const said = error instanceof UnreadableFile ? `This file cannot be read: ${message}.` : message;
    return { text: '', refusal: { message: said, isFault } };
  }
}

/** A failure is left for whoever reads the file in earnest. */
async function decodedIfSmall(file: HeldFile): Promise<FileText | undefined> {
  const original = await file.original;
  const isSmall = original && !original.entry && original.blob.size < EDITABLE_SIZE / 20 && !/gz$/i.test(file.path);
  return isSmall ? decoded(file).catch(() => undefined) : undefined;
}

/** The files that a document has read as its DTD or as entities. */
export function partsReadBy({ tree, resolver }: ParsedFile): string[] {
  const { dtd } = tree.reading;
  if (!dtd) return [];
  const uris = [
    absoluteUri(dtd.id.systemId ?? '', tree.source.uri),
    ...[...dtd.entities.values(), ...dtd.parameterEntities.values()].map(
      ({ systemId, baseUri }) => systemId && absoluteUri(systemId, baseUri),
    ),
  ];
  return uris.flatMap((uri) => (uri && resolver.answersByUri.get(uri)?.path) || []);
}

export class ParsedFiles {
  /** The one that was used last comes last. */
  private kept: ParsedFile[] = [];
  /** For each DTD and entity, the document that has read it last. */
  private readonly readers = new Map<string, string>();
  private readonly readAhead = new Map<HeldFile, Promise<FileText | undefined>>();

  constructor(readonly store: FileStore) {}

  isFresh({ file, inputs, readerPath }: Pick<ParsedFile, 'file' | 'inputs' | 'readerPath'>, reader?: Inputs): boolean {
    const hasGainedReader = readerPath === undefined && this.readers.has(file.path);
    return inputs.areUnchanged && reader?.areUnchanged !== false && !hasGainedReader;
  }

  /** Starts to read the files that will be parsed next, since reading many at once is several times as fast. */
  expect(paths: readonly string[]): void {
    const files = new Set(paths.map((path) => this.store.files.get(path)!));
    for (const file of this.readAhead.keys()) if (!files.has(file)) this.readAhead.delete(file);
    for (const file of files) {
      if (!this.readAhead.has(file)) this.readAhead.set(file, decodedIfSmall(file));
    }
  }

  /** A file that is parsed only in passing is not kept. */
  async parsed(path: string, isWanted: () => boolean, isKept = true): Promise<ParsedFile> {
    this.kept = this.kept.filter((each) => this.isFresh(each, each.reader?.inputs));
    const parsed = this.kept.find(({ file }) => file.path === path) ?? (await this.parse(path, isWanted));
    if (isKept) {
      const others = this.kept.filter((each) => each !== parsed && !(isLarge(each) && isLarge(parsed)));
      this.kept = [...others, parsed].slice(-MOST_KEPT);
    }
    return parsed;
  }

  private async parse(path: string, isWanted: () => boolean): Promise<ParsedFile> {
    const work = new Work(isWanted);
    const inputs = new Inputs(this.store);
    const file = inputs.file(path);
    if (!file) throw new Error(`There is no file ${path}.`);
    const { text: short, origin, refusal } = (await this.readAhead.get(file)) ?? (await decoded(file));
    const whole = short ?? (origin!.isStreamed ? undefined : await textOf(origin!, work));
    const kind = refusal ? 'binary' : whole === undefined ? 'xml' : kindOf(path, whole);
    const reader = kind === 'binary' ? undefined : await this.readerOf(path, kind, isWanted);
    const readerPath = this.readers.get(path);
    const parsed = await inputs.resolving(async (resolver): Promise<ParsedFile> => {
      const options = parseOptionsOf(path, this.store.settings, resolver);
      const text = whole ?? (await (await import('./preview.ts')).previewOf(origin!, options));
      const survey =
        whole === undefined ? await (await import('./survey.ts')).surveyOf(origin!, options, work) : undefined;
      // Source needs the tokens of any text, whatever the parser makes of them.
      const reading =
        kind !== 'xml'
          ? { stopAtFirstError: true }
          : reader || DTD_NAME.test(path)
            ? { ...options, fragment: true }
            : options;
      const tree = await inSlices(analyse({ text, encoding: origin?.encoding }, reading), isWanted);
      return { file, kind, origin, refusal, tree, options: reading, resolver, inputs, survey, reader, readerPath };
    });
    // A DTD that no document reads speaks for its own modules, unless a document does.
    const parts = !reader
      ? partsReadBy(parsed)
      : readerPath
        ? []
        : partsReadBy(reader).filter((part) => !this.readers.has(part));
    for (const part of parts) if (part !== path) this.readers.set(part, path);
    return parsed;
  }

  private async readerOf(path: string, kind: FileKind, isWanted: () => boolean): Promise<ParsedFile | undefined> {
    const known = this.readers.get(path);
    // A reader that is itself read could lead round in a circle.
    if (known !== undefined && this.store.files.has(known) && !this.readers.has(known)) {
      const whole = await this.parsed(known, isWanted);
      const reader = whole.reader ?? whole;
      if (partsReadBy(reader).includes(path)) return reader;
    }
    this.readers.delete(path);
    if (kind !== 'dtd') return undefined;
    const inputs = new Inputs(this.store);
    const text = `<!DOCTYPE any SYSTEM "${uriOf(path)}"><any/>`;
    return inputs.resolving(async (resolver) => {
      const options = { validate: true, resolve: resolver.forParser() };
      const tree = await inSlices(analyse({ text }, options), isWanted);
      return { file: inputs.file(path)!, kind, tree, options, resolver, inputs };
    });
  }
}
