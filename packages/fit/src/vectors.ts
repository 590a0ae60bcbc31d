import type { CscMatrix } from '@superbasic/sparse-la';
import { dot } from '@superbasic/sqp/internal';

export const norm = (a: Float64Array): number => Math.sqrt(dot(a, a));

export function columnOf({ columnStart, values }: CscMatrix, j: number): Float64Array {
  return values.subarray(columnStart[j], columnStart[j + 1]);
}

export function columnNorms(matrix: CscMatrix): Float64Array {
  return new Float64Array(matrix.columns).map((_, j) => norm(columnOf(matrix, j)));
}

export const isDense = ({ rows, columns, values }: CscMatrix): boolean =>
  values.length === rows * columns;
