import { integers, reals } from './pool.js';

/**
 * A vector held in full, with a list of where it may be nonzero: the first `count` of `indices`,
 * in any order and none repeated. Everywhere else `values` is exactly zero.
 */
export class SparseVector {
  readonly values: Float64Array;
  readonly indices: Int32Array;
  count = 0;

  constructor(length: number) {
    this.values = reals(length);
    this.indices = integers(length);
  }

  clear(): void {
    const { values, indices, count } = this;
    if (count > 32 && 4 * count > values.length) values.fill(0);
    else for (let k = 0; k < count; k++) values[indices[k]] = 0;
    this.count = 0;
  }

  /** Sets an entry that is not yet listed. */
  insert(index: number, value: number): void {
    this.values[index] = value;
    this.indices[this.count++] = index;
  }

  /** Adds to an entry. A sum of zero is held as a tiny number, so that it is not listed twice. */
  add(index: number, value: number): void {
    if (this.values[index] === 0) this.indices[this.count++] = index;
    this.values[index] = this.values[index] + value || 1e-100;
  }
}
