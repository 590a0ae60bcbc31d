import { reals } from '@superbasic/sparse-la/internal';
import { Progress } from '../active/progress.js';
import type { MethodSettings } from '../method-options.js';
import type { MinorIteration, Monitor } from '../monitor.js';
import {
  type Controls,
  countSuperbasics,
  type Ending,
  type Iterate,
  type Outcome,
  type SlackProblem,
  type SlackSolver,
} from '../slack-problem.js';
import { DenseSet } from './dense-set.js';

/** The loosest tolerance on the reduced costs of the sum of infeasibilities, whose slopes are 1. */
const FEASIBILITY_GAIN = 1e-9;
/** The rounding error in a row, relative to the sizes of its terms. */
const ROW_NOISE = 100 * Number.EPSILON;
/** Degenerate steps in a row after which pricing turns irregular, to break a cycle. */
const STALL = 20;
/** Fresh tableaus after which the solve is given up. */
const MOST_STARTS = 6;

/**
 * The two-phase reduced-gradient method on a dense tableau, which needs next to no set-up. It does
 * not search for a way off a saddle: where it would have to, it fails.
 */
export class DensePrimalSolver implements SlackSolver {
  readonly factorNonzeros = 0;
  readonly basisSwaps = 0;
  private readonly set: DenseSet;
  private readonly progress: Progress;
  private readonly reducedGradient: Float64Array;
  private readonly rates: Float64Array;
  private readonly residuals: Float64Array;
  private readonly terms: Float64Array;
  /** Steps in a row that met no bound. */
  private wholeSteps = 0;

  constructor(
    private readonly problem: SlackProblem,
    private readonly iterate: Iterate,
    private readonly settings: MethodSettings,
    monitor?: Monitor,
  ) {
    const { rows: m, columns: n } = problem.matrix;
    this.set = new DenseSet(problem, iterate, settings.pivotTolerance);
    this.progress = new Progress(monitor);
    this.reducedGradient = reals(n);
    this.rates = reals(n);
    this.residuals = reals(m);
    this.terms = reals(m);
  }

  get superbasics(): number {
    return countSuperbasics(this.iterate.states);
  }

  get degenerateSteps(): number {
    return this.progress.degenerateSteps;
  }

  get reducedHessianCondition(): number {
    return this.set.search.condition;
  }

  solve(controls: Controls): Outcome {
    const { set } = this;
    this.progress.start(controls);
    set.tolerance = controls.feasibilityTolerance;
    for (let starts = 0; starts < MOST_STARTS; starts++) {
      set.start(controls.warm || starts > 0);
      const ending = this.meetBounds() ?? this.descend();
      if ((ending !== 'optimal' && ending !== 'infeasible') || !this.hasDrifted())
        return this.close(ending);
    }
    return this.close('numerical-failure');
  }

  /** The simplex method on the sum of infeasibilities. Gives an ending only if that stays positive. */
  private meetBounds(): Ending | undefined {
    const { set, progress, rates } = this;
    const { pieces, tableau } = set;
    if (!pieces.seekingFeasibility) return undefined;
    const { x, reducedCosts } = this.iterate;
    const least = Math.min(FEASIBILITY_GAIN, progress.controls.feasibilityTolerance / 10);
    while (pieces.infeasibilities > 0) {
      set.computeReducedCosts();
      const entering = this.price(least);
      if (entering < 0) {
        const violation = pieces.value();
        let terms = 0;
        for (let j = 0; j < x.length; j++) terms += Math.abs(reducedCosts[j] * x[j]);
        if (violation > ROW_NOISE * terms) return 'infeasible';
        set.tolerance = 2 * Math.max(set.tolerance, violation);
        break;
      }
      const limit = progress.limitReached();
      if (limit) return limit;
      set.free(entering);
      rates[0] = -Math.sign(reducedCosts[entering]);
      tableau.expand(rates, set.move);
      if (set.advance(Infinity) < 0) {
        // Infeasibilities cannot fall for ever: the gain came from negligible entries alone.
        set.remove(0);
        continue;
      }
      for (let i = 0; i < tableau.basics.length; i++)
        pieces.review(tableau.basics[i], set.tolerance);
      this.endIteration('feasibility');
    }
    set.survey();
    return pieces.seekingFeasibility ? 'numerical-failure' : undefined;
  }

  /** From a feasible point: Newton steps in the subspace of the members, and pricing when it is done. */
  private descend(): Ending {
    const { set, progress, reducedGradient } = this;
    const { tableau, objective } = set;
    const { curvature, optimalityTolerance } = progress.controls;
    const convexify = curvature === 'convexify';
    objective.gauge();
    objective.computeGradient();
    this.wholeSteps = 0;
    for (let norm = Infinity; ; ) {
      while (!set.isGathered && !set.gather()) {
        if (!convexify) return 'numerical-failure';
        objective.raiseShift(progress.controls.firstShift);
      }
      const previousNorm = norm;
      norm = this.computeReducedGradient();
      if (!(norm < Infinity)) return 'numerical-failure';
      const tolerance = Math.max(optimalityTolerance, set.costNoise);
      // A small gradient may hide a long step, so one is always taken, and refined while that helps.
      const isStuck = this.wholeSteps > 1 && norm > previousNorm / 2;
      const prices = norm <= (this.wholeSteps > 0 ? tolerance : set.costNoise) || isStuck;
      if (prices) {
        // A gain within the error of the reduced gradient may not even have the right sign.
        const entering = this.price(Math.max(tolerance, 2 * norm));
        if (entering < 0)
          return convexify || this.isMinimum(tolerance) ? 'optimal' : 'numerical-failure';
        set.free(entering);
        reducedGradient[tableau.count - 1] = this.iterate.reducedCosts[entering];
        this.wholeSteps = 0;
      }
      if (tableau.count > this.settings.superbasicsLimit) return 'superbasics-limit';
      const ending = progress.limitReached() ?? this.step(tolerance, prices);
      if (ending) return ending;
    }
  }

