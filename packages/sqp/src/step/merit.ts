import type { Context } from '../context.js';
import type { Point } from '../functions/point.js';
import { T } from '../tune.js';
import { clamp, dot, excess, maxNorm } from '../vectors.js';
import type { Direction } from './subproblem.js';

/**
 * The augmented Lagrangian, over the nonlinear rows:
 *
 *     M = f(x) - pi'(c(x) - s) + sum rho_i (c_i(x) - s_i)^2 / 2 + weight * (violation of s)
 *
 * A search moves x, the multipliers pi and the slacks s together toward the QP's solution.
 */
export class Merit {
  readonly multipliers: Float64Array;
  /** M and its slope at the start of the search, and the size of M's rounding error. */
  value = 0;
  slope = 0;
  noise = 0;
  private readonly penalties: Float64Array;
  private readonly slacks: Float64Array;
  private readonly slackSteps: Float64Array;
  private readonly weights: Float64Array;
  private readonly gradient: Float64Array;
  /** The elastic term, which is taken as linear along the search. */
  private price = 0;
  private priceSlope = 0;
  /** Penalties fall only when well above need plus this, which grows each time they turn. */
  private margin = 1;
  private rising = true;
  penaltyNorm = 0;
  /** M at the end of the last search. */
  landed: number | undefined;

  constructor(
    private readonly context: Context,
    private readonly direction: Direction,
  ) {
    const { n, m } = context.structure;
    this.multipliers = new Float64Array(m);
    this.penalties = new Float64Array(m).fill(context.settings.penaltyParameter);
    this.slacks = new Float64Array(m);
    this.slackSteps = new Float64Array(m);
    this.weights = new Float64Array(m);
    this.gradient = new Float64Array(n);
  }

  /** Readies a search from `point`, with penalties large enough to make the direction one of descent. */
  aim(point: Point, elasticWeight: number): void {
    const { n, nonlinearRows } = this.context.structure;
    const { multipliers, slacks, penalties, direction } = this;
    this.resetSlacks(point, elasticWeight);
    let slope = dot(point.gradient, direction.step, n) + this.priceSlope;
    let fourthPowers = 0;
    for (const i of nonlinearRows) {
      const residual = point.values[n + i] - slacks[i];
      slope += (2 * multipliers[i] - direction.multipliers[i]) * residual;
      fourthPowers += residual ** 4;
    }
    const shortfall = slope + Math.abs(direction.curvature) / 2;
    this.updatePenalties(point, shortfall > 0 && fourthPowers > 0 ? shortfall / fourthPowers : 0);

    let size = Math.abs(point.objective) + this.price;
    for (const i of nonlinearRows) {
      const residual = point.values[n + i] - slacks[i];
      slope -= penalties[i] * residual ** 2;
      size +=
        Math.abs(direction.multipliers[i]) * (1 + Math.abs(slacks[i])) +
        penalties[i] * residual ** 2;
    }
    this.slope = slope;
    this.value = this.valueAt(point, 0);
    this.noise = this.context.settings.functionPrecision * size;
  }

  valueAt(trial: Point, alpha: number): number {
    const { n, nonlinearRows } = this.context.structure;
    const { multipliers, penalties, slacks, slackSteps, direction } = this;
    let value = trial.objective + this.price + alpha * this.priceSlope;
    for (let k = 0; k < nonlinearRows.length; k++) {
      const i = nonlinearRows[k];
      const residual = trial.values[n + i] - slacks[i] - alpha * slackSteps[i];
      const multiplier = multipliers[i] + alpha * (direction.multipliers[i] - multipliers[i]);
      value += (0.5 * penalties[i] * residual - multiplier) * residual;
    }
    return value;
  }

  /** dM/d(alpha) at a trial point through which x moves with the given velocity. */
  slopeAt(trial: Point, alpha: number, velocity: Float64Array): number {
    const { n, nonlinearRows } = this.context.structure;
    const { multipliers, penalties, slacks, slackSteps, direction, weights, gradient } = this;
    if (nonlinearRows.length === 0) return dot(trial.gradient, velocity, n);
    let slope = this.priceSlope;
    for (let k = 0; k < nonlinearRows.length; k++) {
      const i = nonlinearRows[k];
      const residual = trial.values[n + i] - slacks[i] - alpha * slackSteps[i];
      const change = direction.multipliers[i] - multipliers[i];
      weights[i] = multipliers[i] + alpha * change - penalties[i] * residual;
      slope += weights[i] * slackSteps[i] - change * residual;
    }
    trial.lagrangianGradient(weights, gradient);
    return slope + dot(gradient, velocity, n);
  }

  /** Moves the multipliers along with an accepted step. The linear rows' go all the way. */
  advance(alpha: number, value: number): void {
    this.landed = value;
    const { multipliers, direction } = this;
    const { isNonlinearRow } = this.context.structure;
    for (let i = 0; i < multipliers.length; i++) {
      multipliers[i] +=
        (isNonlinearRow[i] ? alpha : 1) * (direction.multipliers[i] - multipliers[i]);
    }
  }

  reset(): void {
    this.penalties.fill(this.context.settings.penaltyParameter);
    this.multipliers.set(this.direction.multipliers);
  }

  /** Gives each slack the value that minimises M. */
  private resetSlacks({ values }: Point, weight: number): void {
    const { n, nonlinearRows } = this.context.structure;
    const { lower, upper } = this.context.scaling;
    const { multipliers, penalties, slacks, slackSteps, direction } = this;
    let violation = 0;
    let targetViolation = 0;
    for (const i of nonlinearRows) {
      const j = n + i;
      const free = penalties[i] > 0 ? values[j] - multipliers[i] / penalties[i] : values[j];
      const pull = weight / penalties[i];
      slacks[i] = clamp(clamp(free, lower[j], upper[j]), free - pull, free + pull);
      const target = values[j] + direction.step[j];
      slackSteps[i] = target - slacks[i];
      violation += excess(slacks[i], lower[j], upper[j]);
      targetViolation += excess(target, lower[j], upper[j]);
    }
    this.price = weight < Infinity ? weight * violation : 0;
    this.priceSlope = weight < Infinity ? weight * (targetViolation - violation) : 0;
  }

  /** The least penalties that give the slope -p'Hp/2 are `need` times the squared residuals. */
  private updatePenalties({ values, gradient }: Point, need: number): void {
    const { n, nonlinearRows } = this.context.structure;
    // Some penalty is needed even where the objective is indifferent to the step.
    const floor = (T.floor ?? 1e-8) * (maxNorm(gradient, 0, n) || 1);
    const { penalties, slacks, margin } = this;
    let squares = 0;
    for (const i of nonlinearRows) {
      const least = clamp(need * (values[n + i] - slacks[i]) ** 2, floor, 1e30);
      if (penalties[i] >= 4 * (least + margin))
        penalties[i] = Math.sqrt(penalties[i] * (least + margin));
      penalties[i] = Math.max(penalties[i], least);
      squares += penalties[i] ** 2;
    }
    const norm = Math.sqrt(squares);
    if (norm !== this.penaltyNorm && norm > this.penaltyNorm !== this.rising) {
      this.rising = !this.rising;
      this.margin *= T.margin ?? 2;
    }
    this.penaltyNorm = norm;
  }
}
