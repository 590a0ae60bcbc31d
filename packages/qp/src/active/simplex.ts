import { reals, type SparseVector } from '@superbasic/sparse-la/internal';
import type { Verdict, WorkingSet } from './working-set.js';

/** The loosest tolerance on the reduced costs of the sum of infeasibilities, whose slopes are 1. */
const FEASIBILITY_GAIN = 1e-9;
/** A pivot below this fraction of its column's largest entry is taken only as a last resort. */
const SMALL_PIVOT = 1e-7;

/**
 * The primal simplex method on piecewise-linear costs. It minimises the sum of infeasibilities, or
 * a linear objective with its elastic penalties. Superbasics are held until pricing moves them.
 */
export class Simplex {
  /** The reduced costs have been computed, not updated, since the last change of basis. */
  private fresh = false;
  /** The slopes that the reduced costs were made from. */
  private readonly pricedSlope: Float64Array;
  private readonly costs: Float64Array;

  constructor(private readonly set: WorkingSet) {
    this.pricedSlope = reals(set.iterate.x.length);
    this.costs = reals(set.iterate.x.length);
  }

  run(): Verdict {
    const { set } = this;
    const { pieces, pricing, progress, ratioTest, move } = set;
    const { reducedCosts } = set.iterate;
    this.computeReducedCosts();
    for (;;) {
      if (set.needsRefresh()) {
        if (!set.refresh()) return 'restart';
        this.computeReducedCosts();
      }
      if (pieces.seekingFeasibility && pieces.infeasibilities === 0) return 'restart';
      set.freezeIfLate(0);

      const entering = pricing.choose();
      if (entering < 0) {
        if (this.fresh) return pieces.seekingFeasibility ? 'infeasible' : 'optimal';
        this.computeReducedCosts();
        continue;
      }
      const limit = progress.limitReached();
      if (limit) return limit;

      const sign = reducedCosts[entering] < 0 ? 1 : -1;
      const column = this.followEdge(entering, sign);
      const slope = -pricing.gain(entering);
      if (!(slope < -pricing.tolerance) || sign * reducedCosts[entering] > 0) continue;

      const state = set.iterate.states[entering];
      const side = pieces.side[entering];
      pieces.release(entering, sign);
      ratioTest.run(move, slope, 0, set.settings.pivotTolerance, true);
      if (ratioTest.blocker < 0 && !pieces.seekingFeasibility) return 'unbounded';
      if (!this.pivotIsAcceptable(entering)) {
        ratioTest.retract(move);
        set.holdAgain(entering, state, side);
        continue;
      }
      ratioTest.advance(move);
      this.changePartition(entering, column);
      this.repriceChangedSlopes();
      set.endIteration(entering, sign * slope);
      if (progress.watched) set.report(this.linearValue(), 'linear');
    }
  }

  private computeReducedCosts(): void {
    const { set, costs } = this;
    const { pieces, progress } = set;
    const { cost } = set.problem;
    for (let j = 0; j < cost.length; j++) costs[j] = pieces.seekingFeasibility ? 0 : cost[j];
    this.pricedSlope.set(pieces.slope);
    set.computeMultipliers(costs);
    set.refineMultipliers(costs);
    const { feasibilityTolerance, optimalityTolerance } = progress.controls;
    const feasibilityGain = Math.min(FEASIBILITY_GAIN, feasibilityTolerance / 10);
    set.priceAll(costs, pieces.seekingFeasibility ? feasibilityGain : optimalityTolerance);
    this.fresh = true;
  }

  /** Makes the move the edge of `entering`, and gets its reduced cost afresh from that. */
  private followEdge(entering: number, sign: number): SparseVector {
    const { basis, move, pieces, iterate } = this.set;
    const column = basis.solveColumn(entering);
    const { count, indices, values } = column;
    move.count = 0;
    move.push(entering, sign);
    for (let k = 0; k < count; k++) move.push(basis.basics[indices[k]], -sign * values[indices[k]]);
    iterate.reducedCosts[entering] = sign * (move.dot(this.costs) + move.dot(pieces.slope));
    return column;
  }

  private pivotIsAcceptable(entering: number): boolean {
    const { ratioTest, move, pricing, iterate } = this.set;
    if (ratioTest.blocker < 0) {
      // Infeasibilities cannot fall for ever: the gain came from negligible entries alone.
      iterate.reducedCosts[entering] = 0;
      return false;
    }
    if (ratioTest.blocker === 0) return true;
    const pivot = Math.abs(move.rates[ratioTest.blocker]);
    return pivot >= SMALL_PIVOT * move.largestRate() || !pricing.postpone(entering);
  }

  private changePartition(entering: number, column: SparseVector): void {
    const { set } = this;
    const { basis, move, pieces, pricing, ratioTest } = set;
    const { reducedCosts } = set.iterate;
    const leaving = move.variables[ratioTest.blocker];
    if (leaving !== entering) {
      const position = basis.position[leaving];
      const row = basis.tableauRow(position);
      const dualStep = reducedCosts[entering] / column.values[position];
      this.subtractRow(row, dualStep);
      reducedCosts[entering] = 0;
      reducedCosts[leaving] = -dualStep;
      set.exchange(position, entering, column, row);
      this.fresh = false;
    }
    pieces.stop(leaving, move.rates[ratioTest.blocker]);
    pricing.consider(leaving);
  }

  private subtractRow({ count, indices, values }: SparseVector, multiple: number): void {
    const { pricing } = this.set;
    const { reducedCosts } = this.set.iterate;
    for (let k = 0; k < count; k++) {
      const j = indices[k];
      reducedCosts[j] -= multiple * values[j];
      pricing.consider(j);
    }
  }

  /** Brings the reduced costs up to date with the variables that the step took to other pieces. */
  private repriceChangedSlopes(): void {
    const { set, pricedSlope } = this;
    const { basis, move, pieces, pricing } = set;
    const changes = basis.rowWeights;
    changes.clear();
    for (let k = 0; k < move.count; k++) {
      const j = move.variables[k];
      if (pieces.seekingFeasibility && pieces.side[j] !== 0) pieces.review(j, set.tolerance);
      const change = pieces.slope[j] - pricedSlope[j];
      if (change === 0) continue;
      pricedSlope[j] = pieces.slope[j];
      if (basis.position[j] >= 0) {
        changes.insert(basis.position[j], change);
      } else {
        set.iterate.reducedCosts[j] += change;
        pricing.consider(j);
      }
    }
    if (changes.count > 0 && !basis.stale) this.subtractRow(basis.combineRows(), 1);
  }

  private linearValue(): number {
    const { cost } = this.set.problem;
    const { x } = this.set.iterate;
    let sum = 0;
    for (let j = 0; j < cost.length; j++) sum += cost[j] * x[j];
    return sum;
  }
}
