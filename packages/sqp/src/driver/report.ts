import { State } from '@superbasic/qp';
import type { Snapshot } from '../events.js';
import type { Context } from '../problem/context.js';
import type { Point } from '../problem/point.js';
import { objectiveAt } from '../problem/snapshot.js';
import type { Result, WarmStart } from '../result.js';
import { excess, toArray } from '../vectors.js';
import { violatedRows } from '../verify/culprits.js';
import type { Measures } from '../verify/first-order.js';
import type { Ending } from '../verify/verdict.js';
import { messageFor } from './message.js';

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
