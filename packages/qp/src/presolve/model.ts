import { bytes, copyOf, integers, reals } from '@superbasic/sparse-la/internal';
import type { Iterate, SlackProblem } from '../slack-problem.js';
import { LinkedMatrix } from './linked-matrix.js';

/** Turns a solution of the problem after a reduction into one of the problem before it. */
export type Undo = (solution: Iterate) => void;

/** A sum this much smaller than its terms is taken as zero. */
const CANCELLED = 1e-12;

/** One end of the range of each row's activity: the sum of its finite terms, and a count of the rest. */
class Extremes {
  readonly sum: Float64Array;
  readonly infinite: Int32Array;

  constructor(
    rows: number,
    private readonly infinity: number,
  ) {
    this.sum = reals(rows);
    this.infinite = integers(rows);
  }

  /** Adds a term to a row if `sign` is 1, and takes it away if -1. */
  include(row: number, term: number, sign: number): void {
    if (term === this.infinity) this.infinite[row] += sign;
    else this.sum[row] += sign * term;
  }

  of(row: number): number {
    return this.infinite[row] > 0 ? this.infinity : this.sum[row];
  }

  without(row: number, term: number): number {
    if (term === this.infinity) return this.infinite[row] > 1 ? this.infinity : this.sum[row];
    return this.of(row) - term;
  }
}

/** An LP in the course of presolve. Variables keep their numbers: row i has the slack n + i. */
export class Model extends LinkedMatrix {
  readonly n: number;
  readonly m: number;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** By variable, like `changed`, which marks those that are worth another look. */
  readonly removed: Uint8Array;
  readonly changed: Uint8Array;
  readonly least: Extremes;
  readonly most: Extremes;
  readonly history: Undo[] = [];
  /** What has left the objective. */
  constant = 0;

  constructor({ matrix, cost, lower, upper }: SlackProblem) {
    super(matrix);
    this.n = matrix.columns;
    this.m = matrix.rows;
    this.cost = copyOf(cost);
    this.lower = copyOf(lower);
    this.upper = copyOf(upper);
    this.removed = bytes(lower.length);
    this.changed = bytes(lower.length).fill(1);
    this.least = new Extremes(this.m, -Infinity);
    this.most = new Extremes(this.m, Infinity);
  }

  /** The least value that an entry times its variable can take. */
  leastTerm(entry: number): number {
    const j = this.columns.owner[entry];
    return this.value[entry] * (this.value[entry] > 0 ? this.lower[j] : this.upper[j]);
  }

  mostTerm(entry: number): number {
    const j = this.columns.owner[entry];
    return this.value[entry] * (this.value[entry] > 0 ? this.upper[j] : this.lower[j]);
  }

  /** Sums the extremes of a row afresh, which rids them of the rounding errors of updates. */
  measureRow(row: number): void {
    const { value, lower, upper, least, most } = this;
    const { first, next } = this.rows;
    const { owner } = this.columns;
    let leastSum = 0;
    let mostSum = 0;
    let leastInfinite = 0;
    let mostInfinite = 0;
    for (let e = first[row]; e >= 0; e = next[e]) {
      const atLower = value[e] * lower[owner[e]];
      const atUpper = value[e] * upper[owner[e]];
      const rises = value[e] > 0;
      const leastTerm = rises ? atLower : atUpper;
      const mostTerm = rises ? atUpper : atLower;
      if (leastTerm === -Infinity) leastInfinite++;
      else leastSum += leastTerm;
      if (mostTerm === Infinity) mostInfinite++;
      else mostSum += mostTerm;
    }
    least.sum[row] = leastSum;
    least.infinite[row] = leastInfinite;
    most.sum[row] = mostSum;
    most.infinite[row] = mostInfinite;
  }

  /** The bound that an entry's row, with the bounds of its other variables, sets on its variable. */
  impliedBound(entry: number, upper: boolean): number {
    const row = this.rows.owner[entry];
    const a = this.value[entry];
    const term = a * (upper ? this.lower : this.upper)[this.columns.owner[entry]];
    const room =
      upper === a > 0
        ? this.upper[this.n + row] - this.least.without(row, term)
        : this.lower[this.n + row] - this.most.without(row, term);
    return room / a;
  }

