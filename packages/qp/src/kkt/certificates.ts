import type { SlackProblem } from '../slack-problem.js';
import { multiplyHessian, type Point } from './point.js';
import { dot, largest } from './vectors.js';

/** A certificate must rule out all points up to this many times the size of the present one. */
const REACH = 1e6;
/** The part of a ray's length that may be error. */
const RAY_ERROR = 1e-9;
/** Its slope or curvature must exceed what that error could cause by this factor. */
const MARGIN = 1e3;
/** A minimum further along a ray than this is none. */
const ENDLESS = 1e15;

/**
 * Whether y is a Farkas vector. With d = (-A'y, y), every z that meets the rows has d'z = 0, so
 * there is none if d'z is positive throughout the rigid bounds. `size` is that of a likely z.
 */
export function provesInfeasible(
  { matrix, lower, upper, penalty }: SlackProblem,
  y: Float64Array,
  size: number,
  tolerance: number,
): boolean {
  const { columns: n, columnStart, rowIndex, values } = matrix;
  let least = 0;
  let unopposed = 0;
  for (let j = 0; j < lower.length; j++) {
    let d = 0;
    if (j >= n) d = y[j - n];
    else for (let k = columnStart[j]; k < columnStart[j + 1]; k++) d -= values[k] * y[rowIndex[k]];
    const bound = d > 0 ? lower[j] : upper[j];
    if (penalty[j] === Infinity && Number.isFinite(bound)) least += d * bound;
    else unopposed += Math.abs(d);
  }
  return least > tolerance * largest(y) + REACH * (1 + size) * unopposed;
}

/**
 * Whether the objective falls for ever along `ray` from a feasible point, and no bound blocks.
 * Negative curvature counts only if it `mayBendDown`: otherwise it is rounding error.
 */
export function provesUnbounded(
  problem: SlackProblem,
  point: Point,
  ray: Float64Array,
  mayBendDown: boolean,
  work: Float64Array,
): boolean {
  const { matrix, lower, upper, penalty, cost } = problem;
  const { columns: n, columnStart, rowIndex, values } = matrix;
  const length = largest(ray);
  const error = RAY_ERROR * length;
  let penaltySlope = 0;
  for (let j = 0; j < ray.length; j++) {
    if (Math.abs(ray[j]) <= error || !Number.isFinite(ray[j] < 0 ? lower[j] : upper[j])) continue;
    if (penalty[j] === Infinity) return false;
    penaltySlope += penalty[j] * Math.abs(ray[j]);
  }
  work.set(ray);
  for (let j = 0; j < n; j++) {
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
      work[n + rowIndex[k]] -= values[k] * ray[j];
    }
  }
  if (!(largest(work.fill(0, 0, n)) <= error)) return false;
  multiplyHessian(problem, ray, work);
  const curvature = dot(ray, work, n);
  if (mayBendDown && curvature < -MARGIN * error * largest(work)) return true;
  const slope = dot(cost, ray, n) + penaltySlope + Math.max(0, dot(point.z, work, n));
  const distanceToLowest = (-slope / Math.max(curvature, 0)) * length;
  return slope < -MARGIN * error * largest(cost) && distanceToLowest > ENDLESS;
}
