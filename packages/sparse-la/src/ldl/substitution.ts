import type { FrontalStorage } from './frontal-storage.js';

/** The columns of a front that go to a kernel together. */
const BLOCK = 8;

/** Whether a front repays the copying of its part of x into the workspace. */
const suitsKernels = (size: number, pivots: number): boolean => pivots >= 4 && size >= 24;

/** Overwrites x with L⁻¹x. */
export function solveLower(storage: FrontalStorage, x: Float64Array): void {
  const { data, variables, variableStart, eliminated } = storage;
  for (let f = 0, matrix = 0; f < eliminated.length; f++) {
    const first = variableStart[f];
    const size = variableStart[f + 1] - first;
    const pivots = eliminated[f];
    if (suitsKernels(size, pivots)) {
      solveFront(storage, f, matrix, x);
    } else {
      for (let k = 0, column = matrix; k < pivots; k++, column += size) {
        const value = x[variables[first + k]];
        for (let i = k + 1; i < size; i++) x[variables[first + i]] -= value * data[column + i];
      }
    }
    matrix += pivots * size;
  }
}

/** Overwrites x with L'⁻¹x. */
export function solveLowerTransposed(storage: FrontalStorage, x: Float64Array): void {
  const { data, variables, variableStart, eliminated } = storage;
  for (let f = eliminated.length - 1, matrix = storage.factorEnd; f >= 0; f--) {
    const first = variableStart[f];
    const size = variableStart[f + 1] - first;
    const pivots = eliminated[f];
    matrix -= pivots * size;
    if (suitsKernels(size, pivots)) {
      solveFrontTransposed(storage, f, matrix, x);
    } else {
      for (let k = pivots - 1, column = matrix + k * size; k >= 0; k--, column -= size) {
        let sum = 0;
        for (let i = size - 1; i > k; i--) sum += data[column + i] * x[variables[first + i]];
        x[variables[first + k]] -= sum;
      }
    }
  }
}

function solveFront(storage: FrontalStorage, f: number, matrix: number, x: Float64Array): void {
  const { data, kernels, factorEnd: work } = storage;
  const size = gather(storage, f, x);
  const pivots = storage.eliminated[f];
  for (let left = 0; left < pivots; left += BLOCK) {
    const right = Math.min(left + BLOCK, pivots);
    for (let k = left; k < right; k++) {
      const value = data[work + k];
      for (let i = k + 1; i < right; i++) data[work + i] -= value * data[matrix + k * size + i];
    }
    kernels.addProduct(
      size - right,
      right - left,
      -1,
      matrix + left * size + right,
      size,
      work + left,
      work + right,
    );
  }
  scatter(storage, f, size, x);
}

function solveFrontTransposed(
  storage: FrontalStorage,
  f: number,
  matrix: number,
  x: Float64Array,
): void {
  const { data, kernels, factorEnd: work } = storage;
  const size = gather(storage, f, x);
  const pivots = storage.eliminated[f];
  for (let right = pivots; right > 0; right -= BLOCK) {
    const left = Math.max(right - BLOCK, 0);
    kernels.addTransposedProduct(
      size - right,
      right - left,
      -1,
      matrix + left * size + right,
      size,
      work + right,
      work + left,
    );
    for (let k = right - 2; k >= left; k--) {
      let sum = 0;
      for (let i = k + 1; i < right; i++) sum += data[matrix + k * size + i] * data[work + i];
      data[work + k] -= sum;
    }
  }
  scatter(storage, f, pivots, x);
}

/** Copies a front's part of x to the free space after L, and returns its length. */
function gather(storage: FrontalStorage, f: number, x: Float64Array): number {
  const { data, variables, factorEnd: work } = storage;
  const first = storage.variableStart[f];
  const size = storage.variableStart[f + 1] - first;
  for (let i = 0; i < size; i++) data[work + i] = x[variables[first + i]];
  return size;
}

function scatter(storage: FrontalStorage, f: number, count: number, x: Float64Array): void {
  const { data, variables, factorEnd: work } = storage;
  const first = storage.variableStart[f];
  for (let i = 0; i < count; i++) x[variables[first + i]] = data[work + i];
}
