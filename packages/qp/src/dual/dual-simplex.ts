import { SparseVector } from '@superbasic/sparse-la/internal';
import { Basis } from '../active/basis.js';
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
import { FREE, Nonbasics } from './nonbasics.js';
import { PivotRow } from './pivot-row.js';
import { DualRatioTest } from './ratio-test.js';

/** How far the pivot by row and the pivot by column may differ, relative to their size. */
const PIVOT_AGREEMENT = 1e-7;
/** Singular or inaccurate bases after which the method gives up. */
const MOST_MISHAPS = 30;

/**
 * The dual simplex method, for an LP with rigid bounds. It works on perturbed costs and makes no
 * certificates, so its ending is advice: the primal method, started from its basis, has the last word.
 */
export class DualSimplex {
  /** Roughly, the entries of vectors and matrices visited so far. */
  work = 0;
  private readonly basis: Basis;
  private readonly nonbasics: Nonbasics;
  private readonly basics: BasicValues;
  private readonly row: PivotRow;
  private readonly ratioTest: DualRatioTest;
  private readonly progress: Progress;
  private readonly scratch: SparseVector;
  private readonly multipliers: Float64Array;
  private phaseOne = false;
  private mishaps = 0;

  constructor(
    private readonly problem: SlackProblem,
    private readonly iterate: Iterate,
    settings: MethodSettings,
    monitor?: Monitor,
  ) {
    const { matrix } = problem;
    this.nonbasics = new Nonbasics(problem, iterate);
    const { lower, upper } = this.nonbasics;
    this.basis = new Basis({ ...problem, lower, upper }, iterate, settings, monitor);
    this.basics = new BasicValues(matrix.rows);
    this.row = new PivotRow(matrix);
    this.ratioTest = new DualRatioTest(this.nonbasics, iterate.reducedCosts);
    this.progress = new Progress(monitor);
    this.scratch = new SparseVector(matrix.rows);
    this.multipliers = new Float64Array(matrix.rows);
  }

  solve(controls: Controls): Outcome {
    const { nonbasics, basis } = this;
    this.progress.start(controls);
    nonbasics.tolerance = controls.optimalityTolerance;
    this.basics.tolerance = controls.feasibilityTolerance;
    if (!controls.warm || !basis.adoptStates()) {
      this.iterate.states.fill(State.atLower).fill(State.basic, this.problem.matrix.columns);
      basis.adoptStates();
    }
    nonbasics.useTrueCosts();
    this.computeReducedCosts();
    // The primal method makes better use of a warm basis that is not dual feasible.
    if (controls.warm && nonbasics.countInfeasible() > 0)
      return { ending: 'unbounded', iterations: 0 };
    nonbasics.perturbCosts();

    let ending: Ending = 'optimal';
    if (nonbasics.countInfeasible() > 0) ending = this.runPhase(true);
    if (ending === 'optimal' || ending === 'infeasible') ending = this.runPhase(false);

    nonbasics.useTrueCosts();
    this.computeReducedCosts();
    for (let i = 0; i < basis.basics.length; i++)
      this.iterate.x[basis.basics[i]] = this.basics.value[i];
    return { ending, iterations: this.progress.iterations };
  }

  /** Whether the last basis is dual feasible for the true costs. */
  isDualFeasible(): boolean {
    const { direction, tolerance } = this.nonbasics;
    return this.iterate.reducedCosts.every(
      (slope, j) => (direction[j] === FREE ? -Math.abs(slope) : direction[j] * slope) >= -tolerance,
    );
  }

  private runPhase(phaseOne: boolean): Ending {
    const { basis, basics, ratioTest, progress } = this;
    this.phaseOne = phaseOne;
    if (phaseOne) this.nonbasics.usePhaseOneBounds();
    else this.nonbasics.useTrueBounds();
    this.refresh();
    for (;;) {
      if (basis.stale) this.refresh();
      if (this.mishaps > MOST_MISHAPS) return 'numerical-failure';
      const position = this.chooseLeaving();
      if (position < 0) return 'optimal';
      const limit = progress.limitReached();
      if (limit) return limit;

      const value = basics.value[position];
      const atUpper = value > basics.upper[position];
      const excess = value - (atUpper ? basics.upper[position] : basics.lower[position]);
      this.work += this.row.form(basis.rowWeights);
      ratioTest.run(this.row, excess, basis.updates < 10 ? 1e-9 : basis.updates < 20 ? 3e-8 : 1e-6);
      if (ratioTest.entering < 0) {
        if (basis.updates === 0) return 'infeasible';
        basis.stale = 'residuals';
        continue;
      }
      const column = basis.solveColumn(ratioTest.entering);
      if (!this.pivotsAgree(column.values[position])) continue;
      this.updateReducedCosts(position, column.values[position], atUpper);
      this.flipBounds();
      const leaving = basis.basics[position];
      this.exchange(position, column, atUpper);
      if (progress.watched) this.report(leaving, column.values[position]);
    }
  }

  /** Recomputes the reduced costs and the basics, and restores dual feasibility. */
  private refresh(): void {
    const { basis, nonbasics } = this;
    this.computeReducedCosts();
    nonbasics.placeAll();
    for (let j = 0; j < nonbasics.direction.length; j++)
      this.row.setOpen(j, nonbasics.direction[j] !== 0);
    if (!basis.computeBasics()) {
      this.mishaps++;
      if (basis.updates > 0 || basis.tighten()) basis.stale = 'residuals';
    }
    for (let i = 0; i < basis.basics.length; i++) this.loadBasic(i);
  }

