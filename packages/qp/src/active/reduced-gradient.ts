import { Objective } from './objective.js';
import { SaddleSearch } from './saddle-search.js';
import { Superbasics } from './superbasics.js';
import type { Verdict, WorkingSet } from './working-set.js';

/** A refinement of a Newton step is worth repeating while it cuts the gradient by this factor. */
const USEFUL_REFINEMENT = 0.5;
/** An inexact search prices once the reduced gradient is this fraction of the last gain. */
const SUBSPACE_TOLERANCE = 0.1;
/** Steps in one subspace, for each member and besides, after which rounding is to blame. */
const PATIENCE = 20;

/** The reduced-gradient method for a quadratic objective, from a feasible point. */
export class ReducedGradient {
  readonly objective: Objective;
  readonly superbasics: Superbasics;
  private saddles: SaddleSearch | undefined;
  private readonly reducedGradient: Float64Array;
  private readonly rates: Float64Array;
  /** The largest entry of the reduced gradient, now and before the last step. */
  private norm = 0.5;
  private previousNorm = 0.5;
  /** The norm at which an inexact search prices again. */
  private target = 0.5;
  /** Steps to the minimum along their line since the subspace or the slopes last changed. */
  private wholeSteps = 0;
  /** The objective along the move, as the ratio test is to see it. */
  private slope = 0.5;
  private curvature = 0.5;
  private entering = -1;
  private enteringCost = 0.5;
  private firstCount = 0;
  /** The number of changes of basis that the subspace knows of; -1 if it must be gathered. */
  private knownChanges = -1;

  constructor(private readonly set: WorkingSet) {
    this.objective = new Objective(set.problem, set.iterate.x);
    this.superbasics = new Superbasics(set, this.objective);
    this.reducedGradient = new Float64Array(set.problem.cost.length);
    this.rates = new Float64Array(set.problem.cost.length);
  }

  /** Forgets what was known of the Hessian. */
  reset(): void {
    this.knownChanges = -1;
    this.firstCount = -1;
    this.saddles?.reset();
  }

  get doubtful(): boolean {
    return this.saddles?.doubtful ?? false;
  }

  run(isConvex: () => boolean): Verdict {
    const { set, objective, superbasics } = this;
    const { progress, ratioTest } = set;
    const convexify = progress.controls.curvature === 'convexify';
    this.begin();
    for (;;) {
      if (set.needsRefresh()) {
        if (!set.refresh()) return 'restart';
        objective.computeGradient();
      }
      if (this.knownChanges !== set.basis.changes) this.gather();
      this.computeReducedGradient();
      if (!(this.norm < Infinity)) return 'numerical-failure';

      if (this.subspaceIsDone() && !this.price()) {
        if (convexify || !this.leaveSaddle(isConvex)) return 'optimal';
      } else if (!this.findDirection()) continue;
      if (superbasics.subspace.count > set.settings.superbasicsLimit) return 'superbasics-limit';
      const limit = progress.limitReached();
      if (limit) return limit;

      const bounded = !(convexify && objective.isNegative) && this.takeStep();
      if (!bounded) {
        if (!convexify) return 'unbounded';
        ratioTest.retract(set.move);
        objective.raiseShift(progress.controls.firstShift);
        this.knownChanges = -1;
      }
    }
  }

  private begin(): void {
    const { objective, superbasics, set } = this;
    if (this.firstCount < 0) {
      objective.gauge();
      this.firstCount = set.countSuperbasics();
    }
    objective.computeGradient();
    if (this.knownChanges >= 0 && !superbasics.resume()) this.knownChanges = -1;
    this.wholeSteps = this.target = 0;
    this.entering = -1;
    set.ratioTest.crossings = 0;
  }

  private gather(): void {
    this.superbasics.gather();
    this.knownChanges = this.set.basis.changes;
    this.wholeSteps = 0;
  }

  private computeReducedGradient(): void {
    const { set, reducedGradient } = this;
    const { gradient } = this.objective;
    const { members, count } = this.superbasics.subspace;
    set.computeMultipliers(gradient);
    let norm = 0;
    for (let k = 0; k < count; k++) {
      reducedGradient[k] = set.reducedCost(gradient, members[k]);
      norm = Math.max(norm, Math.abs(reducedGradient[k]));
    }
    this.previousNorm = this.norm;
    this.norm = norm;
  }

  private get tolerance(): number {
    return Math.max(this.set.progress.controls.optimalityTolerance, this.set.costNoise);
  }

  /** Whether further steps in this subspace are needless or useless. */
  private subspaceIsDone(): boolean {
    const { norm, wholeSteps, superbasics } = this;
    if (norm <= this.set.costNoise) return true;
    if (!superbasics.search.exact) {
      const patience = PATIENCE * (superbasics.takesMany ? 1 : superbasics.subspace.count + 1);
      return norm <= Math.max(this.tolerance, this.target) || wholeSteps > patience;
    }
    // A small gradient may hide a long step, so one Newton step is always taken.
    if (wholeSteps === 0) return false;
    return (
      norm <= this.tolerance || (wholeSteps > 1 && norm > USEFUL_REFINEMENT * this.previousNorm)
    );
  }

