import type { SqpMethod } from '../methods/sqp/sqp.js';
import type { Context } from '../problem/context.js';
import { Point } from '../problem/point.js';
import type { Steps } from '../requests.js';
import { dot, maxNorm } from '../vectors.js';

/** How far the Lagrangian at an evaluated `probe` lies below its tangent, beyond all known errors. */
export function dropBelowTangent(context: Context, descent: SqpMethod, probe: Point): number {
  const { structure, settings } = context;
  const { n, m } = structure;
  const { point, convergence } = descent;
  const { multipliers } = descent.subproblem.direction;
  const moved = probe.values.map((value, j) => value - point.values[j]);
  let bend = probe.objective - point.objective - dot(convergence.reduced, moved, n);
  let size = Math.abs(point.objective) + convergence.unit;
  for (let i = 0; i < m; i++) {
    bend -= multipliers[i] * moved[n + i];
    size += Math.abs(multipliers[i]) * (1 + Math.abs(point.values[n + i]));
  }
  const slopeError = settings.optimalityTolerance * convergence.unit * maxNorm(moved, 0, n);
  return -bend - (100 * settings.functionPrecision * size + slopeError);
}

/**
 * A difference cannot see the slope between a variable and a bound that is nearer than its interval,
 * and log(x) would pass for flat there. So one evaluation halves each such distance.
 */
export function* plungesAtBound(context: Context, descent: SqpMethod): Steps<boolean> {
  const { structure, scaling, evaluator } = context;
  const { point, convergence } = descent;
  const widths = evaluator.differences?.intervals.widths;
  if (!widths || structure.sign === 0) return false;
  const probe = new Point(structure, scaling);
  probe.values.set(point.values);
  for (const j of structure.nonlinearVariables) {
    const bound = convergence.reduced[j] > 0 ? scaling.lower[j] : scaling.upper[j];
    const isHidden = Math.abs(point.values[j] - bound) < widths[j] * scaling.factors[j];
    if (isHidden) probe.values[j] = (point.values[j] + bound) / 2;
  }
  if (probe.values.every((value, j) => value === point.values[j])) return false;
  yield* evaluator.evaluate(probe, false);
  return dropBelowTangent(context, descent, probe) > convergence.negligibleAt(point);
}
