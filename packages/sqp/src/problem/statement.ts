import type { Pattern, Triplets } from '@superbasic/sparse-la';

/** Marks an entry that has not been written. It is so small that `+=` onto it is harmless. */
export const UNTOUCHED = 1.1111e-300;

/** Where `evaluate` writes. A value or derivative that is NaN or infinite means "undefined here". */
export interface Evaluation {
  /** f(x). */
  objective: number;
  /** c(x), an entry for each row. Rows with no entry in the Jacobian's pattern are not read. */
  readonly constraints: Float64Array;
  /** The gradient of f, an entry for each variable. Entries left untouched are estimated. */
  readonly gradient: Float64Array;
  /** The derivatives of c, in the order of the pattern. Entries left untouched are estimated. */
  readonly jacobian: Float64Array;
}

/** Second derivatives. The pattern lists each off-diagonal pair once, in either triangle. */
export interface LagrangianHessian<Return = void> extends Pattern {
  /**
   * Promises that f and c are quadratic. If no row is nonlinear either, the problem is then solved
   * as one QP, and f is evaluated at the start whether or not that meets the linear rows.
   */
  readonly constant?: boolean;
  /** Writes the Hessian of objectiveWeight * f + sum_i rowWeights[i] * c_i into `values`. */
  evaluate(
    x: Float64Array,
    objectiveWeight: number,
    rowWeights: Float64Array,
    values: Float64Array,
  ): Return;
}

/**
 *     minimise    constant + cost'x + f(x)
 *     subject to  lower <= x <= upper,   rowLower <= c(x) + A x <= rowUpper
 *
 * A bound that is left out is infinite. One number stands for the same bound on every variable.
 */
export interface Problem<Return = void> {
  /** Its length is the number of variables. It need not be feasible. */
  readonly start: ArrayLike<number>;
  readonly lower?: number | ArrayLike<number>;
  readonly upper?: number | ArrayLike<number>;
  /** The length of either is the number of rows. */
  readonly rowLower?: ArrayLike<number>;
  readonly rowUpper?: ArrayLike<number>;
  readonly maximize?: boolean;
  readonly constant?: number;
  readonly cost?: ArrayLike<number>;
  /** A. It may share places with the Jacobian of c. */
  readonly linear?: Triplets;
  /** The variables on which f depends. By default, all. */
  readonly objectiveVariables?: ArrayLike<number>;
  /**
   * The places where the Jacobian of c may be nonzero. A row with none is linear. By default it is
   * dense, row after row. With `detect` the solver finds the pattern and estimates the entries.
   */
  readonly jacobian?: Pattern | 'detect';
  /**
   * Computes f and c at x and, when `derivatives` is true, whichever derivatives it knows. It must
   * not change or keep x. Leave it out if the problem is linear.
   */
  evaluate?(x: Float64Array, out: Evaluation, derivatives: boolean): Return;
  readonly hessian?: LagrangianHessian<Return>;
  /** Estimates of the rows' multipliers at the start. */
  readonly startMultipliers?: ArrayLike<number>;
  /** @internal The functions are formulas, which come to no harm off the linear rows. */
  readonly isFormula?: boolean;
  /** @internal What earlier solves of the same functions have learnt of their patterns. */
  readonly analyses?: unknown;
  /** For messages. */
  readonly variableNames?: readonly string[];
  readonly rowNames?: readonly string[];
}

/** A problem whose callbacks may return promises. */
export type AsyncProblem = Problem<void | Promise<void>>;
