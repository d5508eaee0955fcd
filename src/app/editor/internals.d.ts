/** A module of Monaco that has no published types. Its version is pinned for such parts, and for the patches. */
declare module 'monaco-editor/editor/common/model/pieceTreeTextBuffer/pieceTreeTextBufferBuilder' {
  export class PieceTreeTextBufferBuilder {
    /** Hides a byte order mark at the start of the first. */
    acceptChunk(chunk: string): void;
    /** `createModel` takes this in place of a string. */
    finish(): string;
  }
}
