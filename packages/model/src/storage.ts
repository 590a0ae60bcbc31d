const CHUNK_BYTES = 8192;
const LARGEST_SHARE = 2048;

/** Zeroed arrays. Small ones share a buffer, because a buffer of their own would cost far more. */
export class Arena {
  private buffer = new ArrayBuffer(CHUNK_BYTES);
  private used = 0;

  integers(length: number): Int32Array {
    if (4 * length > LARGEST_SHARE) return new Int32Array(length);
    const offset = this.take(4 * length);
    return new Int32Array(this.buffer, offset, length);
  }

  reals(length: number): Float64Array {
    if (8 * length > LARGEST_SHARE) return new Float64Array(length);
    const offset = this.take(8 * length);
    return new Float64Array(this.buffer, offset, length);
  }

  bytes(length: number): Uint8Array {
    if (length > LARGEST_SHARE) return new Uint8Array(length);
    const offset = this.take(length);
    return new Uint8Array(this.buffer, offset, length);
  }

  private take(bytes: number): number {
    if (this.used + bytes > CHUNK_BYTES) {
      this.buffer = new ArrayBuffer(CHUNK_BYTES);
      this.used = 0;
    }
    const offset = this.used;
    this.used += (bytes + 7) & ~7;
    return offset;
  }
}

/** A copy with twice the room. */
export function doubled<Numbers extends Uint8Array | Int32Array | Float64Array>(
  numbers: Numbers,
): Numbers {
  const Kind = numbers.constructor as new (length: number) => Numbers;
  const larger = new Kind(Math.max(16, 2 * numbers.length));
  larger.set(numbers);
  return larger;
}

/** Sorts `numbers[from]` up to `numbers[to]`, which are mostly few or already in order. */
export function sortRange(numbers: Int32Array, from: number, to: number): void {
  for (let k = from + 1; k < to; k++) {
    const number = numbers[k];
    if (numbers[k - 1] <= number) continue;
    if (to - from > 24) {
      numbers.subarray(from, to).sort();
      return;
    }
    let place = k;
    for (; place > from && numbers[place - 1] > number; place--) {
      numbers[place] = numbers[place - 1];
    }
    numbers[place] = number;
  }
}
