import { State } from '@superbasic/qp';
import { Path } from '../methods/sqp/path.js';
import type { SqpMethod } from '../methods/sqp/sqp.js';
import type { Context } from '../problem/context.js';
import { Point } from '../problem/point.js';
import { seededRandom } from '../random.js';
import type { Steps } from '../requests.js';
import { maxNorm } from '../vectors.js';
import { dropBelowTangent } from './probe.js';

/** The length of the probe, relative to 1 + |x|. */
const PROBE = 1e-3;

/** Whether the stationary point at which a descent ended may be a saddle or a maximum. */
export function* mayBeSaddle(context: Context, descent: SqpMethod): Steps<boolean> {
  const { structure, settings, run } = context;
  const { sign, isQuadratic, nonlinearVariables } = structure;
  if (sign === 0 || isQuadratic || nonlinearVariables.length === 0 || settings.iterationLimit === 0)
    return false;
  if (descent.steps === 0 && run.warmStart) return false;
  // A start that is stationary already is often a degenerate one, such as zero in a product.
  if (descent.steps === 0 && hasFreedom(context, descent)) return true;
  if (descent.hessian.exact) return exactBendsDown(descent);
  return hasFreedom(context, descent) && (yield* probeBendsDown(context, descent));
}

/** Whether some nonlinear variable is not held by its bounds. */
function hasFreedom(
  { structure, settings }: Context,
  { convergence, subproblem }: SqpMethod,
): boolean {
  const { lower, upper, nonlinearVariables } = structure;
  const { states } = subproblem.qp.iterate;
  const weak = settings.optimalityTolerance * convergence.magnitude;
  return nonlinearVariables.some(
    (j) =>
      lower[j] < upper[j] &&
      (states[j] >= State.superbasic || Math.abs(convergence.reduced[j]) <= weak),
  );
}

/** Whether the last QP needs a shift that is more than rounding. */
function exactBendsDown({ subproblem: { qp, shift } }: SqpMethod): boolean {
  const { problem, controls } = qp;
  const values = problem.hessian?.parts?.sparse.values;
  if (!values || shift.current === 0) return false;
  const allowed = 1e-6 * maxNorm(values, 0, values.length);
  if (allowed === 0 || shift.current <= allowed) return false;
  problem.shift = controls.firstShift = allowed;
  qp.solveAside();
  return problem.shift > allowed;
}

/**
 * An estimate is positive definite whatever the truth, and symmetry may have kept the steps from
 * ever testing it. So one evaluation measures the Lagrangian's curvature along a random direction
 * that keeps the active rows: the change in the QP's step when its gradient is disturbed.
 */
function* probeBendsDown(context: Context, descent: SqpMethod): Steps<boolean> {
  const { structure, scaling, evaluator } = context;
  const { n } = structure;
  const { point, convergence } = descent;
  const { qp, direction } = descent.subproblem;
  const random = seededRandom();
  const nudge = PROBE * Math.max(convergence.unit, maxNorm(convergence.reduced, 0, n) * PROBE);
  for (const j of structure.nonlinearVariables) qp.problem.cost[j] += nudge * (random() - 0.5);
  const nudged = qp.solveAside();
  const change = nudged?.map((step, j) => step - direction.step[j]);
  if (!change || maxNorm(change, 0, n) === 0) return false;

  const path = new Path(context, change);
  const wanted = (PROBE * (1 + maxNorm(point.values, 0, n))) / maxNorm(change, 0, n);
  const alpha = Math.min(wanted, path.reach(point));
  const probe = new Point(structure, scaling);
  path.place(point, alpha, probe);
  return (yield* evaluator.evaluate(probe, false)) && dropBelowTangent(context, descent, probe) > 0;
}
