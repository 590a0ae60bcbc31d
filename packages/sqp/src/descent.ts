import type { Ending as QpEnding } from '@superbasic/qp/internal';
import type { Context } from './context.js';
import type { Convergence, Measures } from './ending/convergence.js';
import { unboundedAlong } from './ending/culprits.js';
import type { Ending } from './ending/ending.js';
import { Incumbent } from './ending/incumbent.js';
import type { Standing } from './ending/report.js';
import type { Remark } from './events.js';
import type { Point } from './functions/point.js';
import { chooseHessian } from './hessian/choose.js';
import type { Hessian } from './hessian/hessian.js';
import { announce } from './log/iteration.js';
import { monitorFor } from './log/monitor.js';
import { Recovery } from './recovery.js';
import type { Steps } from './requests.js';
import { Elastic } from './step/elastic.js';
import { type Landing, LineSearch } from './step/line-search.js';
import { Merit } from './step/merit.js';
import { Subproblem } from './step/subproblem.js';
import { T } from './tune.js';
import { maxNorm } from './vectors.js';

/** The major iterations from one start. */
export class Descent {
  readonly hessian: Hessian;
  readonly elastic: Elastic;
  readonly subproblem: Subproblem;
  readonly merit: Merit;
  readonly search: LineSearch;
  readonly incumbent: Incumbent;
  readonly remarks: Remark[] = [];
  /** The last step, and how many there have been. */
  alpha = 0;
  steps = 0;
  /** Whether the multipliers have a value worth keeping. */
  hasMultipliers = false;
  private readonly recovery: Recovery;

  constructor(
    private readonly context: Context,
    readonly convergence: Convergence,
    public point: Point,
  ) {
    const { structure, settings } = context;
    this.hessian = chooseHessian(context);
    this.elastic = new Elastic(context);
    const monitor = monitorFor(context, () => [this.standing(), this.subproblem.qp.iterate.x]);
    this.subproblem = new Subproblem(context, this.hessian, this.elastic, monitor);
    this.merit = new Merit(context, this.subproblem.direction);
    this.search = new LineSearch(context, this.subproblem, this.merit, point);
    this.incumbent = new Incumbent(point, structure.m, settings.feasibilityTolerance);
    this.recovery = new Recovery(context, this);
  }

  *run(): Steps<Ending> {
    const { context, convergence, hessian, subproblem, merit, search, recovery, remarks } = this;
    const { oracle, settings } = context;
    for (;;) {
      const { point } = this;
      let error = convergence.measure(point, merit.multipliers);
      let outcome: QpEnding = 'optimal';
      // After a full step the last QP's multipliers may already prove the point optimal.
      if (this.alpha !== 1 || !convergence.isOptimal(point, error)) {
        yield* hessian.prepare(point, merit.multipliers);
        outcome = subproblem.solve(point, error, remarks);
        error = convergence.measure(point, subproblem.direction.multipliers, error.feasibility);
      }
      this.keepIfBest(error);
      if (recovery.isNewIteration()) yield* oracle.ask(announce(context, this, error));

      const verdict =
        outcome === 'optimal' ? yield* this.judge(error) : recovery.fromSubproblem(outcome);
      if (verdict === 'again') continue;
      if (verdict) return verdict;
      if (oracle.iterations >= settings.iterationLimit) return { status: 'iteration-limit' };
      oracle.checkTime();

      remarks.length = 0;
      this.aim();
      const landing = recovery.isIdle(error) ? undefined : yield* search.search(point, remarks);
      if (landing) {
        yield* this.moveTo(landing);
      } else {
        const ending = yield* recovery.fromStall(error);
        if (ending) return ending;
      }
    }
  }

  standing(): Standing {
    const { direction, qp } = this.subproblem;
    return { point: this.point, multipliers: direction.multipliers, states: qp.iterate.states };
  }

  /** The convergence tests. With `again`, the model has changed and the QP must be solved anew. */
  private *judge(error: Measures): Steps<Ending | 'again' | undefined> {
    const { context, convergence, elastic, point } = this;
    const { settings, structure, evaluator } = context;
    const { direction } = this.subproblem;
    const feasible = convergence.isFeasible(error);
    if (structure.sign === 0 && feasible) return { status: 'optimal', cause: 'feasible-point' };

    const tolerance = settings.optimalityTolerance;
    const isStuck = (within: number) =>
      elastic.isOn && convergence.isStuckInfeasible(point, error, direction, within);
    if (
      evaluator.differences &&
      ((feasible && error.optimality <= 10 * tolerance) || isStuck(tolerance))
    ) {
      if (yield* evaluator.refineDifferences(point)) return 'again';
    }
    if (convergence.isOptimal(point, error, direction)) return { status: 'optimal' };
    if (isStuck(Math.max(tolerance, T.loose ?? 1e-3)) && elastic.raise(point)) return 'again';
    if (isStuck(tolerance)) return { status: 'infeasible', cause: 'nonlinear-rows' };

    const stride = this.alpha * maxNorm(direction.step, 0, structure.n);
    if (
      point.objective < this.search.floor ||
      (stride >= settings.unboundedStep &&
        maxNorm(point.values, 0, structure.n) >= settings.unboundedStep)
    ) {
      return unboundedAlong(context, point.values, feasible ? undefined : 'violation-limit');
    }
    return undefined;
  }

  private aim(): void {
    const { merit, subproblem } = this;
    if (this.context.structure.sign === 0 && !T.feasPi)
      merit.multipliers.set(subproblem.direction.multipliers);
    else if (!this.hasMultipliers && !T.zeroPi)
      merit.multipliers.set(subproblem.direction.multipliers);
    this.hasMultipliers = true;
    merit.aim(this.point, this.elastic.weight);
  }

  private *moveTo({ point: to, alpha, value }: Landing): Steps<void> {
    const { point: from, merit, remarks, context } = this;
    this.recovery.noteStep(value < merit.value - merit.noise, alpha);
    if (this.recovery.shortSteps >= (T.shorts ?? 2) && !this.elastic.isOn) this.elastic.raise(to);
    merit.advance(alpha, value);
    yield* this.hessian.learn(
      {
        from,
        to,
        alpha,
        firstFeasible: this.subproblem.qp.firstFeasible,
        multipliers: !T.mpi ? this.subproblem.direction.multipliers : merit.multipliers,
      },
      remarks,
    );
    if (this.hessian.exact && !this.elastic.isOn && T.mk !== 0) {
      const { n } = context.structure;
      const force = this.subproblem.shift * maxNorm(this.subproblem.direction.step, 0, n);
      const slope = (T.mk ?? 3) * maxNorm(from.gradient, 0, n);
      if (force > slope)
        for (let i = 0; i < merit.multipliers.length; i++) merit.multipliers[i] *= slope / force;
    }
    this.subproblem.adaptTo(alpha);
    const { elastic } = this;
    if (
      elastic.isOn &&
      alpha >= 1 &&
      elastic.violation(from, this.subproblem.direction.step) >
        (T.steer ?? 0.5) * elastic.violation(from) + context.settings.feasibilityTolerance
    )
      elastic.raise(to);
    this.convergence.observe(from, to);
    if (context.evaluator.differences?.central) remarks.push('central-differences');
    if (from !== this.incumbent.point) this.search.recycle(from);
    this.point = to;
    this.alpha = alpha;
    this.steps++;
    context.oracle.iterations++;
  }

  private keepIfBest({ feasibility }: Measures): void {
    const displaced = this.incumbent.offer(
      this.point,
      feasibility,
      this.subproblem.direction.multipliers,
    );
    if (displaced) this.search.recycle(displaced);
  }
}
