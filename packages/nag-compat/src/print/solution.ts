import { State } from '@superbasic/sqp';
import type { Snapshot } from '@superbasic/sqp/internal';
import { statusWord } from '../exits.js';
import type { Layout } from '../layout.js';
import { OBJECTIVE_MULTIPLIER } from '../unconfirmed.js';
import { exponential, field, fixed, integer } from './format.js';
import { dualInfeasibility, type Outcome } from './outcome.js';

const ROW_HEADING =
  '  Number  ...Row.. State  ...Activity...  Slack Activity  ..Lower Limit.  ..Upper Limit.  .Dual Activity    ..i';
const COLUMN_HEADING =
  '  Number  .Column. State  ...Activity...  .Obj Gradient.  ..Lower Limit.  ..Upper Limit.  Reduced Gradnt    m+j';

export const objectiveMultiplier = ({ problem }: Layout): number =>
  problem.maximize ? -OBJECTIVE_MULTIPLIER : OBJECTIVE_MULTIPLIER;

/** The solution, as the print file lists it or, in E format, as the solution file does. */
export function* solutionListing(outcome: Outcome, kind: 'print' | 'file'): Generator<string> {
  const { layout, settings, result, point, info } = outcome;
  const { variables: n, rows: m, lower, upper } = layout;
  const keyOf = keys(outcome);
  const real = (value: number) =>
    kind === 'print'
      ? readable(value)
      : exponential(
          Math.abs(value) === Infinity ? Math.sign(value) * settings.infiniteBound : value,
          6,
          16,
        );
  const line = (k: number, value: number, second: number, multiplier: number, last: number) => {
    const head = `${integer(k + 1, 8)}  ${layout.nameOf(k)} ${keyOf(k)} ${stateWord(layout, point, k).padStart(3)}`;
    return (
      head + [value, second, lower[k], upper[k], multiplier].map(real).join('') + integer(last, 7)
    );
  };
  const objective = exponential(result.objective + layout.objectiveShift, 10);
  const sense =
    info === 2 || settings.feasiblePoint ? 'Feas' : layout.problem.maximize ? 'Max' : 'Min';
  const counts = `${field('Iteration', result.minorIterations, 16)}    ${field('Superbasics', result.superbasics, 17)}`;

  yield* [
    kind === 'file' ? '1' : '',
    ` Name           ${layout.name.padEnd(25)}${field('Objective Value', objective, 37)}`,
    '',
    ` Status         ${statusWord(info).padEnd(25)}${counts}`,
    '',
    ` Objective               (${sense})`,
    ' RHS',
    ' Ranges',
    ' Bounds',
    '',
    ' Section 1 - Rows',
    '',
    ROW_HEADING,
    '',
  ];
  for (let i = 0; i < m; i++) {
    const k = n + i;
    const isObjective = i === layout.objectiveRow;
    const value = point.values[k];
    const nearer = upper[k] - value < value - lower[k] ? upper[k] : lower[k];
    const slack = Number.isFinite(nearer) ? value - nearer : value;
    yield line(
      k,
      value,
      slack,
      isObjective ? objectiveMultiplier(layout) : point.multipliers[k],
      i + 1,
    );
  }
  yield* [kind === 'file' ? '1' : '', ' Section 2 - Columns', '', COLUMN_HEADING, ''];
  for (let j = 0; j < n; j++) {
    yield line(j, point.values[j], point.gradient[j], point.multipliers[j], m + j + 1);
  }
}

function readable(value: number): string {
  if (value === 0) return '.     '.padStart(16);
  if (Math.abs(value) === 1) return `${value}.0    `.padStart(16);
  return Math.abs(value) === Infinity ? 'None '.padStart(16) : fixed(value, 5, 16);
}

export function stateWord(layout: Layout, { states, values }: Snapshot, k: number): string {
  if (states[k] === State.basic) return 'BS';
  if (states[k] === State.superbasic) return 'SBS';
  const [lower, upper] = [layout.lower[k], layout.upper[k]];
  if (lower === upper) return 'EQ';
  const bound = states[k] === State.atUpper ? upper : lower;
  // A nonlinear row is at its bound only to within the tolerance.
  const held =
    Number.isFinite(bound) && Math.abs(values[k] - bound) <= 1e-4 * (1 + Math.abs(bound));
  if (!held && values[k] > lower && values[k] < upper) return 'FR';
  return upper - values[k] < values[k] - lower ? 'UL' : 'LL';
}

/** The letter that marks a variable as alternative, degenerate, infeasible or not optimal. */
function keys(outcome: Outcome): (k: number) => string {
  const { layout, settings, result, point } = outcome;
  const largest = result.multipliers.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  const dualTolerance = settings.optimalityTolerance * largest;
  const tolerance = settings.minorFeasibilityTolerance;
  return (k) => {
    const value = point.values[k];
    if (point.states[k] === State.basic || point.states[k] === State.superbasic) {
      const inside = Math.min(value - layout.lower[k], layout.upper[k] - value);
      return inside < -tolerance ? 'I' : inside <= tolerance ? 'D' : ' ';
    }
    if (dualInfeasibility(outcome, k) > dualTolerance) return 'N';
    return Math.abs(point.multipliers[k]) <= dualTolerance ? 'A' : ' ';
  };
}
