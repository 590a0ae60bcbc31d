import type { Iteration, Observer } from './events.js';
import type { Evaluation, LagrangianHessian } from './problem/statement.js';
import type { Limit, WarmStart } from './result.js';

/** What the solver asks of its driver. */
export type Request =
  | { readonly kind: 'evaluate'; x: Float64Array; out: Evaluation; derivatives: boolean }
  | {
      readonly kind: 'hessian';
      source: LagrangianHessian<unknown>;
      x: Float64Array;
      objectiveWeight: number;
      rowWeights: Float64Array;
      values: Float64Array;
    }
  | { readonly kind: 'iteration'; describe(): Iteration };

/** A part of the method that may ask things on its way to a `Value`. Answer `true` to stop it. */
export type Steps<Value> = Generator<Request, Value, boolean | undefined>;

/** What a method outside this package has done, to bring the problem's start to where it is. */
export interface Prelude {
  /** Why it stopped. If this is given, the start is its candidate, and goes straight to the verifier. */
  readonly stop: 'converged' | 'stalled' | Limit | undefined;
  readonly iterations: number;
  /** Where it began, and how far the objective has fallen since. */
  readonly start: Float64Array;
  readonly decrease: number;
  /** An estimate of the Hessian's diagonal at its end. */
  readonly curvature: Float64Array;
}

/** What a driver may give the solver, besides the problem and its settings. */
export interface Run {
  readonly warmStart?: WarmStart;
  /** When the time limit began to run, if that was before this call. */
  readonly startedAt?: number;
  /**
   * For a cold start, a hint for each variable and then each row: `basic` ones are preferred for
   * the first basis, `superbasic` ones start so, and those marked `HELD` stay out of the crash.
   */
  readonly crashHints?: Uint8Array;
  readonly observer?: Observer;
  readonly prelude?: Prelude;
  /** For a sum of squares: makes the part of its Hessian that first derivatives give. */
  gaussNewton?(): LagrangianHessian;
  /** The count that `evaluationLimit` applies to, if one evaluation takes several calls. */
  calls?(): number;
  /** An LP or QP is to be solved by changes of basis alone, as a log or a basis file shows them. */
  readonly keepsBasis?: boolean;
  /** From a driver that never waits: it spares each request the way up through the generators. */
  answer?(request: Request): boolean;
  /** Says that the driver has no use for `iteration` requests. */
  readonly unattended?: boolean;
  /** Lets a QP stop between its iterations, where the solver asks nothing of the driver. */
  readonly signal?: AbortSignal;
  /** A run that is cut short returns its last iterate, which fits its states, rather than its best. */
  readonly returnsLast?: boolean;
}

export const HELD = 4;
