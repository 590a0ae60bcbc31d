import type { CscMatrix } from '@superbasic/sparse-la';
import { dot } from '@superbasic/sqp/internal';

export type LossName = 'squares' | 'huber' | 'cauchy';

/** The multiples of the noise at which each loss is 95% as efficient as squares on normal errors. */
const TUNING = { squares: 1, huber: 1.345, cauchy: 2.385 };
/** The standard deviation of normal errors, over their median size. */
const DEVIATION = 1.4826;

/** The sum of rho(r), where rho is r^2 near zero and grows more slowly past `scale`. */
export class Loss {
  constructor(
    readonly name: LossName = 'squares',
    readonly scale = Infinity,
  ) {}

  /** The same loss, with its scale taken from the median residual. */
  fittedTo(residuals: Float64Array): Loss {
    const median = residuals.map(Math.abs).sort()[residuals.length >> 1];
    return median > 0 ? new Loss(this.name, TUNING[this.name] * DEVIATION * median) : this;
  }

  get isSquares(): boolean {
    return this.name === 'squares' || this.scale === Infinity;
  }

  total(residuals: Float64Array): number {
    if (this.isSquares) return dot(residuals, residuals);
    let sum = 0;
    for (const residual of residuals) {
      const u = Math.abs(residual) / this.scale;
      sum += this.name === 'cauchy' ? Math.log1p(u * u) : u <= 1 ? u * u : 2 * u - 1;
    }
    return sum * this.scale ** 2;
  }

  /** rho'(r) / 2r: the weight under which squares have the same gradient. */
  weightOf(residual: number): number {
    const u = Math.abs(residual) / this.scale;
    return this.name === 'cauchy' ? 1 / (1 + u * u) : Math.min(1, 1 / u);
  }

  /** The residuals and their Jacobian, each row times the root of its weight. */
  weigh(residuals: Float64Array, jacobian: CscMatrix): [Float64Array, CscMatrix, Float64Array?] {
    if (this.isSquares) return [residuals, jacobian];
    const roots = residuals.map((residual) => Math.sqrt(this.weightOf(residual)));
    const values = jacobian.values.map((value, p) => value * roots[jacobian.rowIndex[p]]);
    return [residuals.map((residual, i) => residual * roots[i]), { ...jacobian, values }, roots];
  }

  /** The variance of one residual, by Huber's formula: mean psi^2 over (mean psi')^2. */
  variance(residuals: Float64Array, degreesOfFreedom: number): number {
    if (this.isSquares) return dot(residuals, residuals) / degreesOfFreedom;
    let [squares, slopes] = [0, 0];
    for (const residual of residuals) {
      const weight = this.weightOf(residual);
      squares += (weight * residual) ** 2;
      slopes += this.name === 'cauchy' ? weight * (2 * weight - 1) : Math.floor(weight);
    }
    return squares / degreesOfFreedom / (slopes / residuals.length) ** 2;
  }
}
