import { fromRows, multiply, multiplyTransposed } from '@superbasic/sparse-la';
import { BasisLu } from '@superbasic/sparse-la/internal';
import { scatter } from '../../active/scatter.js';
import { methodOptions } from '../../method-options.js';
import { defaultsOf } from '../../option-table.js';
import { type Controls, type Iterate, type SlackProblem, State } from '../../slack-problem.js';

export const settings = defaultsOf(methodOptions);

export const cold: Controls = {
  feasibilityTolerance: 1e-9,
  optimalityTolerance: 1e-9,
  iterationLimit: 10_000,
  deadline: Infinity,
  warm: false,
  curvature: 'follow',
  firstShift: 0,
  softIterationLimit: Infinity,
  newSuperbasicsLimit: Infinity,
};

/** A degenerate LP in small whole numbers, built around an optimum, with every kind of bound. */
export function solvableLp(seed: number, size: number): SlackProblem {
  let draws = 100_003 * seed;
  const pick = (limit: number) => Math.floor(Math.abs(scatter(draws++)) * 2 ** 24) % limit;
  const m = Math.ceil(size / 4) + pick(size);
  const n = Math.ceil(size / 4) + pick(2 * size);
  const perColumn = 1 + pick(4);
  const entry = () => (pick(m + 1) < perColumn ? pick(7) - 3 : 0);
  const rows = Array.from({ length: m }, () => Array.from({ length: n }, entry));
  for (let i = 1; i < m; i++) if (pick(10) === 0) rows[i] = rows[pick(i)].map((a) => -2 * a);
  const matrix = fromRows(rows);
  const x = Array.from({ length: n }, () => pick(5) - 2);
  const point = [...x, ...multiply(matrix, x)];
  const gap = () => [0, 0, 1, 3, Infinity, Infinity][pick(6)];
  const lower = Float64Array.from(point, (value) => value - gap());
  const upper = Float64Array.from(point, (value) => value + gap());
  const slopes = point.map(
    (value, j) => (value === lower[j] ? pick(3) : 0) - (value === upper[j] ? pick(3) : 0),
  );
  const cost = multiplyTransposed(matrix, slopes.slice(n)).map((sum, j) => sum + slopes[j]);
  return {
    matrix,
    cost,
    lower,
    upper,
    penalty: lower.map(() => Infinity),
    hessian: undefined,
    shift: 0,
  };
}

/** What keeps an iterate from being an optimal basic solution, to a tolerance. */
export function faultsOf(
  problem: SlackProblem,
  { x, states, reducedCosts }: Iterate,
  tolerance: number,
): string[] {
  const { matrix, cost, lower, upper } = problem;
  const n = matrix.columns;
  const faults: string[] = [];
  const check = (error: number, fault: string) => error <= tolerance || faults.push(fault);
  const activity = multiply(matrix, x.subarray(0, n));
  const priced = multiplyTransposed(matrix, reducedCosts.subarray(n));
  for (let j = 0; j < x.length; j++) {
    if (j < n) check(Math.abs(cost[j] - priced[j] - reducedCosts[j]), `reduced cost ${j}`);
    else check(Math.abs(activity[j - n] - x[j]), `slack ${j}`);
    check(Math.max(lower[j] - x[j], x[j] - upper[j]), `bounds of ${j}`);
    if (states[j] >= State.superbasic) check(Math.abs(reducedCosts[j]), `loose ${j}`);
    else {
      const atUpper = states[j] === State.atUpper;
      check(Math.abs(x[j] - (atUpper ? upper : lower)[j]), `state of ${j}`);
      if (lower[j] < upper[j]) check(atUpper ? reducedCosts[j] : -reducedCosts[j], `sign of ${j}`);
    }
  }
  const basics = [...states.keys()].filter((j) => states[j] === State.basic);
  if (basics.length !== matrix.rows) faults.push(`${basics.length} basics`);
  else check(new BasisLu(matrix.rows, settings).factorize(matrix, basics), 'singular basis');
  return faults;
}
