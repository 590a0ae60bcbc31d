import { SquareStorage } from './square-storage.js';

/**
 * A dense symmetric matrix H, such as a quasi-Newton Hessian. Both triangles are stored, so that a
 * product with a sparse vector reads only the columns that it needs. Vectors may be longer than
 * `size`: the rest is neither read nor written.
 */
export class SymmetricMatrix {
  private readonly storage: SquareStorage;

  /** A matrix of zeros. */
  constructor(readonly size: number) {
    this.storage = new SquareStorage(size);
  }

  /** Makes H a multiple of the identity. */
  reset(diagonal: number): void {
    this.storage.setIdentity(this.size, diagonal);
  }

  get(row: number, column: number): number {
    return this.storage.data[row * this.storage.stride + column];
  }

  /** Sets an entry and its mirror image. */
  set(row: number, column: number, value: number): void {
    const { data, stride } = this.storage;
    data[row * stride + column] = data[column * stride + row] = value;
  }

  /** H *= factor */
  scale(factor: number): void {
    this.storage.kernels.scale(this.size * this.storage.stride, factor, 0, 0);
  }

  /** out = H x, where out may be x. */
  multiply(x: Float64Array, out: Float64Array): void {
    const { storage, size } = this;
    const { kernels, stride, first, second } = storage;
    storage.load(size, x, first);
    storage.clear(size, second);
    // One product for each run of nonzeros in x.
    for (let start = 0; start < size; start++) {
      if (x[start] === 0) continue;
      let end = start + 1;
      while (end < size && x[end] !== 0) end++;
      kernels.addProduct(size, end - start, 1, start * stride, stride, first + start, second);
      start = end;
    }
    storage.unload(size, second, out);
  }

  /** H += alpha v v' */
  addRankOne(alpha: number, v: Float64Array): void {
    const { storage, size } = this;
    const { data, kernels, stride, first: w } = storage;
    // As ±w w', in which mirrored entries are rounded alike.
    storage.load(size, v, w);
    kernels.scale(size, Math.sqrt(Math.abs(alpha)), w, w);
    const sign = Math.sign(alpha);
    for (let j = 0; j < size; j++) {
      if (v[j] !== 0) kernels.axpy(size, sign * data[w + j], w, j * stride);
    }
  }
}
