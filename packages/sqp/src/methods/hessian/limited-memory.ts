import type { CscMatrix } from '@superbasic/sparse-la';
import { fromPattern, reals } from '@superbasic/sparse-la/internal';
import { addMultiple, dot } from '../../vectors.js';
import type { Memory } from './memory.js';

/**
 * H = D + sum over the latest pairs of y y'/(y's) - q q'/(q's), where each q is s times the matrix
 * before that pair. The diagonal D takes in every pair, so the oldest can be dropped one at a time.
 * `isLagrangian` says that the pairs come from a Lagrangian with nonlinear rows.
 */
export class LimitedMemory implements Memory {
  readonly isFull = false;
  /** The vectors are y and q of each pair in turn. */
  readonly parts: { sparse: CscMatrix; rank: number; vectors: Float64Array[]; weights: number[] };
  private readonly steps: Float64Array[] = [];
  private readonly coefficients: number[] = [];

  constructor(
    private readonly n: number,
    private readonly variables: Int32Array,
    private readonly capacity: number,
    private readonly isLagrangian = false,
  ) {
    const sparse = fromPattern(n, n, { rows: variables, columns: variables }).matrix;
    this.parts = { sparse, rank: 0, vectors: [], weights: [] };
  }

  get isDiagonal(): boolean {
    return this.parts.rank === 0;
  }

  isConvex(): boolean {
    return true;
  }

  multiply(x: Float64Array, product: Float64Array): void {
    const { n, variables, coefficients } = this;
    const { sparse, rank, vectors, weights } = this.parts;
    for (let k = 0; k < rank; k++) coefficients[k] = weights[k] * dot(vectors[k], x, n);
    product.fill(0, 0, n);
    for (let k = 0; k < variables.length; k++)
      product[variables[k]] = sparse.values[k] * x[variables[k]];
    for (let k = 0; k < rank; k++) addMultiple(product, coefficients[k], vectors[k], n);
  }

  setDiagonal(diagonal: Float64Array): void {
    const { variables, parts } = this;
    for (let k = 0; k < variables.length; k++) parts.sparse.values[k] = diagonal[variables[k]];
    parts.rank = 0;
  }

  diagonal(): Float64Array {
    const { variables, parts } = this;
    const diagonal = reals(this.n);
    for (let k = 0; k < variables.length; k++) diagonal[variables[k]] = parts.sparse.values[k];
    return diagonal;
  }

  scale(factor: number): void {
    const { sparse, rank, weights } = this.parts;
    for (let k = 0; k < sparse.values.length; k++) sparse.values[k] *= factor;
    for (let k = 0; k < rank; k++) weights[k] *= factor;
  }

  update(s: Float64Array, y: Float64Array): void {
    const { n, steps, parts } = this;
    const { vectors, weights } = parts;
    let pairs = parts.rank / 2;
    if (pairs === this.capacity) {
      steps.push(...steps.splice(0, 1));
      vectors.push(...vectors.splice(0, 2));
      weights.splice(0, 2);
      pairs--;
    }
    if (steps.length === pairs) {
      steps.push(reals(n));
      vectors.push(reals(n), reals(n));
    }
    const curvature = dot(y, s, n);
    steps[pairs].set(s);
    vectors[2 * pairs].set(y);
    weights[2 * pairs] = 1 / curvature;
    this.updateDiagonal(s, y, curvature);

    for (let pair = 0; pair <= pairs; pair++) {
      parts.rank = 2 * pair;
      const q = vectors[2 * pair + 1];
      this.multiply(steps[pair], q);
      const predicted = dot(q, steps[pair], n);
      weights[2 * pair + 1] = predicted > 0 ? -1 / predicted : 0;
    }
    parts.rank = 2 * (pairs + 1);
  }

  /**
   * Gilbert and Lemaréchal: scale D so that y'inv(D)y = y's, and keep its update's diagonal. A
   * Lagrangian is indefinite even at a solution, so y may be long while y's is small, and that scale
   * would stiffen every variable. There D is scaled so that s'Ds = y's.
   */
  private updateDiagonal(s: Float64Array, y: Float64Array, curvature: number): void {
    const { variables } = this;
    const d = this.parts.sparse.values;
    let yy = 0;
    let ss = 0;
    for (let k = 0; k < d.length; k++) {
      yy += y[variables[k]] ** 2 / d[k];
      ss += s[variables[k]] ** 2 * d[k];
    }
    const factor = this.isLagrangian ? curvature / ss : yy / curvature;
    for (let k = 0; k < d.length; k++) {
      const j = variables[k];
      const kept = Math.max(1 - (d[k] * s[j] ** 2) / ss, 1e-8);
      d[k] = factor * d[k] * kept + y[j] ** 2 / curvature;
    }
  }
}
