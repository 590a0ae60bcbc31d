import { type Result, State } from '@superbasic/sqp';
import type { IterationDetail, Settings, Snapshot } from '@superbasic/sqp/internal';
import { indices, type Layout } from '../layout.js';
import { exponential, field, fixed } from './format.js';

/** All that is known at the end of a run. */
export interface Outcome {
  readonly layout: Layout;
  readonly settings: Settings;
  readonly result: Result;
  readonly detail: IterationDetail;
  readonly point: Snapshot;
  readonly info: number;
  /** Of the caller's functions, for any purpose. */
  readonly calls: number;
}

/** How far a variable's or a row's multiplier is from being right for its place in its bounds. */
export function dualInfeasibility({ layout, point }: Outcome, k: number): number {
  const slope = layout.problem.maximize ? -point.multipliers[k] : point.multipliers[k];
  const room = slope > 0 ? point.values[k] - layout.lower[k] : layout.upper[k] - point.values[k];
  return Math.abs(slope) * Math.min(1, Math.max(0, room));
}

/** The evaluations that were not for differences or for checking. */
export const ordinaryCalls = (evaluations: number, detail: IterationDetail): number =>
  evaluations - detail.forwardDifferenceCalls - detail.centralDifferenceCalls - detail.checkCalls;

/** The statistics that follow the EXIT and INFO lines. */
export function runStatistics(outcome: Outcome): string[] {
  const { layout, result, detail, point, calls } = outcome;
  const { variables: n, rows: m, isNonlinear, objectiveShift } = layout;
  const pair = (left: string, first: string | number, right = '', second: string | number = '') =>
    ` ${field(left, first, 37)}   ${field(right, second, 37)}`;
  const largest = (count: number, size: (k: number) => number) => {
    let [place, most] = [0, 0];
    for (let k = 0; k < count; k++) if (size(k) > most) [place, most] = [k + 1, size(k)];
    return place + exponential(most, 1, 8);
  };
  const nonlinear = (...lines: string[]) => (layout.nonlinearVariables > 0 ? lines : []);
  const linearPart = layout.linearObjective(result.x) + (layout.problem.constant ?? 0);
  const basicNonlinears = indices(n).filter(
    (j) => isNonlinear[j] && point.states[j] === State.basic,
  );
  const degenerate = (100 * detail.degenerateSteps) / Math.max(1, result.minorIterations);
  const violation = (k: number) => layout.violation(k, point.values[k]);
  const nonlinearViolation = indices(m).reduce(
    (most, i) => (isNonlinear[n + i] ? Math.max(most, violation(n + i)) : most),
    0,
  );
  const differences = [
    pair('Calls with modes 1,2 (known g)', ordinaryCalls(calls, detail)),
    pair('Calls for forward differencing', detail.forwardDifferenceCalls),
    pair('Calls for central differencing', detail.centralDifferenceCalls),
  ];

  return [
    '',
    ` ${field('Problem name', layout.name, 37)}`,
    pair(
      'No. of iterations',
      result.minorIterations,
      'Objective value',
      exponential(result.objective + objectiveShift, 10),
    ),
    ...nonlinear(
      pair(
        'No. of major iterations',
        result.iterations,
        'Linear objective',
        exponential(linearPart + objectiveShift, 10),
      ),
      pair(
        'Penalty parameter',
        exponential(detail.penaltyNorm, 3),
        'Nonlinear objective',
        exponential(result.objective - linearPart, 10),
      ),
      pair('No. of calls to funobj', calls, 'No. of calls to funcon', calls),
      ...(detail.forwardDifferenceCalls + detail.centralDifferenceCalls > 0 ? differences : []),
      pair(
        'No. of superbasics',
        result.superbasics,
        'No. of basic nonlinears',
        basicNonlinears.length,
      ),
    ),
    pair('No. of degenerate steps', detail.degenerateSteps, 'Percentage', fixed(degenerate, 2, 8)),
    pair(
      'Max x',
      largest(n, (j) => Math.abs(result.x[j])),
      'Max pi',
      largest(m, (i) => Math.abs(result.multipliers[i])),
    ),
    pair(
      'Max Primal infeas',
      largest(n + m, (k) => (k >= n && isNonlinear[k] ? 0 : violation(k))),
      'Max Dual infeas',
      largest(n + m, (k) => dualInfeasibility(outcome, k)),
    ),
    ...(layout.nonlinearRows > 0
      ? [pair('Nonlinear constraint violn', exponential(nonlinearViolation, 1))]
      : []),
  ];
}
