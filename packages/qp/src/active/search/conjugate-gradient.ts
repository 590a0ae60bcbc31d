import type { Objective } from '../objective.js';
import type { Subspace } from '../subspace.js';
import type { WorkingSet } from '../working-set.js';
import type { SearchDirection } from './search-direction.js';

/** Rounding delays convergence well past one step for each member. */
const STEPS_PER_MEMBER = 5;
const EXTRA_STEPS = 50;

/**
 * Conjugate gradients on Z'HZ, which is never formed. They stop where their path first meets a
 * bound, so little work is spent on a subspace that is about to change.
 */
export class ConjugateGradientDirection implements SearchDirection {
  readonly exact = false;
  readonly condition = 0;
  private readonly residual: Float64Array;
  private readonly direction: Float64Array;
  private readonly product: Float64Array;
  /** Where the path has got to, in all the variables. */
  private readonly point: Float64Array;

  constructor(
    private readonly set: WorkingSet,
    private readonly subspace: Subspace,
    private readonly objective: Objective,
  ) {
    this.residual = new Float64Array(subspace.members.length);
    this.direction = new Float64Array(subspace.members.length);
    this.product = new Float64Array(subspace.members.length);
    this.point = new Float64Array(set.iterate.x.length);
  }

  clear(): void {}

  admit(): boolean {
    return true;
  }

  remove(): void {}

  exchange(): boolean {
    return true;
  }

  solve(reducedGradient: Float64Array, tolerance: number, rates: Float64Array, bounded = true) {
    const { residual, direction, product, point, subspace, objective } = this;
    const { move, iterate } = this.set;
    const { count } = subspace;
    point.set(iterate.x);
    let residualSquared = 0;
    for (let k = 0; k < count; k++) {
      rates[k] = 0;
      residual[k] = direction[k] = -reducedGradient[k];
      residualSquared += residual[k] * residual[k];
    }

    for (let steps = 0; steps < STEPS_PER_MEMBER * count + EXTRA_STEPS; steps++) {
      subspace.expand(direction, move);
      objective.measure(move);
      if (!objective.isPositive) {
        for (let k = 0; k < count; k++) rates[k] = direction[k];
        return false;
      }
      const whole = residualSquared / objective.curvature;
      const room = bounded ? this.roomAhead() : Infinity;
      const step = steps === 0 ? whole : Math.min(whole, room);
      for (let k = 0; k < count; k++) rates[k] += step * direction[k];
      if (room < whole) break;

      move.addTo(point, step);
      subspace.reduce(objective.product, count, product);
      const previous = residualSquared;
      let largest = 0;
      residualSquared = 0;
      for (let k = 0; k < count; k++) {
        residual[k] -= step * product[k];
        residualSquared += residual[k] * residual[k];
        largest = Math.max(largest, Math.abs(residual[k]));
      }
      if (largest <= tolerance / 2 || this.set.progress.outOfTime()) break;
      const memory = residualSquared / previous;
      for (let k = 0; k < count; k++) direction[k] = residual[k] + memory * direction[k];
    }
    return true;
  }

  private roomAhead(): number {
    const { move, pieces, tolerance } = this.set;
    return Math.max(pieces.roomAlong(move, this.point, tolerance), 0);
  }
}