  private computeReducedCosts(): void {
    const { basis, multipliers } = this;
    const { cost } = this.nonbasics;
    const { reducedCosts } = this.iterate;
    if (basis.stale && basis.factorize() > 0) this.mishaps++;
    for (let i = 0; i < multipliers.length; i++) multipliers[i] = cost[basis.basics[i]];
    basis.solveTransposed(multipliers);
    for (let j = 0; j < cost.length; j++) {
      reducedCosts[j] = basis.position[j] >= 0 ? 0 : cost[j] - basis.columns.dot(j, multipliers);
    }
  }

  private loadBasic(position: number): void {
    const { basics, nonbasics } = this;
    const j = this.basis.basics[position];
    basics.value[position] = this.iterate.x[j];
    basics.lower[position] = nonbasics.lower[j];
    basics.upper[position] = nonbasics.upper[j];
    basics.review(position);
  }

  /** Also finds that row of B⁻¹. Its true weight may show that the choice has to be made again. */
  private chooseLeaving(): number {
    const { basis, basics } = this;
    for (;;) {
      const position = basics.choose();
      if (position < 0) return position;
      const { values, indices, count } = basis.inverseRow(position);
      let weight = 0;
      for (let k = 0; k < count; k++) weight += values[indices[k]] ** 2;
      const estimate = basics.weight[position];
      basics.weight[position] = weight;
      if (!(estimate < 0.25 * weight)) return position;
    }
  }

  private pivotsAgree(pivot: number): boolean {
    const { basis, ratioTest } = this;
    const error = Math.abs(Math.abs(pivot) - ratioTest.pivotSize);
    if (error <= (basis.updates > 0 ? PIVOT_AGREEMENT : 1e-3) * ratioTest.pivotSize) return true;
    if (basis.updates === 0) {
      this.mishaps++;
      basis.tighten();
    }
    basis.stale = 'instability';
    return false;
  }

  private updateReducedCosts(position: number, pivot: number, atUpper: boolean): void {
    const { reducedCosts } = this.iterate;
    const { variables, entries, count } = this.row;
    const { entering } = this.ratioTest;
    // Harris's test may choose a reduced cost of the wrong sign, and the step must not go back.
    if (reducedCosts[entering] / pivot > 0 !== atUpper) this.nonbasics.shiftCost(entering, 0);
    const step = reducedCosts[entering] / pivot;
    if (step !== 0) for (let k = 0; k < count; k++) reducedCosts[variables[k]] -= step * entries[k];
    reducedCosts[entering] = 0;
    reducedCosts[this.basis.basics[position]] = -step;
    this.progress.count(!this.phaseOne, step === 0);
  }

  private flipBounds(): void {
    const { ratioTest, nonbasics, basis, scratch } = this;
    if (ratioTest.flips === 0) return;
    const { x } = this.iterate;
    scratch.clear();
    for (let k = 0; k < ratioTest.flips; k++) {
      const j = ratioTest.variables[k];
      const before = x[j];
      nonbasics.place(j, nonbasics.direction[j] > 0);
      this.addColumn(j, x[j] - before);
    }
    basis.solveSparse(scratch);
    this.basics.move(scratch, 1);
  }

  private report(leaving: number, pivot: number): void {
    const { basis, basics, progress } = this;
    const { record } = progress;
    const { cost } = this.problem;
    const { x } = this.iterate;
    record.infeasibilities = record.infeasibilitySum = record.objective = record.step = 0;
    for (let i = 0; i < basis.basics.length; i++) {
      x[basis.basics[i]] = basics.value[i];
      const violation = Math.max(
        basics.lower[i] - basics.value[i],
        basics.value[i] - basics.upper[i],
      );
      if (violation <= basics.tolerance) continue;
      record.infeasibilities++;
      record.infeasibilitySum += violation;
    }
    for (let j = 0; j < cost.length; j++) record.objective += cost[j] * x[j];
    record.phase = this.phaseOne || record.infeasibilities > 0 ? 'feasibility' : 'linear';
    record.entering = this.ratioTest.entering;
    record.leavingBasic = leaving;
    record.pivot = pivot;
    record.factorNonzeros = basis.nonzeros;
    progress.report();
  }

  private addColumn(j: number, multiple: number): void {
    const { columns, columnStart, rowIndex, values } = this.problem.matrix;
    if (j >= columns) this.scratch.add(j - columns, -multiple);
    else {
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++)
        this.scratch.add(rowIndex[p], multiple * values[p]);
    }
  }

  private exchange(position: number, column: SparseVector, atUpper: boolean): void {
    const { basis, basics, nonbasics, scratch, row } = this;
    const { entering } = this.ratioTest;
    const leaving = basis.basics[position];
    const bound = atUpper ? basics.upper[position] : basics.lower[position];
    const step = (basics.value[position] - bound) / column.values[position];
    scratch.copyFrom(basis.rowWeights);
    basis.solveSparse(scratch);
    basics.pivot(position, column, step, scratch.values);

    this.iterate.x[entering] += step;
    basis.replace(position, entering);
    this.loadBasic(position);
    nonbasics.direction[entering] = 0;
    nonbasics.place(leaving, atUpper);
    row.setOpen(entering, false);
    row.setOpen(leaving, nonbasics.direction[leaving] !== 0);
  }
}
