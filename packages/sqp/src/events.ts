import type { Factorization, MinorIteration } from '@superbasic/qp/internal';

/** The end of a major iteration. Iteration 0 is the start. */
export interface Iteration {
  readonly iteration: number;
  /** A copy, which the listener may keep. */
  readonly x: Float64Array;
  readonly objective: number;
  /** The measures that `feasibilityTolerance` and `optimalityTolerance` apply to. */
  readonly feasibility: number;
  readonly optimality: number;
  /** The fraction of the search direction that was taken to get here. */
  readonly step: number;
  readonly superbasics: number;
  readonly elastic: boolean;
  /** Totals so far. */
  readonly minorIterations: number;
  readonly evaluations: number;
}

/** What was out of the ordinary in a major iteration. */
export type Remark =
  | 'update-skipped'
  | 'self-scaled'
  | 'hessian-diagonal'
  | 'hessian-reset'
  | 'step-limit'
  | 'violation-limit'
  | 'infeasible-qp'
  | 'minor-limit'
  | 'new-superbasics-limit'
  | 'unbounded-qp'
  | 'central-differences';

/** The solver's point in the caller's units. */
export interface Snapshot {
  /** The variables and then the rows, like `states` and `multipliers`. */
  readonly values: Float64Array;
  readonly states: Uint8Array;
  readonly multipliers: Float64Array;
  /** Of the whole objective. */
  readonly gradient: Float64Array;
  /** Of c alone, in the order of the problem's pattern. */
  readonly jacobian: Float64Array;
}

/** The rest of what a full log shows about a major iteration. */
export interface IterationDetail {
  readonly merit: number;
  readonly penaltyNorm: number;
  readonly factorNonzeros: number;
  readonly basisSwaps: number;
  readonly reducedHessianCondition: number;
  readonly remarks: readonly Remark[];
  /** Totals so far. */
  readonly degenerateSteps: number;
  readonly forwardDifferenceCalls: number;
  readonly centralDifferenceCalls: number;
  readonly checkCalls: number;
}

/** One derivative beside its estimate. Row -1 is the objective; variable -1 is a direction. */
export interface DerivativeComparison {
  readonly row: number;
  readonly variable: number;
  readonly at: number;
  readonly interval: number;
  readonly given: number;
  readonly estimate: number;
  readonly relativeError: number;
  readonly agrees: boolean;
}

/** Why a run ended, where the status leaves that open. */
export type Cause =
  | 'feasible-point'
  | 'linear-rows'
  | 'nonlinear-rows'
  | 'violation-limit'
  | 'first-point'
  | 'first-feasible-point'
  | 'line-search'
  | 'singular-bound'
  | 'dependent-rows'
  | 'noise'
  | 'scales'
  | 'budget'
  | 'plateau'
  | 'residuals'
  | 'subproblem';

/** Listeners for a full log. */
export interface Observer {
  /** After the first evaluation: how many first derivatives the caller gave. */
  derivativesCounted?(given: number, total: number): void;
  derivativesChecked?(
    kind: 'direction' | 'entries',
    comparisons: readonly DerivativeComparison[],
  ): void;
  /** The solver works on x_j / columns[j] and rows[i] * (row i). */
  scaled?(columns: Float64Array, rows: Float64Array): void;
  /** `record.iteration` counts from the start of the run. Returns true to stop. */
  minor?(record: MinorIteration, snapshot: () => Snapshot): boolean | undefined;
  factorization?(record: Factorization): void;
  major?(iteration: Iteration, detail: IterationDetail, snapshot: () => Snapshot): void;
  ended?(cause: Cause | undefined, detail: IterationDetail, snapshot: Snapshot): void;
}
