import type { Monitor, Outcome } from '@superbasic/qp/internal';
import type { Context } from '../context.js';
import type { Measures } from '../ending/convergence.js';
import type { Remark } from '../events.js';
import type { Point } from '../functions/point.js';
import type { Hessian } from '../hessian/hessian.js';
import { T } from '../tune.js';
import { dot, excess, maxNorm } from '../vectors.js';
import type { Elastic } from './elastic.js';
import { Qp } from './qp.js';

/** The QP's solution: where the line search heads. */
export interface Direction {
  /** p for the variables, and then J p for the rows. */
  readonly step: Float64Array;
  readonly multipliers: Float64Array;
  /** p'Hp, with any shift. */
  curvature: number;
}

/** The quadratic model at a point, posed in the step p so that small steps keep their accuracy. */
export class Subproblem {
  readonly qp: Qp;
  readonly direction: Direction;
  /** A floor on the shift of an exact Hessian, which rises when the line search cuts steps. */
  private damping = 0;
  private lastShift = 0;
  private thorough = false;
  private readonly product: Float64Array;
  ray: Float64Array | undefined;

  constructor(
    private readonly context: Context,
    private readonly hessian: Hessian,
    readonly elastic: Elastic,
    monitor: Monitor | undefined,
  ) {
    const { n, m, linear } = context.structure;
    this.qp = new Qp(context, linear, hessian.operator, monitor);
    this.direction = {
      step: new Float64Array(n + m),
      multipliers: new Float64Array(m),
      curvature: 0,
    };
    this.product = new Float64Array(n);
  }

  get shift(): number {
    return this.qp.problem.shift;
  }

  /** Sets `direction`, going elastic if the linearised rows are inconsistent or nearly so. */
  solve(point: Point, error: Measures, remarks: Remark[]): Outcome['ending'] {
    const { elastic } = this;
    this.pose(point, error);
    let outcome = this.solveConvex(point);
    if (elastic.isCalledFor(point, outcome.ending, this.direction.multipliers)) {
      elastic.raise(point);
      remarks.push('infeasible-qp');
      this.pose(point, error);
      outcome = this.solveConvex(point);
    }
    while (
      outcome.ending === 'optimal' &&
      !T.nosteer &&
      elastic.isTooCheap(point, this.direction.step) &&
      elastic.raise(point)
    ) {
      this.pose(point, error);
      outcome = this.solveConvex(point);
    }
    if (outcome.finishedEarly) {
      remarks.push(
        outcome.finishedEarly === 'iterations' ? 'minor-limit' : 'new-superbasics-limit',
      );
    }
    this.ray = outcome.ray;
    if (this.shift > 0) this.lastShift = this.shift;
    return outcome.ending;
  }

  /**
   * The second-order correction: the QP again, with each row moved by the error of its
   * linearisation at `trial`, which is the fraction `alpha` along the step.
   */
  correct(point: Point, trial: Point, alpha: number): Float64Array | undefined {
    const { n, nonlinearRows } = this.context.structure;
    const { problem, iterate } = this.qp;
    const { shift } = problem;
    for (const i of nonlinearRows) {
      const j = n + i;
      const error =
        (trial.values[j] - point.values[j] - alpha * this.direction.step[j]) / alpha ** 2;
      problem.lower[j] -= error;
      problem.upper[j] -= error;
    }
    const { ending } = this.qp.solve();
    const usable = ending === 'optimal' && problem.shift === shift;
    problem.shift = shift;
    return usable ? iterate.x : undefined;
  }

  /** As in Levenberg and Marquardt's method, a step that had to be cut stiffens the next model. */
  adaptTo(alpha: number): void {
    if (T.qe && !this.hessian.exact && !this.elastic.isOn) return;

    const { step, curvature } = this.direction;
    const along = Math.abs(curvature) / dot(step, step, this.context.structure.n);
    if (alpha < (T.cut ?? (this.hessian.exact ? 0.3 : 0.1)) && along > 0)
      this.damping = this.shift + along * Math.min(1 / alpha - 1, 1e6) * (T.lm ?? 0.3);
    else this.damping = alpha >= 1 ? this.damping * (T.decay ?? 0.05) : this.damping;
    if (this.damping < 1e-3 * along) this.damping = 0;
  }

  /** Asks more of the next QPs, after a search has failed. */
  tighten(): void {
    const { controls } = this.qp;
    controls.feasibilityTolerance = Math.max(1e-13, 1e-2 * controls.feasibilityTolerance);
    controls.warm = false;
    this.thorough = true;
    this.adaptTo(1e-3);
  }

  /** For linear rows that hold only to the caller's tolerance. Returns false if it is in use. */
  loosen(): boolean {
    const { controls } = this.qp;
    const loosest = this.context.settings.minorFeasibilityTolerance;
    if (controls.feasibilityTolerance >= loosest) return false;
    controls.feasibilityTolerance = Math.min(loosest, 30 * controls.feasibilityTolerance);
    return true;
  }

  /** Whether an exact Hessian bends down, by more than rounding, where the last QP could move. */
  bendsDown(): boolean {
    const { problem } = this.qp;
    const values = problem.hessian?.parts?.sparse.values;
    if (!this.hessian.exact || !values || problem.shift === 0) return false;
    const allowed = 1e-6 * maxNorm(values, 0, values.length);
    if (allowed === 0 || problem.shift <= allowed) return false;
    problem.shift = allowed;
    this.qp.solve();
    return problem.shift > allowed;
  }

