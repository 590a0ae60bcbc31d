import type { CscMatrix } from './csc.js';
import { checkLength } from './validate.js';

/** y += scale * A x. Either array may be longer than needed. */
export function addProduct(
  matrix: CscMatrix,
  scale: number,
  x: ArrayLike<number>,
  y: Float64Array,
): void {
  const { columns, columnStart, rowIndex, values } = matrix;
  for (let j = 0; j < columns; j++) {
    const factor = scale * x[j];
    if (factor === 0) continue;
    const end = columnStart[j + 1];
    for (let p = columnStart[j]; p < end; p++) y[rowIndex[p]] += factor * values[p];
  }
}

/** y += scale * A'x. Either array may be longer than needed. */
export function addTransposedProduct(
  matrix: CscMatrix,
  scale: number,
  x: ArrayLike<number>,
  y: Float64Array,
): void {
  const { columns, columnStart, rowIndex, values } = matrix;
  for (let j = 0; j < columns; j++) {
    let sum = 0;
    const end = columnStart[j + 1];
    for (let p = columnStart[j]; p < end; p++) sum += values[p] * x[rowIndex[p]];
    y[j] += scale * sum;
  }
}

/** A x, as a new array. */
export function multiply(matrix: CscMatrix, x: ArrayLike<number>): Float64Array {
  checkLength('x', x, matrix.columns);
  const product = new Float64Array(matrix.rows);
  addProduct(matrix, 1, x, product);
  return product;
}

/** A'x, as a new array. */
export function multiplyTransposed(matrix: CscMatrix, x: ArrayLike<number>): Float64Array {
  checkLength('x', x, matrix.rows);
  const product = new Float64Array(matrix.columns);
  addTransposedProduct(matrix, 1, x, product);
  return product;
}
