import { reals } from '@superbasic/sparse-la/internal';
import { equilibrate, nearestPowerOfTwo } from '../equilibrate.js';
import type { QpSettings } from '../options.js';
import { balancedUnits, extent } from './balance.js';
import type { StandardForm } from './standard-form.js';

/** Units suit a problem unless more than this share of some kind of data is this far from 1. */
const MISFIT_SHARE = 0.1;
const FAR = 2 ** 16;
/** The bounds of an LP may be further: a vertex meets them to rounding error. */
const FAR_BOUND = 2 ** 24;
/** Once the entries of each column are within this ratio, more passes save an LP no pivots. */
const LINEAR_RATIO = 1e4;

/**
 * The units of the variables and then the rows that are worth trying, the likelier first. Those
 * that equilibrate the matrix are cheap and give the best pivots, but ignore the other data.
 */
export function* unitsToTry(form: StandardForm, settings: QpSettings): Generator<Float64Array> {
  const units = reals(form.lower.length).fill(1);
  if (settings.scaling === 'none') return yield units;
  const enough = form.hessian ? undefined : LINEAR_RATIO;
  const { rowScale, columnScale } = equilibrate(form.matrix, settings.scaleTolerance, enough);
  units.set(columnScale);
  for (let i = 0; i < rowScale.length; i++) units[columnScale.length + i] = 1 / rowScale[i];
  const suits = suitsOtherData(form, units);
  if (suits) yield units;
  yield balancedUnits(form, units);
  if (!suits) yield units;
}

/** The geometric mean of the objective's coefficients. */
export function objectiveUnitOf(form: StandardForm, units: Float64Array): number {
  return geometricMean(objectiveSizes(form, units));
}

function suitsOtherData(form: StandardForm, units: Float64Array): boolean {
  const extents: number[] = [];
  for (let j = 0; j < units.length; j++) {
    const size = extent(form, j) / units[j];
    if (size > 0) extents.push(size);
  }
  const costs = objectiveSizes(form, units);
  const unit = geometricMean(costs);
  return (
    areWithin(extents, 1 / FAR, form.hessian ? FAR : FAR_BOUND) &&
    areWithin(costs, unit / FAR, unit * FAR)
  );
}

function areWithin(sizes: number[], least: number, most: number): boolean {
  return sizes.filter((size) => size > most || size < least).length <= MISFIT_SHARE * sizes.length;
}

/** To the nearest power of two. */
function geometricMean(sizes: number[]): number {
  let logarithms = 0;
  for (const size of sizes) logarithms += Math.log(size);
  return nearestPowerOfTwo(Math.exp(logarithms / (sizes.length || 1)));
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
