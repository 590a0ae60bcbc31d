import type { CscMatrix } from '../csc.js';

/** diag(rowScale) A diag(columnScale). */
export interface Equilibrated {
  readonly matrix: CscMatrix;
  readonly rowScale: Float64Array;
  readonly columnScale: Float64Array;
}

/** The power of two that brings `size` nearest to 1. Scaling by it makes no rounding error. */
function scaleFor(size: number): number {
  return size === 0 ? 1 : 2 ** Math.min(1023, -Math.round(Math.log2(size)));
}

/** Scales the largest entry of each row, and then of each column, to about 1. */
export function equilibrate(matrix: CscMatrix): Equilibrated {
  const { rows, columns, columnStart, rowIndex } = matrix;
  const values = Float64Array.from(matrix.values);
  const rowMax = new Float64Array(rows);
  for (let p = 0; p < values.length; p++) {
    rowMax[rowIndex[p]] = Math.max(rowMax[rowIndex[p]], Math.abs(values[p]));
  }
  const rowScale = rowMax.map(scaleFor);
  const columnScale = new Float64Array(columns);
  for (let j = 0; j < columns; j++) {
    let largest = 0;
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      values[p] *= rowScale[rowIndex[p]];
      largest = Math.max(largest, Math.abs(values[p]));
    }
    columnScale[j] = scaleFor(largest);
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) values[p] *= columnScale[j];
  }
  const pattern = {
    columnStart: Int32Array.from(columnStart),
    rowIndex: Int32Array.from(rowIndex),
  };
  return { matrix: { rows, columns, ...pattern, values }, rowScale, columnScale };
}
