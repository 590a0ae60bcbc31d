import { integers, reals } from '../pool.js';

/** The numbers of positive, negative and zero eigenvalues of a symmetric matrix. */
export interface Inertia {
  readonly positive: number;
  readonly negative: number;
  readonly zero: number;
}

/** The inverse of D, whose blocks are 1 by 1 and 2 by 2, and its inertia. A zero inverts to zero. */
export class BlockDiagonal implements Inertia {
  positive = 0;
  negative = 0;
  zero = 0;
  private readonly diagonal: Float64Array;
  private readonly offDiagonal: Float64Array;
  /** The two variables of each 2 by 2 block. */
  private readonly pairs: Int32Array;
  private paired = 0;

  constructor(size: number) {
    this.diagonal = reals(size);
    this.offDiagonal = reals(size >> 1);
    this.pairs = integers(size);
  }

  clear(): void {
    this.positive = this.negative = this.zero = this.paired = 0;
  }

  addSingle(variable: number, inverse: number): void {
    this.diagonal[variable] = inverse;
    if (inverse > 0) this.positive++;
    else if (inverse < 0) this.negative++;
    else this.zero++;
  }

  /** Adds the block whose inverse is [a b; b c]. */
  addPair(first: number, second: number, a: number, b: number, c: number): void {
    this.diagonal[first] = a;
    this.diagonal[second] = c;
    this.offDiagonal[this.paired >> 1] = b;
    this.pairs[this.paired++] = first;
    this.pairs[this.paired++] = second;
    const negative = a * c < b * b ? 1 : a < 0 ? 2 : 0;
    this.negative += negative;
    this.positive += 2 - negative;
  }

  /** The variables whose pivots are 1 by 1, and smaller than `size`. */
  smallPivots(size: number): number[] {
    const { diagonal } = this;
    const paired = new Set(this.pairs.subarray(0, this.paired));
    const isSmall = (inverse: number) => inverse === 0 || Math.abs(inverse) * size > 1;
    return [...diagonal.keys()].filter((v) => isSmall(diagonal[v]) && !paired.has(v));
  }

  /** out = D⁻¹x */
  solve(x: Float64Array, out: Float64Array): void {
    const { diagonal, offDiagonal, pairs } = this;
    for (let v = 0; v < diagonal.length; v++) out[v] = diagonal[v] * x[v];
    for (let k = 0; k < this.paired; k += 2) {
      out[pairs[k]] += offDiagonal[k >> 1] * x[pairs[k + 1]];
      out[pairs[k + 1]] += offDiagonal[k >> 1] * x[pairs[k]];
    }
  }
}
