import type { CscMatrix } from '@superbasic/sparse-la';
import type { FarkasCertificate } from '../result.js';
import type { StandardForm } from './standard-form.js';

/** A sum that should vanish may be this large, relative to the sizes of its terms. */
const VANISHING = 1e-9;
/** Entries of a certificate this small, relative to its largest, are rounding errors. */
const NEGLIGIBLE = 1e-14;
/** A sum that must have a sign has to exceed this, relative to the sizes of its terms. */
const SIGNIFICANT = 1e-14;
/** What each entry of a certificate counts for at least, in the sizes of terms. */
const SLIGHT = 1e-3;

/** The proof that these row weights give, if they give one. */
export function checkFarkas(
  form: StandardForm,
  weights: Float64Array,
): FarkasCertificate | undefined {
  const { matrix, lower, upper } = form;
  const { columns: n, columnStart, rowIndex, values } = matrix;
  normalize(weights, (i, weight) => Number.isFinite(weight > 0 ? lower[n + i] : upper[n + i]));

  // The least value of y's - y'A x within all the bounds, which is 0 at any feasible point.
  let least = 0;
  let terms = 0;
  const add = (j: number, rate: number) => {
    const term = rate * (rate > 0 ? lower[j] : upper[j]);
    least += term;
    terms += Math.abs(term);
  };
  const rows: number[] = [];
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] === 0) continue;
    rows.push(i);
    add(n + i, weights[i]);
  }
  for (let j = 0; j < n; j++) {
    let rate = 0;
    let size = 0;
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      rate -= values[p] * weights[rowIndex[p]];
      size += Math.abs(values[p]) * (Math.abs(weights[rowIndex[p]]) + SLIGHT);
    }
    const bounded = Number.isFinite(rate > 0 ? lower[j] : upper[j]);
    if (bounded || Math.abs(rate) > VANISHING * size) add(j, rate);
  }
  if (!(least > SIGNIFICANT * terms)) return undefined;
  return { weights, rows: rows.sort((a, b) => Math.abs(weights[b]) - Math.abs(weights[a])) };
}

/** The direction, with a largest entry of size 1, if the objective falls for ever along it. */
export function checkRay(
  form: StandardForm,
  ray: Float64Array,
  gradient: Float64Array,
): Float64Array | undefined {
  const { matrix, hessian, lower, upper } = form;
  const open = (j: number, rate: number) => !Number.isFinite(rate > 0 ? upper[j] : lower[j]);
  normalize(ray, open);
  const rows = productWithTerms(matrix, ray);
  for (let i = 0; i < matrix.rows; i++) {
    const moves = Math.abs(rows.sums[i]) > VANISHING * rows.terms[i];
    if (moves && !open(ray.length + i, rows.sums[i])) return undefined;
  }

  const bend = hessian && productWithTerms(hessian, ray);
  let slope = 0;
  let slopeTerms = 0;
  let curvature = 0;
  let curvatureTerms = 0;
  for (let j = 0; j < ray.length; j++) {
    slope += gradient[j] * ray[j];
    slopeTerms += Math.abs(gradient[j] * ray[j]);
    curvature += (bend?.sums[j] ?? 0) * ray[j];
    curvatureTerms += (bend?.terms[j] ?? 0) * (Math.abs(ray[j]) + VANISHING);
  }
  const noise = SIGNIFICANT * curvatureTerms;
  const falls = curvature < -noise || (curvature <= noise && slope < -SIGNIFICANT * slopeTerms);
  return falls ? ray : undefined;
}

/** Scales the largest entry to size 1, and clears those that are negligible or not `allowed`. */
function normalize(vector: Float64Array, allowed: (k: number, value: number) => boolean): void {
  const largest = vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  for (let k = 0; k < vector.length; k++) {
    const value = vector[k] / largest;
    vector[k] = Math.abs(value) > NEGLIGIBLE && allowed(k, value) ? value : 0;
  }
}

function productWithTerms(matrix: CscMatrix, vector: Float64Array) {
  const { columnStart, rowIndex, values } = matrix;
  const sums = new Float64Array(matrix.rows);
  const terms = new Float64Array(matrix.rows);
  for (let j = 0; j < matrix.columns; j++) {
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      sums[rowIndex[p]] += values[p] * vector[j];
      terms[rowIndex[p]] += Math.abs(values[p]) * (Math.abs(vector[j]) + SLIGHT);
    }
  }
  return { sums, terms };
}
