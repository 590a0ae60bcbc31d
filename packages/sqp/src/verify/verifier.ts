import type { Finding } from '@superbasic/qp/internal';
import { reals } from '@superbasic/sparse-la/internal';
import type { Cause } from '../events.js';
import type { Context } from '../problem/context.js';
import type { Steps } from '../requests.js';
import { clamp, maxNorm } from '../vectors.js';
import { pointAside } from './aside.js';
import { plungesAtBound } from './bounds.js';
import { provesInfeasible, verifyRay } from './certificates.js';
import { verifyRows } from './correction.js';
import { runningAlong } from './culprits.js';
import { measureNoise, verifyOnStall } from './derivatives.js';
import { type Examination, examine, onFace } from './examination.js';
import { Face } from './face.js';
import { feasibilityAt } from './feasibility.js';
import { FirstOrder } from './first-order.js';
import { type Neighbourhood, seekLowerPoint } from './minimum.js';
import {
  FIRST_ORDER_MARGIN,
  isLevelEnough,
  mostDecrease,
  noiseAt,
  tolerancesAt,
} from './tolerances.js';
import type { Candidate, Ending, Failure, Verdict } from './verdict.js';

/** Says what a method's candidate amounts to. No verdict on a nonlinear problem is given elsewhere. */
export function* verify(context: Context, candidate: Candidate): Steps<Verdict> {
  const { stop, point } = candidate;
  switch (stop.kind) {
    case 'converged':
      return yield* verifyOptimum(context, candidate);
    case 'stalled':
      return yield* verifyStall(context, candidate, stop.failure);
    case 'violated':
      return yield* verifyInfeasibility(context, candidate, stop.cause);
    case 'diverged':
      return yield* verifyRay(context, point, stop.ray);
    case 'checked':
      return verifyProgram(context, candidate, stop.finding);
    case 'failed':
      return { ending: stop.failure };
  }
}

/** What `qp` has found, in this solver's words. */
export function endingOf(context: Context, { status, ray }: Finding): Ending {
  if (ray) return { status, culprits: runningAlong(context, ray) };
  if (status === 'infeasible') return { status, cause: 'linear-rows' };
  if (status === 'stalled') return { status, cause: 'subproblem' };
  return { status: status === 'iteration-limit' ? 'minor-iteration-limit' : status };
}

/** Whatever `qp` leaves in doubt, or its optimum if that fails on the functions themselves, goes on. */
function verifyProgram(
  context: Context,
  { point, multipliers }: Candidate,
  finding: Finding,
): Verdict {
  const ending = endingOf(context, finding);
  if (ending.status === 'stalled' || ending.status === 'stationary')
    return { ending, next: point.x };
  if (finding.farkas && !provesInfeasible(context, point, finding.farkas.weights))
    return { ending: { status: 'stalled', cause: 'subproblem' }, next: point.x };
  if (ending.status !== 'optimal') return { ending };
  const firstOrder = new FirstOrder(context);
  const { feasibility, unscaledOptimality } = firstOrder.measure(point, multipliers);
  const { feasibilityTolerance, optimalityTolerance } = context.settings;
  return feasibility <= feasibilityTolerance && unscaledOptimality <= optimalityTolerance
    ? { ending }
    : { ending: { status: 'inaccurate' }, next: point.x };
}

/** The point meets the rows to their tolerance. Is there a step that matters, of any kind? */
function* verifyOptimum(context: Context, candidate: Candidate): Steps<Verdict> {
  const { structure, sizes } = context;
  const { point, multipliers, stop } = candidate;
  if (structure.sign === 0) {
    const none = reals(structure.m);
    const face = new Face(context, point, none, 1, tolerancesAt(context, point, none));
    const doubt = yield* verifyRows(onFace(context, face));
    return doubt ?? { ending: { status: 'optimal', cause: 'feasible-point' } };
  }

  // Nothing that is measured on the Lagrangian would say anything of the objective.
  if (new FirstOrder(context).measure(point, multipliers).isSwamped)
    return { ending: { status: 'stalled', cause: 'dependent-rows' } };
  const examination = yield* examine(context, candidate, multipliers);
  const { negligible, noise } = examination.face.tolerances;
  const doubt = yield* verifyRows(examination);
  if (doubt) return doubt;
  if (yield* plungesAtBound(examination))
    return { ending: { status: 'stalled', cause: 'singular-bound' } };
  const found = yield* seekLowerPoint(examination);
  if (found.isSaddle) return { ending: { status: 'stationary' }, next: found.lower };
  // With rows, a constant objective is a way to ask for a feasible point.
  if (found.isLevel && sizes.variation === 0 && structure.m === 0)
    return { ending: { status: 'stationary', cause: 'plateau' } };

  // Once the method's own tests hold, a gain that no probe can find is an error of the model.
  const hasConverged = stop.kind === 'converged';
  const gain = hasConverged ? found.gain : gainAtStall(examination, multipliers, found);
  // In a narrow valley, curvature from gradients comes out too large, and so the gain too small.
  const allowed = context.secondDerivatives ? negligible : noise + negligible / FIRST_ORDER_MARGIN;
  const stands = !found.lower && (hasConverged || (gain <= negligible && found.gain <= allowed));
  const status = stands
    ? 'optimal'
    : gain <= FIRST_ORDER_MARGIN * negligible
      ? 'inaccurate'
      : 'stalled';
  const next = stands ? pointAside(examination, found.isCurved) : found.lower;
  return { ending: { status, gain, negligible }, next };
}