  /** Frees the best nonbasics. False if there are none, and nothing is left to do in the subspace. */
  private price(): boolean {
    const { set, superbasics } = this;
    const { pricing } = set;
    const { subspace } = superbasics;
    set.freezeIfLate(subspace.count - this.firstCount);
    // A gain within the error of the reduced gradient may not even have the right sign.
    set.priceAll(this.objective.gradient, Math.max(this.tolerance, 2 * this.norm));
    const best = pricing.choose();
    if (best < 0) {
      const unfinished = this.target > 0 && this.norm > this.tolerance;
      this.target = 0;
      return unfinished;
    }
    if (superbasics.canReturnToFactor) {
      this.gather();
      this.computeReducedGradient();
      if (!(pricing.gain(best) > 0)) return true;
    }

    const gain = pricing.gain(best);
    this.entering = best;
    this.enteringCost = set.iterate.reducedCosts[best];
    this.free(best);
    if (superbasics.takesMany) {
      const most = Math.min(set.settings.superbasicsLimit, this.mostAllowed());
      for (let j = 0; j < set.iterate.x.length && subspace.count < most; j++) {
        if (pricing.gain(j) > Math.max(pricing.tolerance, SUBSPACE_TOLERANCE * gain)) this.free(j);
      }
    }
    this.target = superbasics.search.exact ? 0 : SUBSPACE_TOLERANCE * gain;
    this.wholeSteps = 0;
    return true;
  }

  /** Many that are freed together may soon be stopped again, each at the cost of an iteration. */
  private mostAllowed(): number {
    return 2 * this.superbasics.subspace.count + 1;
  }

  private free(j: number): void {
    const { set, superbasics } = this;
    const sign = set.iterate.reducedCosts[j] < 0 ? 1 : -1;
    this.reducedGradient[superbasics.subspace.count] = -sign * set.pricing.gain(j);
    superbasics.add(j, sign);
  }

  /** Makes the move a direction of descent. False if there is none, once that has been dealt with. */
  private findDirection(): boolean {
    const { set, objective, superbasics, reducedGradient, rates } = this;
    const { subspace, search } = superbasics;
    const { count } = subspace;
    const tolerance = Math.max(this.tolerance, this.target);
    const towardsMinimum = search.solve(reducedGradient, tolerance, rates);
    let slope = 0;
    for (let k = 0; k < count; k++) slope += reducedGradient[k] * rates[k];
    if (towardsMinimum) {
      subspace.expand(rates, set.move);
      objective.measure(set.move);
    } else if (search.exact && !objective.isNegative && Math.abs(slope) <= this.tolerance) {
      const level = subspace.members[count - 1];
      superbasics.remove(count - 1);
      if (level === this.entering) set.pieces.withhold(level);
      else set.pieces.offer(level);
      return false;
    } else subspace.expand(rates, set.move);
    if (slope > 0) objective.reverse(set.move);
    this.slope = -Math.abs(slope);
    // Where the measured curvature is lost in rounding, the factor still vouches for a unit step.
    const fallback = towardsMinimum && search.exact && !objective.isNegative ? -this.slope : 0;
    this.curvature = objective.isPositive ? objective.curvature : fallback;
    if (slope === 0 && towardsMinimum) {
      this.wholeSteps = Infinity;
      return false;
    }
    search.learn?.(rates);
    return true;
  }

  private leaveSaddle(isConvex: () => boolean): boolean {
    const { pricing } = this.set;
    const proven = this.superbasics.search.exact && !pricing.anyGainFrom(-this.tolerance);
    if (proven || isConvex()) {
      this.saddles?.reset();
      return false;
    }
    this.saddles ??= new SaddleSearch(this.set, this.superbasics, this.objective);
    if (!this.saddles.find(this.tolerance)) return false;
    // A level move is given a minimum at a unit step, for want of any other end.
    this.curvature = this.saddles.level ? Number.EPSILON : 0;
    this.slope = -this.curvature;
    return true;
  }

  /** Steps along the move, and deals with whatever blocks it. False if nothing ends it. */
  private takeStep(): boolean {
    const { set, superbasics, objective } = this;
    const { basis, move, pieces, ratioTest, progress } = set;
    const { count } = superbasics.subspace;
    const negligible = this.curvature > 0 ? 0 : set.settings.pivotTolerance * move.largestRate();
    ratioTest.run(move, this.slope, this.curvature, negligible, count === 1);
    if (ratioTest.step === Infinity) return false;

    const { blocker } = ratioTest;
    const leaving = blocker < 0 ? -1 : move.variables[blocker];
    if (blocker >= count) {
      const row = basis.tableauRow(basis.position[leaving]);
      const slot = superbasics.bestPivot(row.values);
      if (slot < 0) {
        // The row shows that this basic does not really move.
        ratioTest.retract(move);
        move.rates[blocker] = 0;
        return this.takeStep();
      }
      const entering = superbasics.subspace.members[slot];
      const updated = superbasics.surrender(slot, row.values);
      set.exchange(basis.position[leaving], entering, basis.solveColumn(entering), row);
      this.knownChanges = updated ? basis.changes : -1;
      progress.record.leavingSuperbasic = entering;
    } else if (blocker >= 0) {
      superbasics.remove(blocker);
      progress.record.leavingSuperbasic = leaving;
    }
    ratioTest.advance(move);
    objective.updateGradient(ratioTest.step);
    if (blocker >= 0) pieces.stop(leaving, move.rates[blocker]);
    this.wholeSteps = blocker < 0 && ratioTest.crossings === 0 ? this.wholeSteps + 1 : 0;
    ratioTest.crossings = 0;

    set.endIteration(this.entering, this.enteringCost);
    this.entering = -1;
    if (progress.watched) this.report();
    return true;
  }

  private report(): void {
    const { record } = this.set.progress;
    record.reducedGradientNorm = this.norm;
    record.superbasics = this.superbasics.subspace.count;
    record.reducedHessianCondition = this.superbasics.search.condition;
    this.set.report(this.objective.value(), 'quadratic');
  }
}
