import { copyOf, reals } from '@superbasic/sparse-la/internal';
import { levelsAt, ROUNDING } from './levels.js';
import type { StandardForm } from './standard-form.js';

/** The error that a solve may leave in a multiplier, relative to the largest one or slope. */
const MULTIPLIER_ERROR = 1e-13;
/** Terms of a reduced cost that exceed the cost by this factor are the method's doing. */
const REMOTE = 16;
const DOMINANT = 1.5;

/** A point and its multipliers, measured on the user's own problem. */
export interface Assessment {
  readonly x: Float64Array;
  readonly rows: Float64Array;
  readonly multipliers: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly gradient: Float64Array;
  readonly objective: number;
  readonly violation: number;
  /** The largest violation beyond rounding, relative to the size of its row. */
  readonly infeasibility: number;
  /** The largest reduced cost that a bound does not account for, relative to its terms. */
  readonly optimality: number;
  /** The point or the multipliers are so large that rounding could hide the slope of a ray. */
  readonly isRemote: boolean;
  /** What steps in single variables might gain, relative to `variation`. */
  readonly gap: number;
  /** How much the terms of the objective change as each variable moves by its size. */
  readonly variation: number;
  /** The least violation and the least reduced cost that fail, in the units of the methods. */
  readonly failing: { readonly violation: number; readonly slope: number };
}

/** The units in which the methods work, which say only how large their rounding errors are. */
interface Units {
  readonly units: Float64Array;
  readonly objectiveUnit: number;
}

interface Tolerances {
  readonly feasibilityTolerance: number;
  readonly optimalityTolerance: number;
}

/** Moves x onto its bounds and measures it. */
export function assess(
  form: StandardForm,
  x: Float64Array,
  multipliers: Float64Array,
  { units, objectiveUnit }: Units,
  { feasibilityTolerance, optimalityTolerance }: Tolerances,
): Assessment {
  const { matrix, cost, lower, upper } = form;
  const { rows: m, columns: n, columnStart, rowIndex, values } = matrix;
  for (let j = 0; j < n; j++) {
    x[j] = Math.min(Math.max(Number.isFinite(x[j]) ? x[j] : 0, lower[j]), upper[j]);
  }
  const { levels, noise, sizes } = levelsAt(form, x, units);
  const { gradient, terms, response, diagonal } = gradientAt(form, x, sizes);
  /** How far j can go downhill before a bound stops it; 0 if that is within the tolerance. */
  const roomOf = (j: number, rate: number) => {
    const room = rate > 0 ? levels[j] - lower[j] : upper[j] - levels[j];
    return room > noise[j] + feasibilityTolerance * sizes[j] ? room : 0;
  };

  const failing = { violation: Infinity, slope: Infinity };
  let violation = 0;
  let infeasibility = 0;
  let largestRate = 0;
  const binding = copyOf(multipliers);
  for (let j = n; j < n + m; j++) {
    const excess = Math.max(lower[j] - levels[j], levels[j] - upper[j], 0);
    const relative = (excess - noise[j]) / sizes[j];
    violation = Math.max(violation, excess);
    infeasibility = Math.max(infeasibility, relative);
    if (relative > feasibilityTolerance) {
      failing.violation = Math.min(failing.violation, excess / units[j]);
    }
    // A row that is off its bound has no right to a multiplier.
    if (roomOf(j, binding[j - n]) > 0) binding[j - n] = 0;
    largestRate = Math.max(largestRate, Math.abs(binding[j - n]) * units[j]);
  }
  for (let j = 0; j < n; j++) {
    const isCoupled = response[j] > 0 && columnStart[j] < columnStart[j + 1];
    if (!isCoupled || x[j] === lower[j] || x[j] === upper[j]) continue;
    largestRate = Math.max(largestRate, (terms[j] + response[j]) * units[j]);
  }

  const reducedCosts = copyOf(gradient);
  const rates = reals(n);
  let objective = form.constant;
  let optimality = 0;
  let isRemote = false;
  let gain = 0;
  let variation = 0;
  for (let j = 0; j < n; j++) {
    objective += ((cost[j] + gradient[j]) * x[j]) / 2;
    let rate = gradient[j];
    let pull = 0;
    let error = 0;
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      const i = rowIndex[p];
      if (multipliers[i] === 0) continue;
      reducedCosts[j] -= values[p] * multipliers[i];
      rate -= values[p] * binding[i];
      pull += Math.abs(values[p] * binding[i]);
      const doubt = Math.min(Math.abs(binding[i]), (MULTIPLIER_ERROR * largestRate) / units[n + i]);
      const isStray = Math.abs(values[p]) * units[j] < ROUNDING * units[n + i];
      error += Math.abs(values[p] * (isStray ? binding[i] : doubt));
    }
    rates[j] = rate;
    const scale = Math.abs(gradient[j]) + pull + response[j];
    variation += scale * sizes[j];
    // A ray of H needs a column whose diagonal does not dominate it, and a slope that is in doubt.
    isRemote ||=
      response[j] > DOMINANT * Math.abs(diagonal[j]) * sizes[j] &&
      Math.abs(rate) <= optimalityTolerance * scale + ROUNDING * (terms[j] + pull) + error &&
      upper[j] - lower[j] === Infinity &&
      ROUNDING * (terms[j] + pull - REMOTE * Math.abs(cost[j])) >
        optimalityTolerance * (Math.abs(gradient[j]) + response[j]);
    const slope = Math.abs(rate) - ROUNDING * (terms[j] + pull) - error;
    const room = roomOf(j, rate);
    if (slope <= 0 || room === 0) continue;
    const relative = slope / scale;
    optimality = Math.max(optimality, relative);
    const step = diagonal[j] > 0 ? Math.min(room, slope / diagonal[j]) : room;
    gain += slope * step;
    if (relative > optimalityTolerance || step > sizes[j]) {
      failing.slope = Math.min(failing.slope, (Math.abs(rate) * units[j]) / objectiveUnit);
    }
  }
  const isStationary = optimality <= optimalityTolerance;
  return {
    x,
    rows: levels.slice(n),
    multipliers: isStationary ? binding : multipliers,
    reducedCosts: isStationary ? rates : reducedCosts,
    gradient,
    objective,
    violation,
    infeasibility,
    optimality,
    isRemote,
    gap: gain && gain / variation,
    variation,
    failing,
  };
}

/** cost + H x, the sizes of each entry's terms, and its response to moves of the given sizes. */
function gradientAt({ cost, hessian }: StandardForm, x: Float64Array, sizes: Float64Array) {
  const gradient = copyOf(cost);
  const terms = reals(cost.length);
  for (let j = 0; j < cost.length; j++) terms[j] = Math.abs(cost[j]);
  const response = reals(cost.length);
  const diagonal = reals(cost.length);
  for (let j = 0; hessian && j < cost.length; j++) {
    const { columnStart, rowIndex, values } = hessian;
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      const i = rowIndex[p];
      gradient[j] += values[p] * x[i];
      terms[j] += Math.abs(values[p] * x[i]);
      response[j] += Math.abs(values[p]) * sizes[i];
      if (i === j) diagonal[j] = values[p];
    }
  }
  return { gradient, terms, response, diagonal };
}
