import { reals, SparseVector } from '@superbasic/sparse-la/internal';
import { Progress } from '../active/progress.js';
import type { MethodSettings } from '../method-options.js';
import type { Monitor } from '../monitor.js';
import {
  type Controls,
  type Ending,
  type Iterate,
  type Outcome,
  type SlackProblem,
  State,
} from '../slack-problem.js';
import { BasicValues } from './basic-values.js';
import { Tableau } from './tableau.js';

/** Singular or inaccurate bases after which the method gives up. */
const MOST_MISHAPS = 30;
/** So it does after this many steps of length zero in a row, and one more for each variable. */
const LONGEST_STALL = 1000;
/** Updated values are trusted for this many iterations, and then until the next factorisation. */
const REFRESH_INTERVAL = 100;
/** An entry of a vector costs about as much as this many entries of a matrix. */
const VECTOR_COST = 4;

/**
 * The dual simplex method, for an LP with rigid bounds. It works on perturbed costs and makes no
 * certificates, so its ending is advice, for a check or the primal method to confirm.
 */
export class DualSimplex {
  private readonly tableau: Tableau;
  private readonly basics: BasicValues;
  private readonly progress: Progress;
  /** What the flips of a step add to the rows. */
  private readonly flipped: SparseVector;
  /** By position, in pairs: B⁻¹ times the leaving row of B⁻¹, and B⁻¹ times `flipped`. */
  private readonly effects: Float64Array;
  private phaseOne = false;
  private pricingWork = 0;
  private lastRefresh = 0;

  constructor(
    private readonly problem: SlackProblem,
    private readonly iterate: Iterate,
    settings: MethodSettings,
    monitor?: Monitor,
  ) {
    this.tableau = new Tableau(problem, iterate, settings, monitor);
    this.basics = new BasicValues(problem.matrix.rows);
    this.progress = new Progress(monitor);
    this.flipped = new SparseVector(problem.matrix.rows);
    this.effects = reals(2 * problem.matrix.rows);
  }

  get iterations(): number {
    return this.progress.iterations;
  }

  /** Roughly, the entries of matrices visited so far: a measure of time that repeats exactly. */
  get work(): number {
    return this.pricingWork + this.tableau.basis.work;
  }

  /** The basics that are out of bounds. In phase 1 that is unknown, and taken to be half. */
  get rowsToMend(): number {
    return this.phaseOne ? this.problem.matrix.rows / 2 : this.basics.countViolated();
  }

  solve(controls: Controls): Outcome {
    // A warm basis that is not dual feasible looks unbounded. The primal method can make use of it.
    if (!this.start(controls) && controls.warm) return { ending: 'unbounded', iterations: 0 };
    let ending: Ending | undefined;
    while (!ending) ending = this.advance();
    this.finish();
    return { ending, iterations: this.iterations };
  }

  /** Sets up the first basis, and returns whether it is dual feasible. */
  start(controls: Controls): boolean {
    const { tableau } = this;
    const { nonbasics, basis } = tableau;
    this.progress.start(controls);
    nonbasics.tolerance = controls.optimalityTolerance;
    this.basics.tolerance = controls.feasibilityTolerance;
    if (!controls.warm || !basis.adoptStates()) {
      this.iterate.states.fill(State.atLower).fill(State.basic, this.problem.matrix.columns);
      basis.adoptStates();
    }
    nonbasics.useTrueCosts();
    tableau.computeReducedCosts();
    nonbasics.perturbCosts();
    this.phaseOne = nonbasics.countInfeasible() > 0;
    if (this.phaseOne) nonbasics.usePhaseOneBounds();
    return !this.phaseOne;
  }

  /** Iterates until the factors are stale or phase 1 is over. Returns the ending, if there is one. */
  advance(): Ending | undefined {
    const ending = this.iterateOnFactors();
    if (!this.phaseOne || (ending !== 'optimal' && ending !== 'infeasible')) return ending;
    // Any dual infeasibility that is left will be shifted away, for the primal method to deal with.
    this.phaseOne = false;
    this.tableau.nonbasics.useTrueBounds();
    return undefined;
  }

  /** Leaves the point and the true reduced costs in the iterate. */
  finish(): void {
    this.tableau.nonbasics.useTrueCosts();
    this.tableau.computeReducedCosts();
    this.tableau.basis.computeBasics();
  }

  /** Whether the basis that `finish` left is dual feasible. */
  isDualFeasible(): boolean {
    return this.tableau.nonbasics.areFeasible();
  }

  private iterateOnFactors(): Ending | undefined {
    const { tableau, basics, progress } = this;
    const { basis, row, ratioTest } = tableau;
    if (!this.renewsFactorsAlone()) this.refresh();
    if (tableau.mishaps > MOST_MISHAPS) return 'numerical-failure';
    if (progress.stalledSteps > LONGEST_STALL + this.iterate.x.length) return 'numerical-failure';
    while (!basis.stale) {
      const position = this.chooseLeaving();
      if (position < 0) return 'optimal';
      const limit = progress.limitReached();
      if (limit) return limit;

      const excess = basics.excess(position);
      this.pricingWork += row.form(basis.rowWeights) + VECTOR_COST * row.count;
      ratioTest.run(row, excess, pivotTolerance(basis.updates));
      if (ratioTest.entering < 0) {
        if (basis.updates === 0) return 'infeasible';
        basis.stale = 'residuals';
        break;
      }
      this.sumFlips();
      const column = basis.solveColumnWith(ratioTest.entering, this.flipped, this.effects);
      const pivot = column.values[position];
      if (!tableau.confirms(pivot)) break;

      const leaving = basis.basics[position];
      this.takeDualStep(position, pivot, excess > 0);
      this.takePrimalStep(position, column, excess > 0);
      if (progress.watched) this.report(leaving, pivot);
    }
    return undefined;
  }

