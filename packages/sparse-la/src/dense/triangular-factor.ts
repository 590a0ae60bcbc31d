import { cholesky } from './cholesky.js';
import { SquareStorage } from './square-storage.js';

/** The rows of R that a solve takes together. */
const BLOCK = 8;
const EMPTY = /* @__PURE__ */ new SquareStorage(0);

/**
 * A dense upper-triangular matrix R that grows as needed, such as the factor in R'R = Z'HZ. It is
 * stored by rows, on which plane rotations act. Updates leave its diagonal nonnegative, and allow
 * it to be singular. Vectors may be longer than `size`: the rest is neither read nor written.
 */
export class TriangularFactor {
  /** The order of R. It may be lowered, to keep a leading block. */
  size = 0;
  private storage = EMPTY;

  /** Makes R a multiple of the identity. */
  reset(size: number, diagonal = 0): void {
    this.size = 0;
    this.reserve(size);
    this.size = size;
    this.storage.setIdentity(size, diagonal);
  }

  /** The entry in a row and column, for row <= column. */
  get(row: number, column: number): number {
    return this.storage.data[row * this.storage.stride + column];
  }

  set(row: number, column: number, value: number): void {
    this.storage.data[row * this.storage.stride + column] = value;
  }

  diagonal(index: number): number {
    return this.get(index, index);
  }

  /** out = R e_column */
  getColumn(column: number, out: Float64Array): void {
    for (let i = 0; i < this.size; i++) out[i] = i <= column ? this.get(i, column) : 0;
  }

  /**
   * Takes the entries now held (see `reset` and `set`) as the upper triangle of a symmetric H, and
   * replaces them by its Cholesky factor. It stops at the first pivot, a squared diagonal, that does
   * not exceed `tolerance`: `size`, which it returns, becomes the order of the block factorised.
   * With `order` it pivots on the largest diagonal, and permutes `order` as it does the columns.
   */
  factorize(tolerance = 0, order?: Int32Array): number {
    this.size = cholesky(this.storage, this.size, tolerance, order);
    return this.size;
  }

  /** Overwrites x with R⁻¹x, for the leading n by n block of R. */
  solve(x: Float64Array, n = this.size): void {
    const { storage } = this;
    const { data, kernels, stride, first: work } = storage;
    storage.load(n, x, work);
    for (let end = n; end > 0; end -= BLOCK) {
      const top = Math.max(end - BLOCK, 0);
      if (end < n)
        kernels.addTransposedProduct(
          n - end,
          end - top,
          -1,
          top * stride + end,
          stride,
          work + end,
          work + top,
        );
      for (let i = end - 1; i >= top; i--) {
        let sum = data[work + i];
        for (let j = i + 1; j < end; j++) sum -= data[i * stride + j] * x[j];
        x[i] = data[work + i] = sum / data[i * stride + i];
      }
    }
  }

  /** Overwrites x with R'⁻¹x, for the leading n by n block of R. */
  solveTransposed(x: Float64Array, n = this.size): void {
    const { storage } = this;
    const { data, kernels, stride, first: work } = storage;
    storage.load(n, x, work);
    let top = 0;
    while (top < n && x[top] === 0) top++;
    for (; top < n; top += BLOCK) {
      const end = Math.min(top + BLOCK, n);
      for (let j = top; j < end; j++) {
        let sum = data[work + j];
        for (let i = top; i < j; i++) sum -= data[i * stride + j] * x[i];
        x[j] = data[work + j] = sum / data[j * stride + j];
      }
      if (end < n)
        kernels.addProduct(
          n - end,
          end - top,
          -1,
          top * stride + end,
          stride,
          work + top,
          work + end,
        );
    }
  }

  /** out = R x, where out may be x. */
  multiply(x: Float64Array, out: Float64Array): void {
    const { storage, size } = this;
    const { kernels, stride, first: work } = storage;
    storage.load(size, x, work);
    for (let i = 0; i < size; i++) out[i] = kernels.dot(size - i, i * stride + i, work + i);
  }

