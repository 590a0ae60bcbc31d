import { State } from '@superbasic/qp';
import { bytes, reals } from '@superbasic/sparse-la/internal';
import type { Remark } from '../../events.js';
import { type Context, radiusAt } from '../../problem/context.js';
import { statusOf } from '../../problem/oracle.js';
import { Point, type PrimalDual } from '../../problem/point.js';
import type { Steps } from '../../requests.js';
import { maxNorm } from '../../vectors.js';
import { FirstOrder, type Measures } from '../../verify/first-order.js';
import { tolerancesAt } from '../../verify/tolerances.js';
import type { Stop } from '../../verify/verdict.js';
import { DivergenceTest } from '../divergence.js';
import { chooseHessian } from '../hessian/choose.js';
import type { Hessian } from '../hessian/hessian.js';
import { Incumbent } from '../incumbent.js';
import { announce, atRest, type LogEntry } from '../log.js';
import { OUT_OF_BUDGET, type Proposal, STALLED, type Start } from '../method.js';
import { Barrier } from './barrier.js';
import { completeStates, crossOver } from './crossover.js';
import { Newton } from './newton.js';
import { CentralPath, unitAt } from './path.js';
import { Restoration } from './restoration.js';
import { FilterSearch, Trial } from './search.js';

/** The first crossover is tried at this multiple of the tolerances. */
const NEARLY = 100;
/** More steps will not mend a crossover that fails this often, far within the tolerances. */
const MOST_LATE_CROSSOVERS = 3;
/** Bounds that cut a few steps in a row this short have jammed the iterate. */
const JAMMED = 1e-2;
const MOST_JAMMED = 3;
/** The most iterations in a row that lower neither the error nor the objective. */
const MOST_IDLE = 40;
/** A step this many times as long as x comes from a Hessian that is singular. */
const WILD = 1e6;

/** A primal-dual interior method with a filter line search (Wächter and Biegler, 2006). */
export function* interior(context: Context, start: Start): Steps<Proposal> {
  const method = new Interior(context, start);
  try {
    return method.propose(yield* method.iterate());
  } catch (halt) {
    return method.propose({ kind: 'failed', failure: { status: statusOf(halt) } });
  }
}

class Interior {
  private point: Point;
  private readonly barrier: Barrier;
  private readonly hessian: Hessian;
  private readonly newton: Newton;
  private readonly path: CentralPath;
  private readonly trial: Trial;
  private readonly search: FilterSearch;
  private readonly firstOrder: FirstOrder;
  private readonly divergence: DivergenceTest;
  private readonly incumbent: Incumbent;
  private readonly remarks: Remark[] = [];
  /** c - s, and its 1-norm. */
  private readonly residuals: Float64Array;
  private violation: number;
  private alpha = 0;
  private isRestoring = false;
  private jammed = 0;
  private idle = 0;
  private lateCrossovers = 0;
  private leastError = Infinity;
  private lastObjective = Infinity;
  private nextCrossover = NEARLY;
  private solution: PrimalDual | undefined = undefined;
  private spare: Point | undefined = undefined;

  constructor(
    private readonly context: Context,
    private readonly start: Start,
  ) {
    const { structure, settings } = context;
    const { point } = start;
    const unit = unitAt(point);
    const barrier = new Barrier(context, point, unit);
    this.point = point;
    this.barrier = barrier;
    this.residuals = reals(structure.m);
    this.violation = barrier.residualsAt(point, barrier.w, this.residuals);
    this.firstOrder = new FirstOrder(context);
    this.hessian = chooseHessian(context, start.curvature, true);
    this.newton = new Newton(context, barrier, this.hessian.operator, unit);
    this.path = new CentralPath(
      context,
      barrier,
      this.newton,
      this.firstOrder.reduced,
      this.residuals,
      unit,
      point,
    );
    this.trial = new Trial(context, barrier);
    this.search = new FilterSearch(context, barrier, this.path, this.trial, this.violation, unit);
    this.divergence = new DivergenceTest(context, point);
    this.incumbent = new Incumbent(point, structure.m, settings.feasibilityTolerance);
  }

