import { fromRows } from '@superbasic/sparse-la';
import { expect, it } from 'vitest';
import { ActiveSetSolver } from '../active/solver.js';
import { KktSolver } from '../kkt/kkt-solver.js';
import { blankIterate, State } from '../slack-problem.js';
import { DualSimplex } from './dual-simplex.js';
import { LinearSolver } from './linear-solver.js';
import { pushToVertex } from './push-to-vertex.js';
import { cold, faultsOf, settings, solvableLp } from './testing/linear-programs.js';

it('reaches an optimal basis, but for the perturbation of the costs', () => {
  for (let seed = 0; seed < 200; seed++) {
    const problem = solvableLp(seed, seed < 5 ? 300 : 40);
    const iterate = blankIterate(problem);
    expect(new DualSimplex(problem, iterate, settings).solve(cold).ending).toBe('optimal');
    expect(faultsOf(problem, iterate, 1e-6), `seed ${seed}`).toEqual([]);
  }
});

it('ends as the primal method does once bounds and costs are disturbed, warm or cold', () => {
  const endings = new Set<string>();
  for (let seed = 0; seed < 300; seed++) {
    const problem = solvableLp(seed, 15);
    const iterate = blankIterate(problem);
    const qpMethod = seed % 5 === 0 ? 'interior' : 'auto';
    const solver = new LinearSolver(problem, iterate, { ...settings, qpMethod });
    solver.solve(cold);
    problem.lower[seed % problem.lower.length] += 2;
    problem.upper[seed % problem.lower.length] += 2;
    if (seed % 3 === 0) problem.cost[0] -= 2;
    const { ending } = solver.solve({ ...cold, warm: seed % 2 === 0 });
    expect(ending).toBe(
      new ActiveSetSolver(problem, blankIterate(problem), settings).solve(cold).ending,
    );
    if (ending === 'optimal') expect(faultsOf(problem, iterate, 1e-7)).toEqual([]);
    endings.add(ending);
  }
  expect([...endings].sort()).toEqual(['infeasible', 'optimal', 'unbounded']);
});

it('pushes the answer of the interior-point method to an optimal basis', () => {
  let pushed = 0;
  for (let seed = 0; seed < 60; seed++) {
    const problem = solvableLp(seed, 30);
    const iterate = blankIterate(problem);
    if (new KktSolver(problem, iterate).solve(cold).ending !== 'optimal') continue;
    expect(pushToVertex(problem, iterate, settings, cold)).toBe(true);
    const { states } = iterate;
    const bounded = (j: number) => problem.lower[j] > -Infinity || problem.upper[j] < Infinity;
    expect(states.some((state, j) => state === State.superbasic && bounded(j))).toBe(false);
    const primal = new ActiveSetSolver(problem, iterate, settings);
    const outcome = primal.solve({ ...cold, warm: true, optimalityTolerance: 1e-7 });
    expect(outcome, `seed ${seed}`).toEqual({ ending: 'optimal', iterations: 0 });
    expect(faultsOf(problem, iterate, 1e-6)).toEqual([]);
    pushed++;
  }
  expect(pushed).toBeGreaterThan(50);
});

it('says when the pushes end at a basis that is out of bounds', () => {
  // The point given is off its row, x + y = 3, so x has to go past its upper bound.
  const problem = {
    ...solvableLp(0, 1),
    matrix: fromRows([[1, 1]]),
    cost: Float64Array.of(0, 1),
    lower: Float64Array.of(0, 0, 3),
    upper: Float64Array.of(2, 2, 3),
    penalty: new Float64Array(3).fill(Infinity),
  };
  const iterate = blankIterate(problem);
  iterate.x.set([1, 0, 3]);
  iterate.states.set([State.superbasic, State.atLower, State.atLower]);
  iterate.reducedCosts.set([0, 1, 0]);
  expect(pushToVertex(problem, iterate, settings, cold)).toBe(false);
  const { ending } = new DualSimplex(problem, iterate, settings).solve({ ...cold, warm: true });
  expect([ending, ...iterate.x]).toEqual(['optimal', 2, 1, 3]);
});

it('passes thousands of breakpoints in one step', () => {
  const n = 5000;
  const problem = {
    ...solvableLp(0, 1),
    matrix: fromRows([new Float64Array(n).fill(1)]),
    cost: Float64Array.from({ length: n }, (_, j) => 1 + ((37 * j) % n)),
    lower: new Float64Array(n + 1).fill(3210.5, n),
    upper: new Float64Array(n + 1).fill(1).fill(Infinity, n),
  };
  const iterate = blankIterate(problem);
  const outcome = new DualSimplex(problem, iterate, settings).solve(cold);
  expect(outcome).toEqual({ ending: 'optimal', iterations: 1 });
  expect(iterate.reducedCosts[n]).toBe(3211);
});

it('stops when the monitor says so, and at the iteration limit', () => {
  const problem = solvableLp(2, 300);
  const monitor = { iteration: ({ iteration }: { iteration: number }) => iteration === 2 };
  const solve = (iterationLimit: number) =>
    new LinearSolver(problem, blankIterate(problem), settings, monitor).solve({
      ...cold,
      iterationLimit,
    });
  expect(solve(100)).toEqual({ ending: 'stopped', iterations: 2 });
  expect(solve(1)).toEqual({ ending: 'iteration-limit', iterations: 1 });
});
