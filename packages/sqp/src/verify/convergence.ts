import type { Direction } from '../methods/sqp/subproblem.js';
import type { Context } from '../problem/context.js';
import type { Point } from '../problem/point.js';
import { dot, excess, maxNorm } from '../vectors.js';

/** The share of the largest multiplier that every gap may be measured against. */
const CANCELLATION = 1e-4;
/** Only this share of a row's terms, or of x, excuses a violation larger than the tolerance. */
const LARGE_TERMS = 1e-4;
/** How far the first-order bound on the gain may exceed the gain that the QP predicts. */
const TRUST_IN_MODEL = 1e3;

/**
 * How far a point and its multipliers are from the optimality conditions. The gap of a variable or
 * row is its multiplier times the room, up to 1, that it has to move the way that would gain.
 */
export interface Measures {
  /** The worst relative violation of a row, scaled or not. */
  readonly feasibility: number;
  /** The worst scaled gap, and the size of the gradient's terms that it is measured against. */
  readonly gap: number;
  readonly dualScale: number;
  /** What "optimal" promises: the worst gap over max(1, |pi|), in the caller's own units. */
  readonly unscaledOptimality: number;
  /** That, or `gap / dualScale` if it is worse. */
  readonly optimality: number;
  /** The worst gap of a variable over its own slope, so that a steep one cannot hide the rest. */
  readonly ownOptimality: number;
  /** For the elastic problem: the worst gap of a variable over the multipliers. */
  readonly stationarity: number;
  /** How far the objective could fall, to first order, if everything moved by its own size. */
  readonly leverage: number;
}

/**
 * The convergence tests. Each holds both on the caller's problem and on the scaled one, which keeps
 * tiny rows and objectives from passing unseen.
 */
export class Convergence {
  /** The reduced gradient g - J'pi of the last point measured. */
  readonly reduced: Float64Array;
  /** The objective's largest slope, or curvature up to 1, since the first point. */
  magnitude: number;
  private readonly terms: Float64Array;

  constructor(
    private readonly context: Context,
    first: Point,
  ) {
    const { n, m } = context.structure;
    this.reduced = new Float64Array(n);
    this.terms = new Float64Array(m);
    this.magnitude = maxNorm(first.gradient, 0, n);
  }

  /** The size of 1 for this objective: less, if the objective is small all over. */
  get unit(): number {
    return this.context.structure.sign === 0 ? 1 : Math.min(1, this.magnitude);
  }

  /** Learns the size of the objective from a step. */
  observe(from: Point, to: Point): void {
    if (this.magnitude >= 1) return;
    const { n } = this.context.structure;
    let change = 0;
    let distance = 0;
    for (let j = 0; j < n; j++) {
      change = Math.max(change, Math.abs(to.gradient[j] - from.gradient[j]));
      distance = Math.max(distance, Math.abs(to.values[j] - from.values[j]));
    }
    const size = Math.max(distance && change / distance, maxNorm(to.gradient, 0, n));
    this.magnitude = Math.max(this.magnitude, Math.min(1, size));
  }

  measure(
    point: Point,
    multipliers: Float64Array,
    feasibility = this.feasibility(point),
  ): Measures {
    const { n, m, sign } = this.context.structure;
    const { lower, upper, factors } = this.context.scaling;
    const { reduced, unit } = this;
    const { values, gradient } = point;
    point.lagrangianGradient(multipliers, reduced);
    const dual = maxNorm(multipliers, 0, m);
    // Multipliers far above the gradient cancel one another, and must not excuse as large a gap.
    const leastScale = Math.max(unit, CANCELLATION * dual, Number.MIN_VALUE);
    const dualScale = Math.max(leastScale, Math.min(dual, maxNorm(gradient, 0, n)));
    let gap = 0;
    let variableGap = 0;
    let ownOptimality = 0;
    let unscaledGap = 0;
    let unscaledDual = 1;
    let leverage = 0;
    for (let j = 0; j < n + m; j++) {
      const d = j < n ? reduced[j] : multipliers[j - n];
      const size = Math.abs(d);
      const room = Math.max(0, d > 0 ? values[j] - lower[j] : upper[j] - values[j]);
      const own = size * Math.min(1, room);
      gap = Math.max(gap, own);
      unscaledGap = Math.max(unscaledGap, size * Math.min(factors[j], room));
      leverage += size * Math.min(room, Math.max(1, Math.abs(values[j])));
      if (j < n) {
        variableGap = gap;
        ownOptimality = Math.max(ownOptimality, own / Math.max(leastScale, Math.abs(gradient[j])));
      } else {
        unscaledDual = Math.max(unscaledDual, size * factors[j]);
      }
    }
    const unscaledOptimality = sign === 0 ? 0 : unscaledGap / unscaledDual;
    const optimality = Math.max(unscaledOptimality, gap / dualScale);
    const stationarity = variableGap / Math.max(leastScale, dual);
    return {
      feasibility,
      gap,
      dualScale,
      unscaledOptimality,
      optimality,
      ownOptimality,
      stationarity,
      leverage,
    };
  }

  /**
   * The worst violation of a row, less its `rounding` error. It is absolute unless both x and the
   * row's terms are large. Linear rows are weighted by their own tolerance.
   */
  feasibility({ values, jacobian }: Point, rounding = 4 * Number.EPSILON): number {
    const { structure, scaling, settings } = this.context;
    const { n, m, isNonlinearRow } = structure;
    if (m === 0) return 0;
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
      const size = Math.max(unit, LARGE_TERMS * Math.min(terms[i], largest * unit));
      worst = Math.max(worst, (violation / size) * (isNonlinearRow[i] ? 1 : linearWeight));
    }
    return worst;
  }

  isFeasible({ feasibility }: Measures): boolean {
    return feasibility <= this.context.settings.feasibilityTolerance;
  }

  /** A change in the objective that the caller would not care about. */
  negligibleAt({ objective }: Point): number {
    return this.context.settings.optimalityTolerance * (this.unit + Math.abs(objective));
  }

  /** The most that the first-order bound on the gain may be, at an optimum. */
  mostLeverageAt(point: Point): number {
    return TRUST_IN_MODEL * this.negligibleAt(point);
  }

  /**
   * A small gradient is not enough: that of -log(x) fades while the function falls for ever. So it
   * must also promise little gain, by itself or with the help of the QP's `direction`.
   */
  isOptimal(point: Point, error: Measures, direction?: Direction): boolean {
    const { n, sign } = this.context.structure;
    if (!this.isFeasible(error)) return false;
    if (sign === 0) return true;
    if (Math.max(error.optimality, error.ownOptimality) > this.context.settings.optimalityTolerance)
      return false;
    const negligible = this.negligibleAt(point);
    if (error.leverage <= negligible) return true;
    if (!direction || error.leverage > this.mostLeverageAt(point)) return false;
    return Math.abs(dot(point.gradient, direction.step, n)) <= negligible;
  }
}
