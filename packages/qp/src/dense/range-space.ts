import type { CscMatrix } from '@superbasic/sparse-la';
import { createWorkspace, type Kernels, TriangularFactor } from '@superbasic/sparse-la/internal';

/** Past this condition number of H, its inverse factor is too inaccurate to work with. */
const WORST_CONDITION = 1e10;
/** A normal is dependent when no more than this fraction of it is left outside the active ones. */
const DEPENDENT = 1e-10;

/**
 * The dense factors of Goldfarb and Idnani, for a positive definite H and active normals N:
 * J J' = H⁻¹, and J'N is R above zeros. The last columns of J span the null space of N'.
 * Constraint j is the bound of variable j, or from n on a row.
 */
export class RangeSpace {
  /** The number of active constraints. */
  size = 0;
  /** x and then A x. */
  readonly values: Float64Array;
  /** For the normal last projected, the rate at which each active multiplier must fall. */
  readonly dualRates: Float64Array;
  private readonly n: number;
  private readonly m: number;
  private readonly data: Float64Array;
  private readonly kernels: Kernels;
  /** Offsets in `data`, where J is first. Matrices are stored by columns, A transposed. */
  private readonly at: Record<'r' | 'rows' | 'values' | 'normal' | 'step' | 'dual', number>;
  /** The squared length of the last normal's part in the null space. */
  private outside = NaN;

  constructor(matrix: CscMatrix) {
    const { rows: m, columns: n, columnStart, rowIndex, values } = matrix;
    const vectors = n * (2 * n + m);
    this.n = n;
    this.m = m;
    this.at = {
      r: n * n,
      rows: 2 * n * n,
      normal: vectors,
      step: vectors + n,
      dual: vectors + 2 * n,
      values: vectors + 3 * n,
    };
    const { data, kernels } = createWorkspace(this.at.values + n + m);
    this.data = data;
    this.kernels = kernels;
    this.values = data.subarray(this.at.values);
    this.dualRates = data.subarray(this.at.dual, this.at.values);
    for (let j = 0; j < n; j++) {
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
        data[this.at.rows + rowIndex[p] * n + j] = values[p];
      }
    }
  }

  /** Goes to the unconstrained minimum. False if H, a lower triangle, is not safely definite. */
  start({ columnStart, rowIndex, values }: CscMatrix, cost: Float64Array): boolean {
    const { n, data, dualRates: column } = this;
    const factor = new TriangularFactor();
    factor.reset(n);
    for (let j = 0; j < n; j++) {
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++)
        factor.set(j, rowIndex[p], values[p]);
    }
    if (factor.factorize() < n || factor.conditionEstimate() > WORST_CONDITION) return false;
    for (let k = 0; k < n; k++) {
      column.fill(0);
      column[k] = 1;
      factor.solve(column, k + 1);
      data.set(column, k * n);
    }
    for (let j = 0; j < n; j++) this.values[j] = -cost[j];
    factor.solveTransposed(this.values);
    factor.solve(this.values);
    this.size = 0;
    return true;
  }

  computeRows(): void {
    const { n, m, at } = this;
    this.values.fill(0, n);
    this.kernels.addTransposedProduct(n, m, 1, at.rows, n, at.values, at.values + n);
  }

  normalLength(j: number): number {
    const row = this.at.rows + (j - this.n) * this.n;
    return j < this.n ? 1 : Math.sqrt(this.kernels.dot(this.n, row, row));
  }

  /**
   * Finds the primal and dual steps that move constraint j the way of `sign`, and keep the active
   * ones. Returns the rate at which it moves; 0 if it depends on them.
   */
  project(j: number, sign: number): number {
    const { n, size, data, kernels, at, dualRates } = this;
    data.fill(0, at.normal, at.dual);
    if (j < n) for (let k = 0; k < n; k++) data[at.normal + k] = sign * data[k * n + j];
    else kernels.addTransposedProduct(n, n, sign, 0, n, at.rows + (j - n) * n, at.normal);

    for (let k = 0; k < size; k++) dualRates[k] = data[at.normal + k];
    for (let k = size - 1; k >= 0; k--) {
      dualRates[k] /= data[at.r + k * n + k];
      kernels.axpy(k, -dualRates[k], at.r + k * n, at.dual);
    }
    this.outside = kernels.dot(n - size, at.normal + size, at.normal + size);
    if (this.outside <= DEPENDENT ** 2 * kernels.dot(n, at.normal, at.normal)) return 0;
    kernels.addProduct(n, n - size, 1, size * n, n, at.normal + size, at.step);
    return this.outside;
  }

  advance(step: number): void {
    this.kernels.axpy(this.n, step, this.at.step, this.at.values);
  }

  /** Activates the constraint last projected. A reflection gathers its part into one column of J. */
  add(): void {
    const { n, size, data, kernels, at } = this;
    const first = data[at.normal + size];
    const length = (first < 0 ? -1 : 1) * Math.sqrt(this.outside);
    kernels.axpy(n, length, size * n, at.step);
    data[at.normal + size] += length;
    const scale = -1 / (this.outside + length * first);
    for (let k = size; k < n; k++) kernels.axpy(n, scale * data[at.normal + k], at.step, k * n);
    data.copyWithin(at.r + size * n, at.normal, at.normal + size);
    data[at.r + size * n + size] = -length;
    this.size++;
  }

  /** Drops the active constraint in `slot`, and rotates R back to a triangle. */
  drop(slot: number): void {
    const { n, data, kernels, at } = this;
    const size = --this.size;
    data.copyWithin(at.r + slot * n, at.r + (slot + 1) * n, at.r + (size + 1) * n);
    for (let k = slot; k < size; k++) {
      const diagonal = at.r + k * n + k;
      const length = Math.sqrt(data[diagonal] ** 2 + data[diagonal + 1] ** 2);
      const cosine = data[diagonal] / length;
      const sine = data[diagonal + 1] / length;
      for (let p = diagonal; p < at.r + size * n; p += n) {
        const upper = data[p];
        data[p] = cosine * upper + sine * data[p + 1];
        data[p + 1] = cosine * data[p + 1] - sine * upper;
      }
      kernels.rotate(n, cosine, sine, k * n, (k + 1) * n);
    }
  }
}