  /** Moves the members to the minimum along their direction, or to the first bound on the way. */
  private step(tolerance: number, hasPriced: boolean): Ending | undefined {
    const { set, reducedGradient, rates } = this;
    const { tableau, objective, search, move } = set;
    const isNewton = search.solve(reducedGradient, tolerance, rates);
    let slope = 0;
    for (let k = 0; k < tableau.count; k++) slope += reducedGradient[k] * rates[k];
    if (!isNewton && !objective.isNegative && Math.abs(slope) <= tolerance) {
      // The way is level. What pricing has just chosen in vain must not be chosen again.
      if (!hasPriced) set.pieces.offer(tableau.members[tableau.count - 1]);
      set.remove(tableau.count - 1);
      return undefined;
    }
    tableau.expand(rates, move);
    if (isNewton) objective.measure(move);
    if (slope > 0) objective.reverse(move);
    if (objective.isNegative) return this.convexify() ? undefined : 'numerical-failure';

    const flatStep = isNewton ? 1 : Infinity;
    const blocker = set.advance(
      objective.isPositive ? Math.abs(slope) / objective.curvature : flatStep,
    );
    if (set.step === Infinity) return this.convexify() ? undefined : 'unbounded';
    objective.updateGradient(set.step);
    this.wholeSteps = blocker < 0 ? this.wholeSteps + 1 : 0;
    this.endIteration(this.problem.hessian ? 'quadratic' : 'linear');
    return undefined;
  }

  /** Raises the shift, if that is allowed, so that the last move curves upward. */
  private convexify(): boolean {
    const { curvature, firstShift } = this.progress.controls;
    if (curvature !== 'convexify') return false;
    this.set.objective.raiseShift(firstShift);
    this.set.isGathered = false;
    this.wholeSteps = 0;
    return true;
  }

  /** Returns its largest entry. */
  private computeReducedGradient(): number {
    const { set, reducedGradient } = this;
    const { members, count } = set.tableau;
    set.computeReducedCosts();
    let norm = 0;
    for (let k = 0; k < count; k++) {
      reducedGradient[k] = this.iterate.reducedCosts[members[k]];
      norm = Math.max(norm, Math.abs(reducedGradient[k]));
    }
    return norm;
  }

  private price(least: number): number {
    const { set, progress } = this;
    const seed = progress.stalledSteps < STALL ? 0 : progress.iterations;
    return set.price(Math.max(least, set.costNoise), seed);
  }

  /** At a stationary point: whether every variable that is held has cause to be, or H is convex. */
  private isMinimum(tolerance: number): boolean {
    const { hessian } = this.problem;
    const isIdle = (j: number) => this.set.gain(j) >= -tolerance;
    return !hessian || !this.set.tableau.others.some(isIdle) || hessian.isConvex?.() === true;
  }

  private endIteration(phase: MinorIteration['phase']): void {
    const { set, progress } = this;
    const feasible = phase !== 'feasibility';
    progress.count(feasible, set.step === 0);
    if (!progress.watched) return;
    const { record } = progress;
    const violation = set.pieces.value();
    record.phase = phase;
    record.step = set.step;
    record.infeasibilities = set.pieces.infeasibilities;
    record.infeasibilitySum = feasible ? 0 : violation;
    record.objective = feasible ? set.objective.value() + violation : 0;
    record.superbasics = set.tableau.count;
    progress.report();
  }

  /** Whether rounding in the tableau has taken x off the rows. */
  private hasDrifted(): boolean {
    const { residuals, terms } = this;
    const { rows: m, columns: n, columnStart, rowIndex, values } = this.problem.matrix;
    const { x } = this.iterate;
    if (m === 0) return false;
    for (let i = 0; i < m; i++) {
      residuals[i] = -x[n + i];
      terms[i] = 0;
    }
    for (let j = 0; j < n; j++) {
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
        residuals[rowIndex[p]] += values[p] * x[j];
        terms[rowIndex[p]] += Math.abs(values[p] * x[j]);
      }
    }
    for (let i = 0; i < m; i++)
      if (!(Math.abs(residuals[i]) <= this.set.tolerance + ROW_NOISE * terms[i])) return true;
    return false;
  }

  private close(ending: Ending): Outcome {
    const { set } = this;
    const { reducedCosts, x } = this.iterate;
    const ray = ending === 'unbounded' ? new Float64Array(x.length) : undefined;
    if (ray) set.move.addTo(ray, 1);
    for (let j = 0; j < x.length; j++) reducedCosts[j] -= set.pieces.slope[j];
    return { ending, iterations: this.progress.iterations, ray };
  }
}
