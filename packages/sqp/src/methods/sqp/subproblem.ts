import type { Monitor, Outcome } from '@superbasic/qp/internal';
import { reals } from '@superbasic/sparse-la/internal';
import type { Remark } from '../../events.js';
import type { Context } from '../../problem/context.js';
import type { Point } from '../../problem/point.js';
import { dot, maxNorm } from '../../vectors.js';
import { violationSum } from '../../verify/feasibility.js';
import type { Measures } from '../../verify/first-order.js';
import type { Hessian } from '../hessian/hessian.js';
import type { Start } from '../method.js';
import { Qp, type QpStatistics } from '../qp.js';
import type { Direction } from './direction.js';
import type { Elastic } from './elastic.js';
import { leadsUphill, type Shift } from './shift.js';

const MOST_RESHIFTS = 20;

/** The quadratic model at a point, posed in the step p so that small steps keep their accuracy. */
export class Subproblem {
  private readonly qp: Qp;
  readonly direction: Direction;
  /** Until a search fails, which finishing early may have caused. */
  private mayFinishEarly = true;
  private readonly product: Float64Array;

  constructor(
    private readonly context: Context,
    private readonly hessian: Hessian,
    private readonly elastic: Elastic,
    private readonly shift: Shift,
    start: Start,
    monitor: Monitor | undefined,
  ) {
    const { n, m, linear } = context.structure;
    this.qp = new Qp(context, linear, hessian.operator, monitor);
    this.direction = {
      step: reals(n + m),
      multipliers: reals(m),
      curvature: Number.NaN,
    };
    this.product = reals(n);
    this.qp.iterate.states.set(start.states);
    if (start.multipliers) this.qp.iterate.reducedCosts.set(start.multipliers, n);
    this.qp.controls.warm = start.warm;
  }

  get states(): Uint8Array {
    return this.qp.iterate.states;
  }

  /** The QP's iterate, which is on its way to the step while a solve is in hand. */
  get partialStep(): Float64Array {
    return this.qp.iterate.x;
  }

  get statistics(): QpStatistics {
    return this.qp.statistics;
  }

  completeBasis(): void {
    this.qp.completeBasis();
  }

  /** Sets `direction`, going elastic if the linearised rows are inconsistent or nearly so. */
  solve(point: Point, error: Measures, remarks: Remark[]): Outcome {
    const { elastic, direction } = this;
    let outcome = this.solveConvex(point, error, remarks);
    while (elastic.wantsHigherWeight(point, outcome.ending, direction) && elastic.raise(point)) {
      if (!remarks.includes('infeasible-qp')) remarks.push('infeasible-qp');
      outcome = this.solveConvex(point, error, remarks);
    }
    if (outcome.finishedEarly) {
      remarks.push(
        outcome.finishedEarly === 'iterations' ? 'minor-limit' : 'new-superbasics-limit',
      );
    }
    this.shift.record(this.qp.problem.shift);
    return outcome;
  }

  /**
   * The second-order correction: the step of the QP in which each row is moved by the error of its
   * linearisation, as seen at `trial`, the fraction `alpha` along the direction.
   */
  correct(point: Point, trial: Point, alpha: number): Float64Array | undefined {
    const { n, nonlinearRows } = this.context.structure;
    const { problem, iterate } = this.qp;
    for (const i of nonlinearRows) {
      const j = n + i;
      const error =
        (trial.values[j] - point.values[j] - alpha * this.direction.step[j]) / alpha ** 2;
      problem.lower[j] -= error;
      problem.upper[j] -= error;
    }
    const { ending } = this.qp.solve();
    return ending === 'optimal' && problem.shift === this.shift.current ? iterate.x : undefined;
  }

  /** Asks more of the next QPs, after a search has failed. */
  tighten(): void {
    const { controls } = this.qp;
    controls.feasibilityTolerance = Math.max(1e-13, 1e-2 * controls.feasibilityTolerance);
    controls.warm = false;
    this.mayFinishEarly = false;
    if (this.hessian.exact) this.shift.adapt(this.direction, 1e-3, 0, false);
    else this.shift.damping = 0;
  }

