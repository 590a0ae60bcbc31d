import type { CscMatrix } from '@superbasic/sparse-la';
import { addProduct } from '@superbasic/sparse-la/internal';
import { addMultiple, dot } from '@superbasic/sqp/internal';
import { visitGram } from './gram.js';
import { Hold, type Holds } from './holds.js';
import { Householder } from './householder.js';
import { Loss } from './loss.js';
import { columnNorms, isDense, norm } from './vectors.js';

/** The covariance is a dense matrix, so it is left out for more parameters than this. */
const MOST_PARAMETERS = 500;
/**
 * A move is unseen if it changes the residuals by a share of what its parts would that is within the
 * Jacobian's error, or below this. Through J'J, only the square root of that can be seen.
 */
const UNSEEN = 1e-13;
/** A parameter is part of such a move if it has this share of it. */
const INVOLVED = 1e-4;

/** How well the data fix the parameters, by the model that is linear in them about the fit. */
export interface Uncertainty {
  /**
   * NaN for a parameter that is `undetermined` or pressed against a bound, and for all if there are
   * no degrees of freedom. Empty past 500 parameters, like `covariance`.
   */
  readonly standardErrors: Float64Array;
  /** By rows. */
  readonly covariance: readonly Float64Array[];
  /** The number of residuals, less the number of parameters that they determine. */
  readonly degreesOfFreedom: number;
  /** The indices of the parameters that the data cannot tell apart, or that have no effect. */
  readonly undetermined: readonly number[];
}

/** What is known of the residuals, besides their values. */
export interface Errors {
  readonly loss?: Loss;
  /** That of one residual. Otherwise the residuals give it. */
  readonly variance?: number;
  /** The relative error of the Jacobian's columns. */
  readonly jacobianError?: number;
}

export function uncertaintyOf(
  jacobian: CscMatrix,
  residuals: Float64Array,
  { bounds, constraints }: Holds,
  { loss = new Loss(), variance, jacobianError = 0 }: Errors = {},
): Uncertainty {
  const [m, n] = [residuals.length, jacobian.columns];
  const free = [...Array(n).keys()].filter((j) => bounds[j] === Hold.free);
  if (n > MOST_PARAMETERS) {
    const degreesOfFreedom = m - free.length + (constraints?.rows ?? 0);
    return {
      standardErrors: new Float64Array(0),
      covariance: [],
      degreesOfFreedom,
      undetermined: [],
    };
  }
  const norms = columnNorms(jacobian).map((size) => size || 1);
  let moves: Float64Array[] = free.map((j) => new Float64Array(n).fill(1 / norms[j], j, j + 1));
  if (constraints)
    moves = orthonormalise(moves, withUnitRows(constraints, norms), Math.sqrt(UNSEEN)).unseen;
  const least = Math.max(3 * jacobianError, isDense(jacobian) ? UNSEEN : Math.sqrt(UNSEEN));
  const { seen, unseen } = orthonormalise(moves, rootOfGram(jacobian), least);

  const undetermined = free.filter((j) =>
    unseen.some((move) => Math.abs(move[j]) * norms[j] > INVOLVED),
  );
  const degreesOfFreedom = m - seen.length;
  const scatter =
    variance ?? (degreesOfFreedom > 0 ? loss.variance(residuals, degreesOfFreedom) : Number.NaN);
  const isKnown = norms.map((_, j) =>
    bounds[j] === Hold.pressed || undetermined.includes(j) ? Number.NaN : 1,
  );
  const covariance = Array.from(norms, (_, i) => {
    const row = new Float64Array(n);
    for (const move of seen) addMultiple(row, move[i], move);
    return row.map((entry, j) => scatter * entry * isKnown[i] * isKnown[j]);
  });
  const standardErrors = norms.map((_, j) => Math.sqrt(covariance[j][j]));
  return { standardErrors, covariance, degreesOfFreedom, undetermined };
}

/**
 * Gram and Schmidt's method with pivoting, on the images of the moves under a matrix. It combines
 * them into moves whose images are orthonormal, and moves whose images vanish.
 */
function orthonormalise(moves: Float64Array[], matrix: CscMatrix, least: number) {
  const pairs = moves.map((move) => {
    const image = new Float64Array(matrix.rows);
    addProduct(matrix, 1, move, image);
    return { move, image, size: norm(image) };
  });
  const seen: Float64Array[] = [];
  while (pairs.length > 0) {
    const best = pairs.reduce((a, b) => (b.size > a.size ? b : a));
    if (!(best.size > least)) break;
    pairs.splice(pairs.indexOf(best), 1);
    seen.push(best.move.map((entry) => entry / best.size));
    for (const pair of pairs) {
      const overlap = dot(pair.image, best.image) / best.size ** 2;
      addMultiple(pair.image, -overlap, best.image);
      addMultiple(pair.move, -overlap, best.move);
      pair.size = norm(pair.image);
    }
  }
  return { seen, unseen: pairs.map(({ move }) => move) };
}

function withUnitRows(matrix: CscMatrix, norms: Float64Array): CscMatrix {
  const { columnStart, rowIndex, values } = matrix;
  const sizes = new Float64Array(matrix.rows);
  for (let j = 0; j < matrix.columns; j++) {
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++)
      sizes[rowIndex[p]] = Math.max(sizes[rowIndex[p]], Math.abs(values[p]) / norms[j]);
  }
  return { ...matrix, values: values.map((value, p) => value && value / sizes[rowIndex[p]]) };
}

/** The triangle R with R'R = J'J: by reflections if J is dense, and otherwise by Cholesky's method. */
function rootOfGram(jacobian: CscMatrix): CscMatrix {
  const n = jacobian.columns;
  const values = new Float64Array(n * n);
  if (isDense(jacobian)) {
    const factor = new Householder(jacobian.rows, n);
    factor.values.set(jacobian.values);
    factor.factorize();
    for (let p = 0; p < n * n; p++) values[p] = factor.entry(p % n, Math.floor(p / n));
  } else {
    visitGram(jacobian, (i, j, value) => {
      values[i * n + j] = value;
    });
    for (let j = 0; j < n; j++) {
      const column = values.subarray(j * n, j * n + j + 1);
      const whole = column[j];
      for (let i = 0; i <= j; i++) {
        const rest = column[i] - dot(column.subarray(0, i), values.subarray(i * n));
        if (i < j) column[i] = values[i * n + i] && rest / values[i * n + i];
        else column[j] = rest > UNSEEN * whole ? Math.sqrt(rest) : 0;
      }
    }
  }
  const columnStart = new Int32Array(n + 1).map((_, j) => j * n);
  return {
    rows: n,
    columns: n,
    columnStart,
    rowIndex: new Int32Array(n * n).map((_, p) => p % n),
    values,
  };
}
