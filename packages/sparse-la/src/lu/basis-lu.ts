import type { CscMatrix } from '../csc.js';
import { reals } from '../pool.js';
import type { SparseVector } from '../sparse-vector.js';
import { Elimination } from './elimination.js';
import type { Factors } from './factors.js';
import { Lines } from './lines.js';
import { RowEtas } from './row-etas.js';
import type { LuSettings } from './settings.js';
import { Substitution } from './substitution.js';
import { TripleSolve } from './triple-solve.js';

/**
 * What `replaceColumn` did. After anything but `updated`, factorise before the next solve: with
 * `growth` because that is now the cheaper course, with `instability` because the update failed.
 */
export type UpdateResult = 'updated' | 'growth' | 'instability';

/** What a factorisation costs for each row and entry, counted in entries visited by a solve. */
const FACTOR_COST = 12;
const MOST_UPDATES = 1000;

/**
 * The factors of a square basis B, kept up to date by the method of Forrest and Tomlin. A
 * "position" is a column of B. Solves work in place: B x = b takes rows to positions, and
 * B'y = c positions to rows.
 *
 * L and U are numbered by pivot step, and stored both ways. An update retires a step and adds one
 * at the end, so both stay triangular as numbered. A retired step has a zero in `inverseDiagonal`,
 * which makes its row and column harmless without a search for their entries.
 */
export class BasisLu {
  /** The positions that `factorize` found dependent, and the rows whose slacks stand in. */
  readonly dependentPositions: number[] = [];
  readonly unpivotedRows: number[] = [];
  /** In L, U and the updates. */
  nonzeros = 0;

  private readonly elimination: Elimination;
  private readonly factors: Factors;
  private readonly lowerRows: Lines;
  private readonly upperColumns: Lines;
  private readonly inverseDiagonal: Float64Array;
  private readonly ones: Float64Array;
  private readonly etas: RowEtas;
  private readonly vector: Substitution;
  private readonly triple: TripleSolve;
  /** The position whose row eta is ready, as the line after the last; or -1. */
  private preparedPosition = -1;
  private freshNonzeros = 0;
  /** What solves may yet spend on the updates before a factorisation would have been cheaper. */
  private credit = 0;
  private otherWork = 0;

  constructor(
    readonly size: number,
    private readonly settings: LuSettings,
  ) {
    const mostUpdates = Math.min(size + 2, MOST_UPDATES);
    const steps = size + mostUpdates;
    this.elimination = new Elimination(size, size, steps);
    this.factors = this.elimination.factors;
    this.lowerRows = new Lines(size);
    this.upperColumns = new Lines(steps);
    this.inverseDiagonal = reals(steps);
    this.ones = reals(size);
    for (let k = 0; k < size; k++) this.ones[k] = 1;
    this.etas = new RowEtas(size, mostUpdates);
    this.vector = new Substitution(steps);
    this.triple = new TripleSolve(steps);
  }

  /** Since the last factorisation. */
  get updates(): number {
    return this.etas.count;
  }

  /** Roughly, the entries that factorisations and solves have visited: a measure of time. */
  get work(): number {
    return this.otherWork + this.vector.work + this.triple.work;
  }

  /** Of B, when it was last factorised. */
  get matrixNonzeros(): number {
    return this.elimination.matrixNonzeros;
  }

  /**
   * Factorises the columns `basic[0 .. size - 1]` of (A, -I), and returns how many are dependent.
   * The factors are then those of the basis with the slack of `unpivotedRows[k]` at
   * `dependentPositions[k]`: the caller records that swap, and need not factorise again.
   */
  factorize(matrix: CscMatrix, basic: ArrayLike<number>): number {
    const { size, factors } = this;
    const { lower, upper } = factors;
    this.elimination.run(matrix, basic, this.settings);
    upper.relabel(factors.rank, factors.stepOfColumn);
    this.completeWithSlacks();
    lower.relabel(size, factors.stepOfRow);
    this.lowerRows.transposeFrom(lower, size, size);
    this.upperColumns.transposeFrom(upper, size, size);
    for (let k = 0; k < size; k++) this.inverseDiagonal[k] = 1 / factors.diagonal[k];
    this.nonzeros = size + this.lowerRows.used + this.upperColumns.used;
    this.etas.clear();
    this.triple.prepare(lower, size);
    this.preparedPosition = -1;
    this.freshNonzeros = this.nonzeros;
    this.credit =
      FACTOR_COST * (4 * size + this.nonzeros + matrix.columns + 100) + 2 * factors.work;
    this.otherWork += this.credit;
    return this.dependentPositions.length;
  }

  /** Solves B x = b. */
  solve(rhs: SparseVector): void {
    this.forward(rhs);
    rhs.count = this.backward(rhs.values, rhs.indices);
  }

  /** Solves B x = a for a column that may enter, and keeps what `replaceColumn` needs of it. */
  solveEntering(column: SparseVector): void {
    this.forward(column);
    this.vector.record(this.upperColumns, this.size + this.updates, -1, 1);
    column.count = this.backward(column.values, column.indices);
  }

