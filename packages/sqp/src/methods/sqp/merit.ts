import { reals } from '@superbasic/sparse-la/internal';
import type { Context } from '../../problem/context.js';
import type { Point } from '../../problem/point.js';
import { clamp, dot, excess, maxNorm } from '../../vectors.js';
import type { Direction } from './direction.js';

/** Relative to the gradient. Some penalty is needed even where the objective is indifferent. */
const LEAST_PENALTY = 1e-8;
const LARGEST_PENALTY = 1e30;
const MOST_ROUNDS = 5;

/**
 * The augmented Lagrangian over the nonlinear rows, with the residuals r = c(x) - s:
 *
 *     M = f(x) - pi'r + sum rho_i r_i^2 / 2 + weight * (violation of s)
 *
 * A search moves x and the multipliers pi together toward the QP's solution. The slacks s always
 * have the values that minimise M, so a row that is comfortably met adds nothing.
 */
export class Merit {
  readonly multipliers: Float64Array;
  /** Until this is set, the multipliers start from the QP's. */
  hasMultipliers = false;
  /** M and its slope at the start of the search, and the size of M's rounding error. */
  value = Number.NaN;
  slope = Number.NaN;
  noise = Number.NaN;
  penaltyNorm = 0;
  /** M at the end of the last search. */
  lastValue: number | undefined = undefined;
  private readonly penalties: Float64Array;
  private readonly residuals: Float64Array;
  /** -dM/dc. */
  private readonly pulls: Float64Array;
  private readonly gradient: Float64Array;
  private weight = Infinity;
  /** A penalty falls only when far above its need plus this, which grows at each turn. */
  private margin = 1;
  private rising = true;

  constructor(
    private readonly context: Context,
    private readonly direction: Direction,
  ) {
    const { n, m } = context.structure;
    this.multipliers = reals(m);
    this.penalties = reals(m);
    this.residuals = reals(m);
    this.pulls = reals(m);
    this.gradient = reals(n);
    this.reset();
  }

  /** Readies a search from `point`, with penalties that make the slope at most about -p'Hp / 2. */
  aim(point: Point, elasticWeight: number): void {
    const { structure, settings } = this.context;
    const { penalties, direction } = this;
    const { n, nonlinearRows } = structure;
    const target = -Math.abs(direction.curvature) / 2;
    this.weight = elasticWeight;
    if (!this.hasMultipliers) this.multipliers.set(direction.multipliers);
    this.hasMultipliers = true;
    const floor = LEAST_PENALTY * (maxNorm(point.gradient, 0, n) || 1);
    for (let k = 0; k < nonlinearRows.length; k++) {
      penalties[nonlinearRows[k]] = Math.max(penalties[nonlinearRows[k]], floor);
    }

    // New penalties move the slacks, and with them the slope.
    this.valueAt(point, 0);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      this.updatePenalties(this.slopeWithoutPenalties(point) - target, round === 0);
      this.value = this.valueAt(point, 0);
      this.slope = this.slopeAt(point, direction.step);
      if (this.slope <= target / 2 || nonlinearRows.length === 0) break;
    }

