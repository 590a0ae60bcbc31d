import type { Outcome } from '@superbasic/qp/internal';
import type { PrimalDual } from '../../driver/report.js';
import type { Remark } from '../../events.js';
import type { Context } from '../../problem/context.js';
import type { Point } from '../../problem/point.js';
import type { Steps } from '../../requests.js';
import { Convergence, type Measures } from '../../verify/convergence.js';
import { unboundedAlong } from '../../verify/culprits.js';
import type { Ending } from '../../verify/ending.js';
import { chooseHessian } from '../hessian/choose.js';
import type { Hessian } from '../hessian/hessian.js';
import { Incumbent } from '../incumbent.js';
import { monitorFor } from '../monitor.js';
import { Elastic, violationSum } from './elastic.js';
import { type AcceptedStep, LineSearch } from './line-search.js';
import { announce } from './log.js';
import { Merit } from './merit.js';
import { Recovery, type Verdict } from './recovery.js';
import { Subproblem } from './subproblem.js';

/** The elastic problem need only be solved this well before its weight is raised. */
const ROUGHLY = 1e-3;

/** The major iterations from one start. */
export class SqpMethod {
  readonly convergence: Convergence;
  readonly hessian: Hessian;
  readonly elastic: Elastic;
  readonly subproblem: Subproblem;
  readonly merit: Merit;
  readonly search: LineSearch;
  readonly incumbent: Incumbent;
  readonly remarks: Remark[] = [];
  /** The step that led to `point`, unless a search has failed since. */
  accepted: AcceptedStep | undefined = undefined;
  steps = 0;
  private announced = -1;
  private readonly recovery: Recovery;

  constructor(
    private readonly context: Context,
    public point: Point,
  ) {
    const { structure, settings } = context;
    const monitor = monitorFor(context, () => [this.iterate(), this.subproblem.qp.iterate.x]);
    this.convergence = new Convergence(context, point);
    this.hessian = chooseHessian(context);
    this.elastic = new Elastic(context);
    this.subproblem = new Subproblem(context, this.hessian, this.elastic, monitor);
    this.merit = new Merit(context, this.subproblem.direction);
    this.search = new LineSearch(context, this.subproblem, this.merit, point);
    this.incumbent = new Incumbent(point, structure.m, settings.feasibilityTolerance);
    this.recovery = new Recovery(context, this);
  }

  *run(): Steps<Ending> {
    const { context, convergence, hessian, subproblem, merit, recovery, remarks } = this;
    const { oracle, settings } = context;
    for (;;) {
      const { point } = this;
      let error = convergence.measure(point, merit.multipliers);
      let outcome: Outcome | undefined;
      // After a full step, the last QP's multipliers may already prove the point optimal.
      if (this.accepted?.alpha !== 1 || !convergence.isOptimal(point, error)) {
        yield* hessian.prepare(point, merit.multipliers);
        outcome = subproblem.solve(point, error, remarks);
        error = convergence.measure(point, subproblem.direction.multipliers, error.feasibility);
      }
      this.keepIfBest(error);
      if (this.announced < this.steps && !context.run.unattended) yield* this.announce(error);

      const failed = outcome && outcome.ending !== 'optimal';
      const verdict =
        outcome && failed ? recovery.fromSubproblem(outcome) : yield* this.judge(error);
      if (verdict === 'again') continue;
      if (verdict) return verdict;
      if (oracle.iterations >= settings.iterationLimit) return { status: 'iteration-limit' };
      oracle.checkTime();

      const search = this.searchFrom(point, error);
      this.accepted = search && (yield* search);
      if (this.accepted) {
        yield* this.moveTo(this.accepted);
      } else {
        const remedy = yield* recovery.fromStall(error);
        if (remedy !== 'again') return remedy;
      }
    }
  }

  iterate(): PrimalDual {
    const { direction, qp } = this.subproblem;
    return { point: this.point, multipliers: direction.multipliers, states: qp.iterate.states };
  }

  private keepIfBest({ feasibility }: Measures): void {
    const { multipliers } = this.subproblem.direction;
    const displaced = this.incumbent.offer(this.point, feasibility, multipliers);
    if (displaced) this.search.recycle(displaced);
  }

  private announce(error: Measures): Steps<void> {
    this.announced = this.steps;
    return this.context.oracle.ask(announce(this.context, this, error));
  }

  /** The tests for an optimum, for local infeasibility and for divergence. */
  private *judge(error: Measures): Steps<Verdict | undefined> {
    const { context, convergence, elastic, point } = this;
    const { settings, structure, evaluator } = context;
    const { direction } = this.subproblem;
    const tolerance = settings.optimalityTolerance;
    const feasible = convergence.isFeasible(error);
    if (feasible && structure.sign === 0) return { status: 'optimal', cause: 'feasible-point' };

    const stuck = !feasible && this.cannotMendRows();
    const nearEnd = feasible
      ? error.optimality <= 10 * tolerance
      : stuck && error.stationarity <= tolerance;
    if (nearEnd && (yield* evaluator.refineDifferences(point, false))) return 'again';
    if (convergence.isOptimal(point, error, direction)) return { status: 'optimal' };
    if (stuck && error.stationarity <= ROUGHLY && elastic.raise(point)) return 'again';
    if (stuck && error.stationarity <= tolerance)
      return { status: 'infeasible', cause: 'nonlinear-rows' };
    const ray = this.accepted?.ray;
    // So far out, the rows can only be asked to hold relative to their terms.
    return (
      ray &&
      unboundedAlong(
        context,
        ray,
        convergence.feasibility(point, ROUGHLY) <= settings.feasibilityTolerance,
      )
    );
  }

  /** Whether even the linearised rows keep nearly all their violation. */
  cannotMendRows(): boolean {
    const { context, point } = this;
    if (!this.elastic.isOn) return false;
    const violation = violationSum(context, point);
    return (
      violation > 0 &&
      violationSum(context, point, this.subproblem.direction.step) >= 0.99 * violation
    );
  }

  private searchFrom(point: Point, error: Measures): Steps<AcceptedStep | undefined> | undefined {
    const { merit, search, remarks } = this;
    if (remarks.length > 0) remarks.length = 0;
    merit.aim(point, this.elastic.weight);
    if (this.context.structure.isQuadratic && this.steps === 0) return search.jump(point);
    return this.recovery.isIdle(error) ? undefined : search.search(point, remarks);
  }

  /** Takes the step, and lets every part of the model learn from it. */
  private *moveTo({ point: to, alpha, value }: AcceptedStep): Steps<void> {
    const { point: from, context, merit, elastic, remarks } = this;
    const { direction, shift, qp } = this.subproblem;
    const { multipliers } = direction;
    this.recovery.noteStep(value < merit.value - merit.noise, alpha);
    merit.advance(alpha, value, elastic.isOn ? 1 : shift.trustInMultipliers(from, direction));
    shift.adapt(direction, alpha, merit.slope);
    elastic.adapt(from, to, direction, alpha);
    this.convergence.observe(from, to);
    yield* this.hessian.learn(
      { from, to, alpha, multipliers, firstFeasible: qp.firstFeasible },
      remarks,
    );
    if (context.evaluator.differences?.intervals.central) remarks.push('central-differences');

    if (from !== this.incumbent.point) this.search.recycle(from);
    this.point = to;
    this.steps++;
    context.oracle.iterations++;
  }
}
