import type { Context } from '../problem/context.js';
import type { Point } from '../problem/point.js';
import { clamp } from '../vectors.js';

/** The share of the objective's unit that stands in for its value, when that is near zero. */
const NEAR_ZERO = 1e-4;
/** A bound on the first-order decrease may be this many times the gain that is allowed. */
export const FIRST_ORDER_MARGIN = 100;

/** Changes in the objective that do not matter. Each follows the objective's units. */
export interface Tolerances {
  /** The error in the Lagrangian's value. */
  readonly noise: number;
  /** For what a step would gain, which is of the second order in the distance to go. */
  readonly negligible: number;
  /** For what is of the first order, such as a multiplier times the room to its bound. */
  readonly coarse: number;
  /** For what a long step would gain, however large the rest of the objective is. */
  readonly least: number;
}

/**
 * The tolerance is relative to the objective's value, but a constant in it must not count, so never
 * to more than its unit. Near zero the unit counts instead, but no more than 1 in the caller's own
 * terms, as a wild start may have inflated it. A weighted `violation` may take the objective's place.
 */
export function tolerancesAt(
  context: Context,
  point: Point,
  multipliers: Float64Array,
  violation?: number,
): Tolerances {
  const { sizes, settings } = context;
  const { optimalityTolerance, feasibilityTolerance } = settings;
  if (violation !== undefined) {
    const noise = noiseAt(context, point, multipliers, 0);
    const negligible = noise + Math.sqrt(feasibilityTolerance) * violation;
    return {
      noise,
      negligible,
      least: negligible,
      coarse: noise + feasibilityTolerance * violation,
    };
  }
  const value = Math.abs(point.objective);
  const unit = sizes.objective;
  const noise = noiseAt(context, point, multipliers, 1);
  const relative = Math.min(value, unit);
  const absolute = Math.min(1, unit);
  const negligible = noise + optimalityTolerance * Math.max(relative, NEAR_ZERO * absolute);
  return {
    noise,
    negligible,
    least: Math.min(negligible, noise + optimalityTolerance * absolute),
    coarse: noise + optimalityTolerance * Math.max(relative, absolute),
  };
}

/** The error in weight * f - pi'c, from that of the functions and from the last digit of x. */
export function noiseAt(
  { structure, settings }: Context,
  { objective, values, gradient, jacobian }: Point,
  multipliers: Float64Array,
  weight: number,
): number {
  const { n, linear } = structure;
  const { columnStart, rowIndex } = linear;
  let size = weight * Math.abs(objective);
  let terms = 0;
  for (let j = 0; j < n; j++) {
    let slope = weight * Math.abs(gradient[j]);
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++)
      slope += Math.abs(jacobian[p] * multipliers[rowIndex[p]]);
    terms += slope * Math.abs(values[j]);
  }
  for (let i = 0; i < multipliers.length; i++) size += Math.abs(multipliers[i] * values[n + i]);
  return settings.functionPrecision * size + Number.EPSILON * terms;
}

/**
 * Whether a bound on the first-order decrease is as small as it is at a point that is `negligible`
 * above a minimum. More than that means a kink, or a valley too narrow for the arithmetic.
 */
export function isLevelEnough(
  context: Context,
  { objective }: Point,
  decrease: number,
  negligible: number,
): boolean {
  const { sizes, settings } = context;
  const unit = clamp(
    Math.abs(objective),
    settings.optimalityTolerance * sizes.objective,
    sizes.objective,
  );
  return decrease <= Math.max(mostDecrease(context, negligible), Math.sqrt(negligible * unit));
}

/** The bound on the first-order decrease that shows a minimum, whatever the curvature. */
export function mostDecrease({ sizes, settings }: Context, negligible: number): number {
  return Math.max(
    FIRST_ORDER_MARGIN * negligible,
    NEAR_ZERO * settings.optimalityTolerance * sizes.objective,
  );
}