    let size = Math.abs(point.objective) + Math.abs(this.value - point.objective);
    for (let k = 0; k < nonlinearRows.length; k++) {
      const i = nonlinearRows[k];
      size += Math.abs(direction.multipliers[i]) * (1 + Math.abs(point.values[n + i]));
    }
    this.noise = settings.functionPrecision * size;
  }

  /** M at a trial point, which is the fraction `alpha` along the search. */
  valueAt({ objective, values }: Point, alpha: number): number {
    const { n, nonlinearRows } = this.context.structure;
    const { lower, upper } = this.context.scaling;
    const { multipliers, penalties, residuals, pulls, direction, weight } = this;
    let value = objective;
    for (let k = 0; k < nonlinearRows.length; k++) {
      const i = nonlinearRows[k];
      const j = n + i;
      const pi = multipliers[i] + alpha * (direction.multipliers[i] - multipliers[i]);
      const rho = penalties[i];
      const bounded = clamp(pi / rho, values[j] - upper[j], values[j] - lower[j]);
      // An elastic slack leaves its bounds once the pull on it exceeds the weight.
      const r = clamp(bounded, (pi - weight) / rho, (pi + weight) / rho);
      value += (0.5 * rho * r - pi) * r + (r === bounded ? 0 : weight * Math.abs(r - bounded));
      residuals[i] = r;
      pulls[i] = pi - rho * r;
    }
    return value;
  }

  /** dM/d(alpha) at the point last given to `valueAt`, through which x moves with `velocity`. */
  slopeAt(trial: Point, velocity: Float64Array): number {
    const { n, nonlinearRows } = this.context.structure;
    const { multipliers, residuals, direction, gradient } = this;
    if (nonlinearRows.length === 0) return dot(trial.gradient, velocity, n);
    trial.lagrangianGradient(this.pulls, gradient);
    let slope = dot(gradient, velocity, n);
    for (let k = 0; k < nonlinearRows.length; k++) {
      const i = nonlinearRows[k];
      slope -= (direction.multipliers[i] - multipliers[i]) * residuals[i];
    }
    return slope;
  }

  /** Moves the multipliers with an accepted step (the linear rows' all the way), times `trust`. */
  advance(alpha: number, value: number, trust: number): void {
    const { multipliers, direction } = this;
    const { isNonlinearRow } = this.context.structure;
    this.lastValue = value;
    for (let i = 0; i < multipliers.length; i++) {
      multipliers[i] +=
        (isNonlinearRow[i] ? alpha : 1) * (direction.multipliers[i] - multipliers[i]);
      multipliers[i] *= trust;
    }
  }

  reset(): void {
    this.penalties.fill(this.context.settings.penaltyParameter);
    this.multipliers.set(this.direction.multipliers);
    this.margin = 1;
  }

  /** A bound on the slope, but for -sum rho r^2: that if s went straight to the QP's slacks. */
  private slopeWithoutPenalties({ gradient, values }: Point): number {
    const { n, nonlinearRows } = this.context.structure;
    const { lower, upper } = this.context.scaling;
    const { multipliers, residuals, direction, weight } = this;
    let slope = dot(gradient, direction.step, n);
    for (let k = 0; k < nonlinearRows.length; k++) {
      const i = nonlinearRows[k];
      const j = n + i;
      slope += (2 * multipliers[i] - direction.multipliers[i]) * residuals[i];
      if (weight === Infinity) continue;
      const target = excess(values[j] + direction.step[j], lower[j], upper[j]);
      slope += weight * (target - excess(values[j] - residuals[i], lower[j], upper[j]));
    }
    return slope;
  }

  /** The least-norm penalties that make up a shortfall e in the slope are e r_i^2 / sum r^4. */
  private updatePenalties(shortfall: number, mayFall: boolean): void {
    const { nonlinearRows } = this.context.structure;
    const { penalties, residuals, margin } = this;
    let fourthPowers = 0;
    for (let k = 0; k < nonlinearRows.length; k++) {
      const square = residuals[nonlinearRows[k]] * residuals[nonlinearRows[k]];
      fourthPowers += square * square;
    }
    const need = shortfall > 0 && fourthPowers > 0 ? shortfall / fourthPowers : 0;
    let squares = 0;
    for (let k = 0; k < nonlinearRows.length; k++) {
      const i = nonlinearRows[k];
      const least = Math.min(need * residuals[i] * residuals[i] || 0, LARGEST_PENALTY);
      if (mayFall && penalties[i] >= 4 * (least + margin))
        penalties[i] = Math.sqrt(penalties[i] * (least + margin));
      penalties[i] = Math.max(penalties[i], least);
      squares += penalties[i] * penalties[i];
    }
    const norm = Math.sqrt(squares);
    if (norm !== this.penaltyNorm && norm > this.penaltyNorm !== this.rising) {
      this.rising = !this.rising;
      this.margin *= 2;
    }
    this.penaltyNorm = norm;
  }
}