  /**
   * Does `solveEntering`, and solves for two more right-hand sides, which are left as they are.
   * `column` lists each position i where it or the third result is nonzero. There, `others[2 * i]`
   * is the second result and `others[2 * i + 1]` the third. This is quicker than three solves,
   * unless their results are very sparse.
   */
  solveEnteringWith(
    column: SparseVector,
    second: SparseVector,
    third: SparseVector,
    others: Float64Array,
  ): void {
    const { triple, factors, upperColumns } = this;
    triple.load(0, column, factors.stepOfRow);
    triple.load(1, second, factors.stepOfRow);
    triple.load(2, third, factors.stepOfRow);
    column.clear();
    triple.forward(factors.lower);
    triple.applyEtas(this.etas);
    triple.record(upperColumns, this.size + this.updates);
    triple.backward(upperColumns, this.inverseDiagonal, factors.columnOfStep, column, others);
  }

  /** Solves B'y = c. */
  solveTransposed(rhs: SparseVector): void {
    const seeds = this.vector.load(rhs, this.factors.stepOfColumn);
    this.vector.up(this.factors.upper, this.inverseDiagonal, this.size + this.updates, seeds);
    rhs.count = this.backwardTransposed(rhs.values, rhs.indices);
  }

  /** Sets `row` to row `position` of the inverse of B. Replacing that column is then cheaper. */
  solveLeaving(position: number, row: SparseVector): void {
    row.clear();
    this.prepareEta(position);
    row.count = this.backwardTransposed(row.values, row.indices);
  }

  /** Solves B x = b on the first `size` entries of a plain array, and drops nothing. */
  solveDense(rhs: Float64Array): void {
    this.vector.loadDense(rhs, this.factors.stepOfRow);
    this.vector.upFrom(0, this.factors.lower, this.ones, this.size);
    this.etas.apply(this.vector);
    this.backward(rhs, this.vector.found);
  }

  /** Solves B'y = c on the first `size` entries of a plain array, and drops nothing. */
  solveTransposedDense(rhs: Float64Array): void {
    this.vector.loadDense(rhs, this.factors.stepOfColumn);
    this.vector.upFrom(0, this.factors.upper, this.inverseDiagonal, this.size + this.updates);
    this.backwardTransposed(rhs, this.vector.found);
  }

  /**
   * Puts the column last given to `solveEntering` at `position`. `pivot` is that solve's entry at
   * `position`; the update finds it again by rows, and fails if the two disagree.
   */
  replaceColumn(position: number, pivot: number): UpdateResult {
    const { factors, etas, upperColumns } = this;
    if (this.preparedPosition !== position) {
      this.prepareEta(position);
      this.vector.discard();
    }
    this.preparedPosition = -1;
    const retired = factors.stepOfColumn[position];
    const step = this.size + etas.count;
    const expected = pivot * factors.diagonal[retired];
    etas.retired[etas.count] = retired;
    const diagonal = etas.diagonalFor(upperColumns, expected, this.vector.values, this.settings);
    if (diagonal === 0) return 'instability';

    const { start, end, index, value } = upperColumns;
    for (let p = start[step]; p < end[step]; p++) factors.upper.push(index[p], step, value[p]);
    factors.upper.open(step, 0);
    factors.diagonal[step] = diagonal;
    factors.stepOfColumn[position] = step;
    factors.columnOfStep[step] = position;
    this.inverseDiagonal[step] = 1 / diagonal;
    this.inverseDiagonal[retired] = 0;
    const t = etas.count++;

    this.nonzeros += end[step] - start[step] + etas.lines.end[t] - etas.lines.start[t] + 1;
    this.credit -= this.nonzeros - this.freshNonzeros;
    this.otherWork += etas.lines.used;
    return this.credit < 0 || etas.count === etas.capacity ? 'growth' : 'updated';
  }

  private completeWithSlacks(): void {
    const { factors, dependentPositions, unpivotedRows } = this;
    if (dependentPositions.length > 0) dependentPositions.length = unpivotedRows.length = 0;
    for (let row = 0, position = 0; factors.rank < this.size; ) {
      while (factors.stepOfRow[row] >= 0) row++;
      while (factors.stepOfColumn[position] >= 0) position++;
      const step = factors.addPivot(row, position, -1);
      factors.lower.open(step, 0);
      factors.upper.open(step, 0);
      dependentPositions.push(position);
      unpivotedRows.push(row);
    }
  }

  private forward(rhs: SparseVector): void {
    const seeds = this.vector.load(rhs, this.factors.stepOfRow);
    this.vector.up(this.factors.lower, this.ones, this.size, seeds);
    this.etas.apply(this.vector);
  }

  private backward(result: Float64Array, places: Int32Array): number {
    const { upperColumns, inverseDiagonal, factors } = this;
    const steps = this.size + this.updates;
    return this.vector.down(
      upperColumns,
      inverseDiagonal,
      steps,
      factors.columnOfStep,
      result,
      places,
    );
  }

  private backwardTransposed(result: Float64Array, places: Int32Array): number {
    const { lowerRows, ones, size, factors } = this;
    this.etas.applyTransposed(this.vector);
    return this.vector.down(lowerRows, ones, size, factors.rowOfStep, result, places);
  }

  /** Solves U'z = e for a position. Scaled, z gives the multipliers that clear its row of U. */
  private prepareEta(position: number): void {
    const { vector, factors } = this;
    const step = factors.stepOfColumn[position];
    vector.loadUnit(step);
    vector.up(factors.upper, this.inverseDiagonal, this.size + this.updates, 1);
    this.vector.record(this.etas.lines, this.updates, step, -factors.diagonal[step]);
    this.preparedPosition = position;
  }
}
