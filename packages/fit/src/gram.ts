import { type CscMatrix, type Pattern, transpose } from '@superbasic/sparse-la';
import { dot } from '@superbasic/sqp/internal';
import { columnOf, isDense } from './vectors.js';

/** Calls `take` with each entry of the lower triangle of J'J, column by column. */
export function visitGram(
  jacobian: CscMatrix,
  take: (i: number, j: number, value: number) => void,
): void {
  const { columns: n, columnStart, rowIndex, values } = jacobian;
  if (isDense(jacobian)) {
    for (let j = 0; j < n; j++)
      for (let i = j; i < n; i++) take(i, j, dot(columnOf(jacobian, i), columnOf(jacobian, j)));
    return;
  }
  const byRows = transpose(jacobian);
  const sums = new Float64Array(n);
  const seenIn = new Int32Array(n).fill(-1);
  for (let j = 0; j < n; j++) {
    const touched: number[] = [];
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      const first = byRows.columnStart[rowIndex[p]];
      for (
        let q = byRows.columnStart[rowIndex[p] + 1] - 1;
        q >= first && byRows.rowIndex[q] >= j;
        q--
      ) {
        const i = byRows.rowIndex[q];
        if (seenIn[i] !== j) touched.push(i);
        seenIn[i] = j;
        sums[i] += values[p] * byRows.values[q];
      }
    }
    for (const i of touched) {
      take(i, j, sums[i]);
      sums[i] = 0;
    }
  }
}

export function gramPattern(jacobian: CscMatrix): Pattern {
  const [rows, columns]: number[][] = [[], []];
  visitGram(jacobian, (i, j) => {
    rows.push(i);
    columns.push(j);
  });
  return { rows, columns };
}
