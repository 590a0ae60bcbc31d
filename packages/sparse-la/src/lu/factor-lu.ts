import type { CscMatrix } from '../csc.js';
import { InputError } from '../input-error.js';
import { addProduct, addTransposedProduct } from '../products.js';
import { checkCsc, checkVector } from '../validate.js';
import { BasisLu } from './basis-lu.js';
import { Elimination } from './elimination.js';
import { type Equilibrated, equilibrate } from './equilibrate.js';
import { type LuOptions, settingsFrom } from './settings.js';

/** The LU factors of a matrix A, and what they reveal of its rank. */
export interface LuFactors {
  readonly rank: number;
  /** False only for a square matrix of full rank. Only then are there solves. */
  readonly singular: boolean;
  /** Ascending. Without these columns and `dependentRows`, A is square and nonsingular. */
  readonly dependentColumns: readonly number[];
  readonly dependentRows: readonly number[];
  /** The entries of L and U, less the unit diagonal of L. */
  readonly nonzeros: number;
  /** The x with A x = b. Throws `InputError` if A is singular. */
  solve(b: ArrayLike<number>): Float64Array;
  /** The x with A'x = b. Throws `InputError` if A is singular. */
  solveTransposed(b: ArrayLike<number>): Float64Array;
}

/** The outcome of `solveLinear`. */
export type LinearSolution =
  | { readonly status: 'solved'; readonly x: Float64Array }
  | {
      readonly status: 'singular';
      readonly rank: number;
      readonly dependentColumns: readonly number[];
    };

/**
 * Factorises a matrix of any shape and rank. Its rows and columns are scaled first, so their units
 * have little bearing on the rank.
 * @throws InputError if the matrix is malformed or an option is out of range.
 */
export function factorLu(matrix: CscMatrix, options: LuOptions = {}): LuFactors {
  checkCsc('matrix', matrix);
  const settings = settingsFrom(options);
  const { rows, columns } = matrix;
  const scaled = equilibrate(matrix);
  const everyColumn = new Int32Array(columns).map((_, j) => j);

  if (rows !== columns) {
    const elimination = new Elimination(rows, columns);
    elimination.run(scaled.matrix, everyColumn, settings);
    const { rank, lower, upper, stepOfRow, stepOfColumn } = elimination.factors;
    const refuse = refusal(`is ${rows} by ${columns}, but must be square for a solve`);
    return {
      rank,
      singular: true,
      dependentColumns: withoutPivot(stepOfColumn),
      dependentRows: withoutPivot(stepOfRow),
      nonzeros: rank + lower.entries(rank) + upper.entries(rank),
      solve: refuse,
      solveTransposed: refuse,
    };
  }

  const lu = new BasisLu(rows, settings);
  const missing = lu.factorize(scaled.matrix, everyColumn);
  const rank = rows - missing;
  const solver = (transposed: boolean) =>
    missing > 0
      ? refusal(`is singular: it has rank ${rank} of ${rows}`)
      : (b: ArrayLike<number>) => solveRefined(lu, scaled, b, transposed);
  return {
    rank,
    singular: missing > 0,
    dependentColumns: lu.dependentPositions,
    dependentRows: lu.unpivotedRows,
    nonzeros: lu.nonzeros - missing,
    solve: solver(false),
    solveTransposed: solver(true),
  };
}

/**
 * Solves A x = b for a square A, or says that A is singular.
 * @throws InputError if A is malformed or not square, or b does not fit it.
 */
export function solveLinear(
  matrix: CscMatrix,
  b: ArrayLike<number>,
  options?: LuOptions,
): LinearSolution {
  checkCsc('matrix', matrix, undefined, matrix?.rows);
  checkVector('b', b, matrix.rows);
  const { singular, rank, dependentColumns, solve } = factorLu(matrix, options);
  return singular
    ? { status: 'singular', rank, dependentColumns }
    : { status: 'solved', x: solve(b) };
}

function refusal(fault: string): () => never {
  return () => {
    throw new InputError('matrix', fault);
  };
}

function withoutPivot(steps: Int32Array): number[] {
  return [...steps.keys()].filter((k) => steps[k] < 0);
}

/** A solve, and one step of refinement to make up for the growth that threshold pivoting allows. */
function solveRefined(
  lu: BasisLu,
  { matrix, rowScale, columnScale }: Equilibrated,
  b: ArrayLike<number>,
  transposed: boolean,
): Float64Array {
  checkVector('b', b, lu.size);
  const [before, after] = transposed ? [columnScale, rowScale] : [rowScale, columnScale];
  const solve = (v: Float64Array) => (transposed ? lu.solveTransposedDense(v) : lu.solveDense(v));
  const residual = before.map((scale, i) => scale * b[i]);
  const x = residual.slice();
  solve(x);
  (transposed ? addTransposedProduct : addProduct)(matrix, -1, x, residual);
  solve(residual);
  return x.map((entry, j) => (entry + residual[j]) * after[j]);
}
