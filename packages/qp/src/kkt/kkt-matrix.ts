import type { CscMatrix } from '@superbasic/sparse-la';
import { integers, reals } from '@superbasic/sparse-la/internal';
import type { SlackProblem } from '../slack-problem.js';

/** The lower triangle of [H A'; A 0], with a place for every diagonal entry, first in its column. */
export function kktPattern({ matrix, hessian }: SlackProblem): CscMatrix {
  const n = matrix.columns;
  const size = n + matrix.rows;
  const sparse = hessian?.parts?.sparse;
  const columnStart = integers(size + 1);
  const rowIndex = integers(size + matrix.columnStart[n] + (sparse?.columnStart[n] ?? 0));
  let count = 0;
  for (let j = 0; j < size; j++) {
    rowIndex[count++] = j;
    if (j < n && sparse) {
      for (let k = sparse.columnStart[j]; k < sparse.columnStart[j + 1]; k++) {
        if (sparse.rowIndex[k] !== j) rowIndex[count++] = sparse.rowIndex[k];
      }
    }
    if (j < n) {
      for (let k = matrix.columnStart[j]; k < matrix.columnStart[j + 1]; k++) {
        rowIndex[count++] = n + matrix.rowIndex[k];
      }
    }
    columnStart[j + 1] = count;
  }
  const values = reals(count);
  return { rows: size, columns: size, columnStart, rowIndex: rowIndex.subarray(0, count), values };
}

/** Fills in S [H A'; A 0] S for the sparse part of H. A zero in S blanks a row and column. */
export function fillKkt({ matrix, hessian }: SlackProblem, scale: Float64Array, kkt: CscMatrix) {
  const n = matrix.columns;
  const sparse = hessian?.parts?.sparse;
  const { values } = kkt;
  let place = 0;
  for (let j = 0; j < n; j++) {
    const columnScale = scale[j];
    const diagonal = place++;
    values[diagonal] = 0;
    if (sparse) {
      for (let k = sparse.columnStart[j]; k < sparse.columnStart[j + 1]; k++) {
        const i = sparse.rowIndex[k];
        values[i === j ? diagonal : place++] = sparse.values[k] * columnScale * scale[i];
      }
    }
    for (let k = matrix.columnStart[j]; k < matrix.columnStart[j + 1]; k++) {
      values[place++] = matrix.values[k] * columnScale * scale[n + matrix.rowIndex[k]];
    }
  }
  values.fill(0, place);
}

/** product = K v, for K given by its lower triangle with the diagonal first in each column. */
export function multiplyKkt(kkt: CscMatrix, v: Float64Array, product: Float64Array): void {
  const { columns, columnStart, rowIndex, values } = kkt;
  for (let j = columns - 1; j >= 0; j--) {
    const value = v[j];
    let sum = values[columnStart[j]] * value;
    for (let k = columnStart[j] + 1; k < columnStart[j + 1]; k++) {
      sum += values[k] * v[rowIndex[k]];
      product[rowIndex[k]] += values[k] * value;
    }
    product[j] = sum;
  }
}
