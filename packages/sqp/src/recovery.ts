import type { Ending as QpEnding } from '@superbasic/qp/internal';
import type { Context } from './context.js';
import { verifyOnStall } from './derivatives/verify.js';
import type { Descent } from './descent.js';
import type { Measures } from './ending/convergence.js';
import { unboundedAlong, undefinedAt } from './ending/culprits.js';
import type { Ending } from './ending/ending.js';
import { isRoundingError } from './ending/rounding.js';
import type { Steps } from './requests.js';
import { T } from './tune.js';

/** This many steps in a row that gain nothing count as a failed search. */
const MOST_IDLE_STEPS = T.idle ?? 10;
/** How often the model is reset before the error has fallen again. */
const MOST_RESETS = T.resets ?? 3;

/** What a descent tries when it cannot step, and how it ends when nothing helps. */
export class Recovery {
  private resets = 0;
  private errorAtReset = Infinity;
  private objectiveAtReset = Infinity;
  private idleSteps = 0;
  shortSteps = 0;
  private leastError = Infinity;
  private announced = -1;

  constructor(
    private readonly context: Context,
    private readonly descent: Descent,
  ) {}

  isNewIteration(): boolean {
    const isNew = this.announced !== this.descent.steps;
    this.announced = this.descent.steps;
    return isNew;
  }

  noteStep(meritFell: boolean, alpha: number): void {
    this.idleSteps = meritFell && alpha > (T.crawl ?? 1e-3) ? 0 : this.idleSteps + 1;
    this.shortSteps = alpha < (T.short ?? 1e-2) ? this.shortSteps + 1 : 0;
  }

  /** Whether steps have been lowering neither the merit function nor the error. */
  isIdle({ feasibility, optimality }: Measures): boolean {
    const error = Math.max(feasibility, optimality);
    if (error < 0.9 * this.leastError) {
      this.leastError = error;
      this.idleSteps = 0;
    }
    return this.idleSteps >= (T.idle ?? MOST_IDLE_STEPS);
  }

  /** After a QP that had no solution. */
  fromSubproblem(outcome: QpEnding): Ending | 'again' {
    const { subproblem, elastic, remarks } = this.descent;
    if (subproblem.ray) {
      remarks.push('unbounded-qp');
      return unboundedAlong(this.context, subproblem.ray);
    }
    if (
      outcome === 'infeasible' &&
      !elastic.isAllowed &&
      this.context.structure.nonlinearRows.length > 0
    ) {
      return { status: 'infeasible', cause: 'subproblem' };
    }
    if (outcome === 'infeasible' && subproblem.loosen()) return 'again';
    if (outcome === 'infeasible' && this.context.structure.isQuadratic)
      return { status: 'infeasible', cause: 'linear-rows' };
    return this.resetModel(Infinity, Infinity)
      ? 'again'
      : { status: 'stalled', cause: 'subproblem' };
  }

  /** After a failed search. Returns nothing if it has changed something that is worth a try. */
  *fromStall(error: Measures): Steps<Ending | undefined> {
    const { context, descent } = this;
    const { point, convergence, elastic, search } = descent;
    const { optimalityTolerance, feasibilityTolerance } = context.settings;
    this.idleSteps = 0;
    descent.alpha = 0;
    if (yield* context.evaluator.refineDifferences(point)) return undefined;

    const feasible = convergence.feasibility(point, 1e-13) <= feasibilityTolerance;
    if (feasible && error.optimality <= optimalityTolerance) return { status: 'optimal' };
    const blocked = search.undefinedAt && undefinedAt(context, search.undefinedAt, 'line-search');
    const multipliers = descent.subproblem.direction.multipliers;
    const allowance = Math.max(1e-10, 30 * (context.evaluator.differences?.interval ?? 0) ** 2);
    const small =
      error.unscaledOptimality <= optimalityTolerance ||
      error.gap <=
        allowance * Math.max(convergence.magnitude, error.dualScale, Math.abs(point.objective));
    if (feasible && small && (this.resets > 0 || error.unscaledOptimality <= optimalityTolerance)) {
      if (
        yield* isRoundingError(context, point, multipliers, optimalityTolerance * error.dualScale)
      )
        return { status: 'optimal', rounded: true };
    }
    if (
      this.resetModel(
        Math.max(error.feasibility, error.optimality),
        feasible ? point.objective : Infinity,
      )
    )
      return undefined;

    const wrong = blocked ?? (yield* verifyOnStall(context, point));
    if (wrong) return wrong;
    if (feasible) {
      return error.unscaledOptimality <= 100 * optimalityTolerance
        ? { status: 'inaccurate' }
        : { status: 'stalled', cause: 'line-search' };
    }
    if (elastic.raise(point)) {
      this.resets = MOST_RESETS - 1;
      return undefined;
    }
    const stuck = convergence.isStuckInfeasible(
      point,
      error,
      descent.subproblem.direction,
      100 * optimalityTolerance,
    );
    return stuck
      ? { status: 'infeasible', cause: 'nonlinear-rows' }
      : { status: 'stalled', cause: 'line-search' };
  }

  /** Starts the Hessian, penalties and basis afresh, unless that has stopped helping. */
  private resetModel(error: number, objective: number): boolean {
    const { hessian, merit, subproblem, point, remarks } = this.descent;
    const gained =
      error < 0.1 * this.errorAtReset ||
      objective < this.objectiveAtReset - 1e-6 * Math.abs(objective);
    if (gained) this.resets = 0;
    if (this.resets >= MOST_RESETS) return false;
    this.resets++;
    this.errorAtReset = Math.min(this.errorAtReset, error);
    this.objectiveAtReset = Math.min(this.objectiveAtReset, objective);
    hessian.reset(point);
    merit.reset();
    subproblem.tighten();
    if (!hessian.exact) remarks.push('hessian-reset');
    return true;
  }
}
