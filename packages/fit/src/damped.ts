import type { CscMatrix } from '@superbasic/sparse-la';
import { SparseLdl } from '@superbasic/sparse-la/internal';
import { Householder } from './householder.js';
import { isDense } from './vectors.js';

/** Minimises |J p + r|^2 + lambda |D p|^2, without forming J'J. */
export interface DampedSystem {
  load(jacobian: CscMatrix): void;
  /** `scales` is D. A parameter whose scale is infinite is held. */
  factorize(scales: Float64Array, lambda: number): void;
  solve(residuals: Float64Array, step: Float64Array): void;
}

export function dampedSystemFor(jacobian: CscMatrix): DampedSystem {
  return isDense(jacobian) ? new Orthogonal(jacobian) : new Augmented(jacobian);
}

/** J = Q R once for each point, and then R over the damping for each lambda. */
class Orthogonal implements DampedSystem {
  private readonly outer: Householder;
  private readonly inner: Householder;
  private readonly long: Float64Array;
  private readonly short: Float64Array;
  private scales: Float64Array | undefined = undefined;

  constructor({ rows, columns }: CscMatrix) {
    this.outer = new Householder(rows, columns);
    this.inner = new Householder(2 * columns, columns);
    this.long = new Float64Array(rows);
    this.short = new Float64Array(2 * columns);
  }

  load({ values }: CscMatrix): void {
    this.outer.values.set(values);
    this.outer.factorize();
  }

  factorize(scales: Float64Array, lambda: number): void {
    const { outer, inner } = this;
    const n = outer.columns;
    this.scales = scales;
    inner.values.fill(0);
    for (let j = 0; j < n; j++) {
      for (let i = 0; i <= j; i++) inner.values[2 * n * j + i] = outer.entry(i, j) / scales[j];
      inner.values[2 * n * j + n + j] = Math.sqrt(lambda);
    }
    inner.factorize();
  }

  solve(residuals: Float64Array, step: Float64Array): void {
    const { long, short, scales } = this;
    long.set(residuals);
    this.outer.rotate(long);
    short.fill(0).set(long.subarray(0, step.length));
    this.inner.solve(short, step);
    for (let j = 0; scales && j < step.length; j++) step[j] /= -scales[j];
  }
}

/** A sparse factor of [-lambda/a  J'; J  a I] in the scaled parameters, where a balances the two. */
class Augmented implements DampedSystem {
  private jacobian: CscMatrix;
  private readonly ldl: SparseLdl;
  private readonly values: Float64Array;
  private readonly right: Float64Array;
  private scales: Float64Array | undefined = undefined;

  constructor(jacobian: CscMatrix) {
    const { rows: m, columns: n } = jacobian;
    const columnStart = new Int32Array(n + m + 1);
    const rowIndex = new Int32Array(n + m + jacobian.values.length);
    for (let j = 0, place = 0; j < n + m; j++) {
      rowIndex[place++] = j;
      for (let p = jacobian.columnStart[j]; j < n && p < jacobian.columnStart[j + 1]; p++)
        rowIndex[place++] = n + jacobian.rowIndex[p];
      columnStart[j + 1] = place;
    }
    this.jacobian = jacobian;
    this.ldl = new SparseLdl({ columns: n + m, columnStart, rowIndex });
    this.values = new Float64Array(rowIndex.length);
    this.right = new Float64Array(n + m);
  }

  load(jacobian: CscMatrix): void {
    this.jacobian = jacobian;
  }

  factorize(scales: Float64Array, lambda: number): void {
    const { columnStart, values: entries } = this.jacobian;
    const { values } = this;
    const balance = Math.max(Math.sqrt(lambda), 1e-6);
    this.scales = scales;
    let place = 0;
    for (let j = 0; j < scales.length; j++) {
      values[place++] = scales[j] < Infinity ? -lambda / balance : -1;
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++)
        values[place++] = entries[p] / scales[j];
    }
    values.fill(balance, place);
    this.ldl.factorize(values, { threshold: 1e-8, zeroTolerance: 0 });
  }

  solve(residuals: Float64Array, step: Float64Array): void {
    const { right, scales } = this;
    right.fill(0, 0, step.length).set(residuals, step.length);
    this.ldl.solveRefined(right, right, 1e-14, 3);
    for (let j = 0; scales && j < step.length; j++) step[j] = -right[j] / scales[j];
  }
}
