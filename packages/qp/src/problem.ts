import type { CscMatrix } from '@superbasic/sparse-la';

/**
 *     minimise    constant + cost'x + x'Qx / 2
 *     subject to  lower <= x <= upper,   rowLower <= A x <= rowUpper
 *
 * A bound that is left out is infinite. One number stands for the same bound throughout.
 */
export interface QpProblem {
  /** Its length is the number of variables. */
  readonly cost: ArrayLike<number>;
  readonly constant?: number;
  /** Q: the whole symmetric matrix, or one triangle of it. Without it the problem is an LP. */
  readonly hessian?: CscMatrix;
  /** A. */
  readonly matrix?: CscMatrix;
  readonly lower?: number | ArrayLike<number>;
  readonly upper?: number | ArrayLike<number>;
  readonly rowLower?: number | ArrayLike<number>;
  readonly rowUpper?: number | ArrayLike<number>;
  readonly maximize?: boolean;
  /** For messages. */
  readonly variableNames?: readonly string[];
  readonly rowNames?: readonly string[];
}

/** A `QpProblem` that may give its matrices as arrays of rows, and may leave out a cost of zero. */
export interface QpInput extends Omit<QpProblem, 'cost' | 'hessian' | 'matrix'> {
  readonly cost?: ArrayLike<number>;
  readonly hessian?: CscMatrix | readonly ArrayLike<number>[];
  readonly matrix?: CscMatrix | readonly ArrayLike<number>[];
}
