import { State } from '@superbasic/qp';
import type { Attempt } from './attempt.js';
import type { Context } from './context.js';
import type { Convergence } from './ending/convergence.js';
import { outranks, type Rank } from './ending/incumbent.js';
import { Halt } from './functions/oracle.js';
import { seededRandom } from './random.js';
import { displaced } from './start/perturbation.js';

const RADII = [0.1, 1, 3];

/**
 * Where to try again, if anywhere. A failure may be the fault of a symmetric or degenerate start,
 * and a stationary point may be a saddle; a random move cures both. `tries` counts from 0.
 */
export function restartPoint(
  context: Context,
  best: Attempt,
  latest: Attempt,
  tries: number,
): Float64Array | undefined {
  const { structure, settings } = context;
  if (tries >= settings.restartLimit || !best.descent || isHalted(latest)) return undefined;
  const { status, cause } = best.ending;
  const random = seededRandom(7919 * (tries + 1) * 12_345);
  const around = (x: ArrayLike<number>, radius: number) =>
    displaced(x, structure, radius, 0.5, random);
  if (status === 'optimal') {
    return best === latest && mayBeSaddle(context, best)
      ? around(best.best.point.x, 0.1)
      : undefined;
  }
  if (structure.nonlinearVariables.length === 0 || status === 'wrong-derivatives') return undefined;
  if (status === 'unbounded') return undefined;
  return around(
    tries % 2 === 0 && cause !== 'violation-limit' ? best.best.point.x : structure.source.start,
    RADII[tries % RADII.length],
  );
}

export function isHalted({ ending: { status } }: Attempt): boolean {
  return status === 'stopped' || status.endsWith('-limit');
}

function mayBeSaddle({ structure, run, settings }: Context, { descent, last }: Attempt): boolean {
  if (!descent || structure.sign === 0 || settings.iterationLimit === 0) return false;
  if (structure.isQuadratic) return false;
  if (descent.hessian.exact) {
    try {
      if (descent.subproblem.bendsDown()) return true;
    } catch (halt) {
      if (halt instanceof Halt) return false;
      throw halt;
    }
  }
  // A start that is stationary already is often a degenerate one, such as zero in a product.
  if (descent.steps > 0 || run.warmStart) return false;
  const { reduced, magnitude } = descent.convergence;
  const isLoose = (j: number) =>
    structure.lower[j] < structure.upper[j] &&
    (last.states[j] >= State.superbasic ||
      Math.abs(reduced[j]) <= settings.optimalityTolerance * magnitude);
  return structure.nonlinearVariables.some(isLoose);
}

/** The attempt to keep. A later optimum must be clearly better to displace an earlier one. */
export function better(
  context: Context,
  convergence: Convergence,
  old: Attempt,
  fresh: Attempt,
): Attempt {
  if (!fresh.descent) return old;
  const { feasibilityTolerance, optimalityTolerance } = context.settings;
  const rank = ({ best: { point } }: Attempt): Rank => ({
    feasibility: convergence.feasibility(point),
    objective: point.objective,
  });
  const [was, now] = [rank(old), rank(fresh)];
  if (old.ending.status === 'optimal') {
    const margin =
      optimalityTolerance * (Math.min(1, convergence.magnitude) + Math.abs(was.objective));
    return now.feasibility <= feasibilityTolerance && now.objective < was.objective - margin
      ? fresh
      : old;
  }
  if (fresh.ending.status === 'optimal') return fresh;
  if (old.ending.status === 'infeasible') {
    // Only feasibility, or much less violation, overturns that finding.
    return now.feasibility <= feasibilityTolerance || now.feasibility < was.feasibility / 2
      ? fresh
      : old;
  }
  if (fresh.ending.status === 'infeasible' && was.feasibility > now.feasibility / 2) return fresh;
  return outranks(now, was, feasibilityTolerance) ? fresh : old;
}
