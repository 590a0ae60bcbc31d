import { reals } from '@superbasic/sparse-la/internal';
import type { HessianParts } from '../slack-problem.js';
import type { KktFactor } from './kkt-factor.js';
import { addMultiple, dot } from './vectors.js';

/** One term w v v', scaled like K. */
interface Term {
  weight: number;
  readonly vector: Float64Array;
  /** K^-1 v. */
  readonly solved: Float64Array;
  /** Its row of L in C = L D L', ending in its pivot. */
  readonly row: number[];
}

/**
 * Turns solves with K into solves with K + V W V', by the Sherman-Morrison-Woodbury formula:
 *
 *     (K + V W V')^-1 = K^-1 - U C^-1 U',   U = K^-1 V,   C = W^-1 + V'U
 *
 * That costs one solve for each term at a factorisation, and none afterwards.
 */
export class LowRankTerms {
  private rank = 0;
  private readonly terms: Term[] = [];
  private readonly coefficients: number[] = [];
  /** Which of the factor's factorisations the terms were solved with. */
  private factorization = 0;

  constructor(
    private readonly factor: KktFactor,
    private readonly n: number,
  ) {}

  /** Takes on the terms of H, scaled. False if they change the inertia of K. */
  factorize(parts: HessianParts | undefined, scale: Float64Array): boolean {
    let reusable = this.factorization === this.factor.count ? this.rank : 0;
    this.factorization = this.factor.count;
    this.rank = 0;
    if (!parts) return true;
    // With the positive terms first, a definite sum has definite partial sums: C needs no pivoting.
    for (let sign = 1; sign >= -1; sign -= 2) {
      for (let source = 0; source < parts.rank; source++) {
        const weight = parts.weights[source];
        if (!(sign * weight > 0)) continue;
        const k = this.rank++;
        if (this.load(k, parts.vectors[source], weight, scale)) reusable = 0;
        if (k >= reusable) this.border(k);
        if (!(sign * this.terms[k].row[k] > 0)) return false;
      }
    }
    return true;
  }

  /** product += V W V' v. */
  addProduct(v: Float64Array, product: Float64Array): void {
    for (let k = 0; k < this.rank; k++) {
      const { weight, vector } = this.terms[k];
      addMultiple(product, weight * dot(vector, v, this.n), vector, this.n);
    }
  }

  /** Changes K^-1 b into (K + V W V')^-1 b. */
  correct(solution: Float64Array): void {
    const { rank, terms, coefficients } = this;
    for (let k = 0; k < rank; k++) {
      let sum = dot(terms[k].vector, solution, this.n);
      for (let l = 0; l < k; l++) sum -= terms[k].row[l] * coefficients[l];
      coefficients[k] = sum;
    }
    for (let k = rank - 1; k >= 0; k--) {
      let sum = coefficients[k] / terms[k].row[k];
      for (let l = k + 1; l < rank; l++) sum -= terms[l].row[k] * coefficients[l];
      coefficients[k] = sum;
      addMultiple(solution, -sum, terms[k].solved, solution.length);
    }
  }

  /** Sets term k, and says whether that changed it. */
  private load(k: number, source: Float64Array, weight: number, scale: Float64Array): boolean {
    const { n } = this;
    this.terms[k] ??= {
      weight,
      vector: reals(n),
      solved: reals(scale.length),
      row: [],
    };
    const term = this.terms[k];
    const { vector } = term;
    let changed = term.weight !== weight;
    term.weight = weight;
    for (let j = 0; j < n; j++) {
      const entry = source[j] * scale[j];
      if (entry !== vector[j]) changed = true;
      vector[j] = entry;
    }
    return changed;
  }

  /** Extends U and the factors of C by term k. */
  private border(k: number): void {
    const { n, terms } = this;
    const { weight, vector, solved, row } = terms[k];
    solved.fill(0, n).set(vector);
    this.factor.ldl.solve(solved);
    let pivot = 1 / weight + dot(vector, solved, n);
    for (let l = 0; l < k; l++) {
      let sum = dot(terms[l].vector, solved, n);
      for (let p = 0; p < l; p++) sum -= row[p] * terms[l].row[p] * terms[p].row[p];
      row[l] = sum / terms[l].row[l];
      pivot -= row[l] * sum;
    }
    row[k] = pivot;
  }
}
