import { type CscMatrix, InputError, transpose } from '@superbasic/sparse-la';
import { integers, reals } from '@superbasic/sparse-la/internal';

/** Mirrored entries may differ by this much, relative to their size and their diagonals. */
const ASYMMETRY = 1e-10;

/**
 * `factor` times the symmetric matrix that is given whole or by one triangle, without its zeros.
 * Undefined if nothing is left.
 */
export function wholeSymmetric(given: CscMatrix, factor: number): CscMatrix | undefined {
  const { columns: n, columnStart, rowIndex, values } = given;
  const roots = reals(n);
  let above = false;
  let below = false;
  for (let j = 0; j < n; j++) {
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      if (values[p] === 0) continue;
      if (rowIndex[p] < j) above = true;
      else if (rowIndex[p] > j) below = true;
      else roots[j] = Math.sqrt(Math.abs(values[p]));
    }
  }
  const whole = above && below;

  const mirror = transpose(given);
  const starts = integers(n + 1);
  const rows = integers(2 * values.length);
  const entries = reals(rows.length);
  let count = 0;
  for (let j = 0; j < n; j++) {
    let p = columnStart[j];
    let q = mirror.columnStart[j];
    const end = columnStart[j + 1];
    const mirrorEnd = mirror.columnStart[j + 1];
    while (p < end || q < mirrorEnd) {
      const i = Math.min(p < end ? rowIndex[p] : n, q < mirrorEnd ? mirror.rowIndex[q] : n);
      const own = p < end && rowIndex[p] === i ? values[p++] : 0;
      const other = q < mirrorEnd && mirror.rowIndex[q] === i ? mirror.values[q++] : 0;
      if (whole && Math.abs(own - other) > ASYMMETRY * (Math.abs(own) + roots[i] * roots[j])) {
        const fault = `has ${own} at (${i}, ${j}) and ${other} at (${j}, ${i})`;
        throw new InputError('hessian', `${fault}, but must be symmetric or one triangle`);
      }
      if (own + other === 0) continue;
      rows[count] = i;
      entries[count++] = factor * (whole || i === j ? own / 2 + other / 2 : own + other);
    }
    starts[j + 1] = count;
  }
  if (count === 0) return undefined;
  return {
    rows: n,
    columns: n,
    columnStart: starts,
    rowIndex: rows.subarray(0, count),
    values: entries.subarray(0, count),
  };
}

export function lowerTriangle(whole: CscMatrix): CscMatrix {
  const { columns: n } = whole;
  const columnStart = integers(n + 1);
  const rowIndex = integers((whole.values.length + n) >> 1);
  const values = reals(rowIndex.length);
  let count = 0;
  for (let j = 0; j < n; j++) {
    for (let p = whole.columnStart[j]; p < whole.columnStart[j + 1]; p++) {
      if (whole.rowIndex[p] < j) continue;
      rowIndex[count] = whole.rowIndex[p];
      values[count++] = whole.values[p];
    }
    columnStart[j + 1] = count;
  }
  return {
    rows: n,
    columns: n,
    columnStart,
    rowIndex: rowIndex.subarray(0, count),
    values: values.subarray(0, count),
  };
}
