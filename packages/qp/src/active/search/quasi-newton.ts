import type { Objective } from '../objective.js';
import type { Subspace } from '../subspace.js';
import { FactoredDirection } from './factored.js';
import type { SearchDirection } from './search-direction.js';

const WORST_CONDITION = 1e18;

/** Steps from a BFGS estimate R'R of Z'HZ, which costs nothing to form. */
export class QuasiNewtonDirection extends FactoredDirection implements SearchDirection {
  readonly exact = false;
  /** The diagonal of a new column: the root of the last curvature per unit length. */
  private diagonal = 1;
  private readonly change: Float64Array;

  constructor(
    subspace: Subspace,
    private readonly objective: Objective,
  ) {
    super(subspace);
    this.change = new Float64Array(subspace.members.length);
  }

  admit(): boolean {
    this.column.fill(0, 0, this.factor.size);
    this.factor.appendColumn(this.column, this.diagonal);
    return true;
  }

  solve(reducedGradient: Float64Array, _tolerance: number, rates: Float64Array): boolean {
    if (this.factor.size < this.subspace.count) this.admit();
    if (this.condition > WORST_CONDITION) this.factor.reset(this.factor.size, this.diagonal);
    this.newtonStep(reducedGradient, rates);
    return true;
  }

  /** With y = Z'HZ p and u = R p / |R p|, R becomes R + u (y / sqrt(y'p) - R'u)'. */
  learn(rates: Float64Array): void {
    const { factor, column: unit, change, objective } = this;
    if (!objective.isPositive) return;
    const { size } = factor;
    factor.multiply(rates, unit);
    let unitSquared = 0;
    let ratesSquared = 0;
    for (let k = 0; k < size; k++) {
      unitSquared += unit[k] * unit[k];
      ratesSquared += rates[k] * rates[k];
    }
    for (let k = 0; k < size; k++) unit[k] /= Math.sqrt(unitSquared);
    this.subspace.reduce(objective.product, size, change);
    factor.multiplyTransposed(unit, rates);
    for (let k = 0; k < size; k++)
      change[k] = change[k] / Math.sqrt(objective.curvature) - rates[k];
    factor.rankOneUpdate(unit, change);
    this.diagonal = Math.sqrt(objective.curvature / ratesSquared);
  }
}
