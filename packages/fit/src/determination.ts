import type { CscMatrix } from '@superbasic/sparse-la';
import { addProduct } from '@superbasic/sparse-la/internal';
import { addMultiple, dot } from '@superbasic/sqp/internal';
import { visitGram } from './gram.js';
import { Householder } from './householder.js';
import { columnNorms, isDense, norm } from './vectors.js';

/**
 * A move is unseen if it changes the residuals by a share of what its parts would that is within the
 * Jacobian's error, or below this. Through J'J, only the square root of that can be seen.
 */
const UNSEEN = 1e-13;
/** A parameter is part of such a move if it has this share of it. */
const INVOLVED = 1e-4;

/** What a Jacobian shows of the free parameters. */
export interface Determination {
  /** Moves whose effects on the residuals are orthonormal. There are as many as the rank. */
  readonly seen: readonly Float64Array[];
  /** The parameters that are part of a move with no effect. */
  readonly undetermined: readonly number[];
}

/** `error` is the relative error of the columns. Moves keep to the `constraints`' null space. */
export function determinationOf(
  jacobian: CscMatrix,
  free: readonly number[],
  error: number,
  constraints?: CscMatrix,
): Determination {
  const norms = columnNorms(jacobian).map((size) => size || 1);
  let moves: Float64Array[] = free.map((j) =>
    new Float64Array(norms.length).fill(1 / norms[j], j, j + 1),
  );
  if (constraints)
    moves = orthonormalise(moves, withUnitRows(constraints, norms), Math.sqrt(UNSEEN)).unseen;
  const least = Math.max(3 * error, isDense(jacobian) ? UNSEEN : Math.sqrt(UNSEEN));
  const { seen, unseen } = orthonormalise(moves, rootOfGram(jacobian), least);
  const undetermined = free.filter((j) =>
    unseen.some((move) => Math.abs(move[j]) * norms[j] > INVOLVED),
  );
  return { seen, undetermined };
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