  /** For linear rows that hold only to the caller's tolerance. Returns false if that is in use. */
  loosen(): boolean {
    const { controls } = this.qp;
    const loosest = this.context.settings.minorFeasibilityTolerance;
    if (controls.feasibilityTolerance >= loosest) return false;
    controls.feasibilityTolerance = Math.min(loosest, 30 * controls.feasibilityTolerance);
    return true;
  }

  /** Solves the QP, shifting the Hessian until there is a step and it leads downhill. */
  private solveConvex(point: Point, error: Measures, remarks: Remark[]): Outcome {
    const { context, qp, direction } = this;
    const { n, nonlinearVariables } = context.structure;
    this.pose(point, error);
    let outcome = this.run();

    const { ray } = outcome;
    if (ray) {
      remarks.push('unbounded-qp');
      // A ray in the linear variables alone, from a feasible point, is one of the problem itself.
      const curved = nonlinearVariables.some((j) => ray[j] !== 0);
      const feasible = violationSum(context, point) <= context.settings.feasibilityTolerance;
      if (!curved && feasible && !this.elastic.isOn) return outcome;
      qp.controls.curvature = 'convexify';
      outcome = this.run();
    }
    for (let tries = 0; tries < MOST_RESHIFTS; tries++) {
      if (outcome.ending !== 'optimal' || !leadsUphill(context, point, direction)) break;
      const along = direction.curvature / dot(direction.step, direction.step, n);
      qp.problem.shift += Math.max(qp.problem.shift, -2 * along);
      outcome = this.run();
    }
    return outcome;
  }

  private pose(point: Point, error: Measures): void {
    const { structure, scaling, settings } = this.context;
    const { n, m, nonlinearRows } = structure;
    const { problem, controls } = this.qp;
    problem.matrix.values.set(point.jacobian);
    problem.cost.set(point.gradient);
    for (let j = 0; j < n + m; j++) {
      problem.lower[j] = scaling.lower[j] - point.values[j];
      problem.upper[j] = scaling.upper[j] - point.values[j];
    }
    for (let k = 0; k < nonlinearRows.length; k++)
      problem.penalty[n + nonlinearRows[k]] = this.elastic.weight;
    problem.shift = this.shift.damping;

    controls.firstShift = this.shift.firstTry(point);
    controls.curvature = this.hessian.exact ? 'convexify' : 'follow';
    controls.optimalityTolerance = this.toleranceAt(point, error);
    controls.softIterationLimit = this.mayFinishEarly ? settings.subproblemIterations : Infinity;
    controls.newSuperbasicsLimit = this.mayFinishEarly ? settings.newSuperbasicsLimit : Infinity;
  }

  /** Early QPs are solved loosely, but every one to well below the present error. */
  private toleranceAt({ gradient }: Point, { gap, dualScale }: Measures): number {
    const { structure, settings } = this.context;
    const final = settings.minorOptimalityTolerance * dualScale;
    const loosest = Math.max(final, Math.min(1e-5 * gap, 100 * final));
    const rounding = 1e-11 * (maxNorm(gradient, 0, structure.n) || dualScale);
    return Math.max(Math.min(loosest, 1e-3 * gap), rounding, Number.MIN_VALUE);
  }

  private run(): Outcome {
    const { qp, direction, product } = this;
    const { n, m } = this.context.structure;
    const { step, multipliers } = direction;
    qp.iterate.x.fill(0);
    const outcome = qp.solve();
    step.set(qp.iterate.x);
    for (let i = 0; i < m; i++) multipliers[i] = qp.iterate.reducedCosts[n + i];
    this.hessian.operator?.multiply(step, product);
    direction.curvature = dot(step, product, n) + qp.problem.shift * dot(step, step, n);
    return outcome;
  }
}
