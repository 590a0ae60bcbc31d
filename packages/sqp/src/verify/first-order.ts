import { reals } from '@superbasic/sparse-la/internal';
import type { Context } from '../problem/context.js';
import type { Point } from '../problem/point.js';
import { clamp, maxNorm } from '../vectors.js';
import { feasibilityAt } from './feasibility.js';

/** The share of the largest multiplier that every gap may be measured against. */
const CANCELLATION = 1e-4;
/** But never against more than this many times the gradient. */
const MOST_EXCUSED = 1e3;

/**
 * How far a point and its multipliers are from the first-order conditions. The gap of a variable or
 * row is its multiplier times the room, up to 1, that it has to move the way that would gain.
 */
export interface Measures {
  /** The worst relative violation of a row, scaled or not. */
  readonly feasibility: number;
  /** The worst scaled gap, and the size of the gradient's terms that it is measured against. */
  readonly gap: number;
  readonly dualScale: number;
  /** The worst gap over max(1, |pi|), in the caller's own units. */
  readonly unscaledOptimality: number;
  /** That, or `gap / dualScale` if it is worse. */
  readonly optimality: number;
  /** For the elastic problem: the worst gap of a variable over the multipliers. */
  readonly stationarity: number;
  /** The multipliers dwarf the gradient, and leave it unbalanced. The rows are nearly dependent. */
  readonly isSwamped: boolean;
  /** A bound on the first-order decrease, if every variable moved by its own size. */
  readonly decrease: number;
}

/** The tests by which a method knows that a point is worth proposing. */
export class FirstOrder {
  /** The reduced gradient g - J'pi of the last point measured. */
  readonly reduced: Float64Array;

  constructor(private readonly context: Context) {
    this.reduced = reals(context.structure.n);
  }

  measure(
    point: Point,
    multipliers: Float64Array,
    feasibility = feasibilityAt(this.context, point),
  ): Measures {
    const { structure, scaling, sizes } = this.context;
    const { n, m, sign } = structure;
    const { lower, upper, factors } = scaling;
    const { reduced } = this;
    const { values, gradient } = point;
    point.lagrangianGradient(multipliers, reduced);
    const dual = maxNorm(multipliers, 0, m);
    const slope = maxNorm(gradient, 0, n);
    const unit = sign === 0 ? 1 : Math.min(1, Math.max(sizes.variation, sizes.response, slope));
    // Multipliers far above the gradient cancel one another, and must not excuse as large a gap.
    const leastScale = Math.max(unit, CANCELLATION * dual, Number.MIN_VALUE);
    const mostScale = MOST_EXCUSED * Math.max(unit, slope, Number.MIN_VALUE);
    const dualScale = clamp(Math.min(dual, slope), Math.min(leastScale, mostScale), mostScale);
    let gap = 0;
    let variableGap = 0;
    let unscaledGap = 0;
    let unscaledDual = 1;
    let decrease = 0;
    for (let j = 0; j < n + m; j++) {
      const d = j < n ? reduced[j] : multipliers[j - n];
      const size = Math.abs(d);
      const room = Math.max(0, d > 0 ? values[j] - lower[j] : upper[j] - values[j]);
      gap = Math.max(gap, size * Math.min(1, room));
      unscaledGap = Math.max(unscaledGap, size * Math.min(factors[j], room));
      if (j < n) {
        variableGap = gap;
        decrease += (size * Math.min(room, sizes.variables[j] * factors[j])) ** 2;
      } else {
        unscaledDual = Math.max(unscaledDual, size * factors[j]);
      }
    }
    // With no objective, the multipliers only describe the last step.
    const unscaledOptimality = sign === 0 ? 0 : unscaledGap / unscaledDual;
    return {
      feasibility,
      gap,
      dualScale,
      unscaledOptimality,
      optimality: sign === 0 ? 0 : Math.max(unscaledOptimality, gap / dualScale),
      stationarity: variableGap / Math.max(leastScale, dual),
      isSwamped:
        leastScale > mostScale && gap > this.context.settings.optimalityTolerance * mostScale,
      decrease: sign === 0 ? 0 : Math.sqrt(decrease),
    };
  }

  isFeasible({ feasibility }: Measures): boolean {
    return feasibility <= this.context.settings.feasibilityTolerance;
  }

  holds(error: Measures): boolean {
    return this.isFeasible(error) && error.optimality <= this.context.settings.optimalityTolerance;
  }
}
