import { reals, type SparseVector } from '@superbasic/sparse-la/internal';
import type { MethodSettings } from '../method-options.js';
import type { Monitor } from '../monitor.js';
import {
  type Controls,
  countSuperbasics,
  type Ending,
  type Iterate,
  type Outcome,
  type SlackProblem,
  State,
} from '../slack-problem.js';
import { Basis } from './basis.js';
import { Move } from './move.js';
import { Pieces } from './pieces.js';
import { Pricing } from './pricing.js';
import { Progress } from './progress.js';
import { RatioTest } from './ratio-test.js';

/** How a loop ends: for good, to have the phase found afresh, or to have the basis chosen afresh. */
export type Verdict = Ending | 'restart' | 'ill-conditioned';

/** The rounding error in a reduced cost, relative to the largest multiplier. */
const COST_NOISE = 1e-14;
/** Degenerate steps in a row after which the bounds of the basics are perturbed. */
const STALL = 20;
/** The size of a perturbation, in feasibility tolerances. */
const PERTURBATION = 1e3;
/** After this many returns to the bounds, nonbasics stay where the ratio test left them. */
const MOST_RESETS = 12;

/** The partition of the variables, and the steps that the simplex and quadratic loops share. */
export class WorkingSet {
  readonly basis: Basis;
  readonly pieces: Pieces;
  readonly pricing: Pricing;
  readonly ratioTest: RatioTest;
  readonly progress: Progress;
  readonly move: Move;
  readonly multipliers: Float64Array;
  /** The allowed violation of a bound. */
  tolerance = NaN;
  /** Reduced costs this small may be all rounding error. */
  costNoise = NaN;
  /** The soft limit that froze the nonbasics, if one has. */
  frozenBy: Outcome['finishedEarly'] = undefined;
  private frozen = false;
  /** The times that a point taken for feasible has turned out not to be. */
  relapses = 0;
  private nextCheck = 0;

  constructor(
    readonly problem: SlackProblem,
    readonly iterate: Iterate,
    readonly settings: MethodSettings,
    monitor: Monitor | undefined,
  ) {
    this.basis = new Basis(problem, iterate, settings, monitor);
    this.pieces = new Pieces(problem, iterate);
    this.pricing = new Pricing(this.pieces, iterate.reducedCosts, settings.partialPrice);
    this.ratioTest = new RatioTest(this.pieces, iterate.x);
    this.progress = new Progress(monitor);
    this.move = new Move(iterate.x.length);
    this.multipliers = reals(problem.matrix.rows);
  }

  open(controls: Controls): void {
    this.progress.start(controls);
    this.basis.restart();
    this.pieces.clear();
    this.tolerance = controls.feasibilityTolerance;
    this.frozenBy = undefined;
    this.relapses = 0;
    this.nextCheck = this.settings.checkFrequency;
  }

  /** Puts the nonbasics back on their bounds. True if any had left them. */
  returnToBounds(): boolean {
    if (this.relapses >= MOST_RESETS) return false;
    const { lower, upper, penalty } = this.problem;
    const { x, states } = this.iterate;
    let moved = false;
    for (let j = 0; j < x.length; j++) {
      const value = x[j];
      if (states[j] === State.atLower) x[j] = lower[j];
      else if (states[j] === State.atUpper) x[j] = upper[j];
      else if (states[j] === State.basic || penalty[j] < Infinity) continue;
      else if (value < lower[j] || value > upper[j]) this.basis.dismiss(j);
      if (x[j] !== value) moved = true;
    }
    return moved;
  }

  /** Computes the basics, finds the phase, and starts a cycle of EXPAND. */
  survey(): void {
    this.solveForBasics();
    this.pieces.survey(this.tolerance);
    this.frozen = false;
    const room = 4 ** -Math.min(this.relapses, 5);
    this.ratioTest.startCycle(room * this.tolerance, this.settings.expandFrequency);
  }

  private solveForBasics(): void {
    const { basis } = this;
    if (basis.stale) basis.factorize();
    while (!basis.computeBasics() && (basis.updates > 0 || basis.tighten())) basis.factorize();
  }

  needsRefresh(): boolean {
    const { basis, progress } = this;
    if (progress.iterations >= this.nextCheck) {
      this.nextCheck = progress.iterations + this.settings.checkFrequency;
      if (!basis.stale && basis.hasDrifted()) basis.stale = 'residuals';
    }
    return basis.stale !== undefined || this.ratioTest.cycleEnded;
  }

