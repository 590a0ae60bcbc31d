import type { HessianOperator } from '@superbasic/qp/internal';
import type { Remark } from '../../events.js';
import type { Point } from '../../problem/point.js';
import type { Steps } from '../../requests.js';

/** A step that the line search accepted. */
export interface Move {
  readonly from: Point;
  readonly to: Point;
  readonly multipliers: Float64Array;
}

/** The Hessian of the Lagrangian f - pi'c, or an estimate of it, in the scaled variables. */
export interface Hessian {
  readonly exact: boolean;
  /** Whether the QP's multipliers estimate the problem's, and so are worth keeping. */
  readonly keepsMultipliers: boolean;
  readonly operator: HessianOperator | undefined;
  /** Before each QP. */
  prepare(point: Point, multipliers: Float64Array): Steps<void>;
  /** After each step. It returns its requests, if it has any. */
  learn(move: Move, remarks: Remark[]): Steps<void> | undefined;
  /** Forgets what it has learnt. */
  reset(point: Point): void;
  /** What is worth keeping in a warm start. */
  diagonal(): Float64Array | undefined;
}
