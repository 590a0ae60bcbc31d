import { reals } from '@superbasic/sparse-la/internal';
import { Descent } from './descent.js';
import { Objective } from './objective.js';
import { SaddleSearch } from './saddle-search.js';
import { Superbasics } from './superbasics.js';
import type { Verdict, WorkingSet } from './working-set.js';

/** A refinement of a Newton step is worth repeating while it cuts the gradient by this factor. */
const USEFUL_REFINEMENT = 0.5;
/** An inexact search prices once the reduced gradient is this fraction of the last gain. */
const SUBSPACE_TOLERANCE = 0.1;
/** Inexact steps in one subspace (for each member, if they are cheap) before rounding is blamed. */
const PATIENCE = 20;
/** Up to this fraction of the gradient, a reduced gradient that will not fall is let be. */
const STUCK_BY_ROUNDING = 1e-9;
const MOST_REPAIRS = 5;

/** The reduced-gradient method for a quadratic objective, from a feasible point. */
export class ReducedGradient {
  readonly superbasics: Superbasics;
  private readonly objective: Objective;
  private readonly descent: Descent;
  private saddles: SaddleSearch | undefined = undefined;
  private readonly reducedGradient: Float64Array;
  /** The largest entry of the reduced gradient, now and before the last step. */
  private norm = NaN;
  private previousNorm = NaN;
  /** The norm at which an inexact search prices again. */
  private target = NaN;
  /** Whole steps since the subspace or the slopes last changed. */
  private wholeSteps = 0;
  /** A bound has been met since the subspace was gathered. */
  private updated = false;
  /** What pricing has freed for the coming step, or -1. */
  private entering = -1;
  /** The number of superbasics at the first feasible point; -1 before it. */
  private firstCount = -1;

  constructor(private readonly set: WorkingSet) {
    this.objective = new Objective(set.problem, set.iterate.x);
    this.superbasics = new Superbasics(set, this.objective);
    this.descent = new Descent(set, this.superbasics, this.objective);
    this.reducedGradient = reals(set.problem.cost.length);
  }

  /** Forgets what was known of the Hessian. */
  reset(): void {
    this.superbasics.invalidate();
    this.firstCount = -1;
    this.saddles?.reset();
  }

  get doubtful(): boolean {
    return this.saddles?.doubtful ?? false;
  }

  run(): Verdict {
    const { set, objective, superbasics } = this;
    const { progress } = set;
    const convexify = progress.controls.curvature === 'convexify';
    this.begin();
    for (;;) {
      if (set.needsRefresh()) {
        if (!set.refresh()) return 'restart';
        objective.computeGradient();
      }
      if (!superbasics.isCurrent) this.gather();
      this.computeReducedGradient();
      if (!(this.norm < Infinity)) return 'numerical-failure';
      if (this.isStuck && this.updatesAreToBlame()) return 'ill-conditioned';

      if (!this.subspaceIsDone() || this.price()) {
        if (!this.findDirection()) continue;
      } else if (convexify || !this.findWayOffSaddle()) return 'optimal';
      if (superbasics.subspace.count > set.settings.superbasicsLimit) return 'superbasics-limit';
      const limit = progress.limitReached();
      if (limit) return limit;

      const step = convexify && objective.isNegative ? 'endless' : this.descent.step();
      if (step !== 'endless') this.endIteration(step === 'whole');
      else if (convexify) this.raiseShift();
      else return 'unbounded';
    }
  }

  private begin(): void {
    const { objective, set } = this;
    if (this.firstCount < 0) {
      objective.gauge();
      this.firstCount = set.countSuperbasics();
    }
    objective.computeGradient();
    this.superbasics.resume();
    this.wholeSteps = this.target = 0;
    this.entering = -1;
  }

  private gather(): void {
    this.superbasics.gather();
    this.updated = false;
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
    if (norm <= this.set.costNoise || wholeSteps === Infinity) return true;
    if (!superbasics.search.exact) {
      const patience = PATIENCE * (superbasics.takesMany ? 1 : superbasics.subspace.count + 1);
      return norm <= Math.max(this.tolerance, this.target) || wholeSteps > patience;
    }
    // A small gradient may hide a long step, so one Newton step is always taken.
    return wholeSteps > 0 && (norm <= this.tolerance || this.isStuck);
  }

