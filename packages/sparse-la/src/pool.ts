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

// Garbage of that kind also brings on full collections, which a solve on every frame cannot afford.
// So a solve may take its arrays from one scratch buffer, which is wiped when it ends.

const SCRATCH_BYTES = 1 << 22;

let scratch: ArrayBuffer;
let scratchUsed = 0;
let isScratchOn = false;

/** Runs `work` with arrays from the scratch buffer while that has room. None may outlive it. */
export function withScratch<Value>(work: () => Value): Value {
  scratch ??= new ArrayBuffer(SCRATCH_BYTES);
  const from = scratchUsed;
  const wasOn = switchScratch(true);
  try {
    return work();
  } finally {
    new Uint8Array(scratch, from, scratchUsed - from).fill(0);
    scratchUsed = from;
    isScratchOn = wasOn;
  }
}

/** Turn it off around code whose arrays may be kept. Returns the setting to go back to. */
export function switchScratch(on: boolean): boolean {
  const wasOn = isScratchOn;
  isScratchOn = on;
  return wasOn;
}

const fitsScratch = (size: number) => isScratchOn && scratchUsed + size <= SCRATCH_BYTES;

function takeScratch(size: number): number {
  const offset = scratchUsed;
  scratchUsed += (size + 7) & ~7;
  return offset;
}

/** Like the two below, an array of zeros. */
export function reals(length: number): Float64Array {
  if (fitsScratch(8 * length)) return new Float64Array(scratch, takeScratch(8 * length), length);
  if (!(8 * length <= LARGEST_SHARE)) return new Float64Array(length);
  const offset = take(8 * length);
  return new Float64Array(buffer, offset, length);
}

export function integers(length: number): Int32Array {
  if (fitsScratch(4 * length)) return new Int32Array(scratch, takeScratch(4 * length), length);
  if (!(4 * length <= LARGEST_SHARE)) return new Int32Array(length);
  const offset = take(4 * length);
  return new Int32Array(buffer, offset, length);
}

export function bytes(length: number): Uint8Array {
  if (fitsScratch(length)) return new Uint8Array(scratch, takeScratch(length), length);
  if (!(length <= LARGEST_SHARE)) return new Uint8Array(length);
  const offset = take(length);
  return new Uint8Array(buffer, offset, length);
}

export function copyOf(values: ArrayLike<number>): Float64Array {
  const copy = reals(values.length);
  copy.set(values);
  return copy;
}

/** The array, or a copy if it lies in the scratch buffer. */
export function lasting<Numbers extends Int32Array | Float64Array>(array: Numbers): Numbers {
  return array.buffer === scratch ? (array.slice() as Numbers) : array;
}

/** The matrix in arrays that may go to a caller. */
export function unshared({ rows, columns, columnStart, rowIndex, values }: CscMatrix): CscMatrix {
  const own = <Numbers extends Int32Array | Float64Array>(array: Numbers) =>
    array.byteLength > LARGEST_SHARE ? lasting(array) : (array.slice() as Numbers);
  return {
    rows,
    columns,
    columnStart: own(columnStart),
    rowIndex: own(rowIndex),
    values: own(values),
  };
}
