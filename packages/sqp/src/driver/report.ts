import { State } from '@superbasic/qp';
import type { Snapshot } from '../events.js';
import type { Context } from '../problem/context.js';
import type { Point } from '../problem/point.js';
import type { Result, WarmStart } from '../result.js';
import { excess, toArray } from '../vectors.js';
import type { Measures } from '../verify/convergence.js';
import { violatedRows } from '../verify/culprits.js';
import type { Ending } from '../verify/ending.js';
import { messageFor } from './message.js';

/** A point with the scaled multipliers of its rows, and the states of its variables and rows. */
export interface PrimalDual {
  readonly point: Point;
  readonly multipliers: Float64Array;
  readonly states: Uint8Array;
}

/** The objective in the caller's own sense. */
export function objectiveAt({ structure }: Context, point: Point): number {
  if (!point.evaluated && structure.objectiveVariables.length > 0) return Number.NaN;
  let objective = structure.objectiveVariables.length > 0 ? point.given.objective : 0;
  for (let j = 0; j < structure.n; j++) objective += structure.cost[j] * point.x[j];
  return objective + (structure.source.constant ?? 0);
}

/** The iterate in the caller's units, after a further scaled `step` if one is given. */
export function snapshotOf(
  { structure, scaling }: Context,
  iterate: PrimalDual,
  step?: Float64Array,
): Snapshot {
  const { n, m, sign } = structure;
  const { factors } = scaling;
  const { point } = iterate;
  const values = new Float64Array(n + m);
  const multipliers = new Float64Array(n + m);
  const gradient = new Float64Array(n);
  point.lagrangianGradient(iterate.multipliers, multipliers);
  multipliers.set(iterate.multipliers, n);
  for (let j = 0; j < n + m; j++) {
    values[j] = (point.values[j] + (step ? step[j] : 0)) / factors[j];
    // Adding zero turns -0 into 0, which is what JSON would make of it.
    multipliers[j] = sign * multipliers[j] * factors[j] + 0;
    if (j < n) gradient[j] = sign * point.gradient[j] * factors[j];
  }
  return {
    values,
    states: iterate.states.slice(),
    multipliers,
    gradient,
    jacobian: point.given.jacobian,
  };
}

export function warmStartOf(
  context: Context,
  { values, multipliers, states }: Snapshot,
  diagonal?: Float64Array,
): WarmStart {
  const { n, m } = context.structure;
  const { factors } = context.scaling;
  const x: number[] = [];
  const rowMultipliers: number[] = [];
  for (let j = 0; j < n; j++) x.push(values[j] + 0);
  for (let j = n; j < n + m; j++)
    rowMultipliers.push(Number.isFinite(multipliers[j]) ? multipliers[j] : 0);
  const saved: { -readonly [Key in keyof WarmStart]: WarmStart[Key] } = {
    version: 1,
    x,
    multipliers: rowMultipliers,
    states: toArray(states),
  };
  if (diagonal) {
    saved.curvature = x.map((_, j) =>
      Number.isFinite(diagonal[j]) ? diagonal[j] * factors[j] ** 2 : 1,
    );
  }
  return saved;
}

export function resultOf(
  context: Context,
  ending: Ending,
  point: Point,
  snapshot: Snapshot,
  error: Measures | undefined,
  warmStart: WarmStart,
): Result {
  const { structure, oracle } = context;
  const { n, m, lower, upper } = structure;
  const { values, multipliers, states } = snapshot;
  const rows = values.slice(n);
  if (!point.evaluated) for (const i of structure.nonlinearRows) rows[i] = Number.NaN;
  let violation = 0;
  for (let i = 0; i < m; i++)
    violation = Math.max(violation, excess(rows[i], lower[n + i], upper[n + i]));
  let superbasics = 0;
  for (let j = 0; j < n + m; j++) if (states[j] === State.superbasic) superbasics++;
  const culprits =
    ending.culprits ?? (ending.status === 'optimal' ? [] : violatedRows(context, rows));
  return {
    status: ending.status,
    message: messageFor(context, ending, culprits, error),
    culprits,
    x: values.slice(0, n),
    objective: objectiveAt(context, point),
    rows,
    multipliers: multipliers.slice(n),
    boundMultipliers: multipliers.slice(0, n),
    states: states.slice(0, n),
    rowStates: states.slice(n),
    violation,
    optimality: error?.unscaledOptimality ?? Number.NaN,
    superbasics,
    iterations: oracle.iterations,
    minorIterations: oracle.minorIterations,
    evaluations: oracle.evaluations,
    warmStart,
  };
}