  /** Makes new factors and basics. False if the loop in hand cannot go on from them. */
  refresh(): boolean {
    const { basis, pieces } = this;
    if (this.ratioTest.cycleEnded) return false;
    const { changes } = basis;
    this.solveForBasics();
    if (basis.changes !== changes) {
      basis.tighten();
      this.relapses++;
      return false;
    }
    for (let i = 0; i < basis.basics.length; i++) pieces.review(basis.basics[i], this.tolerance);
    return pieces.seekingFeasibility || pieces.infeasibilities === 0;
  }

  /** Solves B'pi = the basics' part of `gradient`, to which the slopes of the pieces are added. */
  computeMultipliers(gradient: Float64Array): void {
    const { multipliers, basis } = this;
    const { slope } = this.pieces;
    for (let i = 0; i < multipliers.length; i++) {
      multipliers[i] = gradient[basis.basics[i]] + slope[basis.basics[i]];
    }
    basis.solveTransposed(multipliers);
    let largest = 0;
    for (let i = 0; i < multipliers.length; i++) {
      largest = Math.max(largest, Math.abs(multipliers[i]));
    }
    this.costNoise = COST_NOISE * largest;
  }

  /** Corrects the multipliers, if poor factors have left the basics with reduced costs. */
  refineMultipliers(gradient: Float64Array): void {
    const { multipliers, basis } = this;
    const errors = reals(multipliers.length);
    let isPoor = false;
    for (let i = 0; i < multipliers.length; i++) {
      errors[i] = this.reducedCost(gradient, basis.basics[i]);
      isPoor ||= Math.abs(errors[i]) > this.costNoise;
    }
    if (!isPoor) return;
    basis.solveTransposed(errors);
    for (let i = 0; i < multipliers.length; i++) multipliers[i] += errors[i];
  }

  reducedCost(gradient: Float64Array, j: number): number {
    return gradient[j] + this.pieces.slope[j] - this.basis.columns.dot(j, this.multipliers);
  }

  /** Computes every reduced cost, and lists the gains that exceed `tolerance`. */
  priceAll(gradient: Float64Array, tolerance: number): void {
    const { states, reducedCosts } = this.iterate;
    for (let j = 0; j < states.length; j++) {
      reducedCosts[j] = states[j] === State.basic ? 0 : this.reducedCost(gradient, j);
    }
    this.pricing.tolerance = Math.max(tolerance, this.costNoise);
    this.pricing.collect();
  }

  /** Past a soft limit, hides the present nonbasics from pricing, to finish a smaller problem. */
  freezeIfLate(newSuperbasics: number): void {
    if (this.frozen || this.pieces.seekingFeasibility) return;
    this.frozenBy ??= this.progress.softLimitReached(newSuperbasics);
    if (!this.frozenBy) return;
    this.frozen = true;
    for (let j = 0; j < this.iterate.x.length; j++) this.pieces.withhold(j);
  }

  /** Undoes the release of a variable that has not moved. */
  holdAgain(j: number, state: number, side: number): void {
    this.iterate.states[j] = state;
    if (this.pieces.side[j] !== side) this.pieces.place(j, side);
    this.pieces.offer(j);
  }

  /** Makes `entering` basic at `position`, given their column and row of B⁻¹W. */
  exchange(position: number, entering: number, column: SparseVector, row: SparseVector): void {
    const { basis } = this;
    const { record } = this.progress;
    record.leavingBasic = basis.basics[position];
    record.pivot = column.values[position];
    this.pricing.exchange(entering, column, position, row, basis.basics);
    basis.replace(position, entering);
  }

  endIteration(entering: number, reducedCost: number): void {
    const { progress, pieces, basis } = this;
    progress.record.entering = entering;
    progress.record.reducedCost = reducedCost;
    progress.count(!pieces.seekingFeasibility, this.ratioTest.degenerate);
    if (progress.stalledSteps >= STALL && this.relapses < MOST_RESETS / 2) {
      progress.stalledSteps = 0;
      const size = PERTURBATION * this.tolerance * 10 ** -this.relapses;
      for (let i = 0; i < basis.basics.length; i++) pieces.perturb(basis.basics[i], size);
    }
  }

  /** Completes the record of an iteration, given the smooth part of the objective. */
  report(smoothValue: number, phase: 'linear' | 'quadratic'): void {
    const { pieces, progress } = this;
    const { record } = progress;
    const seeking = pieces.seekingFeasibility;
    record.phase = seeking ? 'feasibility' : phase;
    record.step = this.ratioTest.step;
    record.infeasibilities = pieces.infeasibilities;
    record.infeasibilitySum = seeking ? pieces.value() : 0;
    record.objective = seeking ? smoothValue : smoothValue + pieces.value();
    record.factorNonzeros = this.basis.nonzeros;
    progress.report();
  }

  countSuperbasics(): number {
    return countSuperbasics(this.iterate.states);
  }
}
