import { integers } from '@superbasic/sparse-la/internal';

/** a'b over the first `length` entries. */
export function dot(a: Float64Array, b: Float64Array, length = a.length): number {
  let sum = 0;
  for (let j = 0; j < length; j++) sum += a[j] * b[j];
  return sum;
}

/** y += alpha x over the first `length` entries. */
export function addMultiple(
  y: Float64Array,
  alpha: number,
  x: Float64Array,
  length = y.length,
): void {
  for (let j = 0; j < length; j++) y[j] += alpha * x[j];
}

/** The largest size among entries `from` up to `to`. */
export function maxNorm(a: Float64Array, from: number, to: number): number {
  let largest = 0;
  for (let j = from; j < to; j++) {
    const size = Math.abs(a[j]);
    if (size > largest) largest = size;
  }
  return largest;
}

export function clamp(value: number, lower: number, upper: number): number {
  return value < lower ? lower : Math.min(value, upper);
}

/** How far `value` lies outside its bounds. */
export function excess(value: number, lower: number, upper: number): number {
  return value < lower ? lower - value : value > upper ? value - upper : 0;
}

/** The indices at which `flags` is set. */
export function indicesOf(flags: Uint8Array): Int32Array {
  let count = 0;
  for (let j = 0; j < flags.length; j++) count += flags[j];
  const indices = integers(count);
  for (let j = 0, k = 0; k < count; j++) if (flags[j]) indices[k++] = j;
  return indices;
}

export function toArray(a: ArrayLike<number>): number[] {
  const array: number[] = [];
  for (let j = 0; j < a.length; j++) array.push(a[j]);
  return array;
}
