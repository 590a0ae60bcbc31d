import type { CscMatrix } from '@superbasic/sparse-la';
import {
  type PlacedMatrix,
  refreshValues,
  type SparseVector,
  transposeWithPlaces,
} from '@superbasic/sparse-la/internal';

/** Stands for an entry that has cancelled, so that it is not listed twice. */
const CANCELLED = 1e-300;

/** The matrix W = (A, -I), with a column for each variable and then for each slack. */
export class Columns {
  readonly structurals: number;
  private byRows: PlacedMatrix | undefined = undefined;
  private rowsAreCurrent = false;

  constructor(readonly matrix: CscMatrix) {
    this.structurals = matrix.columns;
  }

  /** To be called when the values of A may have changed. */
  invalidate(): void {
    this.rowsAreCurrent = false;
  }

  /** A', made at the first need. */
  rows(): CscMatrix {
    if (!this.byRows) this.byRows = transposeWithPlaces(this.matrix);
    else if (!this.rowsAreCurrent) refreshValues(this.byRows, this.matrix.values);
    this.rowsAreCurrent = true;
    return this.byRows.matrix;
  }

  /** target += multiple * column j. */
  addTo(target: Float64Array, j: number, multiple: number): void {
    if (j >= this.structurals) {
      target[j - this.structurals] -= multiple;
      return;
    }
    const { columnStart, rowIndex, values } = this.matrix;
    for (let p = columnStart[j], end = columnStart[j + 1]; p < end; p++) {
      target[rowIndex[p]] += multiple * values[p];
    }
  }

  dot(j: number, vector: Float64Array): number {
    if (j >= this.structurals) return -vector[j - this.structurals];
    const { columnStart, rowIndex, values } = this.matrix;
    let sum = 0;
    for (let p = columnStart[j], end = columnStart[j + 1]; p < end; p++) {
      sum += values[p] * vector[rowIndex[p]];
    }
    return sum;
  }

  load(j: number, column: SparseVector): void {
    column.clear();
    if (j >= this.structurals) {
      column.insert(j - this.structurals, -1);
      return;
    }
    const { columnStart, rowIndex, values } = this.matrix;
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      if (values[p] !== 0) column.insert(rowIndex[p], values[p]);
    }
  }

  /** product = W'weights, at a cost that follows the rows used. */
  combineRows(weights: SparseVector, product: SparseVector): void {
    const { columnStart: rowStart, rowIndex: columnIndex, values: entries } = this.rows();
    product.clear();
    const { values, indices } = product;
    let count = 0;
    for (let k = 0; k < weights.count; k++) {
      const i = weights.indices[k];
      const weight = weights.values[i];
      values[this.structurals + i] = -weight;
      indices[count++] = this.structurals + i;
      for (let p = rowStart[i], end = rowStart[i + 1]; p < end; p++) {
        const j = columnIndex[p];
        const before = values[j];
        if (before === 0) indices[count++] = j;
        values[j] = before + weight * entries[p] || CANCELLED;
      }
    }
    product.count = count;
  }
}
