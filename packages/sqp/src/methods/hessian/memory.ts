import type { HessianOperator } from '@superbasic/qp/internal';

/** A way to hold a BFGS matrix. It is zero outside the nonlinear variables. */
export interface Memory extends HessianOperator {
  /** Whether it has had no update since it was last made diagonal. */
  readonly isDiagonal: boolean;
  /** Whether it is due to be cut back to its diagonal. */
  readonly isFull: boolean;
  /** Both have an entry for each of the n variables. */
  setDiagonal(diagonal: Float64Array): void;
  diagonal(): Float64Array;
  scale(factor: number): void;
  /** H += y y'/(y's) - q q'/(q's), where q = H s and y's > 0. */
  update(s: Float64Array, y: Float64Array, q: Float64Array): void;
}
