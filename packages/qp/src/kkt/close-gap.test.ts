import { fromRows, multiply, multiplyTransposed } from '@superbasic/sparse-la';
import { expect, it } from 'vitest';
import { cold } from '../dual/testing/linear-programs.js';
import { blankIterate, type SlackProblem } from '../slack-problem.js';
import { KktSolver } from './kkt-solver.js';
import { listOf, uniform } from './testing/cases.js';
import { dot } from './vectors.js';

const N = 2400;
const INDEPENDENT = 1200;

/** An LP built around an optimum, whose factor fills in. Its last rows are sums of earlier ones. */
function withImpliedRows(implied: number) {
  const next = uniform(3);
  const below = (limit: number) => Math.floor(Math.abs(next()) * limit);
  const rows = listOf(INDEPENDENT, (i) => i).map((i) => {
    const row = new Float64Array(N);
    for (let k = 0; k < 8; k++) row[below(N)] = next();
    row[i] = 2;
    return row;
  });
  const sum = (i: number) => rows[i].map((entry, j) => entry + rows[i + 1][j]);
  for (let k = 0; k < implied; k++) rows.push(sum(2 * k));
  const matrix = fromRows(rows);
  const x = Float64Array.from(listOf(N, (j) => Number(j < INDEPENDENT)));
  const levels = multiply(matrix, x);
  const cost = multiplyTransposed(matrix, listOf(rows.length, next)).map((c, j) => c + 1 - x[j]);
  const problem: SlackProblem = {
    matrix,
    cost,
    lower: Float64Array.from([...listOf(N, () => 0), ...levels]),
    upper: Float64Array.from([...listOf(N, () => Infinity), ...levels]),
    penalty: new Float64Array(N + rows.length).fill(Infinity),
    hessian: undefined,
    shift: 0,
  };
  return { problem, x };
}

it('leaves implied equalities out of a dear factor, and still meets them', () => {
  const { problem, x } = withImpliedRows(300);
  const iterate = blankIterate(problem);
  const run = (iterationLimit: number) => {
    const solver = new KktSolver(problem, iterate);
    const { ending } = solver.approach({ ...cold, iterationLimit });
    return { ending, stored: solver.factorNonzeros };
  };
  expect(run(1).stored).toBeLessThan(0.8 * run(0).stored);
  expect(run(100).ending).toBe('optimal');
  expect(dot(problem.cost, iterate.x, N)).toBeCloseTo(dot(problem.cost, x, N), 5);
  const levels = multiply(problem.matrix, iterate.x.subarray(0, N));
  const errors = levels.map((level, i) => Math.abs(level - problem.lower[N + i]));
  expect(Math.max(...errors)).toBeLessThan(1e-6);
});

it('keeps dependent equalities that contradict the rest', () => {
  const { problem } = withImpliedRows(300);
  problem.lower[N + INDEPENDENT] = ++problem.upper[N + INDEPENDENT];
  expect(new KktSolver(problem, blankIterate(problem)).approach(cold).ending).toBe('infeasible');
});
