import {
  BasisLu,
  integers,
  type LuSettings,
  reals,
  SparseVector,
} from '@superbasic/sparse-la/internal';
import type { MethodSettings } from '../method-options.js';
import type { Factorization, Monitor } from '../monitor.js';
import { type Iterate, type SlackProblem, State } from '../slack-problem.js';
import { Columns } from './columns.js';

/** Row residuals, relative to 1 + |x|, that call for refinement and for better factors. */
const REFINE_RESIDUAL = 1e-14;
const POOR_RESIDUAL = 1e-9;
/** A row of the tableau is formed by columns once this fraction of the rows have weight. */
const DENSE_ROW = 0.3;

type Reason = Factorization['reason'];

/** The basic columns B of W = (A, -I), their factors, and the values of the basic variables. */
export class Basis {
  readonly columns: Columns;
  /** The variable at each position of B, and each variable's position or -1. */
  readonly basics: Int32Array;
  readonly position: Int32Array;
  /** Goes up whenever the set of basics changes. */
  changes = 0;
  /** Why the factors must be made afresh before the next solve, if they must. */
  stale: Reason | undefined = 'start';
  /** Columns exchanged with superbasics since the last factorisation, for its record. */
  swaps = 0;
  /** Weights by position, for `combineRows`. */
  readonly rowWeights: SparseVector;
  private readonly column: SparseVector;
  private readonly row: SparseVector;
  private readonly residuals: Float64Array;
  private factors: BasisLu | undefined = undefined;
  private readonly tolerances: { -readonly [Name in keyof LuSettings]: LuSettings[Name] };

  constructor(
    private readonly problem: SlackProblem,
    private readonly iterate: Iterate,
    private readonly settings: MethodSettings,
    private readonly monitor?: Monitor,
  ) {
    const { rows } = problem.matrix;
    this.columns = new Columns(problem.matrix);
    this.basics = integers(rows);
    this.position = integers(iterate.x.length);
    this.rowWeights = new SparseVector(rows);
    this.column = new SparseVector(rows);
    this.row = new SparseVector(iterate.x.length);
    this.residuals = reals(rows);
    this.tolerances = {
      luPivoting: settings.luPivoting,
      luFactorTolerance: settings.luFactorTolerance,
      luUpdateTolerance: settings.luUpdateTolerance,
      luSingularityTolerance: settings.luSingularityTolerance,
      luDensityTolerance: settings.luDensityTolerance,
    };
  }

  /** Made at the first need, which a problem with no rows never has. */
  private get lu(): BasisLu {
    this.factors ??= new BasisLu(this.basics.length, this.tolerances);
    return this.factors;
  }

  get nonzeros(): number {
    return this.factors?.nonzeros ?? 0;
  }

  get work(): number {
    return this.factors?.work ?? 0;
  }

  get updates(): number {
    return this.factors?.updates ?? 0;
  }

  /** Starts a solve: the values of A may be new, and the user's tolerances return. */
  restart(): void {
    this.columns.invalidate();
    this.tolerances.luPivoting = this.settings.luPivoting;
    this.tolerances.luFactorTolerance = this.settings.luFactorTolerance;
  }

  /** Takes the basics from the states. False if there are too many or too few. */
  adoptStates(): boolean {
    const { basics, position } = this;
    const { states } = this.iterate;
    let count = 0;
    for (let j = 0; j < states.length; j++) {
      position[j] = -1;
      if (states[j] !== State.basic) continue;
      if (count === basics.length) return false;
      position[j] = count;
      basics[count++] = j;
    }
    this.changes++;
    this.stale = 'start';
    return count === basics.length;
  }

  /** Factorises B. Slacks replace dependent columns, and the number of those is returned. */
  factorize(): number {
    const { basics } = this;
    const n = this.columns.structurals;
    const replaced = basics.length > 0 ? this.lu.factorize(this.problem.matrix, basics) : 0;
    if (replaced > 0) this.replaceDependent();
    this.monitor?.factorization?.({
      reason: this.stale ?? 'residuals',
      slacks: basics.reduce((count, j) => count + (j >= n ? 1 : 0), 0),
      matrixNonzeros: this.factors?.matrixNonzeros ?? 0,
      factorNonzeros: this.nonzeros,
      replaced,
      swaps: this.swaps,
    });
    this.stale = undefined;
    this.swaps = 0;
    return replaced;
  }

  private replaceDependent(): void {
    const { basics, position } = this;
    const { dependentPositions, unpivotedRows } = this.lu;
    for (const place of dependentPositions) this.dismiss(basics[place]);
    dependentPositions.forEach((place, k) => {
      const slack = this.columns.structurals + unpivotedRows[k];
      position[slack] = place;
      basics[place] = slack;
      this.iterate.states[slack] = State.basic;
      this.changes++;
    });
  }

