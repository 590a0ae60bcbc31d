import { reals } from '@superbasic/sparse-la/internal';
import type { Context } from '../../problem/context.js';
import type { Point } from '../../problem/point.js';
import type { Steps } from '../../requests.js';
import { dot, maxNorm } from '../../vectors.js';
import type { Barrier, Step } from './barrier.js';
import type { Newton } from './newton.js';
import type { Trial } from './search.js';

/** The first weight of the barrier beside the violation, and the least. */
const FIRST_WEIGHT = 1e-3;
const LEAST_WEIGHT = 1e-10;
const TAU = 0.99;
const MOST_HALVINGS = 20;

/**
 * Steps that only lower the violation, for when the line search fails. They are Levenberg and
 * Marquardt's, on half the squared residuals over their largest, with a barrier.
 */
export class Restoration {
  private isFirst = true;
  private weight = FIRST_WEIGHT;
  private damping = 1e-3;
  private readonly step: Step;
  private readonly softness: Float64Array;
  private readonly reduced: Float64Array;
  private readonly residuals: Float64Array;
  private readonly targets: Float64Array;

  constructor(
    private readonly context: Context,
    private readonly barrier: Barrier,
    private readonly newton: Newton,
    private readonly trial: Trial,
  ) {
    const { n, m } = context.structure;
    this.step = barrier.newStep();
    this.softness = reals(m);
    this.reduced = reals(n);
    this.residuals = reals(m);
    this.targets = reals(barrier.z.length);
  }

  /** Moves the barrier's iterate to the trial. Returns the step, or 0 if the violation will not fall. */
  *advance(point: Point): Steps<number> {
    const { barrier, newton, trial, step, softness, reduced, residuals, targets } = this;
    const { structure, evaluator } = this.context;
    const { n, m, isNonlinearRow } = structure;
    barrier.residualsAt(point, barrier.w, residuals);
    const size = maxNorm(residuals, 0, m);
    const mu = this.weight * size;
    if (this.weight < LEAST_WEIGHT || size === 0) return 0;
    if (this.isFirst) barrier.recentre(mu, Infinity);
    this.isFirst = false;
    const squares = (rows: Float64Array) => dot(rows, rows, m) / (2 * size);
    const violation = squares(residuals);
    const merit = violation + mu * barrier.valueAt(barrier.w);
    for (let i = 0; i < m; i++) {
      const isSoft = isNonlinearRow[i] || !this.context.keepsLinearRows;
      softness[i] = isSoft ? size : 0;
      barrier.y[i] = isSoft ? -residuals[i] / size : 0;
      if (isSoft) residuals[i] = 0;
    }
    point.lagrangianGradient(barrier.y, reduced, 0);
    const damping = (j: number) => this.damping / Math.max(1, Math.abs(barrier.w[j])) ** 2;
    if (!newton.factorizeFlat(point, damping, softness)) return 0;
    newton.solve(reduced, residuals, targets.fill(mu), mu, step);

    const slope =
      dot(reduced, step.w, n) +
      dot(barrier.y, step.w.subarray(n), m) +
      mu * barrier.slopeAlong(step);
    let alpha = barrier.primalLimit(step, TAU);
    for (let halvings = 0; halvings < MOST_HALVINGS; halvings++, alpha /= 2) {
      if (!(yield* trial.place(step, alpha, 0, false))) continue;
      const left = squares(trial.residuals);
      const isLower = left + mu * barrier.valueAt(trial.w) <= merit + 1e-4 * alpha * slope;
      if (!isLower || !(yield* evaluator.differentiate(trial.point))) continue;
      this.damping *= halvings === 0 ? 0.2 : 2 ** halvings;
      if (left > 0.99 * violation) this.weight /= 2;
      barrier.moveTo(trial.w, step, 0, barrier.dualLimit(step, TAU), mu);
      return alpha;
    }
    return 0;
  }
}
