import type { CscMatrix } from '../csc.js';
import { integers, reals } from '../pool.js';
import { Factors } from './factors.js';
import { Lines } from './lines.js';
import type { LuSettings } from './settings.js';

/** The part of a matrix that is still to be eliminated, and the factors of the rest. */
export class ActiveMatrix {
  readonly factors: Factors;
  readonly byColumn: Lines;
  /** May still list columns that have gone. Its values are those that were loaded. */
  readonly byRow: Lines;
  /** The live entries in each row. */
  readonly rowCount: Int32Array;
  /** The size at or below which each column counts as zero. Set by `narrow`. */
  readonly negligible: Float64Array;
  /** The columns that `narrow` found without a pivot: the first `nucleusSize`. */
  readonly nucleus: Int32Array;
  nucleusSize = 0;
  /** What `byColumn` holds, from `narrow` on. */
  entries = 0;
  columnsLeft = 0;

  constructor(rows: number, columns: number, steps: number) {
    this.factors = new Factors(rows, columns, steps);
    this.byColumn = new Lines(columns);
    this.byRow = new Lines(rows);
    this.rowCount = integers(rows);
    this.negligible = reals(columns);
    this.nucleus = integers(columns);
  }

  /** Takes the columns `chosen` of (A, -I) and pivots on the slacks. Returns its nonzeros. */
  load(matrix: CscMatrix, chosen: ArrayLike<number>): number {
    const { factors, byColumn } = this;
    const { columns, stepOfRow } = factors;
    const { columns: structurals, columnStart, rowIndex, values } = matrix;
    factors.reset();
    let entries = 0;
    for (let j = 0; j < columns; j++) {
      if (chosen[j] < structurals) entries += columnStart[chosen[j] + 1] - columnStart[chosen[j]];
    }
    byColumn.used = 0;
    byColumn.ensure(entries);
    factors.upper.ensure(entries);
    for (let j = 0; j < columns; j++) {
      const source = chosen[j];
      if (source >= structurals) {
        byColumn.open(j, 0);
        if (stepOfRow[source - structurals] < 0) factors.addPivot(source - structurals, j, -1);
        continue;
      }
      const last = columnStart[source + 1];
      let end = byColumn.open(j, last - columnStart[source]);
      const { index, value } = byColumn;
      for (let p = columnStart[source]; p < last; p++) {
        if (values[p] === 0) continue;
        index[end] = rowIndex[p];
        value[end++] = values[p];
      }
      byColumn.close(j, end);
    }
    this.listRows();
    return byColumn.used + factors.rank;
  }

  /** Rebuilds the rows from the columns. */
  listRows(): void {
    const { factors, byColumn, byRow, rowCount } = this;
    byRow.transposeFrom(byColumn, factors.columns, factors.rows);
    for (let i = 0; i < factors.rows; i++) rowCount[i] = byRow.end[i] - byRow.start[i];
  }

  /** Whether what is left is better eliminated as a dense block. */
  isDense({ luPivoting, luDensityTolerance }: LuSettings): boolean {
    const size = (this.factors.rows - this.factors.rank) * this.columnsLeft;
    return luPivoting === 'partial' && this.entries >= luDensityTolerance * size;
  }

  /** Lists the columns without a pivot, and rids them of the rows that have one. */
  narrow(singularityTolerance: number): void {
    const { columns, stepOfRow, stepOfColumn } = this.factors;
    const { start, end, index, value } = this.byColumn;
    this.nucleusSize = 0;
    this.entries = 0;
    for (let j = 0; j < columns; j++) {
      if (stepOfColumn[j] >= 0) continue;
      let kept = start[j];
      let largest = 1;
      for (let p = kept, last = end[j]; p < last; p++) {
        if (stepOfRow[index[p]] >= 0) continue;
        largest = Math.max(largest, Math.abs(value[p]));
        index[kept] = index[p];
        value[kept++] = value[p];
      }
      end[j] = kept;
      this.negligible[j] = singularityTolerance * largest;
      this.nucleus[this.nucleusSize++] = j;
      this.entries += kept - start[j];
    }
    this.columnsLeft = this.nucleusSize;
  }
}
