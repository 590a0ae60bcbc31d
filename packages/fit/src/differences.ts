import type { CscMatrix } from '@superbasic/sparse-la';
import { clamp } from '@superbasic/sqp/internal';
import { columnOf, norm } from './vectors.js';

/** Roughness above this share of the values is a jump, and not noise. */
const ROUGHEST = 1e-4;
const LARGEST_CHANGE = 1e4;
const MOST_TRIES = 6;

/**
 * A Jacobian by differences. Each parameter's interval starts in proportion to it, and is lengthened
 * while the change is lost in rounding, or shortened while the function bends within it.
 */
export class Differences {
  /** The values' relative error, as far as it has shown, and that of the last Jacobian's columns. */
  precision = Number.EPSILON;
  error = 0;
  /** The length for parameter j is max(shares[j] |p_j|, floors[j]). */
  private readonly shares: Float64Array;
  private readonly floors: Float64Array;
  /** The size of the terms that the values are made of, at the last point. */
  private terms = 0;
  /** The least change of the values that a column of the last Jacobian rests on. */
  private leastChange = Infinity;

  constructor(
    private readonly lower: Float64Array,
    private readonly upper: Float64Array,
    private readonly call: (p: Float64Array) => Float64Array,
  ) {
    this.shares = new Float64Array(lower.length).fill(1);
    this.floors = new Float64Array(lower.length);
  }

  estimate(p: Float64Array, values: Float64Array, central: boolean, jacobian: CscMatrix): void {
    const size = norm(values) + this.terms;
    const { precision } = this;
    let terms = 0;
    [this.error, this.leastChange] = [0, Infinity];
    for (let j = 0; j < p.length && precision === this.precision; j++) {
      const column = columnOf(jacobian, j);
      if (this.lower[j] === this.upper[j]) continue;
      const length = this.estimateColumn(p, values, j, central, size, column);
      const term = norm(column) * Math.min(length, Math.abs(p[j]));
      // An overflow would pass for noise that hides every parameter's effect.
      if (term < Infinity) terms += term;
    }
    if (precision !== this.precision) {
      this.estimate(p, values, true, jacobian);
      return;
    }
    this.terms = terms;
    // The last point may have been far away, or there may have been none.
    const noise = precision * Math.max(size, norm(values) + terms);
    this.error = Math.max(this.error, noise / this.leastChange || 0);
  }

  /** Whether the noise is gone over a move too short for bending, which may have passed for it. */
  refutesNoise(p: Float64Array, values: Float64Array): boolean {
    const { precision, terms } = this;
    if (precision === Number.EPSILON) return false;
    return !this.isNoisy(p, values, (precision * (norm(values) + terms)) / 100, precision / 100);
  }

  /** Returns the length that it settled on. */
  private estimateColumn(
    p: Float64Array,
    values: Float64Array,
    j: number,
    central: boolean,
    size: number,
    column: Float64Array,
  ): number {
    const noise = this.precision * size;
    const root = Math.cbrt(this.precision);
    const share = central ? root : 2 * Math.sqrt(this.precision);
    // The change must be clear of the noise, and the second difference a small part of it.
    const [clear, straight] = [noise / root, 50 * root];
    const first = Math.max(this.shares[j] * Math.abs(p[j]), this.floors[j]) || 1;
    let [length, tooShort, tooLong] = [first, 0, Infinity];
    let [roughness, isStepped] = [0, false];
    for (let tries = 1; ; tries++) {
      const interval = Math.max(share * length, 4 * Number.EPSILON * Math.abs(p[j]));
      // A longer interval than before needs the check that the second sample gives.
      const bending = this.sample(p, values, j, interval, central || length > first, column);
      const change = norm(column) * interval;
      const isBent = !(bending <= Math.max(straight * change, 100 * noise));
      if (!isBent && change > clear) {
        this.leastChange = Math.min(this.leastChange, change);
        break;
      }
      // True bending falls with the interval. Noise does not, and rounded values stop changing.
      isStepped ||= change === 0 || (roughness > 0 && bending > roughness / 3);
      if (isBent) roughness ||= bending;
      if (isStepped && roughness > 0 && roughness < ROUGHEST * size) {
        if (this.isNoisy(p, values, roughness, roughness / size)) {
          this.precision = roughness / size;
          return first;
        }
        roughness = Infinity;
      }
      const factor = isBent
        ? (straight / 10) * (change / bending) || 0
        : (100 * clear) / change || Infinity;
      if (isBent) tooLong = length;
      else tooShort = length;
      length *= clamp(factor, 1 / LARGEST_CHANGE, isBent ? 0.1 : LARGEST_CHANGE);
      if (tries < MOST_TRIES && length > tooShort && length < tooLong) continue;
      // The parameter has no effect here, as far as can be told.
      if (tooShort > 0 && (isBent || change <= 100 * noise)) column.fill(0);
      else this.error = Math.max(this.error, (isBent ? bending : noise) / change || 0);
      return first;
    }
    if (length < first) this.shares[j] = Math.min(1, length / Math.abs(p[j]));
    if (length !== first) this.floors[j] = length > first || p[j] === 0 ? length : 0;
    return length;
  }

  /**
   * A term that has all but died away looks like noise to its own parameter. True noise shows as well
   * in a short move of all the parameters.
   */
  private isNoisy(p: Float64Array, values: Float64Array, noise: number, share: number): boolean {
    const { lower, upper, shares } = this;
    const [near, far] = [10, 27].map((multiple) =>
      this.call(
        p.map((value, j) => {
          const side = upper[j] - value >= value - lower[j] ? 1 : -1;
          const move = side * multiple * share * shares[j] * Math.abs(value);
          return clamp(value + move, lower[j], upper[j]);
        }),
      ),
    );
    const departures = values.map((value, i) => far[i] - value - 2.7 * (near[i] - value));
    return !(norm(departures) < noise / 30) || far.every((value, i) => value === values[i]);
  }

  /** Fills the column from one or two samples within the bounds. Returns the second difference. */
  private sample(
    p: Float64Array,
    values: Float64Array,
    j: number,
    interval: number,
    twice: boolean,
    column: Float64Array,
  ): number {
    const [above, below] = [this.upper[j] - p[j], p[j] - this.lower[j]];
    const side = above >= Math.min(2 * interval, below) ? 1 : -1;
    const h = side * Math.min(interval, Math.max(above, below) / 2);
    const moved = p.slice();
    const at = (offset: number): [number, Float64Array] => {
      moved[j] = clamp(p[j] + offset, this.lower[j], this.upper[j]);
      return [moved[j] - p[j], this.call(moved)];
    };
    const [a, first] = at(h);
    for (let i = 0; i < column.length; i++) column[i] = (first[i] - values[i]) / a;
    if (!twice && Number.isFinite(norm(column))) return 0;

    let [b, second] = at((side > 0 ? below : above) >= interval ? -h : 2 * h);
    // At the edge of the function's domain, the side that is defined has to do.
    if (!Number.isFinite(norm(second))) [b, second] = at(2 * h);
    const isOneSided = !Number.isFinite(norm(first));
    let squares = 0;
    for (let i = 0; i < column.length; i++) {
      const slope = (second[i] - values[i]) / b;
      const half = isOneSided ? 0 : (column[i] - slope) / (a - b);
      column[i] = slope - b * half;
      squares += half * half;
    }
    return Math.sqrt(squares) * h * h;
  }
}
