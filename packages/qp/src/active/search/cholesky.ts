import { reals } from '@superbasic/sparse-la/internal';
import type { Move } from '../move.js';
import type { Objective } from '../objective.js';
import { FactoredDirection } from './factored.js';
import type { NullSpace, SearchDirection } from './search-direction.js';

/** A pivot below this fraction of the terms that it came from has lost too many digits to trust. */
const CANCELLATION = 1e-6;

/**
 * Newton steps from R'R = Z'HZ, with inertia control: R covers all the members, or all but the
 * newest. That one waits outside while it would make Z'HZ singular or indefinite, and the steps
 * then follow its conjugate direction until enough bounds have been met.
 */
export class CholeskyDirection extends FactoredDirection implements SearchDirection {
  readonly exact = true;
  /** The rates of the conjugate direction of the member that was last refused. */
  readonly conjugate: Float64Array;
  private negative = false;

  constructor(
    subspace: NullSpace,
    private readonly objective: Objective,
    private readonly move: Move,
  ) {
    super(subspace);
    this.conjugate = reals(subspace.members.length);
  }

  get newestWaits(): boolean {
    return this.factor.size < this.subspace.count;
  }

  /** After a refusal, the move and the objective's measures are those of the conjugate direction. */
  admit(): boolean {
    const { factor, column, conjugate, subspace, objective, move } = this;
    const size = factor.size;
    subspace.expandMember(size, move);
    objective.measure(move);
    let pivot = objective.curvature;
    if (size > 0) {
      subspace.reduce(objective.product, size, column);
      factor.solveTransposed(column);
      for (let k = 0; k < size; k++) pivot -= column[k] * column[k];
    }
    if (!(pivot > CANCELLATION * objective.grossCurvature + objective.noise)) {
      // The pivot is also the curvature along the conjugate direction, which can be measured well.
      for (let k = 0; k < size; k++) conjugate[k] = -column[k];
      factor.solve(conjugate);
      conjugate[size] = 1;
      if (size > 0) {
        subspace.expand(conjugate, move);
        objective.measure(move);
      }
      this.negative = objective.isNegative;
      if (!objective.isPositive) return false;
      // Only the computed pivot keeps R'R close to Z'HZ, so it stays unless it is all error.
      if (!(pivot > objective.curvature / 10)) pivot = objective.curvature;
    }
    factor.appendColumn(column, Math.sqrt(pivot));
    return true;
  }

  override exchange(slot: number, ratios: Float64Array): boolean {
    const { factor } = this;
    if (slot === factor.size) {
      if (slot === 0) return true;
      if (this.negative) return false;
      factor.appendColumn(this.column, 0);
    }
    return super.exchange(slot, ratios);
  }

  solve(reducedGradient: Float64Array, _tolerance: number, rates: Float64Array): boolean {
    const { count } = this.subspace;
    if (this.newestWaits && !this.admit()) {
      for (let k = 0; k < count; k++) rates[k] = this.conjugate[k];
      return false;
    }
    this.newtonStep(reducedGradient, rates);
    return true;
  }
}
