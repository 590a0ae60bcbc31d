import { reals } from '@superbasic/sparse-la/internal';
import type { Objective } from './objective.js';
import type { Superbasics } from './superbasics.js';
import type { WorkingSet } from './working-set.js';

/** `level`: the objective neither slopes nor bends along it. `none`: the step has vanished. */
export type Aim = 'downhill' | 'level' | 'none';
/** `whole`: it ended at the minimum along its line, on the pieces where it began. */
export type Step = 'whole' | 'cut' | 'endless';

/** One step in the subspace of the superbasics: its direction, its length and what stops it. */
export class Descent {
  private readonly rates: Float64Array;
  /** The objective along the move, as the ratio test is to see it. */
  private slope = NaN;
  private curvature = NaN;

  constructor(
    private readonly set: WorkingSet,
    private readonly superbasics: Superbasics,
    private readonly objective: Objective,
  ) {
    this.rates = reals(superbasics.subspace.members.length);
  }

  /** Makes the move a direction of descent, and measures it. */
  aim(reducedGradient: Float64Array, tolerance: number): Aim {
    const { objective, rates } = this;
    const { move } = this.set;
    const { subspace, search } = this.superbasics;
    const towardsMinimum = search.solve(reducedGradient, tolerance, rates);
    let slope = 0;
    for (let k = 0; k < subspace.count; k++) slope += reducedGradient[k] * rates[k];
    if (towardsMinimum && slope === 0) return 'none';
    const flat = !towardsMinimum && !objective.isNegative;
    if (flat && search.exact && Math.abs(slope) <= tolerance) return 'level';

    subspace.expand(rates, move);
    if (towardsMinimum) objective.measure(move);
    search.learn?.(rates);
    if (slope > 0) objective.reverse(move);
    this.slope = -Math.abs(slope);
    // Where the measured curvature is lost in rounding, an exact factor vouches for a unit step.
    const vouched = towardsMinimum && search.exact && !objective.isNegative;
    this.curvature = objective.isPositive ? objective.curvature : vouched ? -this.slope : 0;
    return 'downhill';
  }

  /** Takes the move as it is, with no slope. A level one is given a minimum at a unit step. */
  aimOffSaddle(level: boolean): void {
    this.curvature = level ? Number.EPSILON : 0;
    this.slope = -this.curvature;
  }

  /** Steps along the move, and makes nonbasic whatever blocks it. */
  step(): Step {
    const { set, superbasics } = this;
    const { move, ratioTest } = set;
    const { count } = superbasics.subspace;
    const negligible = this.curvature > 0 ? 0 : set.settings.pivotTolerance * move.largestRate();
    for (;;) {
      ratioTest.run(move, this.slope, this.curvature, negligible, count === 1);
      if (ratioTest.step === Infinity) return 'endless';
      if (ratioTest.blocker < count || this.replaceBasic(move.variables[ratioTest.blocker])) break;
      // Its row of the tableau shows that this basic does not really move.
      ratioTest.retract(move);
      move.rates[ratioTest.blocker] = 0;
    }
    ratioTest.advance(move);
    this.objective.updateGradient(ratioTest.step);

    const { blocker } = ratioTest;
    if (blocker < 0) return ratioTest.crossings === 0 ? 'whole' : 'cut';
    if (blocker < count) {
      superbasics.remove(blocker);
      set.progress.record.leavingSuperbasic = move.variables[blocker];
    }
    set.pieces.stop(move.variables[blocker], move.rates[blocker]);
    return 'cut';
  }

  /** Gives a basic's place to the superbasic with the best pivot. False if none has one. */
  private replaceBasic(leaving: number): boolean {
    const { set, superbasics } = this;
    const position = set.basis.position[leaving];
    const row = set.basis.tableauRow(position);
    const slot = superbasics.bestPivot(row.values);
    if (slot < 0) return false;
    const entering = superbasics.subspace.members[slot];
    set.exchange(position, entering, set.basis.solveColumn(entering), row);
    superbasics.surrender(slot, row.values);
    set.progress.record.leavingSuperbasic = entering;
    return true;
  }
}
