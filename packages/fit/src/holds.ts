import type { CscMatrix } from '@superbasic/sparse-la';
import { type Result, State } from '@superbasic/sqp';

/** What its bounds do to a parameter. */
export const Hold = { free: 0, fixed: 1, pressed: 2 } as const;

/** What holds the parameters at a fit, besides the data. */
export interface Holds {
  /** A `Hold` for each parameter. */
  readonly bounds: ArrayLike<number>;
  /** The Jacobian of the active constraints. */
  readonly constraints?: CscMatrix;
}

export function boundHolds(
  { x, boundMultipliers }: Result,
  lower: ArrayLike<number>,
  upper: ArrayLike<number>,
): Uint8Array {
  return Uint8Array.from(x, (value, j) => {
    if (lower[j] === upper[j]) return Hold.fixed;
    const push = boundMultipliers[j];
    return push && value === (push > 0 ? lower[j] : upper[j]) ? Hold.pressed : Hold.free;
  });
}

export function activeRows({ multipliers, rowStates }: Result): number[] {
  return [...multipliers.keys()].filter(
    (i) => multipliers[i] !== 0 || rowStates[i] < State.superbasic,
  );
}
