import type { MethodSettings } from '../method-options.js';
import type { Monitor } from '../monitor.js';
import type {
  Controls,
  Ending,
  Iterate,
  Outcome,
  SlackProblem,
  SlackSolver,
} from '../slack-problem.js';
import type { CrashAdvice } from './crash.js';
import { ReducedGradient } from './reduced-gradient.js';
import { Simplex } from './simplex.js';
import { Start } from './start.js';
import { type Verdict, WorkingSet } from './working-set.js';

/** Losses of feasibility or of rank after which the solve is given up. */
const MOST_RELAPSES = 100;
/** The rounding error in a row, relative to the sizes of its terms. */
const ROW_NOISE = 20 * Number.EPSILON;

/**
 * The two-phase active-set method: the simplex method until the rigid bounds are met, and then the
 * reduced-gradient method, or the simplex method again if the objective is linear.
 */
export class ActiveSetSolver implements SlackSolver, CrashAdvice {
  crashHints: Uint8Array | undefined = undefined;
  nonlinearRows: Uint8Array | undefined = undefined;
  private readonly set: WorkingSet;
  private readonly start: Start;
  private simplex: Simplex | undefined = undefined;
  private quadratic: ReducedGradient | undefined = undefined;

  constructor(
    private readonly problem: SlackProblem,
    private readonly iterate: Iterate,
    settings: MethodSettings,
    monitor?: Monitor,
  ) {
    this.set = new WorkingSet(problem, iterate, settings, monitor);
    this.start = new Start(problem, iterate, this.set.basis, settings);
  }

  get superbasics(): number {
    return this.set.countSuperbasics();
  }

  get factorNonzeros(): number {
    return this.set.basis.nonzeros;
  }

  get basisSwaps(): number {
    return this.start.swaps;
  }

  get degenerateSteps(): number {
    return this.set.progress.degenerateSteps;
  }

  get reducedHessianCondition(): number {
    return this.quadratic?.superbasics.search.condition ?? 0;
  }

  /** The last `optimal` is stationary, but there is negative curvature that bounds block. */
  get unprovenMinimum(): boolean {
    return this.quadratic?.doubtful ?? false;
  }

  solve(controls: Controls): Outcome {
    const { set } = this;
    set.open(controls);
    this.quadratic?.reset();
    if (controls.warm) this.start.warm();
    else this.start.cold(this);
    set.pricing.resetWeights(set.basis.basics);
    set.survey();

    for (;;) {
      const verdict = this.runPhase();
      const metBounds = !set.pieces.seekingFeasibility || set.pieces.infeasibilities === 0;
      if (verdict === 'restart') set.returnToBounds();
      else if (verdict === 'ill-conditioned') this.start.warm();
      else if (this.stands(verdict)) return this.close(verdict);
      set.survey();
      if (verdict !== 'restart' || (metBounds && set.pieces.seekingFeasibility)) set.relapses++;
      if (set.relapses > MOST_RELAPSES) return this.close('numerical-failure');
    }
  }

  private runPhase(): Verdict {
    const { set, problem } = this;
    const { controls } = set.progress;
    const feasible = !set.pieces.seekingFeasibility;
    if (feasible && (problem.hessian || problem.shift !== 0)) {
      this.quadratic ??= new ReducedGradient(set);
      return this.quadratic.run();
    }
    this.simplex ??= new Simplex(set);
    const verdict = this.simplex.run();
    if (verdict !== 'unbounded' || controls.curvature === 'follow') return verdict;
    problem.shift = controls.firstShift || Math.sqrt(Number.EPSILON);
    return 'restart';
  }

  /** Whether an ending holds with the nonbasics exactly on their bounds. */
  private stands(ending: Ending): boolean {
    const { set } = this;
    if (ending !== 'optimal' && ending !== 'infeasible') return true;
    if (set.returnToBounds() || set.pieces.perturbed || this.hasDrifted()) return false;
    if (ending === 'optimal') return true;
    const violation = set.pieces.value();
    if (violation > this.roundingInRows()) return true;
    set.tolerance = Math.max(2 * set.tolerance, violation);
    return false;
  }

  /** Whether updates have taken x off the rows, so that it is worth computing once more. */
  private hasDrifted(): boolean {
    const { relapses, basis } = this.set;
    return relapses === 0 && basis.updates > 0 && basis.hasDrifted();
  }

  /** The error that rounding may leave in the sum of the rows, weighted by their multipliers. */
  private roundingInRows(): number {
    const { columns, columnStart, rowIndex, values } = this.problem.matrix;
    let sum = 0;
    for (let j = 0; j < columns; j++) {
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
        sum += Math.abs(this.set.multipliers[rowIndex[p]] * values[p] * this.iterate.x[j]);
      }
    }
    return ROW_NOISE * sum;
  }

  private close(ending: Ending): Outcome {
    const { set } = this;
    const { pieces, basis } = set;
    const { reducedCosts, x } = this.iterate;
    const outcome: Outcome = { ending, iterations: set.progress.iterations };
    if (ending === 'unbounded') {
      outcome.ray = new Float64Array(x.length);
      set.move.addTo(outcome.ray, 1);
    }
    if (ending !== 'optimal' && ending !== 'infeasible') {
      const gradient = this.gradient();
      if (basis.stale) basis.factorize();
      set.computeMultipliers(gradient);
      set.priceAll(gradient, set.pricing.tolerance);
    } else if (set.frozenBy && this.frozenCouldGain()) outcome.finishedEarly = set.frozenBy;
    for (let j = 0; j < x.length; j++) reducedCosts[j] -= pieces.slope[j];
    return outcome;
  }

  private frozenCouldGain(): boolean {
    const { pieces, pricing } = this.set;
    for (let j = 0; j < this.iterate.x.length; j++) pieces.offer(j);
    pricing.collect();
    return pricing.choose() >= 0;
  }

  private gradient(): Float64Array {
    const { hessian, cost, shift } = this.problem;
    const { x } = this.iterate;
    const gradient = new Float64Array(x.length);
    if (this.set.pieces.seekingFeasibility) return gradient;
    hessian?.multiply(x, gradient);
    for (let j = 0; j < cost.length; j++) gradient[j] += cost[j] + shift * x[j];
    return gradient;
  }
}
