import type { Finding } from '@superbasic/qp/internal';
import type { Cause } from '../events.js';
import type { PrimalDual } from '../problem/point.js';
import type { Culprit, Status } from '../result.js';

/** How a run ends. */
export interface Ending {
  readonly status: Status;
  readonly cause?: Cause;
  readonly culprits?: readonly Culprit[];
  /** What a step is still expected to gain, and the most that would not matter. */
  readonly gain?: number;
  readonly negligible?: number;
  /** With the cause `noise`: its size. */
  readonly noise?: number;
  /** With `undefined`: the point at which something was. */
  readonly at?: Float64Array;
}

/** A failure, which a method may report by itself. */
export interface Failure extends Ending {
  readonly status: Exclude<Status, 'optimal' | 'infeasible' | 'unbounded'>;
}

/** Why a method stopped. */
export type Stop =
  /** Its own tests hold. */
  | { readonly kind: 'converged' }
  /** It can find no step, and this is what that means unless the point proves optimal. */
  | { readonly kind: 'stalled'; readonly failure: Failure }
  /** The violations will not fall. The multipliers weigh them. */
  | { readonly kind: 'violated'; readonly cause: Cause }
  /** The objective seems to fall without limit along this scaled step. */
  | { readonly kind: 'diverged'; readonly ray: Float64Array }
  /** The problem is an LP or a QP, and `qp` has checked its answer. */
  | { readonly kind: 'checked'; readonly finding: Finding }
  | { readonly kind: 'failed'; readonly failure: Failure };

/** What a method proposes. */
export interface Candidate extends PrimalDual {
  readonly stop: Stop;
}

export interface Verdict {
  /** It stands if there is no point to go on from, or if going on leads nowhere. */
  readonly ending: Ending;
  /** A better point, in the caller's units. With `optimal`, one from which a run may find better. */
  readonly next?: Float64Array;
}
