import type { CscMatrix } from '@superbasic/sparse-la';
import {
  bytes,
  integers,
  reals,
  type SparseVector,
  transposeWithPlaces,
} from '@superbasic/sparse-la/internal';

const NEGLIGIBLE = 1e-14;
/** Stands for a sum that has cancelled, so that its column is not listed twice. */
const CANCELLED = 1e-100;

/**
 * A row of the tableau B⁻¹(A, -I), for just the variables that can enter: the first `count` of
 * `variables` and `entries`. It comes from a copy of A by rows, where those variables come first.
 */
export class PivotRow {
  readonly variables: Int32Array;
  readonly entries: Float64Array;
  count = 0;
  private readonly byRows: CscMatrix;
  /** Where the variables that can enter end, in each row. */
  private readonly openEnd: Int32Array;
  /** The place in `byRows` of each entry of A, and the reverse. */
  private readonly placeOf: Int32Array;
  private readonly entryAt: Int32Array;
  private readonly open: Uint8Array;
  /** Of even length, to be read in pairs. */
  private readonly sums: Float64Array;

  constructor(private readonly matrix: CscMatrix) {
    const { rows, columns } = matrix;
    this.variables = integers(rows + columns + 1);
    this.entries = reals(rows + columns + 1);
    ({ matrix: this.byRows, places: this.placeOf } = transposeWithPlaces(matrix));
    this.entryAt = integers(this.placeOf.length);
    for (let p = 0; p < this.placeOf.length; p++) this.entryAt[this.placeOf[p]] = p;
    this.openEnd = this.byRows.columnStart.slice(1);
    this.open = bytes(rows + columns).fill(1);
    this.sums = reals(columns + (columns & 1));
  }

  /** Says whether variable j can enter. */
  setOpen(j: number, open: boolean): void {
    if ((this.open[j] === 1) === open) return;
    this.open[j] = open ? 1 : 0;
    const { columns, columnStart, rowIndex, values } = this.matrix;
    if (j >= columns) return;
    const { openEnd, placeOf, entryAt } = this;
    const { rowIndex: columnAt, values: valueAt } = this.byRows;
    for (let p = columnStart[j], end = columnStart[j + 1]; p < end; p++) {
      const from = placeOf[p];
      const to = open ? openEnd[rowIndex[p]]++ : --openEnd[rowIndex[p]];
      columnAt[from] = columnAt[to];
      valueAt[from] = valueAt[to];
      entryAt[from] = entryAt[to];
      placeOf[entryAt[to]] = from;
      columnAt[to] = j;
      valueAt[to] = values[p];
      entryAt[to] = p;
      placeOf[p] = to;
    }
  }

  /** Forms the row from that of B⁻¹, and returns the number of entries visited. */
  form(inverseRow: SparseVector): number {
    const { openEnd, variables, entries, open } = this;
    const { values: weights, indices, count: rowsUsed } = inverseRow;
    const { columnStart: rowStart, rows: n } = this.byRows;
    let effort = 0;
    let count = 0;
    for (let k = 0; k < rowsUsed; k++) {
      const i = indices[k];
      effort += openEnd[i] - rowStart[i];
      variables[count] = n + i;
      entries[count] = -weights[i];
      count += open[n + i];
    }
    this.count =
      3 * effort > n ? this.sumDensely(inverseRow, count) : this.sumSparsely(inverseRow, count);
    return effort;
  }

  private sumDensely(
    { values: weights, indices, count: rowsUsed }: SparseVector,
    first: number,
  ): number {
    const { openEnd, variables, entries, sums } = this;
    const { columnStart: rowStart, rowIndex: columnAt, values: valueAt } = this.byRows;
    for (let k = 0; k < rowsUsed; k++) {
      const i = indices[k];
      const weight = weights[i];
      const end = openEnd[i];
      let p = rowStart[i];
      // Each turn of a loop checks its arrays afresh, which costs more than an entry does.
      for (; p + 3 < end; p += 4) {
        sums[columnAt[p]] += weight * valueAt[p];
        sums[columnAt[p + 1]] += weight * valueAt[p + 1];
        sums[columnAt[p + 2]] += weight * valueAt[p + 2];
        sums[columnAt[p + 3]] += weight * valueAt[p + 3];
      }
      for (; p < end; p++) sums[columnAt[p]] += weight * valueAt[p];
    }
    let count = first;
    for (let j = 0, n = sums.length; j < n; j += 2) {
      const even = sums[j];
      const odd = sums[j + 1];
      sums[j] = sums[j + 1] = 0;
      // Without a branch, which would be mispredicted half of the time.
      variables[count] = j;
      entries[count] = even;
      count += +(Math.abs(even) > NEGLIGIBLE);
      variables[count] = j + 1;
      entries[count] = odd;
      count += +(Math.abs(odd) > NEGLIGIBLE);
    }
    return count;
  }

  private sumSparsely(
    { values: weights, indices, count: rowsUsed }: SparseVector,
    first: number,
  ): number {
    const { openEnd, variables, entries, sums } = this;
    const { columnStart: rowStart, rowIndex: columnAt, values: valueAt } = this.byRows;
    let listed = first;
    for (let k = 0; k < rowsUsed; k++) {
      const i = indices[k];
      const weight = weights[i];
      for (let p = rowStart[i], end = openEnd[i]; p < end; p++) {
        const j = columnAt[p];
        const before = sums[j];
        if (before === 0) variables[listed++] = j;
        sums[j] = before + weight * valueAt[p] || CANCELLED;
      }
    }
    let count = first;
    for (let k = first; k < listed; k++) {
      const j = variables[k];
      const sum = sums[j];
      sums[j] = 0;
      variables[count] = j;
      entries[count] = sum;
      count += +(Math.abs(sum) > NEGLIGIBLE);
    }
    return count;
  }
}