  /** Whether the refinement of a Newton step has stopped helping. */
  private get isStuck(): boolean {
    const slow = this.wholeSteps > 1 && this.norm > USEFUL_REFINEMENT * this.previousNorm;
    return slow && this.superbasics.search.exact;
  }

  /** Whether the reduced gradient is far above rounding, and Z or R has changed since it was made. */
  private updatesAreToBlame(): boolean {
    if (!this.updated || this.norm <= this.tolerance || this.set.relapses > MOST_REPAIRS)
      return false;
    return this.objective.gradient.every(
      (slope) => this.norm > STUCK_BY_ROUNDING * Math.abs(slope),
    );
  }

  /** Frees the best nonbasics. False if there are none, and nothing is left to do in the subspace. */
  private price(): boolean {
    const { set, superbasics } = this;
    if (set.progress.controls.curvature === 'follow') superbasics.settleNewest();
    if (superbasics.canReturnToFactor) {
      this.gather();
      this.computeReducedGradient();
      if (!this.subspaceIsDone()) return true;
    }
    set.freezeIfLate(superbasics.subspace.count - this.firstCount);
    // A gain within the error of the reduced gradient may not even have the right sign.
    set.priceAll(this.objective.gradient, Math.max(this.tolerance, 2 * this.norm));
    this.entering = set.pricing.choose();
    if (this.entering < 0) {
      const unfinished = this.target > 0 && this.norm > this.tolerance;
      this.target = 0;
      return unfinished;
    }
    const share = SUBSPACE_TOLERANCE * set.pricing.gain(this.entering);
    this.free(this.entering);
    if (superbasics.takesMany) this.freeAllAbove(Math.max(share, set.pricing.tolerance));
    this.target = superbasics.search.exact ? 0 : share;
    this.wholeSteps = 0;
    return true;
  }

  /** At most doubles the subspace, since each that is freed in vain costs an iteration. */
  private freeAllAbove(leastGain: number): void {
    const { pricing, settings, iterate } = this.set;
    const { subspace } = this.superbasics;
    const most = Math.min(settings.superbasicsLimit, 2 * subspace.count + 1);
    for (let j = 0; j < iterate.x.length && subspace.count < most; j++) {
      if (pricing.gain(j) > leastGain) this.free(j);
    }
  }

  private free(j: number): void {
    const { set, superbasics } = this;
    const sign = set.iterate.reducedCosts[j] < 0 ? 1 : -1;
    this.reducedGradient[superbasics.subspace.count] = -sign * set.pricing.gain(j);
    superbasics.add(j, sign);
  }

  /** False if the subspace has no way down, once that has been noted. */
  private findDirection(): boolean {
    const aim = this.descent.aim(this.reducedGradient, Math.max(this.tolerance, this.target));
    if (aim === 'none') this.wholeSteps = Infinity;
    // What pricing has just chosen in vain must not be chosen again.
    else if (aim === 'level') this.superbasics.holdNewest(this.entering < 0);
    return aim === 'downhill';
  }

  private findWayOffSaddle(): boolean {
    const { set, superbasics } = this;
    const proven = superbasics.search.exact && !set.pricing.anyGainFrom(-this.tolerance);
    const { hessian } = set.problem;
    if (proven || !hessian || hessian.isConvex?.()) {
      this.saddles?.reset();
      return false;
    }
    this.saddles ??= new SaddleSearch(set, superbasics, this.objective);
    if (!this.saddles.find(this.tolerance)) return false;
    this.descent.aimOffSaddle(this.saddles.level);
    return true;
  }

  private raiseShift(): void {
    const { set, objective } = this;
    if (!objective.isNegative) set.ratioTest.retract(set.move);
    objective.raiseShift(set.progress.controls.firstShift);
    this.superbasics.invalidate();
  }

  private endIteration(whole: boolean): void {
    const { set, entering, superbasics } = this;
    this.wholeSteps = whole ? this.wholeSteps + 1 : 0;
    this.updated ||= !whole;
    this.entering = -1;
    set.endIteration(entering, entering < 0 ? 0 : set.iterate.reducedCosts[entering]);
    if (!set.progress.watched) return;
    const { record } = set.progress;
    record.reducedGradientNorm = this.norm;
    record.superbasics = superbasics.subspace.count;
    record.reducedHessianCondition = superbasics.search.condition;
    set.report(this.objective.value(), 'quadratic');
  }
}
