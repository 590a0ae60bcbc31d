import { checkRoom, reals, SymmetricMatrix } from '@superbasic/sparse-la/internal';
import { dot } from '../../vectors.js';
import type { Memory } from './memory.js';

/** A dense matrix over the nonlinear variables. */
export class FullMemory implements Memory {
  private readonly matrix: SymmetricMatrix;
  private readonly packed: Float64Array;
  private updates = 0;

  constructor(
    private readonly n: number,
    private readonly variables: Int32Array,
    private readonly updateLimit: number,
  ) {
    checkRoom(8 * variables.length ** 2, 'A full-memory Hessian');
    this.matrix = new SymmetricMatrix(variables.length);
    this.packed = reals(variables.length);
  }

  get isDiagonal(): boolean {
    return this.updates === 0;
  }

  get isFull(): boolean {
    return this.updates >= this.updateLimit;
  }

  isConvex(): boolean {
    return true;
  }

  multiply(x: Float64Array, product: Float64Array): void {
    const { n, variables, packed } = this;
    if (variables.length === n) {
      this.matrix.multiply(x, product);
      return;
    }
    this.matrix.multiply(this.pack(x), packed);
    product.fill(0, 0, n);
    for (let k = 0; k < variables.length; k++) product[variables[k]] = packed[k];
  }

  setDiagonal(diagonal: Float64Array): void {
    const { variables, matrix } = this;
    matrix.reset(0);
    for (let k = 0; k < variables.length; k++) matrix.set(k, k, diagonal[variables[k]]);
    this.updates = 0;
  }

  diagonal(): Float64Array {
    const { variables, matrix } = this;
    const diagonal = reals(this.n);
    for (let k = 0; k < variables.length; k++) diagonal[variables[k]] = matrix.get(k, k);
    return diagonal;
  }

  scale(factor: number): void {
    this.matrix.scale(factor);
  }

  update(s: Float64Array, y: Float64Array, q: Float64Array): void {
    this.matrix.addRankOne(-1 / dot(q, s, this.n), this.pack(q));
    this.matrix.addRankOne(1 / dot(y, s, this.n), this.pack(y));
    this.updates++;
  }

  private pack(x: Float64Array): Float64Array {
    const { variables, packed } = this;
    for (let k = 0; k < variables.length; k++) packed[k] = x[variables[k]];
    return packed;
  }
}
