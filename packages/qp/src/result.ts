/** How `solveQp` ended. */
export type QpStatus =
  /** Checked on the problem as it was given. With an indefinite Hessian, a local minimum. */
  | 'optimal'
  /** The first-order conditions hold, but bounds block some negative curvature: perhaps a saddle. */
  | 'stationary'
  | 'infeasible'
  | 'unbounded'
  /** Rounding errors kept every answer from passing its check. The point may be far off. */
  | 'stalled'
  | 'iteration-limit'
  | 'superbasics-limit'
  | 'time-limit'
  /** By the listener or the abort signal. */
  | 'stopped';

/** All that is needed to go on from a result. It survives `JSON.stringify`. */
export interface QpWarmStart {
  readonly version: 1;
  readonly x: readonly number[];
  readonly multipliers: readonly number[];
  /** Of the variables and then the rows. */
  readonly states: readonly number[];
}

/**
 * A proof of infeasibility: for x within its bounds, y'A x is always below the least value of y's
 * that the rows' bounds allow. A positive weight is on a row's lower bound.
 */
export interface FarkasCertificate {
  /** y, with a largest entry of size 1. */
  readonly weights: Float64Array;
  /** The rows whose weights are not zero, the heaviest first. They conflict on their own. */
  readonly rows: readonly number[];
}

/** What `solveQp` returns, however it ends. */
export interface QpResult {
  readonly status: QpStatus;
  /** What happened, with the measured values and their tolerances. */
  readonly message: string;
  /** The solution, or else the last point. It is within its bounds. */
  readonly x: Float64Array;
  readonly objective: number;
  /** A x. */
  readonly rows: Float64Array;
  /** For each row, the rate at which the optimum changes with its bound. */
  readonly multipliers: Float64Array;
  /** The same for each variable's bound. */
  readonly boundMultipliers: Float64Array;
  /** A `State` for each variable. */
  readonly states: Uint8Array;
  readonly rowStates: Uint8Array;
  /** The largest violation of a row, in its own units. */
  readonly violation: number;
  /** The largest relative error in the conditions on the multipliers. */
  readonly optimality: number;
  /** The variables and rows whose state is `superbasic`: the degrees of freedom that are left. */
  readonly superbasics: number;
  readonly iterations: number;
  /** With `infeasible`, unless some lower bound is simply above its upper bound. */
  readonly farkas?: FarkasCertificate;
  /** With `unbounded`: x + t ray is feasible for all t >= 0, and the objective has no limit on it. */
  readonly ray?: Float64Array;
  readonly warmStart: QpWarmStart;
}
