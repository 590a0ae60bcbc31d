import type { Context } from '../context.js';
import type { Point } from '../functions/point.js';
import type { Direction } from '../step/subproblem.js';
import { dot, excess, maxNorm } from '../vectors.js';

/** How far a point and its multipliers are from the optimality conditions. */
export interface Measures {
  /** The worst relative violation of a row, scaled or not. */
  readonly feasibility: number;
  /** The worst complementarity gap over max(1, |pi|), in the caller's own units. */
  readonly unscaledOptimality: number;
  /** The same, or the scaled problem's gap over `dualScale` if that is worse. */
  readonly optimality: number;
  readonly gap: number;
  /** The gap of the variables alone, relative to the multipliers. */
  readonly stationarity: number;
  readonly dualScale: number;
  /** How far the objective could fall, to first order, if each variable moved by its own size. */
  readonly leverage: number;
}

/**
 * The convergence tests. Each holds both on the caller's problem and on the scaled one: the first
 * is what "optimal" promises, and the second keeps tiny rows and objectives from passing unseen.
 */
export class Convergence {
  /** The reduced gradient g - J'pi of the last point measured. */
  readonly reduced: Float64Array;
  /** The largest slope or curvature of the objective so far. */
  magnitude = 0;
  private readonly terms: Float64Array;

  constructor(private readonly context: Context) {
    this.reduced = new Float64Array(context.structure.n);
    this.terms = new Float64Array(context.structure.m);
  }

  /** Learns the size of the objective from a step. */
  observe(from: Point, to: Point): void {
    let change = 0;
    let distance = 0;
    for (let j = 0; j < this.context.structure.n; j++) {
      change = Math.max(change, Math.abs(to.gradient[j] - from.gradient[j]));
      distance = Math.max(distance, Math.abs(to.values[j] - from.values[j]));
    }
    if (distance > 0 && this.magnitude < 1)
      this.magnitude = Math.max(this.magnitude, Math.min(1, change / distance));
  }

  measure(
    point: Point,
    multipliers: Float64Array,
    feasibility = this.feasibility(point),
  ): Measures {
    const { n, m, sign } = this.context.structure;
    const { lower, upper, factors } = this.context.scaling;
    const { reduced } = this;
    const { values } = point;
    point.lagrangianGradient(multipliers, reduced);
    const slope = maxNorm(point.gradient, 0, n);
    this.magnitude = Math.max(this.magnitude, slope);
    let dual = 0;
    let unscaledDual = 1;
    let gap = 0;
    let variableGap = 0;
    let unscaledGap = 0;
    let leverage = 0;
    for (let j = 0; j < n + m; j++) {
      const d = j < n ? reduced[j] : multipliers[j - n];
      if (d === 0) continue;
      const size = Math.abs(d);
      const room = Math.max(0, d > 0 ? values[j] - lower[j] : upper[j] - values[j]);
      gap = Math.max(gap, size * Math.min(1, room));
      unscaledGap = Math.max(unscaledGap, size * Math.min(factors[j], room));
      if (j < n) {
        variableGap = gap;
        leverage += size * Math.min(room, Math.max(1, Math.abs(values[j])));
      } else {
        dual = Math.max(dual, size);
        unscaledDual = Math.max(unscaledDual, size * factors[j]);
      }
    }
    if (sign === 0) unscaledGap = 0;
    const unit = sign === 0 ? 1 : Math.min(1, this.magnitude);
    // Multipliers far above the gradient cancel one another, and must not excuse as large a gap.
    const dualScale = Math.max(unit, Math.min(dual, slope), 1e-3 * dual);
    const unscaledOptimality = unscaledGap / unscaledDual;
    const optimality = Math.max(unscaledOptimality, gap && gap / dualScale);
    const stationarity = variableGap && variableGap / Math.max(unit, dual);
    return { feasibility, unscaledOptimality, optimality, gap, stationarity, dualScale, leverage };
  }

  /**
   * A row's violation, less its rounding error, is relative to the size of its terms or of x,
   * whichever is less, but never to less than 1. Linear rows are weighted by their own tolerance.
   */
  feasibility({ values, jacobian }: Point, rounding = 4 * Number.EPSILON): number {
    const { structure, scaling, settings } = this.context;
    const { n, m, isNonlinearRow } = structure;
    const { columnStart, rowIndex } = structure.linear;
    const { lower, upper, factors } = scaling;
    const { terms } = this;
    let largest = 0;
    terms.fill(0);
    for (let j = 0; j < n; j++) {
      largest = Math.max(largest, Math.abs(values[j]) / factors[j]);
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++)
        terms[rowIndex[p]] += Math.abs(jacobian[p] * values[j]);
    }
    const linearWeight = settings.feasibilityTolerance / settings.minorFeasibilityTolerance;
    let worst = 0;
    for (let i = 0; i < m; i++) {
      const j = n + i;
      const violation =
        excess(values[j], lower[j], upper[j]) - rounding * (terms[i] + Math.abs(values[j]));
      if (violation <= 0) continue;
      const unit = Math.min(1, factors[j]);
      const size = Math.max(unit, Math.min(terms[i], largest * unit));
      worst = Math.max(worst, (violation / size) * (isNonlinearRow[i] ? 1 : linearWeight));
    }
    return worst;
  }

  isFeasible({ feasibility }: Measures): boolean {
    return feasibility <= this.context.settings.feasibilityTolerance;
  }

  /**
   * A small gradient is not enough: that of -log(x) fades while the function falls for ever. So
   * it must stay small when weighted by x, or the QP's `direction` must promise little.
   */
  isOptimal(point: Point, error: Measures, direction?: Direction): boolean {
    const { optimalityTolerance } = this.context.settings;
    const { n, sign } = this.context.structure;
    if (!this.isFeasible(error)) return false;
    if (sign === 0) return true;
    if (error.optimality > optimalityTolerance) return false;
    const negligible =
      optimalityTolerance * (Math.min(1, this.magnitude) + Math.abs(point.objective));
    if (error.leverage <= negligible) return true;
    return (
      direction !== undefined && Math.abs(dot(point.gradient, direction.step, n)) <= negligible
    );
  }
}