  /** Makes j nonbasic where it is, or on the rigid bound that it has passed. */
  dismiss(j: number): void {
    const { lower, upper, penalty } = this.problem;
    const { x, states } = this.iterate;
    if (!Number.isFinite(x[j])) x[j] = 0;
    if (penalty[j] === Infinity) x[j] = Math.min(Math.max(x[j], lower[j]), upper[j]);
    if (x[j] === lower[j]) states[j] = State.atLower;
    else states[j] = x[j] === upper[j] ? State.atUpper : State.superbasic;
    this.position[j] = -1;
  }

  /** Makes later factorisations stabler and denser. False if they cannot be made more so. */
  tighten(): boolean {
    const { tolerances } = this;
    if (tolerances.luFactorTolerance > 1.5) {
      tolerances.luFactorTolerance = Math.sqrt(Math.min(tolerances.luFactorTolerance, 16));
    } else if (tolerances.luPivoting === 'partial') tolerances.luPivoting = 'rook';
    else return false;
    return true;
  }

  /** Solves W x = 0 for the basics. False if the factors are too poor to do that well. */
  computeBasics(): boolean {
    const { basics } = this;
    const { x } = this.iterate;
    for (let i = 0; i < basics.length; i++) x[basics[i]] = 0;
    this.residual();
    this.cancelResiduals();
    const residual = this.residual();
    if (residual > REFINE_RESIDUAL) this.cancelResiduals();
    return residual <= POOR_RESIDUAL;
  }

  /** Whether x has drifted from the rows. */
  hasDrifted(): boolean {
    return !(this.residual() <= POOR_RESIDUAL);
  }

  /** Sets the residuals W x, and returns the largest over 1 + |x|. */
  private residual(): number {
    const { residuals, columns } = this;
    const { x } = this.iterate;
    for (let i = 0; i < residuals.length; i++) residuals[i] = 0;
    let size = 0;
    for (let j = 0; j < x.length; j++) {
      if (x[j] === 0) continue;
      columns.addTo(residuals, j, x[j]);
      size = Math.max(size, Math.abs(x[j]));
    }
    let largest = 0;
    for (let i = 0; i < residuals.length; i++) largest = Math.max(largest, Math.abs(residuals[i]));
    return largest / (1 + size);
  }

  private cancelResiduals(): void {
    const { basics, residuals } = this;
    this.solve(residuals);
    for (let i = 0; i < basics.length; i++) this.iterate.x[basics[i]] -= residuals[i];
  }

  /** Solves B x = b in place, from rows to positions. */
  solve(vector: Float64Array): void {
    if (vector.length > 0) this.lu.solveDense(vector);
  }

  /** Solves B'y = c in place, from positions to rows. */
  solveTransposed(vector: Float64Array): void {
    if (vector.length > 0) this.lu.solveTransposedDense(vector);
  }

  /** Column j of B⁻¹W, by position. It lasts until the next call. */
  solveColumn(j: number): SparseVector {
    this.columns.load(j, this.column);
    if (this.basics.length > 0) this.lu.solveEntering(this.column);
    return this.column;
  }

  /** The same, and B⁻¹ times `rowWeights` and `third`, as `BasisLu.solveEnteringWith` gives them. */
  solveColumnWith(j: number, third: SparseVector, others: Float64Array): SparseVector {
    this.columns.load(j, this.column);
    this.lu.solveEnteringWith(this.column, this.rowWeights, third, others);
    return this.column;
  }

  /** The row of B⁻¹ at `position`, in `rowWeights`. */
  inverseRow(position: number): SparseVector {
    this.lu.solveLeaving(position, this.rowWeights);
    return this.rowWeights;
  }

  /** The row of B⁻¹W at `position`, by variable. The entries of basics mean nothing. */
  tableauRow(position: number): SparseVector {
    this.lu.solveLeaving(position, this.rowWeights);
    return this.spreadRow();
  }

  /** Likewise the sum of those rows with the weights in `rowWeights`. */
  combineRows(): SparseVector {
    this.lu.solveTransposed(this.rowWeights);
    return this.spreadRow();
  }

  private spreadRow(): SparseVector {
    const { row, rowWeights, columns, position } = this;
    if (rowWeights.count < DENSE_ROW * this.basics.length) {
      columns.combineRows(rowWeights, row);
      return row;
    }
    row.clear();
    for (let j = 0; j < position.length; j++) {
      if (position[j] >= 0) continue;
      const entry = columns.dot(j, rowWeights.values);
      if (entry !== 0) row.insert(j, entry);
    }
    return row;
  }

  /**
   * Puts `entering`, the last column solved for, at `position`. The caller gives the variable that
   * leaves its new state, and factorises if the basis is then `stale`.
   */
  replace(position: number, entering: number): void {
    const fresh = this.updates === 0;
    const result = this.lu.replaceColumn(position, this.column.values[position]);
    this.position[this.basics[position]] = -1;
    this.position[entering] = position;
    this.basics[position] = entering;
    this.iterate.states[entering] = State.basic;
    this.changes++;
    if (result === 'instability' && fresh) this.tighten();
    if (result !== 'updated') this.stale = result;
    else if (this.updates >= this.settings.factorizationFrequency) this.stale = 'updates';
  }
}
