import { integers } from '../pool.js';
import { Lines } from './lines.js';
import type { LuSettings } from './settings.js';
import type { Substitution } from './substitution.js';

/** The relative error in an update's pivot that is allowed, per unit of `luUpdateTolerance`. */
const PIVOT_ERROR = 1e-9;
/** Likewise, how far the terms of an update's pivot may exceed the new column of U. */
const PIVOT_GROWTH = 1e5;

/**
 * The row operations of Forrest-Tomlin updates. Number t retires step `retired[t]` in favour of
 * step `firstStep + t`:  v[new] = v[retired] - (line t) . v,  and v[retired] = 0.
 */
export class RowEtas {
  count = 0;
  readonly lines: Lines;
  readonly retired: Int32Array;

  constructor(
    readonly firstStep: number,
    readonly capacity: number,
  ) {
    this.lines = new Lines(capacity);
    this.retired = integers(capacity);
  }

  clear(): void {
    this.count = 0;
    this.lines.used = 0;
  }

  /**
   * The diagonal of U for the next step: the eta after the last, applied to that step's column. It
   * is 0 if it is tiny, far from `expected`, or born of too much growth. `zeros` is scratch.
   */
  diagonalFor(columns: Lines, expected: number, zeros: Float64Array, settings: LuSettings): number {
    const { lines, count } = this;
    const { index, value } = columns;
    const first = columns.start[this.firstStep + count];
    const end = columns.end[this.firstStep + count];
    let largestEntry = 0;
    for (let p = first; p < end; p++) {
      zeros[index[p]] = value[p];
      largestEntry = Math.max(largestEntry, Math.abs(value[p]));
    }
    let diagonal = zeros[this.retired[count]];
    let largestTerm = 0;
    for (let p = lines.start[count], last = lines.end[count]; p < last; p++) {
      const term = lines.value[p] * zeros[lines.index[p]];
      diagonal -= term;
      largestTerm = Math.max(largestTerm, Math.abs(term));
    }
    for (let p = first; p < end; p++) zeros[index[p]] = 0;

    const size = Math.abs(diagonal);
    const stable =
      size > settings.luSingularityTolerance &&
      Math.abs(diagonal - expected) <= PIVOT_ERROR * settings.luUpdateTolerance * size &&
      largestTerm <= PIVOT_GROWTH * settings.luUpdateTolerance * Math.max(size, largestEntry);
    return stable ? diagonal : 0;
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
        vector.mark(i);
        values[i] -= x * value[p];
      }
    }
  }
}
