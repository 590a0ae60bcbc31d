import type { SquareStorage } from './square-storage.js';

const PANEL = 32;

/**
 * Overwrites the upper triangle of a symmetric H with R, where R'R = H, a panel of rows at a time.
 * Returns the number of rows done before a pivot failed to exceed `tolerance`. With `order`, each
 * pivot is the largest left, and `order` undergoes the same exchanges as the rows and columns.
 */
export function cholesky(
  storage: SquareStorage,
  n: number,
  tolerance: number,
  order?: Int32Array,
): number {
  const { data, kernels, stride, first: pivots, second: multipliers } = storage;
  for (let i = 0; i < n; i++) data[pivots + i] = data[i * stride + i];

  for (let top = 0; top < n; top += PANEL) {
    const end = Math.min(top + PANEL, n);
    for (let k = top; k < end; k++) {
      if (order) bringLargestForward(storage, n, k, order);
      if (!(data[pivots + k] > tolerance)) return k;
      const root = Math.sqrt(data[pivots + k]);
      const row = k * stride;
      const rest = n - k - 1;
      for (let i = top; i < k; i++) data[multipliers + i] = data[i * stride + k];
      kernels.addProduct(
        rest,
        k - top,
        -1,
        top * stride + k + 1,
        stride,
        multipliers + top,
        row + k + 1,
      );
      kernels.scale(rest, 1 / root, row + k + 1, row + k + 1);
      data[row + k] = root;
      for (let j = k + 1; j < n; j++) data[pivots + j] -= data[row + j] * data[row + j];
    }
    const panel = top * stride + end;
    kernels.subtractMatrixProduct(
      n - end,
      n - end,
      end - top,
      panel,
      stride,
      panel,
      stride,
      1,
      end * stride + end,
      stride,
      true,
    );
  }
  return n;
}

function bringLargestForward(
  storage: SquareStorage,
  n: number,
  k: number,
  order: Int32Array,
): void {
  const { data, stride, first: pivots } = storage;
  let best = k;
  for (let j = k + 1; j < n; j++) if (data[pivots + j] > data[pivots + best]) best = j;
  if (best === k) return;
  swap(order, k, best);
  swap(data, pivots + k, pivots + best);
  for (let i = 0; i < k; i++) swap(data, i * stride + k, i * stride + best);
  for (let i = k + 1; i < best; i++) swap(data, k * stride + i, i * stride + best);
  for (let j = best + 1; j < n; j++) swap(data, k * stride + j, best * stride + j);
}

function swap(array: Float64Array | Int32Array, i: number, j: number): void {
  const kept = array[i];
  array[i] = array[j];
  array[j] = kept;
}