  private pose(point: Point, { gap, dualScale }: Measures): void {
    const { structure, scaling, settings } = this.context;
    const { n, m, nonlinearRows } = structure;
    const { problem, controls, iterate } = this.qp;
    problem.matrix.values.set(point.jacobian);
    problem.cost.set(point.gradient);
    for (let j = 0; j < n + m; j++) {
      problem.lower[j] = scaling.lower[j] - point.values[j];
      problem.upper[j] = scaling.upper[j] - point.values[j];
    }
    for (const i of nonlinearRows) problem.penalty[n + i] = this.elastic.weight;
    iterate.x.fill(0);

    // Early QPs are solved loosely, but always to well below the present error.
    const slope = maxNorm(point.gradient, 0, n);
    const final = settings.minorOptimalityTolerance * dualScale;
    const loose = structure.isQuadratic
      ? Math.min(1e-3 * gap, final / 10)
      : Math.min(1e-3 * gap, Math.max(final, Math.min(1e-5 * gap, 100 * final)));
    // An early finish needs a step to show for it, and saves nothing on a problem that is a QP.
    const mayFinishEarly = !structure.isQuadratic && !this.thorough;
    controls.softIterationLimit = mayFinishEarly ? settings.subproblemIterations : Infinity;
    controls.newSuperbasicsLimit = mayFinishEarly ? settings.newSuperbasicsLimit : Infinity;
    controls.optimalityTolerance =
      structure.sign === 0 ? 1e-10 : Math.max(loose, 1e-11 * slope, 1e-300);

    const stiffness = (slope || 1) / (1 + maxNorm(point.values, 0, n));
    problem.shift = this.damping;
    controls.firstShift =
      this.lastShift > 0
        ? Math.max(this.lastShift / (T.down ?? 8), 1e-12 * stiffness)
        : (T.first ?? 0.1) * stiffness;
    if (this.hessian.exact && T.minShift)
      controls.firstShift = Math.max(controls.firstShift, T.minShift * stiffness);
    controls.curvature = this.hessian.exact && !structure.isQuadratic ? 'convexify' : 'follow';
  }

  /** Solves the QP, shifting the Hessian until the step leads downhill. */
  private solveConvex(point: Point): Outcome {
    const { qp, direction } = this;
    const { n } = this.context.structure;
    let outcome = this.run();
    if (
      outcome.ending === 'unbounded' &&
      !this.context.structure.isQuadratic &&
      !this.isLinearRay(point, outcome.ray)
    ) {
      // Rounding may have cost an estimate its positive definiteness.
      if (this.context.structure.nonlinearVariables.some((j) => outcome.ray?.[j] !== 0) && !T.nors)
        this.hessian.reset(point);
      qp.controls.curvature = 'convexify';
      qp.iterate.x.fill(0);
      outcome = this.run();
    }
    for (
      let tries = 0;
      tries < 20 && outcome.ending === 'optimal' && this.leadsUphill(point);
      tries++
    ) {
      const along = direction.curvature / dot(direction.step, direction.step, n);
      qp.problem.shift = Math.max(2 * this.shift, this.shift - 2 * along);
      qp.iterate.x.fill(0);
      outcome = this.run();
    }
    return outcome;
  }

  private run(): Outcome {
    const { qp, direction, product } = this;
    const { n, m } = this.context.structure;
    const outcome = qp.solve();
    const { step, multipliers } = direction;
    step.set(qp.iterate.x);
    for (let i = 0; i < m; i++) multipliers[i] = qp.iterate.reducedCosts[n + i];
    this.hessian.operator?.multiply(step, product);
    direction.curvature = dot(step, product, n) + this.shift * dot(step, step, n);
    return outcome;
  }

  /** Negative curvature along p does no harm only if a penalty on the violations outweighs it. */
  private leadsUphill(point: Point): boolean {
    const { step, curvature, multipliers } = this.direction;
    if (curvature >= 0 || this.context.structure.isQuadratic) return false;
    const { n, nonlinearRows } = this.context.structure;
    const { lower, upper } = this.context.scaling;
    let slope = dot(point.gradient, step, n);
    let violation = 0;
    for (const i of nonlinearRows) {
      const size = excess(point.values[n + i], lower[n + i], upper[n + i]);
      violation += size * size;
      if (size > 0) slope -= multipliers[i] * step[n + i];
    }
    return slope > (T.up ?? 0.1) * curvature && violation < (T.upv ?? 1e-4) * dot(step, step, n);
  }

  /** A ray in the linear variables alone is a ray of the problem itself, if the point is feasible. */
  private isLinearRay(point: Point, ray: Float64Array | undefined): boolean {
    const { n, nonlinearVariables, nonlinearRows } = this.context.structure;
    const { lower, upper } = this.context.scaling;
    const tolerance = this.context.settings.feasibilityTolerance;
    return (
      ray !== undefined &&
      !this.elastic.isOn &&
      nonlinearVariables.every((j) => ray[j] === 0) &&
      nonlinearRows.every(
        (i) => excess(point.values[n + i], lower[n + i], upper[n + i]) <= tolerance,
      )
    );
  }
}
