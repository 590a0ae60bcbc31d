import { reals } from '@superbasic/sparse-la/internal';
import { Basis } from '../active/basis.js';
import type { MethodSettings } from '../method-options.js';
import type { Monitor } from '../monitor.js';
import type { Iterate, SlackProblem } from '../slack-problem.js';
import { Nonbasics } from './nonbasics.js';
import { PivotRow } from './pivot-row.js';
import { DualRatioTest } from './ratio-test.js';

/** How far the pivot by row and the pivot by column may differ, with updated and fresh factors. */
const AGREEMENT = 1e-7;
const FRESH_AGREEMENT = 1e-3;

/** A basis with its reduced costs, and the parts of a dual step. */
export class Tableau {
  readonly basis: Basis;
  readonly nonbasics: Nonbasics;
  readonly row: PivotRow;
  readonly ratioTest: DualRatioTest;
  /** The bases that have proved singular or inaccurate. */
  mishaps = 0;
  private readonly multipliers: Float64Array;

  constructor(
    problem: SlackProblem,
    private readonly iterate: Iterate,
    settings: MethodSettings,
    monitor?: Monitor,
  ) {
    this.nonbasics = new Nonbasics(problem, iterate);
    const { lower, upper } = this.nonbasics;
    this.basis = new Basis({ ...problem, lower, upper }, iterate, settings, monitor);
    this.row = new PivotRow(problem.matrix);
    this.ratioTest = new DualRatioTest(this.nonbasics, iterate.reducedCosts);
    this.multipliers = reals(problem.matrix.rows);
  }

  factorizeIfStale(): void {
    if (this.basis.stale && this.basis.factorize() > 0) this.mishaps++;
  }

  computeReducedCosts(): void {
    const { basis, multipliers } = this;
    const { cost } = this.nonbasics;
    const { reducedCosts } = this.iterate;
    this.factorizeIfStale();
    let isPriced = false;
    for (let i = 0; i < multipliers.length; i++) {
      multipliers[i] = cost[basis.basics[i]];
      isPriced ||= multipliers[i] !== 0;
    }
    // So it is for the slacks with which a cold solve starts.
    if (!isPriced) {
      reducedCosts.set(cost);
      return;
    }
    basis.solveTransposed(multipliers);
    for (let j = 0; j < cost.length; j++) {
      reducedCosts[j] = basis.position[j] >= 0 ? 0 : cost[j] - basis.columns.dot(j, multipliers);
    }
  }

  /** Tells the pivot row which variables can move. */
  openMovable(): void {
    const { direction } = this.nonbasics;
    for (let j = 0; j < direction.length; j++) this.row.setOpen(j, direction[j] !== 0);
  }

  /** Whether the entering column confirms the ratio test's pivot. If not, the basis is stale. */
  confirms(pivot: number): boolean {
    const { basis } = this;
    const { pivotSize } = this.ratioTest;
    const fresh = basis.updates === 0;
    if (Math.abs(Math.abs(pivot) - pivotSize) <= (fresh ? FRESH_AGREEMENT : AGREEMENT) * pivotSize)
      return true;
    if (fresh) {
      this.mishaps++;
      basis.tighten();
    }
    basis.stale = 'instability';
    return false;
  }

  /** Subtracts `step` times the pivot row, which is that of `position`, from the reduced costs. */
  stepAlongRow(position: number, step: number): void {
    const { reducedCosts } = this.iterate;
    const { variables, entries, count } = this.row;
    if (step === 0) return;
    for (let k = 0; k < count; k++) reducedCosts[variables[k]] -= step * entries[k];
    reducedCosts[this.basis.basics[position]] -= step;
  }

  /** Makes `entering`, the last column solved for, basic. The one it replaces goes to a bound. */
  exchange(position: number, entering: number, atUpper: boolean): void {
    const { basis, nonbasics, row } = this;
    const leaving = basis.basics[position];
    basis.replace(position, entering);
    this.iterate.reducedCosts[entering] = 0;
    nonbasics.direction[entering] = 0;
    nonbasics.place(leaving, atUpper);
    row.setOpen(entering, false);
    row.setOpen(leaving, nonbasics.direction[leaving] !== 0);
  }
}
