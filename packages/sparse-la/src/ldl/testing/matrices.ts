import type { CscMatrix } from '../../csc.js';

export type Entry = [row: number, column: number, value: number];

/** The lower triangle of a symmetric matrix, from entries in either triangle. Repeats are summed. */
export function lowerTriangle(size: number, entries: Entry[]): CscMatrix {
  const sums = new Map<number, number>();
  for (const [i, j, value] of entries) {
    const key = Math.min(i, j) * size + Math.max(i, j);
    sums.set(key, (sums.get(key) ?? 0) + value);
  }
  const keys = Float64Array.from(sums.keys()).sort();
  const columnStart = new Int32Array(size + 1);
  for (const key of keys) columnStart[Math.floor(key / size) + 1]++;
  for (let j = 0; j < size; j++) columnStart[j + 1] += columnStart[j];
  const rowIndex = Int32Array.from(keys, (key) => key % size);
  const values = keys.map((key) => sums.get(key) ?? 0);
  return { rows: size, columns: size, columnStart, rowIndex, values };
}

export function symmetricProduct(lower: CscMatrix, x: Float64Array): Float64Array {
  const product = new Float64Array(lower.rows);
  for (let j = 0; j < lower.columns; j++) {
    for (let p = lower.columnStart[j]; p < lower.columnStart[j + 1]; p++) {
      const i = lower.rowIndex[p];
      product[i] += lower.values[p] * x[j];
      if (i !== j) product[j] += lower.values[p] * x[i];
    }
  }
  return product;
}

/** The Laplacian of a grid with `side` points along each of some axes. */
export function gridLaplacian(side: number, axes: number): Entry[] {
  const entries: Entry[] = [];
  for (let v = 0; v < side ** axes; v++) {
    entries.push([v, v, 2 * axes]);
    for (let step = 1; step < side ** axes; step *= side) {
      if (Math.floor(v / step) % side > 0) entries.push([v, v - step, -1]);
    }
  }
  return entries;
}
