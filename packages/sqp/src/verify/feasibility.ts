import type { Context } from '../problem/context.js';
import type { Point } from '../problem/point.js';
import { excess } from '../vectors.js';

/** Only this share of a row's terms, or of the distance gone, excuses more than the tolerance. */
const LARGE_TERMS = 1e-4;

/** For each scaled row, the sum of |slope * x|: what rounding acts on. The array is reused. */
export function rowTermsAt(
  { structure, scaling }: Context,
  { values, jacobian }: Point,
): Float64Array {
  const { columnStart, rowIndex } = structure.linear;
  const { rowTerms } = scaling;
  for (let i = 0; i < rowTerms.length; i++) rowTerms[i] = 0;
  for (let j = 0; j < structure.n; j++) {
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++)
      rowTerms[rowIndex[p]] += Math.abs(jacobian[p] * values[j]);
  }
  return rowTerms;
}

/**
 * The worst violation of a row, less its `rounding` error, both scaled and in the caller's units.
 * It is absolute unless the row's terms are large and so is the distance that x has gone: a large
 * x may be no more than an offset. Linear rows are weighted by their own tolerance.
 */
export function feasibilityAt(
  context: Context,
  point: Point,
  rounding = 4 * Number.EPSILON,
): number {
  const { structure, scaling, settings, sizes } = context;
  const { n, m, isNonlinearRow } = structure;
  if (m === 0) return 0;
  const { lower, upper, factors } = scaling;
  const { values } = point;
  const terms = rowTermsAt(context, point);
  let largest = 0;
  for (let j = 0; j < n; j++)
    largest = Math.max(largest, Math.min(sizes.travelled[j], Math.abs(point.x[j])));
  const linearWeight = settings.feasibilityTolerance / settings.minorFeasibilityTolerance;
  let worst = 0;
  for (let i = 0; i < m; i++) {
    const j = n + i;
    const violation =
      excess(values[j], lower[j], upper[j]) - rounding * (terms[i] + Math.abs(values[j]));
    if (violation <= 0) continue;
    const unit = Math.min(1, factors[j]);
    const size = Math.max(unit, LARGE_TERMS * Math.min(terms[i], largest * unit));
    worst = Math.max(worst, (violation / size) * (isNonlinearRow[i] ? 1 : linearWeight));
  }
  return worst;
}

/** The nonlinear rows' total violation, after a step in their linearisation if one is given. */
export function violationSum(
  { structure, scaling }: Context,
  { values }: Point,
  step?: Float64Array,
): number {
  const { n, nonlinearRows } = structure;
  let sum = 0;
  for (let k = 0; k < nonlinearRows.length; k++) {
    const j = n + nonlinearRows[k];
    sum += excess(step ? values[j] + step[j] : values[j], scaling.lower[j], scaling.upper[j]);
  }
  return sum;
}

/** The largest violation of a row, in its own units. */
export function violationAt({ structure, scaling }: Context, { values }: Point): number {
  let worst = 0;
  for (let j = structure.n; j < values.length; j++)
    worst = Math.max(
      worst,
      excess(values[j], scaling.lower[j], scaling.upper[j]) / scaling.factors[j],
    );
  return worst;
}
