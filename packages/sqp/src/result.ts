/** How a run ended. */
export type Status =
  /** Feasible, and no nearby point is better by more than the tolerance; just feasible, if there is no objective. */
  | 'optimal'
  /** Feasible, and within a factor of 100 of the optimality tolerance, but no further progress. */
  | 'inaccurate'
  /** Every slope is zero, but the point may be a saddle or lie on a plateau. */
  | 'stationary'
  /** The linear rows cannot be met, or the point is a local minimum of the violations. */
  | 'infeasible'
  | 'unbounded'
  | 'stalled'
  /** A function or derivative was NaN or infinite, and there was no way round. */
  | 'undefined'
  | 'wrong-derivatives'
  | 'iteration-limit'
  | 'minor-iteration-limit'
  | 'evaluation-limit'
  | 'superbasics-limit'
  | 'time-limit'
  /** By the abort signal or a listener. */
  | 'stopped';

/** The statuses of a run that was cut short. */
export type Limit = Extract<Status, 'stopped' | `${string}-limit`>;

/** One thing that an ending is blamed on. */
export interface Culprit {
  /**
   * - `violation`: the row misses its bounds by `value`.
   * - `direction`: the variable runs away at the relative rate `value`.
   * - `undefined`: the row, or its derivative by the variable, was `value`.
   * - `derivative`: the derivative was given as `value`, but differences make it `estimate`.
   */
  readonly kind: 'violation' | 'direction' | 'undefined' | 'derivative';
  /** A row's index, or -1 for the objective. */
  readonly row?: number;
  readonly variable?: number;
  /** The row, the variable or both, by name. */
  readonly name: string;
  readonly value: number;
  readonly estimate?: number;
}

/** All that is needed to go on from a result. It survives `JSON.stringify`. */
export interface WarmStart {
  readonly version: 1;
  readonly x: readonly number[];
  readonly multipliers: readonly number[];
  /** Of the variables and then the rows. */
  readonly states: readonly number[];
  /** The diagonal of the quasi-Newton Hessian, if there was one. */
  readonly curvature?: readonly number[];
}

/** What the solver returns, however it ends. */
export interface Result {
  readonly status: Status;
  /** What happened, with the measured values and their tolerances, and what to try. */
  readonly message: string;
  /** The worst first. Empty when there is nothing to blame. */
  readonly culprits: readonly Culprit[];
  /** The solution, or else the best point that was met. */
  readonly x: Float64Array;
  /** NaN if the run ended before the functions had a value. */
  readonly objective: number;
  /** c(x) + A x. */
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
  /** The largest complementarity gap, over max(1, largest multiplier). */
  readonly optimality: number;
  readonly superbasics: number;
  readonly iterations: number;
  readonly minorIterations: number;
  /** The points at which `evaluate` was called, for any purpose. */
  readonly evaluations: number;
  readonly warmStart: WarmStart;
}