  /** Factors that have merely grown cast no doubt on the values. False if those need a refresh. */
  private renewsFactorsAlone(): boolean {
    const { tableau } = this;
    const { mishaps, basis } = tableau;
    if (basis.stale !== 'growth' || this.iterations >= this.lastRefresh + REFRESH_INTERVAL)
      return false;
    tableau.factorizeIfStale();
    return tableau.mishaps === mishaps;
  }

  /** Recomputes the reduced costs and the basics, and restores dual feasibility. */
  private refresh(): void {
    const { tableau } = this;
    const { basis, nonbasics } = tableau;
    this.lastRefresh = this.iterations;
    tableau.computeReducedCosts();
    nonbasics.placeAll();
    tableau.openMovable();
    if (!basis.computeBasics()) {
      tableau.mishaps++;
      if (basis.updates > 0 || basis.tighten()) basis.stale = 'residuals';
    }
    for (let i = 0; i < basis.basics.length; i++) this.loadBasic(i);
    this.pricingWork +=
      VECTOR_COST * (this.problem.matrix.values.length + 2 * this.iterate.x.length);
  }

  /** Also finds that row of B⁻¹. Its true weight may show that the choice has to be made again. */
  private chooseLeaving(): number {
    const { basics } = this;
    for (;;) {
      const position = basics.choose();
      if (position < 0) return position;
      const { values, indices, count } = this.tableau.basis.inverseRow(position);
      let weight = 0;
      for (let k = 0; k < count; k++) weight += values[indices[k]] * values[indices[k]];
      if (!(basics.replaceWeight(position, weight) < 0.25 * weight)) return position;
    }
  }

  private takeDualStep(position: number, pivot: number, atUpper: boolean): void {
    const { tableau } = this;
    const { reducedCosts } = this.iterate;
    const { entering } = tableau.ratioTest;
    // Harris's test may choose a reduced cost of the wrong sign, and the step must not go back.
    if (reducedCosts[entering] / pivot > 0 !== atUpper) tableau.nonbasics.shiftCost(entering, 0);
    const step = reducedCosts[entering] / pivot;
    tableau.stepAlongRow(position, step);
    this.progress.count(!this.phaseOne, step === 0);
  }

  private sumFlips(): void {
    const { flipped } = this;
    const { ratioTest, nonbasics } = this.tableau;
    const { lower, upper, direction } = nonbasics;
    const { columns, columnStart, rowIndex, values } = this.problem.matrix;
    flipped.clear();
    for (let k = 0; k < ratioTest.flips; k++) {
      const j = ratioTest.variables[k];
      const change = direction[j] * (upper[j] - lower[j]);
      if (j >= columns) flipped.add(j - columns, -change);
      else {
        for (let p = columnStart[j], end = columnStart[j + 1]; p < end; p++)
          flipped.add(rowIndex[p], change * values[p]);
      }
    }
  }

  private takePrimalStep(position: number, column: SparseVector, atUpper: boolean): void {
    const { tableau } = this;
    const { nonbasics, ratioTest } = tableau;
    for (let k = 0; k < ratioTest.flips; k++) {
      const j = ratioTest.variables[k];
      nonbasics.place(j, nonbasics.direction[j] > 0);
    }
    const step = this.basics.pivot(position, column, this.effects);
    this.iterate.x[ratioTest.entering] += step;
    tableau.exchange(position, ratioTest.entering, atUpper);
    this.loadBasic(position);
  }

  private loadBasic(position: number): void {
    const { basics } = this;
    const { basis, nonbasics } = this.tableau;
    const j = basis.basics[position];
    basics.load(position, this.iterate.x[j], nonbasics.lower[j], nonbasics.upper[j]);
  }

  private storeBasics(): void {
    const variables = this.tableau.basis.basics;
    for (let i = 0; i < variables.length; i++) this.iterate.x[variables[i]] = this.basics.value(i);
  }

  private report(leaving: number, pivot: number): void {
    const { record } = this.progress;
    const { cost, lower, upper } = this.problem;
    const { x } = this.iterate;
    this.storeBasics();
    record.infeasibilities = record.infeasibilitySum = record.objective = record.step = 0;
    for (let j = 0; j < x.length; j++) {
      if (j < cost.length) record.objective += cost[j] * x[j];
      const violation = Math.max(lower[j] - x[j], x[j] - upper[j]);
      if (violation <= this.basics.tolerance) continue;
      record.infeasibilities++;
      record.infeasibilitySum += violation;
    }
    record.phase = record.infeasibilities > 0 ? 'feasibility' : 'linear';
    record.entering = this.tableau.ratioTest.entering;
    record.leavingBasic = leaving;
    record.pivot = pivot;
    record.factorNonzeros = this.tableau.basis.nonzeros;
    this.progress.report();
  }
}

/** The smallest pivot that is trusted. Updates add noise to the pivot row. */
function pivotTolerance(updates: number): number {
  if (updates < 10) return 1e-9;
  return updates < 20 ? 3e-8 : 1e-6;
}
