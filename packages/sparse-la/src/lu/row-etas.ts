import { Lines } from './lines.js';
import type { Substitution } from './substitution.js';

/**
 * The row operations of Forrest-Tomlin updates. Number t retires step `retired[t]` in favour of
 * step `firstStep + t`:  v[new] = v[retired] - (line t) . v,  and v[retired] = 0.
 */
export class RowEtas {
  count = 0;
  readonly lines: Lines;
  readonly retired: Int32Array;

  constructor(
    private readonly firstStep: number,
    readonly capacity: number,
  ) {
    this.lines = new Lines(capacity);
    this.retired = new Int32Array(capacity);
  }

  clear(): void {
    this.count = 0;
    this.lines.used = 0;
  }

  /** Also adds the new steps that are nonzero to those `found`. */
  apply(vector: Substitution): void {
    const { start, end, index, value } = this.lines;
    const { values, found } = vector;
    const { retired, firstStep, count } = this;
    for (let t = 0; t < count; t++) {
      let x = values[retired[t]];
      for (let p = start[t], last = end[t]; p < last; p++) x -= value[p] * values[index[p]];
      values[retired[t]] = 0;
      if (x === 0) continue;
      values[firstStep + t] = x;
      vector.mark(firstStep + t);
      found[vector.count++] = firstStep + t;
    }
  }

  applyTransposed(vector: Substitution): void {
    const { start, end, index, value } = this.lines;
    const { values, negligible } = vector;
    const { retired, firstStep } = this;
    for (let t = this.count - 1; t >= 0; t--) {
      const x = values[firstStep + t];
      values[firstStep + t] = 0;
      if (Math.abs(x) <= negligible) continue;
      values[retired[t]] = x;
      vector.mark(retired[t]);
      for (let p = start[t], last = end[t]; p < last; p++) {
        const i = index[p];
        if (values[i] === 0) vector.mark(i);
        values[i] -= x * value[p];
      }
    }
  }
}
