import type { ActiveSetSolver, Finding } from '@superbasic/qp/internal';
import type { Context } from '../problem/context.js';
import type { Point, PrimalDual } from '../problem/point.js';
import type { Steps } from '../requests.js';
import type { Candidate, Stop } from '../verify/verdict.js';
import type { LogEntry } from './log.js';

/** Where a method begins. The point has its functions and derivatives. */
export interface Start {
  readonly point: Point;
  /** Scaled, like the point. */
  readonly multipliers: Float64Array | undefined;
  readonly states: Uint8Array;
  /** Whether the states are worth starting from. */
  readonly warm: boolean;
  /** The diagonal of an earlier quasi-Newton Hessian, in the caller's units. */
  readonly curvature: ArrayLike<number> | undefined;
  /** The count of the run's minor iterations at which the method is to give way to another. */
  readonly budget: number;
}

/** A method's last iterate, with what else a report needs. */
export interface Proposal extends Candidate {
  /** The best iterate, which a run that is cut short returns. */
  readonly best: PrimalDual;
  readonly curvature: Float64Array | undefined;
  readonly record: LogEntry;
}

/** A way to move. It keeps to the limits of the context's oracle, and gives no verdict. */
export type Method = (context: Context, start: Start) => Steps<Proposal>;

/** The parts of the solver for sparse, linear rows. A problem with none can do without them. */
export interface Programs {
  readonly activeSet: typeof ActiveSetSolver;
  readonly solve: Method;
  /** Sets `end` to scaled variables that meet the linear rows, or finds why there are none. */
  meetRows(context: Context, start: Start, end: Float64Array): Finding;
}

export const STALLED: Stop = {
  kind: 'stalled',
  failure: { status: 'stalled', cause: 'line-search' },
};
export const OUT_OF_BUDGET: Stop = {
  kind: 'failed',
  failure: { status: 'stalled', cause: 'budget' },
};
