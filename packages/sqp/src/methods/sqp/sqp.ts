import type { Outcome } from '@superbasic/qp/internal';
import type { Remark } from '../../events.js';
import type { Context } from '../../problem/context.js';
import { statusOf } from '../../problem/oracle.js';
import type { Point, PrimalDual } from '../../problem/point.js';
import { areScalesStale } from '../../problem/staleness.js';
import type { Steps } from '../../requests.js';
import { undefinedAt } from '../../verify/culprits.js';
import { feasibilityAt } from '../../verify/feasibility.js';
import { FirstOrder, type Measures } from '../../verify/first-order.js';
import { FIRST_ORDER_MARGIN, isLevelEnough, tolerancesAt } from '../../verify/tolerances.js';
import type { Stop } from '../../verify/verdict.js';
import { chooseHessian } from '../hessian/choose.js';
import type { Hessian } from '../hessian/hessian.js';
import { Incumbent } from '../incumbent.js';
import { announce, type LogEntry } from '../log.js';
import { OUT_OF_BUDGET, type Proposal, STALLED, type Start } from '../method.js';
import { monitorFor } from '../monitor.js';
import { Elastic } from './elastic.js';
import { type AcceptedStep, LineSearch } from './line-search.js';
import { Merit } from './merit.js';
import { Progress } from './progress.js';
import { Shift } from './shift.js';
import { Subproblem } from './subproblem.js';

/** The elastic problem need only be solved this well before its weight is raised. */
const ROUGHLY = 1e-3;

/** With `again`, the model has changed and the QP is to be solved anew. */
type Next = Stop | 'again';

/** Sequential quadratic programming, with a line search on an augmented Lagrangian. */
export function* sqp(context: Context, start: Start): Steps<Proposal> {
  const method = new Sqp(context, start);
  try {
    return method.propose(yield* method.iterate());
  } catch (halt) {
    return method.propose({ kind: 'failed', failure: { status: statusOf(halt) } });
  }
}

class Sqp {
  private point: Point;
  private readonly budget: number;
  private readonly firstOrder: FirstOrder;
  private readonly hessian: Hessian;
  private readonly elastic: Elastic;
  private readonly shift: Shift;
  private readonly subproblem: Subproblem;
  private readonly merit: Merit;
  private readonly search: LineSearch;
  private readonly incumbent: Incumbent;
  private readonly progress = new Progress();
  private readonly remarks: Remark[] = [];
  /** The step that led to `point`, unless a search has failed since. */
  private accepted: AcceptedStep | undefined = undefined;
  /** A change in the objective that would not matter at `point`. */
  private negligible = 0;

  constructor(
    private readonly context: Context,
    start: Start,
  ) {
    const { point, multipliers } = start;
    const monitor = monitorFor(context, () => [this.primalDual(), this.subproblem.partialStep]);
    this.point = point;
    this.budget = start.budget;
    this.firstOrder = new FirstOrder(context);
    this.hessian = chooseHessian(
      context,
      start.curvature,
      context.settings.qpMethod === 'interior',
    );
    this.elastic = new Elastic(context);
    this.shift = new Shift(context, this.hessian.exact);
    const subproblem = new Subproblem(
      context,
      this.hessian,
      this.elastic,
      this.shift,
      start,
      monitor,
    );
    const { direction } = subproblem;
    this.subproblem = subproblem;
    this.merit = new Merit(context, direction);
    this.search = new LineSearch(
      context,
      direction,
      subproblem.correct.bind(subproblem),
      this.merit,
      point,
    );
    this.incumbent = new Incumbent(
      point,
      context.structure.m,
      context.settings.feasibilityTolerance,
    );
    if (multipliers?.some((multiplier) => multiplier !== 0)) {
      this.merit.multipliers.set(multipliers);
      this.merit.hasMultipliers = true;
    }
  }

