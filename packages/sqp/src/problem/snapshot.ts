import { reals } from '@superbasic/sparse-la/internal';
import type { Snapshot } from '../events.js';
import type { Context } from './context.js';
import type { Point, PrimalDual } from './point.js';

/** The objective in the caller's own sense. */
export function objectiveAt({ structure }: Context, point: Point): number {
  if (!point.evaluated && structure.objectiveVariables.length > 0) return Number.NaN;
  let objective = structure.objectiveVariables.length > 0 ? point.given.objective : 0;
  for (let j = 0; j < structure.n; j++) objective += structure.cost[j] * point.x[j];
  return objective + (structure.source.constant ?? 0);
}

/** The iterate in the caller's units, after a further scaled `step` if one is given. */
export function snapshotOf(
  { structure, scaling }: Context,
  iterate: PrimalDual,
  step?: Float64Array,
): Snapshot {
  const { n, m, sign } = structure;
  const { factors } = scaling;
  const { point } = iterate;
  const values = reals(n + m);
  const multipliers = reals(n + m);
  const gradient = reals(n);
  point.lagrangianGradient(iterate.multipliers, multipliers);
  multipliers.set(iterate.multipliers, n);
  for (let j = 0; j < n + m; j++) {
    values[j] = (point.values[j] + (step ? step[j] : 0)) / factors[j];
    // Adding zero turns -0 into 0, which is what JSON would make of it.
    multipliers[j] = sign * multipliers[j] * factors[j] + 0;
    if (j < n) gradient[j] = sign * point.gradient[j] * factors[j];
  }
  return {
    values,
    states: iterate.states.slice(),
    multipliers,
    gradient,
    jacobian: point.given.jacobian,
  };
}
