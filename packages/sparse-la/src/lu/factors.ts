import { integers, reals } from '../pool.js';
import { Lines } from './lines.js';

/**
 * The record of a Gaussian elimination. Step k pivots on `diagonal[k]` at `rowOfStep[k]`,
 * `columnOfStep[k]`. Line k of `lower` holds its multipliers, by row, and line k of `upper` the
 * rest of its pivot row, by column.
 */
export class Factors {
  rank = 0;
  /** Roughly, the entries visited so far. */
  work = 0;
  readonly rowOfStep: Int32Array;
  readonly columnOfStep: Int32Array;
  /** -1 without a pivot, like `stepOfColumn`. */
  readonly stepOfRow: Int32Array;
  readonly stepOfColumn: Int32Array;
  readonly diagonal: Float64Array;
  readonly lower: Lines;
  readonly upper: Lines;

  /** `steps` is at least the smaller dimension. */
  constructor(
    readonly rows: number,
    readonly columns: number,
    steps: number,
  ) {
    this.rowOfStep = integers(steps);
    this.columnOfStep = integers(steps);
    this.stepOfRow = integers(rows);
    this.stepOfColumn = integers(columns);
    this.diagonal = reals(steps);
    this.lower = new Lines(steps);
    this.upper = new Lines(steps);
  }

  reset(): void {
    this.rank = 0;
    this.work = 0;
    this.lower.used = 0;
    this.upper.used = 0;
    for (let i = 0; i < this.rows; i++) this.stepOfRow[i] = -1;
    for (let j = 0; j < this.columns; j++) this.stepOfColumn[j] = -1;
  }

  /** Returns the number of the new step, whose two lines the caller must open. */
  addPivot(row: number, column: number, pivot: number): number {
    const step = this.rank++;
    this.rowOfStep[step] = row;
    this.columnOfStep[step] = column;
    this.stepOfRow[row] = step;
    this.stepOfColumn[column] = step;
    this.diagonal[step] = pivot;
    return step;
  }
}
