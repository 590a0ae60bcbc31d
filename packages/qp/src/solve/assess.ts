import type { StandardForm } from './standard-form.js';

/** A reduced cost is measured against at least this fraction of the largest multiplier or slope. */
const COUPLING = 1e-6;

/** A point and its multipliers, measured on the user's own problem. */
export interface Assessment {
  readonly x: Float64Array;
  readonly rows: Float64Array;
  readonly multipliers: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly gradient: Float64Array;
  readonly objective: number;
  readonly violation: number;
  /** The largest violation, each over the larger of 1 and its row's terms. */
  readonly infeasibility: number;
  /** The largest reduced cost that a bound does not account for, relative to its terms. */
  readonly optimality: number;
  /** An estimate of the objective's relative error. */
  readonly gap: number;
}

/** Moves x onto its bounds and measures it. `objectiveUnit` is a typical cost. */
export function assess(
  form: StandardForm,
  x: Float64Array,
  multipliers: Float64Array,
  objectiveUnit: number,
): Assessment {
  const { matrix, cost, lower, upper } = form;
  const { rows: m, columns: n, columnStart, rowIndex, values } = matrix;
  for (let j = 0; j < n; j++) {
    x[j] = Math.min(Math.max(Number.isFinite(x[j]) ? x[j] : 0, lower[j]), upper[j]);
  }
  const { gradient, terms } = gradientAt(form, x);
  const rows = new Float64Array(m);
  const rowTerms = new Float64Array(m).fill(1);
  const reducedCosts = gradient.slice();
  let objective = form.constant;
  let largest = 0;
  for (let j = 0; j < n; j++) {
    objective += ((cost[j] + gradient[j]) * x[j]) / 2;
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      const i = rowIndex[p];
      rows[i] += values[p] * x[j];
      rowTerms[i] = Math.max(rowTerms[i], Math.abs(values[p] * x[j]));
      reducedCosts[j] -= values[p] * multipliers[i];
      terms[j] += Math.abs(values[p] * multipliers[i]);
    }
    largest = Math.max(largest, terms[j]);
  }

  const unit = Math.min(1, objectiveUnit);
  let violation = 0;
  let infeasibility = 0;
  let optimality = 0;
  let gap = 0;
  for (let j = 0; j < n + m; j++) {
    const value = j < n ? x[j] : rows[j - n];
    const size = j < n ? Math.max(1, Math.abs(value)) : rowTerms[j - n];
    const excess = Math.max(lower[j] - value, value - upper[j], 0);
    violation = Math.max(violation, excess);
    infeasibility = Math.max(infeasibility, excess / size);

    const rate = j < n ? reducedCosts[j] : multipliers[j - n];
    const room = Math.min(Math.abs(rate > 0 ? value - lower[j] : upper[j] - value), size);
    const scale = Math.max(unit, COUPLING * largest, j < n ? terms[j] : Math.abs(rate));
    optimality = Math.max(optimality, (Math.abs(rate) * room) / (scale * size));
    gap += Math.abs(rate) * room;
  }
  gap /= Math.max(unit, Math.abs(objective));
  return {
    x,
    rows,
    multipliers,
    reducedCosts,
    gradient,
    objective,
    violation,
    infeasibility,
    optimality,
    gap,
  };
}

/** cost + H x, and the sum of the sizes of the terms of each entry. */
function gradientAt({ cost, hessian }: StandardForm, x: Float64Array) {
  const gradient = cost.slice();
  const terms = new Float64Array(cost.length);
  for (let j = 0; j < cost.length; j++) {
    terms[j] = Math.abs(cost[j]);
    if (!hessian) continue;
    const { columnStart, rowIndex, values } = hessian;
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      const term = values[p] * x[rowIndex[p]];
      gradient[j] += term;
      terms[j] += Math.abs(term);
    }
  }
  return { gradient, terms };
}
