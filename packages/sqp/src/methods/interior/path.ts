import { reals } from '@superbasic/sparse-la/internal';
import type { Context } from '../../problem/context.js';
import type { Point } from '../../problem/point.js';
import { clamp, maxNorm } from '../../vectors.js';
import type { Barrier, Step } from './barrier.js';
import { BarrierParameter } from './barrier-parameter.js';
import type { Newton } from './newton.js';

/** Slopes and multipliers up to this are of ordinary size. */
const ORDINARY = 100;
/** Least-squares multipliers larger than this are no guide. */
const LARGEST_ESTIMATE = 1e3;
/** A predictor that can go this far is a fair guide to the path's curvature. */
const FAIR_STEP = 0.3;

/** The unit of the objective, and so of mu and the multipliers. Most objectives keep their own. */
export function unitAt({ gradient }: Point): number {
  const slope = maxNorm(gradient, 0, gradient.length) || 1;
  return clamp(1, slope / ORDINARY, slope * ORDINARY ** 2);
}

/** Newton steps toward the central path, on which each distance times its multiplier is mu. */
export class CentralPath {
  readonly step: Step;
  private readonly parameter: BarrierParameter;
  private readonly targets: Float64Array;

  /** The caller keeps the Lagrangian's gradient `reduced` and the rows' `residuals` up to date. */
  constructor(
    private readonly context: Context,
    private readonly barrier: Barrier,
    private readonly newton: Newton,
    private readonly reduced: Float64Array,
    private readonly residuals: Float64Array,
    private readonly unit: number,
    first: Point,
  ) {
    this.step = barrier.newStep();
    this.targets = reals(barrier.z.length);
    // Thousands of barrier terms must not drown an objective of a few.
    let change = 0;
    for (let j = 0; j < reduced.length; j++)
      change += Math.abs(first.gradient[j]) * Math.max(1, Math.abs(first.values[j]));
    const largest = Math.min(1, (ORDINARY * change) / unit / barrier.z.length || 1);
    this.parameter = new BarrierParameter(1e-5 * context.settings.optimalityTolerance, largest);
  }

  get mu(): number {
    return this.unit * this.parameter.value;
  }

  /** The share of the way to a bound that a step may go. */
  get tau(): number {
    return Math.max(0.99, 1 - this.parameter.value);
  }

  /** Sets the rows' multipliers to those that best balance the gradient. */
  estimateMultipliers(point: Point): void {
    const { barrier, newton, step, targets, unit } = this;
    const { m, nonlinearRows } = this.context.structure;
    if (nonlinearRows.length === 0 || !newton.factorizeFlat(point, () => unit)) return;
    for (let k = 0; k < targets.length; k++) targets[k] = barrier.z[k] * barrier.distance[k];
    newton.solve(point.gradient, reals(m), targets, 0, step, true);
    if (maxNorm(step.y, 0, m) <= LARGEST_ESTIMATE * unit) barrier.y.set(step.y);
  }

  /** Sets `step` to the one that aims at the end of the path. */
  predict(roughly: boolean): void {
    this.newton.solve(this.reduced, this.residuals, this.targets.fill(0), 0, this.step, roughly);
  }

  /** Chooses mu, and sets `step`. Returns whether the barrier problem is a new one. */
  aim(): boolean {
    const { barrier, parameter, step, targets, residuals, unit } = this;
    const count = targets.length;
    const average = barrier.complementarity() / count / unit;
    const violation = maxNorm(residuals, 0, residuals.length);
    const isShifted = this.newton.shift > 0;
    const isNew =
      count > 0 && parameter.review(this.error(violation), average, violation, isShifted);
    let corrects = false;
    if (count > 0 && parameter.isFree) {
      this.predict(true);
      const [primal, dual] = [barrier.primalLimit(step, 1), barrier.dualLimit(step, 1)];
      parameter.probe(average, barrier.complementarity(step, primal, dual) / count / unit);
      corrects = Math.min(primal, dual) > FAIR_STEP && !isShifted;
    }
    targets.fill(this.mu);
    for (let k = 0; corrects && k < count; k++)
      targets[k] -= barrier.side[k] * step.w[barrier.variable[k]] * step.z[k];
    this.solveFor(residuals, step);
    return isNew;
  }

  /** The same step, for other residuals of the rows. */
  solveFor(residuals: Float64Array, step: Step): void {
    this.newton.solve(this.reduced, residuals, this.targets, this.mu, step);
  }

  /** The error of the barrier problem in the objective's unit, as a function of mu. */
  private error(violation: number): (mu: number) => number {
    const { barrier, unit } = this;
    const { variable, side, z, y, distance } = barrier;
    const { n, m } = this.context.structure;
    const { lower, upper } = this.context.scaling;
    const dual = this.step.w;
    dual.set(this.reduced);
    dual.set(y, n);
    let [sum, least, most] = [0, Infinity, 0];
    for (let k = 0; k < z.length; k++) {
      dual[variable[k]] -= side[k] * z[k];
      sum += z[k];
      least = Math.min(least, z[k] * distance[k]);
      most = Math.max(most, z[k] * distance[k]);
    }
    for (let i = 0; i < m; i++) sum += Math.abs(y[i]);
    for (let j = 0; j < n + m; j++) if (lower[j] === upper[j]) dual[j] = 0;
    // Large multipliers would make the tests too hard to meet.
    const scale = Math.max(unit, sum / (m + z.length) / ORDINARY);
    const rest = Math.max(maxNorm(dual, 0, n + m) / scale, violation);
    return (mu) => Math.max(rest, (most - mu * unit) / scale, (mu * unit - least) / scale);
  }
}
