import type { Monitor } from '@superbasic/qp/internal';
import type { Context } from '../problem/context.js';
import type { PrimalDual } from '../problem/point.js';
import { snapshotOf } from '../problem/snapshot.js';

/** Passes a QP's iterations on to the observer. `position` gives its base point and its step. */
export function monitorFor(
  context: Context,
  position: () => [PrimalDual, Float64Array],
): Monitor | undefined {
  const { observer } = context.run;
  if (!observer?.minor && !observer?.factorization) return undefined;
  const snapshot = () => snapshotOf(context, ...position());
  return {
    iteration: (record) =>
      observer.minor?.(
        { ...record, iteration: context.oracle.minorIterations + record.iteration },
        snapshot,
      ),
    factorization: (record) => observer.factorization?.(record),
  };
}
