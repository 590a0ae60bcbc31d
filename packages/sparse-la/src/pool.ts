import type { CscMatrix } from './csc.js';

// A typed array of more than 64 bytes costs microseconds to make, and a small solve needs hundreds.
// So short ones are cut from a shared buffer. No byte is handed out twice, and so no solve can see
// another. An array that reaches a caller must not come from here: its `buffer` is not its own.

const BUFFER_BYTES = 16384;
const LARGEST_SHARE = 4096;

let buffer: ArrayBuffer;
/** All of the buffer. Its length is quick to read, and falls to 0 if the buffer is detached. */
let whole = /* @__PURE__ */ new Uint8Array(0);
let used = 0;

function take(size: number): number {
  if (used + size >= whole.length) {
    buffer = new ArrayBuffer(BUFFER_BYTES);
    whole = new Uint8Array(buffer);
    used = 0;
  }
  const offset = used;
  used += (size + 7) & ~7;
  return offset;
}

/** Like the two below, an array of zeros. */
export function reals(length: number): Float64Array {
  if (!(8 * length <= LARGEST_SHARE)) return new Float64Array(length);
  const offset = take(8 * length);
  return new Float64Array(buffer, offset, length);
}

export function integers(length: number): Int32Array {
  if (!(4 * length <= LARGEST_SHARE)) return new Int32Array(length);
  const offset = take(4 * length);
  return new Int32Array(buffer, offset, length);
}

export function bytes(length: number): Uint8Array {
  if (!(length <= LARGEST_SHARE)) return new Uint8Array(length);
  const offset = take(length);
  return new Uint8Array(buffer, offset, length);
}

export function copyOf(values: ArrayLike<number>): Float64Array {
  const copy = reals(values.length);
  copy.set(values);
  return copy;
}

/** The matrix in arrays that may go to a caller. */
export function unshared({ rows, columns, columnStart, rowIndex, values }: CscMatrix): CscMatrix {
  const own = <Numbers extends Int32Array | Float64Array>(array: Numbers) =>
    array.byteLength > LARGEST_SHARE ? array : (array.slice() as Numbers);
  return {
    rows,
    columns,
    columnStart: own(columnStart),
    rowIndex: own(rowIndex),
    values: own(values),
  };
}
