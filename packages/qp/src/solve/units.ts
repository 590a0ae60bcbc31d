import { equilibrate, nearestPowerOfTwo } from '../equilibrate.js';
import type { QpSettings } from '../options.js';
import { balancedUnits, extent } from './balance.js';
import type { StandardForm } from './standard-form.js';

/** Units suit a problem unless more than this share of some kind of data is this far from 1. */
const MISFIT_SHARE = 0.1;
const FAR = 2 ** 16;

/**
 * The units of the variables and then the rows that are worth trying, the likelier first. Those
 * that equilibrate the matrix are cheap and give the best pivots, but ignore the other data.
 */
export function* unitsToTry(form: StandardForm, settings: QpSettings): Generator<Float64Array> {
  const units = new Float64Array(form.lower.length).fill(1);
  if (settings.scaling === 'none') return yield units;
  const { rowScale, columnScale } = equilibrate(form.matrix, settings.scaleTolerance);
  units.set(columnScale);
  for (let i = 0; i < rowScale.length; i++) units[columnScale.length + i] = 1 / rowScale[i];
  const suits = suitsOtherData(form, units);
  if (suits) yield units;
  yield balancedUnits(form, units);
  if (!suits) yield units;
}

/** The geometric mean of the objective's coefficients. */
export function objectiveUnitOf(form: StandardForm, units: Float64Array): number {
  const sizes = objectiveSizes(form, units);
  const logarithms = sizes.reduce((sum, size) => sum + Math.log2(size), 0);
  return nearestPowerOfTwo(2 ** (logarithms / (sizes.length || 1)));
}

function suitsOtherData(form: StandardForm, units: Float64Array): boolean {
  const extents: number[] = [];
  for (let j = 0; j < units.length; j++) {
    const size = extent(form, j) / units[j];
    if (size > 0) extents.push(size);
  }
  const areNear = (sizes: number[], unit: number) =>
    sizes.filter((size) => size > FAR * unit || size < unit / FAR).length <=
    MISFIT_SHARE * sizes.length;
  return areNear(extents, 1) && areNear(objectiveSizes(form, units), objectiveUnitOf(form, units));
}

/** The costs, and the largest entry in each column of the Hessian, without the zeros. */
function objectiveSizes({ cost, hessian }: StandardForm, units: Float64Array): number[] {
  const sizes: number[] = [];
  for (let j = 0; j < cost.length; j++) {
    if (cost[j] !== 0) sizes.push(Math.abs(cost[j]) * units[j]);
    if (!hessian) continue;
    let largest = 0;
    for (let p = hessian.columnStart[j]; p < hessian.columnStart[j + 1]; p++) {
      largest = Math.max(largest, Math.abs(hessian.values[p]) * units[hessian.rowIndex[p]]);
    }
    if (largest > 0) sizes.push(largest * units[j]);
  }
  return sizes;
}
