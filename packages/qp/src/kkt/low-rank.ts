import type { HessianParts } from '../slack-problem.js';
import { addMultiple, dot } from './vectors.js';

/**
 * Turns solves with K into solves with K + V W V', by the Sherman-Morrison-Woodbury formula:
 *
 *     (K + V W V')^-1 = K^-1 - U C^-1 U',   U = K^-1 V,   C = W^-1 + V'U
 *
 * That costs one solve for each term at a factorisation, and none afterwards.
 */
export class LowRankTerms {
  private rank = 0;
  private readonly vectors: Float64Array[] = [];
  private readonly solved: Float64Array[] = [];
  private readonly weights: number[] = [];
  /** C = L D L', by rows, with D on the diagonal. */
  private readonly capacitance: number[][] = [];
  private readonly coefficients: number[] = [];

  constructor(
    private readonly n: number,
    private readonly size: number,
  ) {}

  /** Takes on the terms of H, scaled. False if they change the inertia of K. */
  factorize(
    parts: HessianParts | undefined,
    scale: Float64Array,
    solve: (v: Float64Array) => void,
  ): boolean {
    this.rank = 0;
    if (!parts) return true;
    // With the positive terms first, a definite sum has definite partial sums: C needs no pivoting.
    for (let sign = 1; sign >= -1; sign -= 2) {
      for (let k = 0; k < parts.rank; k++) {
        if (!(sign * parts.weights[k] > 0)) continue;
        const pivot = this.append(parts.vectors[k], parts.weights[k], scale, solve);
        if (!(sign * pivot > 0)) return false;
      }
    }
    return true;
  }

  /** product += V W V' v. */
  addProduct(v: Float64Array, product: Float64Array): void {
    const { n, vectors, weights } = this;
    for (let k = 0; k < this.rank; k++) {
      addMultiple(product, weights[k] * dot(vectors[k], v, n), vectors[k], n);
    }
  }

  /** Changes K^-1 b into (K + V W V')^-1 b. */
  correct(solution: Float64Array): void {
    const { rank, capacitance, coefficients } = this;
    for (let k = 0; k < rank; k++) {
      let sum = dot(this.vectors[k], solution, this.n);
      for (let l = 0; l < k; l++) sum -= capacitance[k][l] * coefficients[l];
      coefficients[k] = sum;
    }
    for (let k = rank - 1; k >= 0; k--) {
      let sum = coefficients[k] / capacitance[k][k];
      for (let l = k + 1; l < rank; l++) sum -= capacitance[l][k] * coefficients[l];
      coefficients[k] = sum;
      addMultiple(solution, -sum, this.solved[k], this.size);
    }
  }

  /** Borders the factors of C with one more term, and returns its pivot. */
  private append(
    term: Float64Array,
    weight: number,
    scale: Float64Array,
    solve: (v: Float64Array) => void,
  ): number {
    const { n, vectors, capacitance } = this;
    const k = this.rank++;
    if (k === vectors.length) {
      vectors.push(new Float64Array(this.size));
      this.solved.push(new Float64Array(this.size));
      capacitance.push([]);
    }
    const vector = vectors[k];
    const solved = this.solved[k];
    const row = capacitance[k];
    for (let j = 0; j < n; j++) vector[j] = term[j] * scale[j];
    solved.set(vector);
    solve(solved);
    this.weights[k] = weight;
    let pivot = 1 / weight + dot(vector, solved, n);
    for (let l = 0; l < k; l++) {
      let sum = dot(vectors[l], solved, n);
      for (let p = 0; p < l; p++) sum -= row[p] * capacitance[l][p] * capacitance[p][p];
      row[l] = sum / capacitance[l][l];
      pivot -= row[l] * sum;
    }
    row[k] = pivot;
    return pivot;
  }
}
