import { nearestPowerOfTwo } from '../equilibrate.js';
import { LogFit } from './log-fit.js';
import type { StandardForm } from './standard-form.js';

/** The weight of a datum that is too small to matter in the units in hand, against a large one. */
const SMALL = 0.2;
/** Bounds this small, both in the given units and beside the longest length, may be rounded zeros. */
const ROUNDED_ZERO = 1e-13;

/**
 * Units of the variables and then the rows that bring all the data near 1: the matrix, the Hessian,
 * the costs and the bounds. Where these say nothing, the given `units` stay.
 */
export function balancedUnits(form: StandardForm, units: Float64Array): Float64Array {
  const { matrix, hessian, cost, lower, upper } = form;
  const n = cost.length;
  const objective = units.length;
  const entries = matrix.values.length + (hessian?.values.length ?? 0);
  const fit = new LogFit([...units, 1], entries + n + units.length);
  const { none } = fit;
  // A long distance may stand for no bound, or show only where the origin is. So all of them
  // together count for little, and so do the costs that put a minimum far off.
  const far = SMALL / (4 * units.length);
  const extents = units.map((_, j) => extent(form, j));
  let largest = extents.reduce((most, size, j) => Math.max(most, size / units[j]), 0);
  for (let j = 0; j < n; j++) {
    for (let p = matrix.columnStart[j]; p < matrix.columnStart[j + 1]; p++) {
      fit.add(matrix.values[p], j, none, n + matrix.rowIndex[p], SMALL, 1);
    }
    const isCurved = hessian && hessian.columnStart[j] < hessian.columnStart[j + 1];
    fit.add(cost[j], j, none, objective, SMALL, isCurved ? far : 1);
    if (!isCurved) continue;
    for (let p = hessian.columnStart[j]; p < hessian.columnStart[j + 1]; p++) {
      const i = hessian.rowIndex[p];
      if (i >= j) fit.add(hessian.values[p], j, i, objective, SMALL, 1);
      if (i === j) largest = Math.max(largest, Math.abs(cost[j] / hessian.values[p]) / units[j]);
    }
  }

  extents.forEach((size, j) => {
    if (size / units[j] < ROUNDED_ZERO * Math.min(largest, 1)) return;
    fit.add(size, none, none, j, upper[j] - lower[j] === size ? 1 : SMALL, far);
  });
  return fit.solve().subarray(0, objective).map(nearestPowerOfTwo);
}

/** The width between the bounds of a variable or row, or else the size of the one it has, or 0. */
export function extent({ lower, upper }: StandardForm, j: number): number {
  const width = upper[j] - lower[j];
  if (width > 0 && width < Infinity) return width;
  const nearer = Math.min(Math.abs(lower[j]), Math.abs(upper[j]));
  return nearer < Infinity ? nearer : 0;
}
