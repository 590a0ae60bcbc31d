import { fromRows } from '@superbasic/sparse-la';
import { expect, it } from 'vitest';
import { ActiveSetSolver } from '../active/solver.js';
import { cold, faultsOf, settings, solvableLp } from '../dual/testing/linear-programs.js';
import { blankIterate, type Iterate, type SlackProblem } from '../slack-problem.js';
import { presolve } from './presolve.js';

const objective = ({ cost }: SlackProblem, { x }: Iterate) =>
  cost.reduce((sum, c, j) => sum + c * x[j], 0);

it('maps an optimal basis of the smaller problem to one of the original', () => {
  let before = 0;
  let after = 0;
  for (let seed = 0; seed < 1200; seed++) {
    const original = solvableLp(seed, 2 + (seed % 16));
    const { problem, constant, postsolve } = presolve(original);
    const reduced = blankIterate(problem);
    expect(new ActiveSetSolver(problem, reduced, settings).solve(cold).ending).toBe('optimal');
    const solution = blankIterate(original);
    postsolve(reduced, solution);
    expect(faultsOf(original, solution, 1e-7), `seed ${seed}`).toEqual([]);
    expect(objective(problem, reduced) + constant).toBeCloseTo(objective(original, solution), 7);
    before += original.lower.length;
    after += problem.lower.length;
  }
  expect(after).toBeLessThan(before / 2);
});

it.each([
  ['infeasible', [0, 0, 3], [1, 1, Infinity]],
  ['unbounded', [-Infinity, 0, -Infinity], [1, 1, 1]],
])('leaves an %s problem so', (ending, lower, upper) => {
  const { problem } = presolve({
    ...solvableLp(0, 1),
    matrix: fromRows([[1, 1]]),
    cost: Float64Array.of(1, 1),
    lower: Float64Array.from(lower),
    upper: Float64Array.from(upper),
  });
  expect(new ActiveSetSolver(problem, blankIterate(problem), settings).solve(cold).ending).toBe(
    ending,
  );
});

it('boxes the variables that the rows bound, clear of every feasible point', () => {
  const { problem } = presolve({
    ...solvableLp(0, 1),
    matrix: fromRows([
      [1, 2],
      [3, 1],
    ]),
    cost: Float64Array.of(-1, -1),
    lower: Float64Array.of(0, 0, -Infinity, -Infinity),
    upper: Float64Array.of(Infinity, Infinity, 4, 9),
  });
  [3, 2].forEach((most, j) => {
    expect(problem.upper[j]).toBeGreaterThan(most);
    expect(problem.upper[j]).toBeLessThan(1.1 * most);
  });
});
