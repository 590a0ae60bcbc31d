import type { CscMatrix } from '../csc.js';
import { integers } from '../pool.js';

/** The places of the entries in the lower triangle of a symmetric matrix. */
export type LowerPattern = Pick<CscMatrix, 'columns' | 'columnStart' | 'rowIndex'>;

/** An undirected graph: node v has `neighbours` from `start[v]` up to `start[v + 1]`. */
export interface Graph {
  readonly size: number;
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
}

/** The graph with an edge for each entry off the diagonal. */
export function graphOf({ columns: size, columnStart, rowIndex }: LowerPattern): Graph {
  const start = integers(size + 1);
  for (let j = 0; j < size; j++) {
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      if (rowIndex[p] === j) continue;
      start[rowIndex[p]]++;
      start[j]++;
    }
  }
  accumulate(start);
  // Each list fills from its end, which leaves `start` at its beginning.
  const neighbours = integers(start[size]);
  for (let j = size - 1; j >= 0; j--) {
    for (let p = columnStart[j + 1] - 1; p >= columnStart[j]; p--) {
      const i = rowIndex[p];
      if (i === j) continue;
      neighbours[--start[i]] = j;
      neighbours[--start[j]] = i;
    }
  }
  return { size, start, neighbours };
}

/** Replaces counts by their running totals. */
export function accumulate(counts: Int32Array): void {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
}

export function identityPermutation(size: number): Int32Array {
  const order = integers(size);
  for (let i = 0; i < size; i++) order[i] = i;
  return order;
}

export function inversePermutation(order: Int32Array): Int32Array {
  const place = integers(order.length);
  for (let k = 0; k < order.length; k++) place[order[k]] = k;
  return place;
}