  setColumnBounds(column: number, lower: number, upper: number): void {
    if (lower !== this.lower[column]) this.moveBound(column, false, lower);
    if (upper !== this.upper[column]) this.moveBound(column, true, upper);
    this.changed[column] = 1;
    this.allowance -= 4 * this.columns.length[column];
  }

  private moveBound(column: number, isUpper: boolean, bound: number): void {
    const { rows, columns, value, changed, n } = this;
    const bounds = isUpper ? this.upper : this.lower;
    const before = bounds[column];
    bounds[column] = bound;
    for (let e = columns.first[column]; e >= 0; e = columns.next[e]) {
      const row = rows.owner[e];
      const extremes = isUpper === value[e] > 0 ? this.most : this.least;
      extremes.include(row, value[e] * before, -1);
      extremes.include(row, value[e] * bound, 1);
      changed[n + row] = 1;
    }
  }

  setRowBounds(row: number, lower: number, upper: number): void {
    const { rows, columns } = this;
    this.lower[this.n + row] = lower;
    this.upper[this.n + row] = upper;
    this.changed[this.n + row] = 1;
    this.allowance -= rows.length[row];
    for (let e = rows.first[row]; e >= 0; e = rows.next[e]) this.changed[columns.owner[e]] = 1;
  }

  /** Allows for a constant that has left a row. */
  shiftRow(row: number, constant: number): void {
    this.lower[this.n + row] -= constant;
    this.upper[this.n + row] -= constant;
  }

  /** Subtracts a multiple of an equality from the costs, which moves the objective by a constant. */
  subtractFromCosts(row: number, multiple: number): void {
    const { rows, columns, cost } = this;
    if (multiple === 0) return;
    this.constant += multiple * this.lower[this.n + row];
    for (let e = rows.first[row]; e >= 0; e = rows.next[e]) {
      cost[columns.owner[e]] = cleanSum(cost[columns.owner[e]], -multiple * this.value[e]);
      this.changed[columns.owner[e]] = 1;
    }
  }

  addToEntry(row: number, column: number, change: number): void {
    let entry = this.find(row, column);
    if (entry < 0) entry = this.add(row, column, 0);
    else this.count(entry, -1);
    this.value[entry] = cleanSum(this.value[entry], change);
    if (this.value[entry] !== 0) this.count(entry, 1);
    else {
      this.rows.unlink(entry);
      this.columns.unlink(entry);
    }
  }

  removeRow(row: number): void {
    const { rows, columns } = this;
    this.removed[this.n + row] = 1;
    for (let e = rows.first[row]; e >= 0; e = rows.next[e]) {
      columns.unlink(e);
      this.changed[columns.owner[e]] = 1;
    }
  }

  removeColumn(column: number): void {
    const { rows, columns } = this;
    this.removed[column] = 1;
    for (let e = columns.first[column]; e >= 0; e = columns.next[e]) {
      rows.unlink(e);
      this.count(e, -1);
    }
  }

  /** The activity at x of a row that has been removed. */
  activity(row: number, x: Float64Array): number {
    const { rows, columns } = this;
    let sum = 0;
    for (let e = rows.first[row]; e >= 0; e = rows.next[e])
      sum += this.value[e] * x[columns.owner[e]];
    return sum;
  }

  /** Adds a multiple of a column to the slacks among x. */
  addToSlacks(column: number, multiple: number, x: Float64Array): void {
    const { rows, columns } = this;
    for (let e = columns.first[column]; e >= 0; e = columns.next[e])
      x[this.n + rows.owner[e]] += multiple * this.value[e];
  }

  /** The reduced cost of a column, from the multipliers among `reducedCosts`. */
  price(column: number, reducedCosts: Float64Array): number {
    const { rows, columns } = this;
    let sum = this.cost[column];
    for (let e = columns.first[column]; e >= 0; e = columns.next[e]) {
      sum -= this.value[e] * reducedCosts[this.n + rows.owner[e]];
    }
    return sum;
  }

  private count(entry: number, sign: number): void {
    const row = this.rows.owner[entry];
    this.least.include(row, this.leastTerm(entry), sign);
    this.most.include(row, this.mostTerm(entry), sign);
    this.changed[this.n + row] = 1;
  }
}

function cleanSum(a: number, b: number): number {
  return Math.abs(a + b) <= CANCELLED * Math.abs(b) ? 0 : a + b;
}
