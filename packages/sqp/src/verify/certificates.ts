import { checkFarkas, checkRay, type StandardForm } from '@superbasic/qp/internal';
import { withValues } from '@superbasic/sparse-la/internal';
import type { Context } from '../problem/context.js';
import { Point } from '../problem/point.js';
import type { Steps } from '../requests.js';
import { maxNorm } from '../vectors.js';
import { runningAlong } from './culprits.js';
import { feasibilityAt } from './feasibility.js';
import type { Verdict } from './verdict.js';

/** So far out, the rows can only be asked to hold to this share of their terms. */
const ROUGHLY = 1e-3;
/** The factor by which each probe goes further than the last. */
const STRIDE = 1e3;

/** Whether the objective falls without limit along a scaled step from a point. */
export function* verifyRay(context: Context, point: Point, step: Float64Array): Steps<Verdict> {
  const { structure, scaling, settings, sizes } = context;
  const culprits = runningAlong(context, step);
  // Terms so large would excuse rows that can never be met, so they must have been met on the way.
  if (
    sizes.leastViolation > ROUGHLY ||
    feasibilityAt(context, point, ROUGHLY) > settings.feasibilityTolerance
  )
    return { ending: { status: 'stalled', cause: 'violation-limit', culprits } };

  const ray = step
    .slice(0, structure.n)
    .map((rate, j) => (Number.isFinite(rate > 0 ? scaling.upper[j] : scaling.lower[j]) ? 0 : rate));
  const isEndless = isLinearRay(context, point, ray) || (yield* keepsFalling(context, point, ray));
  if (isEndless) return { ending: { status: 'unbounded', culprits: runningAlong(context, ray) } };
  return { ending: { status: 'stalled', cause: 'line-search' }, next: point.x };
}

/** In the linear variables alone the linearisation is exact, and its ray is a proof. */
function isLinearRay(context: Context, point: Point, ray: Float64Array): boolean {
  if (context.structure.nonlinearVariables.some((j) => ray[j] !== 0)) return false;
  return checkRay(linearisationAt(context, point), ray.slice(), point.gradient) !== undefined;
}

/** Whether these weights prove that the linear rows cannot be met, beyond the rounding in their bounds. */
export function provesInfeasible(context: Context, point: Point, weights: Float64Array): boolean {
  return checkFarkas(linearisationAt(context, point), weights.slice()) !== undefined;
}

function linearisationAt({ structure, scaling }: Context, point: Point): StandardForm {
  return {
    matrix: withValues(structure.linear, point.jacobian),
    cost: point.gradient,
    constant: 0,
    hessian: undefined,
    lower: scaling.lower,
    upper: scaling.upper,
    sense: 1,
    describe: String,
  };
}

/**
 * A variable may also pass `unboundedStep` along an asymptote, or on its way back from a wild start.
 * So the objective must have run away too, or else keep falling along the ray by no less each time.
 */
function* keepsFalling(context: Context, point: Point, ray: Float64Array): Steps<boolean> {
  const { structure, scaling, settings, evaluator, sizes } = context;
  const { n } = structure;
  const isPast = ({ x }: Point, limit: number) =>
    ray.some((rate, j) => rate * x[j] > 0 && Math.abs(x[j]) >= limit);
  const hasRunAway = point.objective < 0 && sizes.variation > STRIDE ** 2 * sizes.firstResponse;
  if (hasRunAway && isPast(point, settings.unboundedStep)) return true;
  if (maxNorm(ray, 0, n) === 0) return false;
  const trial = new Point(structure, scaling);
  // Over less than the size of x, even an asymptote looks straight.
  const first = Math.max(1, maxNorm(point.values, 0, n) / maxNorm(ray, 0, n));
  for (let t = first, last = point.objective, lastFall = Infinity; ; t *= STRIDE) {
    for (let j = 0; j < n; j++) trial.values[j] = point.values[j] + t * ray[j];
    const isDefined = yield* evaluator.evaluate(trial, false);
    trial.jacobian.set(point.jacobian);
    if (!(feasibilityAt(context, trial, ROUGHLY) <= settings.feasibilityTolerance)) return false;
    const fall = last - trial.objective;
    if (!isDefined || !(fall > 0)) return trial.objective === -Infinity;
    // What is still positive may be a sum of squares, and is followed much further.
    const limit = settings.unboundedStep ** (trial.objective < 0 ? 1 : 4);
    if (t > STRIDE * first && isPast(trial, settings.unboundedStep)) {
      if (fall < 0.99 * lastFall) return false;
      if (isPast(trial, limit)) return true;
    }
    last = trial.objective;
    lastFall = fall;
  }
}
