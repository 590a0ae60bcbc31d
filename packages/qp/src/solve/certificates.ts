import type { CscMatrix } from '@superbasic/sparse-la';
import type { FarkasCertificate } from '../result.js';
import type { StandardForm } from './standard-form.js';

/** A sum that should vanish may be this large, relative to the sizes of its terms. */
const VANISHING = 1e-11;
/** A sum that must have a sign has to exceed this, relative to the sizes of its terms. */
const SIGNIFICANT = 1e-14;
/** Entries of a certificate this small, relative to its largest, may be rounding errors. */
const NEGLIGIBLE = [1e-14, 1e-11, 1e-8, 0];

/**
 * The proof that these row weights give, if they give one. Each sum is judged by its own terms, so
 * the `units` of the variables and rows only help to tell which weights are rounding errors.
 */
export function checkFarkas(
  form: StandardForm,
  weights: Float64Array,
  units?: Float64Array,
): FarkasCertificate | undefined {
  const { lower, upper } = form;
  const n = form.matrix.columns;
  const sizeOf = (weight: number, i: number) =>
    Number.isFinite(weight > 0 ? lower[n + i] : upper[n + i])
      ? Math.abs(weight) * (units?.[n + i] ?? 1)
      : 0;
  if (!cleanUntil(weights, sizeOf, (cleaned) => separates(form, cleaned))) return undefined;
  const rows = [...weights.keys()].filter((i) => weights[i] !== 0);
  return { weights, rows: rows.sort((a, b) => Math.abs(weights[b]) - Math.abs(weights[a])) };
}

/** The direction, with a largest entry of size 1, if the objective falls for ever along it. */
export function checkRay(
  form: StandardForm,
  ray: Float64Array,
  gradient: Float64Array,
  units?: Float64Array,
): Float64Array | undefined {
  const sizeOf = (rate: number, j: number) =>
    isOpen(form, j, rate) ? Math.abs(rate) / (units?.[j] ?? 1) : 0;
  return cleanUntil(ray, sizeOf, (cleaned) => descends(form, cleaned, gradient)) ? ray : undefined;
}

/** Whether y's - y'A x, which is 0 at any feasible point, is positive within all the bounds. */
function separates({ matrix, lower, upper }: StandardForm, weights: Float64Array): boolean {
  const { columns: n, columnStart, rowIndex, values } = matrix;
  let least = 0;
  let terms = 0;
  let error = SIGNIFICANT;
  weights.forEach((weight, i) => {
    const term = weight && weight * (weight > 0 ? lower[n + i] : upper[n + i]);
    least += term;
    terms += Math.abs(term);
  });
  for (let j = 0; j < n; j++) {
    let rate = 0;
    let size = 0;
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      rate -= values[p] * weights[rowIndex[p]];
      size += Math.abs(values[p] * weights[rowIndex[p]]);
    }
    let worst = rate > 0 ? lower[j] : upper[j];
    if (Math.abs(rate) <= (Number.isFinite(worst) ? SIGNIFICANT : VANISHING) * size) {
      // What is left of the sum is taken for an error, which a distant bound must not magnify.
      worst = Math.min(Math.max(0, lower[j]), upper[j]);
      error = Math.max(error, rate && (2 * Math.abs(rate)) / size);
    }
    least += rate * worst;
    terms += size * Math.abs(worst);
  }
  return least > error * terms;
}

function descends(form: StandardForm, ray: Float64Array, gradient: Float64Array): boolean {
  const { matrix, hessian, cost } = form;
  const rows = productWithTerms(matrix, ray);
  let error = SIGNIFICANT;
  for (let i = 0; i < matrix.rows; i++) {
    if (rows.sums[i] === 0 || isOpen(form, ray.length + i, rows.sums[i])) continue;
    const drift = Math.abs(rows.sums[i]) / rows.terms[i];
    if (!(drift <= VANISHING)) return false;
    error = Math.max(error, 2 * drift);
  }

  let slopes = gradient;
  if (hessian) {
    const { sums, terms } = productWithTerms(hessian, ray);
    const curvature = ray.reduce((sum, rate, j) => sum + rate * sums[j], 0);
    const noise = error * ray.reduce((sum, rate, j) => sum + Math.abs(rate) * terms[j], 0);
    if (Math.abs(curvature) > noise) return curvature < 0;
    // Where H p vanishes, H x adds nothing to the slope but its rounding errors.
    if (sums.every((sum, j) => Math.abs(sum) <= VANISHING * terms[j])) slopes = cost;
    for (let j = 0; slopes === cost && j < ray.length; j++) {
      error = Math.max(error, sums[j] && (2 * Math.abs(sums[j])) / terms[j]);
    }
  }
  const slope = ray.reduce((sum, rate, j) => sum + rate * slopes[j], 0);
  return slope < -error * ray.reduce((sum, rate, j) => sum + Math.abs(rate * slopes[j]), 0);
}

function isOpen({ lower, upper }: StandardForm, j: number, rate: number): boolean {
  return !Number.isFinite(rate > 0 ? upper[j] : lower[j]);
}

/** Clears small entries until what is left `proves` the claim, and leaves that in the vector. */
function cleanUntil(
  vector: Float64Array,
  sizeOf: (value: number, k: number) => number,
  proves: (cleaned: Float64Array) => boolean,
): boolean {
  const sizes = vector.map(sizeOf);
  const largest = largestOf(sizes);
  return NEGLIGIBLE.some((share) => {
    const kept = vector.map((value, k) => (sizes[k] > share * largest ? value : 0));
    const norm = largestOf(kept);
    const cleaned = kept.map((value) => value / norm);
    if (!(norm > 0 && proves(cleaned))) return false;
    vector.set(cleaned);
    return true;
  });
}

function largestOf(vector: Float64Array): number {
  return vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

function productWithTerms(matrix: CscMatrix, vector: Float64Array) {
  const { columnStart, rowIndex, values } = matrix;
  const sums = new Float64Array(matrix.rows);
  const terms = new Float64Array(matrix.rows);
  for (let j = 0; j < matrix.columns; j++) {
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      sums[rowIndex[p]] += values[p] * vector[j];
      terms[rowIndex[p]] += Math.abs(values[p] * vector[j]);
    }
  }
  return { sums, terms };
}