  *iterate(): Steps<Stop> {
    const { context, firstOrder, hessian, subproblem, merit, remarks } = this;
    const { oracle } = context;
    for (;;) {
      const { point } = this;
      let error = this.measure();
      let outcome: Outcome | undefined;
      // After a full step, the last QP's multipliers may already show that no more is to be gained.
      const hasMultipliers = this.accepted?.alpha === 1 || !hessian.keepsMultipliers;
      if (!hasMultipliers || !this.isSettled(error)) {
        yield* hessian.prepare(point, merit.multipliers);
        outcome = subproblem.solve(point, error, remarks);
        error = firstOrder.measure(point, subproblem.direction.multipliers, error.feasibility);
      }
      this.keepIfBest(error);
      if (!context.run.unattended)
        yield* announce(context, this.primalDual(), error, this.record());

      const next =
        outcome && outcome.ending !== 'optimal'
          ? this.afterFailedSubproblem(outcome)
          : yield* this.test(error);
      if (next === 'again') continue;
      if (next) return next;
      oracle.checkIterations();
      if (oracle.minorIterations > this.budget) return OUT_OF_BUDGET;
      if (this.progress.isDueForReview() && (yield* areScalesStale(context, this.primalDual())))
        return { kind: 'failed', failure: { status: 'stalled', cause: 'scales' } };

      this.accepted = this.aim(error) ? yield* this.search.search(point, remarks) : undefined;
      if (this.accepted) {
        yield* this.moveTo(this.accepted, error);
      } else {
        const remedy = yield* this.afterFailedSearch(error);
        if (remedy !== 'again') return remedy;
      }
    }
  }

  propose(stop: Stop): Proposal {
    this.subproblem.completeBasis();
    const { point, multipliers, states } = this.primalDual();
    const best = { point: this.incumbent.point, multipliers: this.incumbent.multipliers, states };
    const curvature = this.hessian.diagonal();
    return { point, multipliers, states, stop, best, curvature, record: this.record() };
  }

  private primalDual(): PrimalDual {
    const { direction, states } = this.subproblem;
    return { point: this.point, multipliers: direction.multipliers, states };
  }

  private record(): LogEntry {
    return {
      step: this.accepted?.alpha ?? 0,
      elastic: this.elastic.isOn,
      merit: this.merit.lastValue ?? this.point.objective,
      penaltyNorm: this.merit.penaltyNorm,
      remarks: this.remarks,
      statistics: this.subproblem.statistics,
    };
  }

  private measure(): Measures {
    const { context, point, firstOrder } = this;
    const { multipliers } = this.merit;
    const error = firstOrder.measure(point, multipliers);
    context.sizes.visit(point, firstOrder.reduced, context.scaling.factors);
    this.negligible = tolerancesAt(context, point, multipliers).negligible;
    return error;
  }

  private keepIfBest({ feasibility }: Measures): void {
    const { multipliers } = this.subproblem.direction;
    const displaced = this.incumbent.offer(this.point, feasibility, multipliers);
    if (displaced) this.search.recycle(displaced);
  }

  /** The first-order conditions hold, and no step could gain much whatever the curvature. */
  private isSettled(error: Measures): boolean {
    return this.firstOrder.holds(error) && error.decrease <= FIRST_ORDER_MARGIN * this.negligible;
  }

  /** The fall in the quadratic model, apart from what mending the rows costs. */
  private get expectedGain(): number {
    return Math.abs(this.subproblem.direction.curvature) / 2;
  }

  /** Whether the point is worth proposing: as an optimum, as the least violation, or as a ray. */
  private *test(error: Measures): Steps<Next | undefined> {
    const { context, firstOrder, elastic, point } = this;
    const tolerance = context.settings.optimalityTolerance;
    const feasible = firstOrder.isFeasible(error);
    const stuck = !feasible && elastic.cannotMend(point, this.subproblem.direction);
    const nearEnd = feasible
      ? this.hessian.keepsMultipliers && error.optimality <= 10 * tolerance
      : stuck && error.stationarity <= tolerance;
    if (nearEnd && (yield* context.evaluator.refineDifferences(point, false))) return 'again';
    const expectsLittle = this.expectedGain <= this.negligible || !this.hessian.keepsMultipliers;
    if (this.isSettled(error) || (firstOrder.holds(error) && expectsLittle))
      return { kind: 'converged' };
    if (feasible && this.shift.isStuck) return STALLED;
    if (stuck && error.stationarity <= ROUGHLY && elastic.raise(point)) return 'again';
    if (stuck && error.stationarity <= tolerance)
      return { kind: 'violated', cause: 'nonlinear-rows' };
    const ray = this.accepted?.ray;
    return ray && { kind: 'diverged', ray };
  }

