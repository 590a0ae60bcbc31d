import type { CscMatrix } from '@superbasic/sparse-la';

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const norm = (a: Float64Array): number => Math.sqrt(dot(a, a));

/** y += alpha x. */
export function addMultiple(y: Float64Array, alpha: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += alpha * x[i];
}

export const clamp = (value: number, lower: number, upper: number): number =>
  Math.min(Math.max(value, lower), upper);

export function columnOf({ columnStart, values }: CscMatrix, j: number): Float64Array {
  return values.subarray(columnStart[j], columnStart[j + 1]);
}

export function columnNorms(matrix: CscMatrix): Float64Array {
  return new Float64Array(matrix.columns).map((_, j) => norm(columnOf(matrix, j)));
}

export const isDense = ({ rows, columns, values }: CscMatrix): boolean =>
  values.length === rows * columns;
