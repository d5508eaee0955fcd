import type { Failure } from '../../../protocol/failure.ts';
import type { FileOrigin, Original } from '../../../protocol/setup.ts';
import { isCompanion, kindOf } from '../../../workspace/file-kinds.ts';
import type { StoredFile } from '../../../workspace/workspace.ts';
import { obstacleTo } from '../editability.ts';
import { Pieces } from '../pieces.ts';

/** One version of a file of the workspace. */
export interface OpenFile {
  /** It stays through edits and renaming, so the file's undo history is kept under it. */
  readonly id: number;
  readonly path: string;
  /** Changes with the content, and not when that is merely read. */
  readonly revision: number;
  /** Undefined for a file that has not been read, is no text, or is so large that only the worker holds it. */
  readonly pieces: Pieces | undefined;
  readonly origin: FileOrigin | undefined;
  readonly original: Original | undefined;
  /** Its content is still its original, so its text can be let go and read again. */
  readonly isUntouched: boolean;
  readonly obstacle: ReturnType<typeof obstacleTo>;
  /** The text as it was opened or pasted. */
  readonly opened: Pieces | undefined;
  /** Why it has no text, once reading it has been tried. */
  readonly refusal?: Failure | undefined;
}

export type HeldText = Pick<OpenFile, 'pieces' | 'origin'>;

/** Where a long text has come in pieces, they are given with it, so that it need not be copied. */
export type GivenFile = StoredFile & { readonly pieces?: Pieces | undefined };

let last = 0;

/** A number that no file has had as its id or its revision. */
export const newStamp = (): number => ++last;

export function fileFrom({ name, text, pieces: given, origin, original }: GivenFile): OpenFile {
  const pieces = given ?? (text === undefined ? undefined : new Pieces([text]));
  return {
    id: newStamp(),
    path: name,
    revision: newStamp(),
    pieces,
    origin,
    original,
    isUntouched: !pieces && !origin,
    obstacle: obstacleTo(pieces),
    opened: pieces,
  };
}

export const withContent = (file: OpenFile, { pieces, origin }: HeldText): OpenFile => ({
  ...file,
  revision: newStamp(),
  pieces,
  origin,
  isUntouched: false,
  obstacle: obstacleTo(pieces),
  refusal: undefined,
});

export const isRead = ({ pieces, origin, refusal }: OpenFile): boolean => !!(pieces ?? origin ?? refusal);

/** Whether it is XML, and no DTD, schema or stylesheet. */
export const isDocument = ({ path, pieces, refusal }: OpenFile): boolean =>
  !refusal && !isCompanion(path) && (!pieces || pieces.length === 0 || kindOf(path, pieces.slice(0, 1000)) === 'xml');

/** As it is stored. An untouched file is its original alone, unless `withText` is set. */
export function storedFile({ path, pieces, origin, original, isUntouched }: OpenFile, withText = false): StoredFile {
  return isUntouched && !withText ? { name: path, original } : { name: path, text: pieces?.text, origin, original };
}