  /** Readies the merit function. Returns whether a search is worth making. */
  private aim(error: Measures): boolean {
    const { merit, remarks } = this;
    if (remarks.length > 0) remarks.length = 0;
    merit.hasMultipliers &&= this.hessian.keepsMultipliers;
    merit.aim(this.point, this.elastic.weight);
    return !this.progress.isIdle(error);
  }

  /** Takes the step, and lets every part of the model learn from it. */
  private *moveTo({ point: to, alpha, value }: AcceptedStep, error: Measures): Steps<void> {
    const { point: from, context, merit, elastic, shift, remarks } = this;
    const { direction } = this.subproblem;
    const { multipliers } = direction;
    // Gains that do not matter are still worth having while they lower a steep gradient.
    const share = isLevelEnough(context, from, error.decrease, this.negligible) ? 1 : ROUGHLY;
    const enough = share * this.negligible + ROUGHLY * Math.abs(merit.value - from.objective);
    this.progress.noteStep(merit.value - value, enough + merit.noise);
    merit.advance(alpha, value, elastic.isOn ? 1 : shift.trustInMultipliers(from, direction));
    shift.adapt(direction, alpha, merit.slope, elastic.isOn);
    elastic.adapt(from, to, direction, alpha);
    const requests = this.hessian.learn({ from, to, multipliers }, remarks);
    if (requests) yield* requests;
    if (context.evaluator.differences?.central) remarks.push('central-differences');

    if (from !== this.incumbent.point) this.search.recycle(from);
    this.point = to;
    context.oracle.iterations++;
  }

  private afterFailedSubproblem({ ending, ray }: Outcome): Next {
    if (ray) return { kind: 'diverged', ray };
    if (ending === 'infeasible') {
      if (this.context.structure.nonlinearRows.length > 0 && !this.elastic.isAllowed)
        return { kind: 'violated', cause: 'subproblem' };
      if (this.subproblem.loosen()) return 'again';
    }
    if (this.resetModel(Infinity, Infinity)) return 'again';
    return { kind: 'stalled', failure: { status: 'stalled', cause: 'subproblem' } };
  }

  /** The remedies come in order of their cost. Near an optimum, the verifier has the better ones. */
  private *afterFailedSearch(error: Measures): Steps<Next> {
    const { context, point, elastic, progress, search } = this;
    const { settings, evaluator } = context;
    progress.restart();
    if (yield* evaluator.refineDifferences(point, true)) return 'again';

    const feasible =
      feasibilityAt(context, point, settings.functionPrecision) <= settings.feasibilityTolerance;
    const mayBeOptimal = feasible && isLevelEnough(context, point, error.decrease, this.negligible);
    const worst = Math.max(error.feasibility, error.optimality);
    if (!mayBeOptimal && this.resetModel(worst, feasible ? point.objective : Infinity))
      return 'again';
    if (search.undefinedAt)
      return { kind: 'stalled', failure: undefinedAt(context, search.undefinedAt, 'line-search') };
    if (!feasible && elastic.raise(point)) return 'again';
    if (!feasible && elastic.cannotMend(point, this.subproblem.direction))
      return { kind: 'violated', cause: 'nonlinear-rows' };
    return STALLED;
  }

  /** Starts the Hessian, penalties and basis afresh, unless that has stopped helping. */
  private resetModel(error: number, objective: number): boolean {
    if (!this.progress.allowsReset(error, objective, this.negligible)) return false;
    this.hessian.reset(this.point);
    this.merit.reset();
    this.subproblem.tighten();
    if (!this.hessian.exact) this.remarks.push('hessian-reset');
    return true;
  }
}
