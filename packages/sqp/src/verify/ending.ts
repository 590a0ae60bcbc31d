import type { Cause } from '../events.js';
import type { Culprit, Status } from '../result.js';

/** Why a descent ended. */
export interface Ending {
  readonly status: Status;
  readonly cause?: Cause;
  readonly culprits?: readonly Culprit[];
  /** With `optimal`: the gap is above its tolerance, but only by rounding error. */
  readonly rounded?: boolean;
  /** With `undefined`: the point at which something was. */
  readonly at?: Float64Array;
}
