import { reals } from '@superbasic/sparse-la/internal';
import { State } from '../slack-problem.js';
import type { Objective } from './objective.js';
import { CholeskyDirection } from './search/cholesky.js';
import { ConjugateGradientDirection } from './search/conjugate-gradient.js';
import { QuasiNewtonDirection } from './search/quasi-newton.js';
import type { SearchDirection } from './search/search-direction.js';
import { Subspace } from './subspace.js';
import type { WorkingSet } from './working-set.js';

/** The dense factor returns when the count has fallen to this fraction of its limit. */
const RETURN_FRACTION = 0.9;

/**
 * Keeps the subspace and the search direction in step as superbasics come and go. A superbasic that
 * is not a member is held where it is, and pricing may free it in either direction.
 */
export class Superbasics {
  readonly subspace: Subspace;
  search: SearchDirection;
  private readonly preferred: SearchDirection;
  private cholesky: CholeskyDirection | undefined = undefined;
  private iterative: ConjugateGradientDirection | undefined = undefined;
  private readonly ratios: Float64Array;
  /** The count of changes of basis that the search direction knows of; -1 if it is out of date. */
  private knownChanges = -1;

  constructor(
    private readonly set: WorkingSet,
    private readonly objective: Objective,
  ) {
    const subspace = new Subspace(set.basis);
    const { searchDirection } = set.settings;
    this.subspace = subspace;
    this.ratios = reals(subspace.members.length);
    if (searchDirection === 'cg') this.preferred = this.conjugateGradients();
    else if (searchDirection === 'quasi-newton') {
      this.preferred = new QuasiNewtonDirection(subspace, objective);
    } else this.preferred = this.exactDirection();
    this.search = this.preferred;
  }

  exactDirection(): CholeskyDirection {
    this.cholesky ??= new CholeskyDirection(this.subspace, this.objective, this.set.move);
    return this.cholesky;
  }

  conjugateGradients(): ConjugateGradientDirection {
    this.iterative ??= new ConjugateGradientDirection(this.set, this.subspace, this.objective);
    return this.iterative;
  }

  /** Whether the search direction costs the same however many members join at once. */
  get takesMany(): boolean {
    return this.search === this.iterative;
  }

  get isCurrent(): boolean {
    return this.knownChanges === this.set.basis.changes;
  }

  invalidate(): void {
    this.knownChanges = -1;
  }

  /** Builds the subspace from as many of the superbasics as keep Z'HZ positive definite. */
  gather(search = this.preferred): void {
    const { set, objective } = this;
    const { controls } = set.progress;
    const count = set.countSuperbasics();
    // An estimate of Z'HZ is worth keeping for as long as its variables are the same.
    const kept = search === this.search && search.learn && count === this.subspace.count;
    if (!(kept && this.resume())) {
      const fits = count <= set.settings.reducedHessianDimension;
      this.search = fits ? search : this.conjugateGradients();
      while (!this.admitAll(controls.curvature === 'convexify')) {
        objective.raiseShift(controls.firstShift);
      }
    }
    this.knownChanges = set.basis.changes;
  }

  private admitAll(stopAtNegative: boolean): boolean {
    const { subspace, search, objective } = this;
    const { pieces, iterate, settings, progress } = this.set;
    subspace.count = 0;
    search.clear();
    let room = settings.superbasicsLimit;
    for (let j = 0; j < iterate.states.length; j++) {
      if (iterate.states[j] !== State.superbasic) continue;
      if (subspace.count % 64 === 63 && progress.outOfTime()) room = 0;
      subspace.push(j);
      if (subspace.count <= room) {
        if (search.admit()) {
          pieces.withhold(j);
          continue;
        }
        if (stopAtNegative && objective.isNegative) return false;
      }
      subspace.count--;
      pieces.offer(j);
    }
    return true;
  }

  /** Hides the members from pricing again, after a survey. False if some are no longer superbasic. */
  resume(): boolean {
    const { members, count } = this.subspace;
    const { pieces, iterate } = this.set;
    for (let k = 0; k < count; k++) {
      if (iterate.states[members[k]] !== State.superbasic) {
        this.invalidate();
        return false;
      }
      pieces.withhold(members[k]);
    }
    return true;
  }

  add(j: number, sign: number): void {
    this.set.pieces.release(j, sign);
    this.subspace.push(j);
    const limit = this.set.settings.reducedHessianDimension;
    if (this.subspace.count > limit) this.search = this.conjugateGradients();
  }

  /** Whether so few are left that `gather` would bring the dense factor back. */
  get canReturnToFactor(): boolean {
    if (this.search === this.preferred || !this.takesMany) return false;
    const { set } = this;
    return set.countSuperbasics() < RETURN_FRACTION * set.settings.reducedHessianDimension;
  }

  remove(slot: number): void {
    this.search.remove(slot);
    this.subspace.remove(slot);
  }

  /** Holds the newest member where it is. Pricing may free it again only if it is `offered`. */
  holdNewest(offered: boolean): void {
    const slot = this.subspace.count - 1;
    if (offered) this.set.pieces.offer(this.subspace.members[slot]);
    this.remove(slot);
  }

  /** Admits or holds a member that waits outside the factor, since no other may join behind it. */
  settleNewest(): void {
    if (this.search.newestWaits && !this.search.admit()) this.holdNewest(true);
  }

  /** The slot of the member with the largest entry in a row of B⁻¹W; -1 if all are negligible. */
  bestPivot(row: Float64Array): number {
    const { members, count } = this.subspace;
    let best = -1;
    let largest = this.set.settings.pivotTolerance;
    for (let k = 0; k < count; k++) {
      const size = Math.abs(row[members[k]]);
      if (size < largest) continue;
      best = k;
      largest = size;
    }
    return best;
  }

  /** Gives up the member in `slot`, which has just entered the basis with this pivot row. */
  surrender(slot: number, row: Float64Array): void {
    const { subspace, ratios } = this;
    const { members, count } = subspace;
    for (let k = 0; k < count; k++) ratios[k] = row[members[k]] / row[members[slot]];
    this.knownChanges = this.search.exchange(slot, ratios) ? this.set.basis.changes : -1;
    subspace.remove(slot);
  }
}
