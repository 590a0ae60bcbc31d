import { State } from '@superbasic/qp';
import { markBasis } from '@superbasic/qp/internal';
import { bytes, withValues } from '@superbasic/sparse-la/internal';
import type { Context } from '../../problem/context.js';
import { Point, type PrimalDual } from '../../problem/point.js';
import type { Steps } from '../../requests.js';
import { clamp } from '../../vectors.js';
import type { Barrier, Step } from './barrier.js';

/** A step that leaves less than this share of a distance or a multiplier is heading for zero. */
const VANISHING = 0.1;

/**
 * Near a solution, the step that aims at mu = 0 takes away nearly all of each active bound's
 * distance, and of each other bound's multiplier. Its end is returned with those set to zero.
 */
export function* crossOver(
  context: Context,
  barrier: Barrier,
  step: Step,
): Steps<PrimalDual | undefined> {
  const { structure, scaling, evaluator } = context;
  const { n } = structure;
  const { lower, upper } = scaling;
  const { variable, side, distance, z, w } = barrier;
  const point = new Point(structure, scaling);
  const multipliers = barrier.y.map((y, i) => y + step.y[i]);
  const states = bytes(w.length).fill(State.superbasic);
  const isInactive = bytes(w.length).fill(1);
  for (let j = 0; j < n; j++) point.values[j] = clamp(w[j] + step.w[j], lower[j], upper[j]);
  for (let k = 0; k < z.length; k++) {
    const j = variable[k];
    if (z[k] + step.z[k] > VANISHING * z[k]) isInactive[j] = 0;
    if (distance[k] + side[k] * step.w[j] > VANISHING * distance[k]) continue;
    states[j] = side[k] > 0 ? State.atLower : State.atUpper;
    point.values[j] = side[k] > 0 ? lower[j] : upper[j];
  }
  for (let j = n; j < w.length; j++)
    if (isInactive[j] && lower[j] < upper[j]) multipliers[j - n] = 0;
  const isDefined =
    (yield* evaluator.evaluate(point, true)) && (yield* evaluator.differentiate(point));
  return isDefined ? { point, multipliers, states } : undefined;
}

/** Puts what is fixed on its bound, and makes a basis of the rest. */
export function completeStates(
  { structure, scaling }: Context,
  { point, states }: PrimalDual,
): void {
  for (let j = 0; j < states.length; j++)
    if (scaling.lower[j] === scaling.upper[j]) states[j] = State.atLower;
  markBasis({ matrix: withValues(structure.linear, point.jacobian) }, { states });
}
