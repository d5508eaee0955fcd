/**
 * The typed arrays that tables are built in. Fresh memory is slow at its first touch, so a table is built in arrays
 * that an earlier parse has given back, and only its exact copy is new. The spares are held weakly.
 */
type Column = Int32Array | Uint16Array | Uint8Array;

interface ColumnType<Type extends Column> {
  new (from: ArrayBufferLike, offset?: number, length?: number): Type;
  BYTES_PER_ELEMENT: number;
}

/** Making a buffer takes as long as scanning many tags, so columns below this size share one, and are not trimmed. */
const SMALL = 1 << 14;
const SHARED = 1 << 15;
/** Past this size a copy would add much to the peak of memory, while room that is never touched takes none. */
const LARGE = 1 << 22;
const MOST_SPARES = 8;

let spares: WeakRef<ArrayBufferLike>[] = [];
let shared = new ArrayBuffer(0);
let sharedEnd = 0;

/** An array of at least this length, with anything at all in it. */
export function borrow<Type extends Column>(type: ColumnType<Type>, length: number): Type {
  const size = Math.ceil((length * type.BYTES_PER_ELEMENT) / 4) * 4;
  if (size < SMALL) {
    if (sharedEnd + size > shared.byteLength) [shared, sharedEnd] = [new ArrayBuffer(SHARED), 0];
    return new type(shared, (sharedEnd += size) - size, length);
  }
  let best: ArrayBufferLike | undefined;
  for (const spare of spares) {
    const buffer = spare.deref();
    if (buffer && buffer.byteLength >= size && buffer.byteLength < (best?.byteLength ?? Infinity)) best = buffer;
  }
  if (best) spares = spares.filter((spare) => (spare.deref() ?? best) !== best);
  return new type(best ?? new ArrayBuffer(size));
}

export function grown<Type extends Column>(array: Type, length: number): Type {
  const larger = borrow(array.constructor as ColumnType<Type>, length);
  larger.set(array);
  return larger;
}

/** The used part of a borrowed array, or that and some room. The array itself must not be used again. */
export function trimmed<Type extends Column>(array: Type, length: number): Type {
  if (array.byteLength < SMALL || length * array.BYTES_PER_ELEMENT > LARGE) return array;
  spares = [...spares.slice(1 - MOST_SPARES), new WeakRef(array.buffer)];
  return array.slice(0, length) as Type;
}