/** Where the slope is too steep for the curvature to explain, it bounds the gain by itself. */
function gainAtStall(
  { context, face }: Examination,
  multipliers: Float64Array,
  found: Neighbourhood,
): number {
  const { point, tolerances } = face;
  const { decrease } = new FirstOrder(context).measure(point, multipliers);
  const gainFor = (bound: number) => {
    const isExplained = found.isCurved
      ? isLevelEnough(context, point, bound, tolerances.negligible)
      : bound <= mostDecrease(context, tolerances.negligible);
    return isExplained ? found.gain : Math.max(found.gain, bound / FIRST_ORDER_MARGIN);
  };
  const gain = gainFor(decrease);
  if (gain > tolerances.negligible || context.secondDerivatives) return gain;
  // Along a narrow valley that gradients cannot resolve, x may have as far to go as it has come.
  const { variables, travelled } = context.sizes;
  let stretch = 1;
  for (let j = 0; j < variables.length; j++)
    stretch = Math.max(stretch, Math.min(travelled[j], Math.abs(point.x[j])) / variables[j]);
  return gainFor(stretch * decrease);
}

/** A method may stall at a solution, if the tolerances ask for more digits than there are. */
function* verifyStall(context: Context, candidate: Candidate, failure: Failure): Steps<Verdict> {
  const { settings } = context;
  const { point } = candidate;
  const isFeasible =
    feasibilityAt(context, point, settings.functionPrecision) <= settings.feasibilityTolerance;
  const verdict = isFeasible ? yield* verifyOptimum(context, candidate) : undefined;
  if (verdict?.ending.status === 'optimal') return verdict;
  const wrong = failure.status === 'stalled' && (yield* verifyOnStall(context, point));
  if (wrong) return { ending: wrong };
  if (!verdict || (failure.status !== 'stalled' && verdict.ending.status === 'stalled'))
    return { ending: failure, next: verdict?.next };
  const { ending, next } = verdict;
  const noise = ending.gain === undefined ? 0 : (yield* measureNoise(context, point)).of(-1, 0);
  const isNoisy = noise > (ending.negligible ?? 0) / FIRST_ORDER_MARGIN;
  return isNoisy ? { ending: { ...ending, cause: 'noise', noise }, next } : verdict;
}

/**
 * The multipliers weigh the violations, as a Farkas vector would. The problem is locally infeasible
 * if that weighted sum is positive and at a local minimum, by the same tests as for an optimum.
 */
function* verifyInfeasibility(
  context: Context,
  candidate: Candidate,
  cause: Cause,
): Steps<Verdict> {
  const { structure, scaling } = context;
  const { n, m } = structure;
  const { point } = candidate;
  if (feasibilityAt(context, point) <= context.settings.feasibilityTolerance ** 2)
    return { ending: { status: 'inaccurate', cause: 'residuals' } };
  const largest = maxNorm(candidate.multipliers, 0, m);
  const weights = candidate.multipliers.map((multiplier) => multiplier / largest);
  let violation = 0;
  for (let j = n; j < n + m; j++) {
    const value = point.values[j];
    violation += weights[j - n] * (clamp(value, scaling.lower[j], scaling.upper[j]) - value);
  }
  const stalled: Ending = { status: 'stalled', cause: 'line-search' };
  if (!(violation > noiseAt(context, point, weights, 0))) return { ending: stalled };

  const examination = yield* examine(context, candidate, weights, violation);
  const { tolerances } = examination.face;
  const { negligible } = tolerances;
  const { gain, lower, isLevel } = yield* seekLowerPoint(examination);
  if (lower || gain > FIRST_ORDER_MARGIN * negligible) return { ending: stalled, next: lower };
  // Rows that respond to nothing nearby lie on a plateau, which says nothing of where they are met.
  const { sizes } = new Face(context, point, weights, 0, tolerances);
  const isFlat = weights.every((weight, i) => Math.abs(weight) * sizes[n + i] <= negligible);
  return { ending: isLevel && isFlat ? stalled : { status: 'infeasible', cause } };
}
