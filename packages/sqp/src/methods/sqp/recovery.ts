import type { Outcome } from '@superbasic/qp/internal';
import type { Context } from '../../problem/context.js';
import type { Steps } from '../../requests.js';
import type { Measures } from '../../verify/convergence.js';
import { unboundedAlong, undefinedAt } from '../../verify/culprits.js';
import { verifyOnStall } from '../../verify/derivatives.js';
import type { Ending } from '../../verify/ending.js';
import { isRoundingError } from '../../verify/rounding.js';
import type { SqpMethod } from './sqp.js';

/** This many steps in a row that gain nothing, or are cut this short, count as a failed search. */
const MOST_IDLE_STEPS = 10;
const CRAWL = 1e-3;
/** How often the model is reset before the error or the objective has fallen again. */
const MOST_RESETS = 3;
/** The rounding error that a row may keep at a stall, relative to its terms. */
const ROW_ROUNDING = 1e-13;
/** A stall within this factor of the optimality tolerance is only inaccurate. */
const NEARLY = 100;

/** With `again`, the model has changed and the QP is to be solved anew. */
export type Verdict = Ending | 'again';

/** What a descent tries when it cannot step, and how it ends when nothing helps. */
export class Recovery {
  private resets = 0;
  private errorAtReset = Infinity;
  private objectiveAtReset = Infinity;
  private idleSteps = 0;
  private leastError = Infinity;

  constructor(
    private readonly context: Context,
    private readonly descent: SqpMethod,
  ) {}

  noteStep(meritFell: boolean, alpha: number): void {
    this.idleSteps = meritFell && alpha > CRAWL ? 0 : this.idleSteps + 1;
  }

  /** Whether steps have been lowering neither the merit function nor the error. */
  isIdle({ feasibility, optimality }: Measures): boolean {
    const error = Math.max(feasibility, optimality);
    if (error < 0.9 * this.leastError) {
      this.leastError = error;
      this.idleSteps = 0;
    }
    return this.idleSteps >= MOST_IDLE_STEPS;
  }

  /** After a QP that had no solution. */
  fromSubproblem({ ending, ray }: Outcome): Verdict {
    const { subproblem, elastic } = this.descent;
    const { nonlinearRows, isQuadratic } = this.context.structure;
    if (ray) return unboundedAlong(this.context, ray, true);
    if (ending === 'infeasible') {
      if (nonlinearRows.length > 0 && !elastic.isAllowed)
        return { status: 'infeasible', cause: 'subproblem' };
      if (subproblem.loosen()) return 'again';
      if (isQuadratic) return { status: 'infeasible', cause: 'linear-rows' };
    }
    return this.resetModel(Infinity, Infinity)
      ? 'again'
      : { status: 'stalled', cause: 'subproblem' };
  }

  /** After a failed search. The remedies come in order of their cost. */
  *fromStall(error: Measures): Steps<Verdict> {
    const { context } = this;
    const { point, convergence, search } = this.descent;
    const { optimalityTolerance, feasibilityTolerance } = context.settings;
    this.idleSteps = 0;

    const feasible = convergence.feasibility(point, ROW_ROUNDING) <= feasibilityTolerance;
    const passes =
      feasible &&
      error.optimality <= optimalityTolerance &&
      error.leverage <= convergence.mostLeverageAt(point);
    if (yield* context.evaluator.refineDifferences(point, !passes)) return 'again';
    // The further tests of `isOptimal` only ask whether there is more to gain, and there is not.
    if (passes) return { status: 'optimal' };
    if (feasible && (yield* this.isOptimalButForRounding(error)))
      return { status: 'optimal', rounded: true };

    const worst = Math.max(error.feasibility, error.optimality);
    if (this.resetModel(worst, feasible ? point.objective : Infinity)) return 'again';
    if (search.undefinedAt) return undefinedAt(context, search.undefinedAt, 'line-search');
    const wrongDerivatives = yield* verifyOnStall(context, point);
    if (wrongDerivatives) return wrongDerivatives;
    if (!feasible) return this.fromInfeasibleStall(error);
    const nearly = error.unscaledOptimality <= NEARLY * optimalityTolerance;
    return nearly ? { status: 'inaccurate' } : { status: 'stalled', cause: 'line-search' };
  }

  private fromInfeasibleStall({ stationarity }: Measures): Verdict {
    const { descent } = this;
    if (descent.elastic.raise(descent.point)) {
      this.resets = MOST_RESETS - 1;
      return 'again';
    }
    return descent.cannotMendRows() &&
      stationarity <= NEARLY * this.context.settings.optimalityTolerance
      ? { status: 'infeasible', cause: 'nonlinear-rows' }
      : { status: 'stalled', cause: 'line-search' };
  }

  /**
   * In a narrow valley the rounding error of a stiff direction can hide a real slope. So a gap that
   * fails the caller's own test must also be minute beside the objective's size, and outlast a reset.
   */
  private *isOptimalButForRounding(error: Measures): Steps<boolean> {
    const { context } = this;
    const { point, convergence, subproblem } = this.descent;
    const { optimalityTolerance } = context.settings;
    if (error.unscaledOptimality > optimalityTolerance) {
      const minute = Math.max(
        1e-10,
        30 * (context.evaluator.differences?.intervals.relative ?? 0) ** 2,
      );
      const size = Math.max(convergence.magnitude, error.dualScale, Math.abs(point.objective));
      if (this.resets === 0 || error.gap > minute * size) return false;
    }
    const gain = convergence.mostLeverageAt(point);
    const toleranceAt = (value: number) =>
      Math.min(optimalityTolerance * error.dualScale, gain / Math.max(1, Math.abs(value)));
    return yield* isRoundingError(context, point, subproblem.direction.multipliers, toleranceAt);
  }

  /** Starts the Hessian, penalties and basis afresh, unless that has stopped helping. */
  private resetModel(error: number, objective: number): boolean {
    const { hessian, merit, subproblem, point, remarks } = this.descent;
    const lower = objective < this.objectiveAtReset - 1e-6 * Math.abs(objective);
    if (lower || error < 0.1 * this.errorAtReset) this.resets = 0;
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
