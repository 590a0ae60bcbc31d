import type { CscMatrix } from '../csc.js';
import { InputError } from '../input-error.js';
import { checkCsc, checkVector } from '../validate.js';
import type { Inertia } from './block-diagonal.js';
import { type LdlOptions, SparseLdl } from './sparse-ldl.js';

/** The L D L' factors of a symmetric matrix K. */
export interface LdlFactors {
  /** K is singular if `zero` is not 0. */
  readonly inertia: Inertia;
  /**
   * The x with K x = b, by iterative refinement. If K is singular, x is one of many solutions or
   * there is none: check its residual.
   */
  solve(b: ArrayLike<number>): Float64Array;
  /** Factorises again, with new values for the same entries. The ordering is reused. */
  refactor(values: ArrayLike<number>): void;
}

/**
 * Factorises a symmetric matrix, which may be indefinite or singular, from its lower triangle.
 * @throws InputError if the matrix is malformed or has an entry above its diagonal, or an option is
 * out of range.
 * @throws RangeError if the factor needs more than 4 GB, or more than can be allocated.
 */
export function factorLdl(lower: CscMatrix, options: LdlOptions = {}): LdlFactors {
  checkLowerTriangle(lower);
  const { threshold, zeroTolerance } = options;
  checkOption('threshold', threshold, 0.5);
  checkOption('zeroTolerance', zeroTolerance, 1);
  const { columns, columnStart, rowIndex } = lower;
  const entries = rowIndex.length;
  const ldl = new SparseLdl({
    columns,
    columnStart: columnStart.slice(),
    rowIndex: rowIndex.slice(),
  });
  ldl.factorize(lower.values, { threshold, zeroTolerance });
  return {
    get inertia() {
      return ldl.inertia;
    },
    solve(b) {
      checkVector('b', b, columns);
      const x = new Float64Array(columns);
      ldl.solveRefined(b, x);
      return x;
    },
    refactor(values) {
      checkVector('values', values, entries);
      ldl.factorize(values, { threshold, zeroTolerance });
    },
  };
}

function checkLowerTriangle(lower: CscMatrix): void {
  checkCsc('lower', lower, undefined, lower?.rows);
  const { columns, columnStart, rowIndex } = lower;
  for (let j = 0; j < columns; j++) {
    const first = columnStart[j];
    if (first < columnStart[j + 1] && rowIndex[first] < j) {
      const fault = `is ${rowIndex[first]} in column ${j}, but must not be above the diagonal`;
      throw new InputError('lower.rowIndex', fault, first);
    }
  }
}

function checkOption(name: string, value: number | undefined, most: number): void {
  if (value === undefined || (typeof value === 'number' && value >= 0 && value <= most)) return;
  throw new InputError(`options.${name}`, `is ${value}, but must be a number from 0 to ${most}`);
}