  *iterate(): Steps<Stop> {
    const { context, barrier, hessian, newton, path, search, start } = this;
    if (start.multipliers?.some((multiplier) => multiplier !== 0)) barrier.y.set(start.multipliers);
    else path.estimateMultipliers(this.point);
    for (;;) {
      const { point } = this;
      const error = yield* this.measure();
      if (error <= NEARLY && (yield* context.evaluator.refineDifferences(point, false))) continue;
      if (this.isOutOfBudget()) return OUT_OF_BUDGET;
      if (this.isIdle(error)) return STALLED;

      yield* hessian.prepare(point, barrier.y);
      if (!newton.factorize(point)) return STALLED;
      if (error <= this.nextCrossover && (yield* this.crossesOver(error)))
        return { kind: 'converged' };
      if (error <= 1 / NEARLY && ++this.lateCrossovers > MOST_LATE_CROSSOVERS) return STALLED;
      if (path.aim()) search.filter.clear();
      if (this.isStepWild() && newton.factorize(point, true))
        path.solveFor(this.residuals, path.step);

      const alpha = yield* search.search(point, this.residuals, this.violation);
      const stop = alpha > 0 ? yield* this.accept(alpha) : yield* this.afterFailedSearch();
      if (stop) return stop;
    }
  }

  propose(stop: Stop): Proposal {
    const last = this.solution ?? this.primalDual();
    completeStates(this.context, last);
    const { point, multipliers } = this.incumbent;
    const best = this.solution ?? { point, multipliers, states: last.states };
    return { ...last, stop, best, curvature: this.hessian.diagonal(), record: this.record() };
  }

  private primalDual(): PrimalDual {
    const states = bytes(this.barrier.w.length).fill(State.superbasic);
    return { point: this.point, multipliers: this.barrier.y, states };
  }

  private record(): LogEntry {
    const { point, states } = this.solution ?? this.primalDual();
    const { lower, upper } = this.context.scaling;
    let superbasics = -this.context.structure.m;
    for (let j = 0; j < states.length; j++)
      if (lower[j] < upper[j] && states[j] >= State.superbasic) superbasics++;
    const entry = atRest(point.objective, Math.max(0, superbasics), this.newton.factorNonzeros);
    return { ...entry, step: this.alpha, elastic: this.isRestoring, remarks: this.remarks };
  }

  /** Keeps the iterate if it is the best, tells the listeners, and returns its error in tolerances. */
  private *measure(): Steps<number> {
    const { context, point, barrier, firstOrder } = this;
    const { feasibilityTolerance, optimalityTolerance } = context.settings;
    const error = firstOrder.measure(point, barrier.y);
    this.violation = barrier.residualsAt(point, barrier.w, this.residuals);
    this.spare = this.incumbent.offer(point, error.feasibility, barrier.y) ?? this.spare;
    yield* this.visit(undefined, firstOrder, error);
    return Math.max(
      error.feasibility / feasibilityTolerance,
      error.optimality / optimalityTolerance,
    );
  }

  private *visit(
    solution: PrimalDual | undefined,
    { reduced }: FirstOrder,
    error: Measures,
  ): Steps<void> {
    const { context } = this;
    context.sizes.visit(solution?.point ?? this.point, reduced, context.scaling.factors);
    if (!context.run.unattended)
      yield* announce(context, solution ?? this.primalDual(), error, this.record());
    this.remarks.length = 0;
  }

  private isOutOfBudget(): boolean {
    const { oracle } = this.context;
    oracle.checkIterations();
    return oracle.minorIterations > this.start.budget;
  }

  private isIdle(error: number): boolean {
    const { context, point, barrier } = this;
    const change = Math.abs(point.objective - this.lastObjective);
    if (error > 0.9 * this.leastError && change <= tolerancesAt(context, point, barrier.y).coarse)
      return ++this.idle > MOST_IDLE;
    this.leastError = Math.min(error, this.leastError);
    this.lastObjective = point.objective;
    this.idle = 0;
    return false;
  }