  /** out = R'x, where out may be x. */
  multiplyTransposed(x: Float64Array, out: Float64Array): void {
    const { storage, size } = this;
    const { kernels, stride, first: work } = storage;
    storage.clear(size, work);
    for (let i = 0; i < size; i++) kernels.axpy(size - i, x[i], i * stride + i, work + i);
    storage.unload(size, work, out);
  }

  /** Adds a last column: `size` entries from `above`, then `diagonal`. */
  appendColumn(above: Float64Array, diagonal: number): void {
    const column = this.size;
    this.reserve(column + 1);
    for (let i = 0; i < column; i++) this.set(i, column, above[i]);
    this.set(column, column, diagonal);
    this.size++;
  }

  /** Removes a row and column from R'R. Later columns move one place to the left. */
  deleteColumn(column: number): void {
    const { kernels, stride } = this.storage;
    const size = --this.size;
    for (let i = 0; i <= size; i++) {
      const from = Math.max(column, i - 1);
      kernels.scale(size - from, 1, i * stride + from + 1, i * stride + from);
    }
    for (let i = column; i < size; i++) this.eliminate(i, (i + 1) * stride);
  }

  /** Replaces R by the triangular factor of R + u v', in two sweeps of plane rotations. */
  rankOneUpdate(u: Float64Array, v: Float64Array): void {
    const { storage, size } = this;
    const { data, kernels, stride, first: work } = storage;
    let last = size - 1;
    while (last >= 0 && u[last] === 0) last--;
    if (last < 0) return;

    // Rotate u into its last nonzero. That row of R fills in to the left of the diagonal.
    const spike = last * stride;
    storage.clear(last, spike);
    let length = u[last];
    for (let i = last - 1; i >= 0; i--) {
      if (u[i] === 0) continue;
      const longer = hypotenuse(length, u[i]);
      kernels.rotate(size - i, length / longer, u[i] / longer, spike + i, i * stride + i);
      length = longer;
    }

    storage.load(size, v, work);
    kernels.axpy(size, length, work, spike);
    for (let i = 0; i < last; i++) this.eliminate(i, spike);
    if (data[spike + last] < 0) kernels.scale(size - last, -1, spike + last, spike + last);
  }

  /** (max |r_ii| / min |r_ii|)², a lower bound on the condition number of R'R. */
  conditionEstimate(): number {
    if (this.size === 0) return 1;
    let largest = 0;
    let smallest = Infinity;
    for (let i = 0; i < this.size; i++) {
      const magnitude = Math.abs(this.diagonal(i));
      largest = Math.max(largest, magnitude);
      smallest = Math.min(smallest, magnitude);
    }
    return smallest === 0 ? Infinity : (largest / smallest) ** 2;
  }

  /** Rotates row i with the row at offset `other`, to zero the latter's entry in column i. */
  private eliminate(i: number, other: number): void {
    const { data, kernels, stride } = this.storage;
    const pivot = i * stride + i;
    const length = hypotenuse(data[pivot], data[other + i]);
    if (length === 0) return;
    kernels.rotate(
      this.size - i - 1,
      data[pivot] / length,
      data[other + i] / length,
      pivot + 1,
      other + i + 1,
    );
    data[pivot] = length;
  }

  private reserve(capacity: number): void {
    const old = this.storage;
    if (capacity <= old.capacity) return;
    this.storage = new SquareStorage(Math.max(capacity, 2 * old.capacity, 6));
    for (let i = 0; i < this.size; i++) {
      for (let j = i; j < this.size; j++) this.set(i, j, old.data[i * old.stride + j]);
    }
  }
}

/** Math.hypot is slow, so it serves only where the squares overflow or underflow. */
function hypotenuse(a: number, b: number): number {
  const length = Math.sqrt(a * a + b * b);
  return length > 1e-150 && length < 1e150 ? length : Math.hypot(a, b);
}
