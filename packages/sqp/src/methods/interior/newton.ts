import {
  type Accuracy,
  type HessianOperator,
  KktSystem,
  type SlackProblem,
} from '@superbasic/qp/internal';
import { reals, withValues } from '@superbasic/sparse-la/internal';
import type { Context } from '../../problem/context.js';
import type { Point } from '../../problem/point.js';
import type { Barrier, Step } from './barrier.js';

/** The first shift of the Hessian, beside the objective's unit, and how shifts rise and fall. */
const FIRST_SHIFT = 1e-4;
const FIRST_RISE = 100;
const RISE = 8;
const FALL = 3;
const LARGEST_SHIFT = 1e40;
/** The regularisation of the equalities. A long chain of them is nearly dependent, and needs next to none. */
const FOR_INDEPENDENT_ROWS = 1e-20;
const FOR_DEPENDENT_ROWS = 1e-10;
const ACCURACY: Accuracy = { dual: Infinity, primal: Infinity, relative: 1e-9, steps: 4 };
const ROUGH: Accuracy = { ...ACCURACY, relative: 1e-4 };

/** Newton's equations for the barrier problem, on one analysis of the KKT matrix. */
export class Newton {
  /** What the last factor has added to the Hessian's diagonal. */
  shift = 0;
  private lastShift = 0;
  private shifted = 0;
  private readonly problem: SlackProblem;
  private readonly system: KktSystem;
  /** Zero, with the Hessian's pattern. */
  private readonly flat: HessianOperator | undefined;
  private readonly curvature: Float64Array;
  private readonly force: Float64Array;
  private readonly residuals: Float64Array;
  private isSteadied = false;
  private softness: Float64Array | undefined = undefined;

  constructor(
    private readonly context: Context,
    private readonly barrier: Barrier,
    private readonly hessian: HessianOperator | undefined,
    private readonly unit: number,
  ) {
    const { structure, scaling, oracle } = context;
    const { n, m, linear } = structure;
    this.problem = {
      matrix: withValues(linear, reals(linear.values.length)),
      cost: reals(n),
      lower: scaling.lower,
      upper: scaling.upper,
      penalty: scaling.upper,
      hessian,
      shift: 0,
      analyses: structure.analyses,
    };
    this.system = new KktSystem(this.problem);
    this.system.factor.begin(oracle.deadline);
    this.system.dualRegularization = FOR_INDEPENDENT_ROWS;
    const sparse = hessian?.parts?.sparse;
    this.flat = sparse && {
      multiply: (_, product) => void product.fill(0),
      parts: {
        sparse: withValues(sparse, reals(sparse.values.length)),
        rank: 0,
        vectors: [],
        weights: [],
      },
    };
    this.curvature = reals(n + m);
    this.force = reals(n + m);
    this.residuals = reals(m);
  }

  get factorNonzeros(): number {
    return this.system.factor.ldl.storedEntries;
  }

  /** Factorises with as little of a shift as makes the barrier problem convex along the rows. */
  factorize(point: Point, needsShift = false): boolean {
    this.load(point, this.hessian, undefined);
    // The stabler pivots that one count of eigenvalues needed are dear, and the next may not need them.
    if (!this.isSteadied) this.system.factor.begin(this.context.oracle.deadline);
    const next = this.lastShift / FALL || FIRST_SHIFT * this.unit;
    // While shifts are needed, going without one is worth a try only now and then.
    let shift = needsShift || (this.shift > 0 && this.shifted++ % FALL > 0) ? next : 0;
    while (!this.succeeds(shift)) {
      if (!(shift < LARGEST_SHIFT * this.unit)) return false;
      shift = shift === 0 ? next : shift * (this.lastShift === 0 ? FIRST_RISE : RISE);
    }
    this.shift = shift;
    if (shift > 0) this.lastShift = shift;
    return true;
  }

  /**
   * For a least-squares problem: `damping` takes the place of the Hessian, and a row with some
   * `softness` may miss by that times the change in its multiplier.
   */
  factorizeFlat(point: Point, damping: (j: number) => number, softness?: Float64Array): boolean {
    this.load(point, this.flat, softness);
    const { diagonal } = this.system;
    for (let j = 0; j < this.context.structure.n; j++) diagonal[j] += damping(j);
    return this.succeeds(0);
  }

  /**
   * The step that removes the Lagrangian's gradient `reduced` and the rows' `residuals`, and brings
   * each product of a distance and its multiplier to its target.
   */
  solve(
    reduced: Float64Array,
    residuals: Float64Array,
    targets: Float64Array,
    mu: number,
    step: Step,
    roughly = false,
  ): void {
    const { barrier, force, softness, curvature } = this;
    const { n, m } = this.context.structure;
    for (let j = 0; j < n; j++) force[j] = -reduced[j];
    for (let i = 0; i < m; i++) force[n + i] = -barrier.y[i];
    barrier.addForce(targets, mu, force);
    const accuracy = roughly ? ROUGH : ACCURACY;
    const pair = { z: step.w, y: step.y };
    if (softness) {
      const slackForce = force.slice(n);
      for (let i = 0; i < m; i++) {
        this.residuals[i] = residuals[i] - (curvature[n + i] && slackForce[i] / curvature[n + i]);
        force[n + i] = 0;
      }
      this.system.solve(force, this.residuals, accuracy, pair);
      for (let i = 0; i < m; i++)
        step.w[n + i] = curvature[n + i] && (slackForce[i] - step.y[i]) / curvature[n + i];
    } else {
      this.system.solve(force, residuals, accuracy, pair);
    }
    barrier.completeStep(targets, step);
  }

  /** Shifts that the old multipliers called for say nothing of the new ones. */
  forgetShifts(): void {
    this.shift = this.lastShift = 0;
  }

  /** Asks for stabler pivots, and says whether there are any to be had. */
  steady(): boolean {
    this.isSteadied = true;
    return this.system.factor.raiseThreshold();
  }

  private load(
    point: Point,
    hessian: HessianOperator | undefined,
    softness: Float64Array | undefined,
  ): void {
    const { problem, system, curvature } = this;
    const { n } = this.context.structure;
    problem.matrix.values.set(point.jacobian);
    problem.cost.set(point.gradient);
    problem.hessian = hessian;
    system.rebalance();
    this.barrier.fillDiagonal(curvature);
    system.diagonal.set(curvature);
    this.softness = softness;
    for (let i = 0; softness && i < softness.length; i++)
      system.diagonal[n + i] = 1 / (1 / curvature[n + i] + softness[i]);
  }

  private succeeds(shift: number): boolean {
    const { oracle } = this.context;
    oracle.countMinorIteration();
    const succeeded = this.system.factorize(shift, this.problem.hessian === this.flat);
    oracle.checkTime();
    const { negative } = this.system.factor.ldl.inertia;
    const isSingular = succeeded && negative < this.context.structure.m;
    if (!isSingular || this.system.dualRegularization >= FOR_DEPENDENT_ROWS) return succeeded;
    this.system.dualRegularization = FOR_DEPENDENT_ROWS;
    this.system.factor.begin(oracle.deadline);
    return this.succeeds(shift);
  }
}
