import { reals } from '@superbasic/sparse-la/internal';
import type { Context } from '../../problem/context.js';
import { Point } from '../../problem/point.js';
import type { Steps } from '../../requests.js';
import { clamp, dot } from '../../vectors.js';
import type { Barrier, Step } from './barrier.js';
import { Filter, MARGIN } from './filter.js';
import type { CentralPath } from './path.js';

const SUFFICIENT_DECREASE = 1e-8;
/** Beside the first violation: the most that is allowed, and one so small that the objective must fall. */
const RANGE = 1e4;
const MOST_CORRECTIONS = 4;
const SHORTEST = 1e-12;

/** A point of the barrier problem, with its violation and its barrier objective. */
export class Trial {
  point: Point;
  readonly w: Float64Array;
  readonly residuals: Float64Array;
  violation = Number.NaN;
  objective = Number.NaN;

  constructor(
    private readonly context: Context,
    private readonly barrier: Barrier,
  ) {
    this.point = new Point(context.structure, context.scaling);
    this.w = reals(barrier.w.length);
    this.residuals = reals(barrier.y.length);
  }

  /** Goes the fraction `alpha` of a step from the iterate. Returns whether all is defined there. */
  *place(step: Step, alpha: number, mu: number, derivatives: boolean): Steps<boolean> {
    const { structure, scaling, evaluator } = this.context;
    const { barrier, point, w } = this;
    for (let j = 0; j < w.length; j++) w[j] = barrier.w[j] + alpha * step.w[j];
    for (let j = 0; j < structure.n; j++)
      point.values[j] = w[j] = clamp(w[j], scaling.lower[j], scaling.upper[j]);
    if (!(yield* evaluator.evaluate(point, derivatives))) return false;
    barrier.resetSlacks(point, w);
    this.violation = barrier.residualsAt(point, w, this.residuals);
    this.objective = point.objective + mu * barrier.valueAt(w);
    return true;
  }
}

/** Wächter and Biegler's line search: a step must lower the violation or the barrier objective. */
export class FilterSearch {
  readonly filter: Filter;
  /** The step that was accepted, which a second-order correction may have changed. */
  step: Step;
  private readonly corrected: Step;
  private readonly errors: Float64Array;
  private readonly smallViolation: number;
  /** Of the iterate, and the objective's slope along the step. */
  private violation = 0;
  private objective = 0;
  private slope = 0;

  constructor(
    private readonly context: Context,
    private readonly barrier: Barrier,
    private readonly path: CentralPath,
    private readonly trial: Trial,
    firstViolation: number,
    private readonly unit: number,
  ) {
    this.filter = new Filter(RANGE * Math.max(1, firstViolation), unit);
    this.smallViolation = Math.max(1, firstViolation) / RANGE;
    this.step = this.corrected = barrier.newStep();
    this.errors = reals(barrier.y.length);
  }

  /** Returns the fraction of the step that the trial is at, or 0 if none will do. */
  *search(from: Point, residuals: Float64Array, violation: number): Steps<number> {
    const { step, mu, tau } = this.path;
    const { barrier, trial } = this;
    const { structure, settings } = this.context;
    this.violation = violation;
    this.objective = from.objective + mu * barrier.valueAt(barrier.w);
    this.slope = dot(from.gradient, step.w, structure.n) + mu * barrier.slopeAlong(step);
    const longest = barrier.primalLimit(step, tau);
    const shortest = this.shortest();
    for (let alpha = longest; alpha === longest || alpha >= shortest; alpha /= 2) {
      this.step = step;
      const isFirst = alpha === longest;
      const derivatives = isFirst && settings.lineSearch === 'derivative';
      if (!(yield* trial.place(step, alpha, mu, derivatives))) continue;
      if (yield* this.accepts(alpha)) return alpha;
      if (!isFirst || trial.violation < violation || structure.nonlinearRows.length === 0) continue;
      const corrected = yield* this.correct(residuals, alpha);
      if (corrected > 0) return corrected;
    }
    return 0;
  }

  /** Second-order corrections, for as long as each lowers the violation. */
  private *correct(residuals: Float64Array, first: number): Steps<number> {
    const { mu, tau } = this.path;
    const { trial, errors, corrected } = this;
    errors.set(residuals);
    this.step = corrected;
    for (let count = 0, alpha = first; count < MOST_CORRECTIONS; count++) {
      const before = trial.violation;
      for (let i = 0; i < errors.length; i++) errors[i] = alpha * errors[i] + trial.residuals[i];
      this.path.solveFor(errors, corrected);
      alpha = this.barrier.primalLimit(corrected, tau);
      if (!(yield* trial.place(corrected, alpha, mu, false))) break;
      if (yield* this.accepts(first)) return alpha;
      if (trial.violation > 0.99 * before) break;
    }
    return 0;
  }

  private *accepts(alpha: number): Steps<boolean> {
    const { trial, filter, violation, objective, slope, unit } = this;
    if (!filter.accepts(trial.violation, trial.objective)) return false;
    const change = trial.objective - objective - 10 * Number.EPSILON * Math.abs(objective);
    const falls = change <= SUFFICIENT_DECREASE * alpha * slope;
    const isForObjective = alpha > this.switchingStep();
    const isBetter =
      isForObjective && violation <= this.smallViolation
        ? falls
        : trial.violation < (1 - MARGIN) * violation || change <= -MARGIN * unit * violation;
    if (!isBetter || !(yield* this.context.evaluator.differentiate(trial.point))) return false;
    if (!(isForObjective && falls)) filter.add(violation, objective);
    return true;
  }

  /** Past this step, the objective promises to fall by more than the violation is worth. */
  private switchingStep(): number {
    return this.slope < 0 ? this.violation ** 1.1 / (-this.slope / this.unit) ** 2.3 : Infinity;
  }

  /** No shorter step could make enough progress, by the linear models. */
  private shortest(): number {
    const { violation, slope, unit } = this;
    const forObjective = slope < 0 ? (MARGIN * unit * violation) / -slope : Infinity;
    const switching = violation <= this.smallViolation ? this.switchingStep() : Infinity;
    return Math.max(SHORTEST, Math.min(MARGIN, forObjective, switching) / 20);
  }
}
