import { reals } from '@superbasic/sparse-la/internal';
import type { StandardForm } from './standard-form.js';

/** The error that rounding may leave in a sum, relative to the sizes of its terms. */
export const ROUNDING = 1e-14;
/** Solves mix the rows, so each level counts for at least this share of the largest. */
const COUPLING = 1e-4;
/** A size is at most this many times the typical distance to a bound. */
const REACH = 16;

/** Of the variables and then the rows, at one point. */
export interface Levels {
  readonly levels: Float64Array;
  /** The rounding error in each level. */
  readonly noise: Float64Array;
  /** What a tolerance is taken of. */
  readonly sizes: Float64Array;
}

/**
 * A size is no more than the terms of its level, so that small units excuse nothing. Nor is it
 * more than a unit, or far more than the room between bounds, so that a distant origin does not.
 */
export function levelsAt(form: StandardForm, x: Float64Array, units: Float64Array): Levels {
  const { columns: n, columnStart, rowIndex, values } = form.matrix;
  const levels = reals(units.length);
  const noise = reals(units.length);
  const sizes = reals(units.length);
  for (let j = 0; j < n; j++) {
    levels[j] = x[j];
    sizes[j] = Math.abs(x[j]);
    if (x[j] === 0) continue;
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      levels[n + rowIndex[p]] += values[p] * x[j];
      sizes[n + rowIndex[p]] += Math.abs(values[p] * x[j]);
    }
  }
  let largest = 1;
  for (let j = n; j < units.length; j++) largest = Math.max(largest, sizes[j] / units[j]);
  const reach = REACH * typicalRoom(form, levels, units, ROUNDING * largest);
  for (let j = 0; j < units.length; j++) {
    noise[j] = ROUNDING * sizes[j];
    const size = Math.max(Math.min(sizes[j], reach * units[j]), COUPLING * largest * units[j]);
    sizes[j] = Math.min(size, units[j], 1);
  }
  return { levels, noise, sizes };
}

/** The geometric mean of the distances to bounds that exceed `least`, each cut to a unit. */
function typicalRoom(
  { lower, upper }: StandardForm,
  levels: Float64Array,
  units: Float64Array,
  least: number,
): number {
  let logarithms = 0;
  let count = 0;
  for (let j = 0; j < units.length; j++) {
    const below = Math.abs(levels[j] - lower[j]) / units[j];
    const above = Math.abs(upper[j] - levels[j]) / units[j];
    const room = Math.min(below > least ? below : Infinity, above > least ? above : Infinity);
    if (room < 1) logarithms += Math.log(room);
    if (room < Infinity) count++;
  }
  return Math.exp(logarithms / (count || 1));
}