  private isStepWild(): boolean {
    const { context, point, newton, path } = this;
    const length = maxNorm(path.step.w, 0, context.structure.n);
    return newton.shift === 0 && length > WILD * (1 + radiusAt(context, point.values));
  }

  /** Tries the crossover. Returns whether its point meets the tolerances, over all the bounds together. */
  private *crossesOver(present: number): Steps<boolean> {
    const { context, barrier, path } = this;
    this.nextCrossover = Math.max(1, present / 10);
    path.predict(false);
    const solution = yield* crossOver(context, barrier, path.step);
    if (!solution) return false;
    const { point, multipliers } = solution;
    const firstOrder = new FirstOrder(context);
    const error = firstOrder.measure(point, multipliers);
    const gap =
      context.sizes.objective > 0 ? Math.abs(barrier.complementarity(path.step, 1, 1)) : 0;
    if (!firstOrder.holds(error) || gap > tolerancesAt(context, point, multipliers).coarse)
      return false;
    this.solution = solution;
    this.alpha = 1;
    context.oracle.iterations++;
    yield* this.visit(solution, firstOrder, error);
    return true;
  }

  private *accept(alpha: number): Steps<Stop | undefined> {
    const { barrier, trial, point: from } = this;
    const { tau, mu } = this.path;
    const { step } = this.search;
    // Where bounds cut every step short, the multipliers grow and the violation stays.
    const isJammed = barrier.primalLimit(step, tau) < JAMMED && trial.violation > JAMMED;
    this.jammed = isJammed ? this.jammed + 1 : 0;
    barrier.moveTo(trial.w, step, alpha, barrier.dualLimit(step, tau), mu);
    const move = { from, to: trial.point, multipliers: barrier.y };
    const requests = this.hessian.learn(move, this.remarks);
    if (requests) yield* requests;
    const ray = this.divergence.rayOf(from, trial.point);
    this.moveToTrial(alpha);
    if (ray) return { kind: 'diverged', ray };
    return this.jammed < MOST_JAMMED ? undefined : yield* this.restore();
  }

  private moveToTrial(alpha: number): void {
    const { trial, context, point: from } = this;
    this.point = trial.point;
    this.alpha = alpha;
    trial.point =
      from === this.incumbent.point
        ? (this.spare ?? new Point(context.structure, context.scaling))
        : from;
    if (trial.point === this.spare) this.spare = undefined;
    context.oracle.iterations++;
  }

  private *afterFailedSearch(): Steps<Stop | undefined> {
    const { context, newton, point } = this;
    if (newton.steady() || (yield* context.evaluator.refineDifferences(point, true)))
      return undefined;
    const isFeasible =
      maxNorm(this.residuals, 0, this.residuals.length) <= context.settings.feasibilityTolerance;
    return isFeasible ? STALLED : yield* this.restore();
  }

  /** Lowers the violation until the filter accepts the point, and on for as long as that is easy. */
  private *restore(): Steps<Stop | undefined> {
    const { context, barrier, search } = this;
    const { mu } = this.path;
    const objective = () => this.point.objective + mu * barrier.valueAt(barrier.w);
    yield* this.measure();
    const first = this.violation;
    const restoration = new Restoration(context, barrier, this.newton, this.trial);
    search.filter.add(first, objective());
    this.isRestoring = true;
    for (;;) {
      if (this.isOutOfBudget()) return OUT_OF_BUDGET;
      const before = this.violation;
      const alpha = yield* restoration.advance(this.point);
      if (alpha > 0) this.moveToTrial(alpha);
      yield* this.measure();
      const isEnough =
        this.violation <= 0.9 * first && search.filter.accepts(this.violation, objective());
      if (isEnough && (this.violation > 0.8 * before || this.violation < JAMMED * first)) break;
      if (alpha === 0) return { kind: 'violated', cause: 'nonlinear-rows' };
    }
    this.isRestoring = false;
    this.jammed = 0;
    barrier.recentre(mu);
    this.newton.forgetShifts();
    return undefined;
  }
}
