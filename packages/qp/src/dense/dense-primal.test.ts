import { describe, expect, test } from 'vitest';
import {
  type Curvature,
  contradicted,
  inner,
  listOf,
  optimalityError,
  randomCase,
  uniform,
} from '../kkt/testing/cases.js';
import { State } from '../slack-problem.js';
import { boxCase, poseDense } from '../testing/slack-cases.js';

const CURVATURES: Curvature[] = ['none', 'definite', 'semidefinite', 'indefinite', 'low-rank'];
const seeds = (count: number) => listOf(count, (seed) => seed);

function expectOptimal(posed: ReturnType<typeof poseDense>, warm = false): void {
  expect(posed.solve({ warm, curvature: 'convexify' }).ending).toBe('optimal');
  expect(optimalityError(posed)).toBeLessThan(1e-6);
  const basics = posed.iterate.states.filter((state) => state === State.basic);
  expect(basics.length).toBe(posed.dense.rows.length);
}

describe.each(CURVATURES)('random problems whose curvature is %s', (curvature) => {
  test('are solved cold, and warm from any states', () => {
    for (const seed of seeds(100)) {
      const posed = poseDense(randomCase(seed, curvature));
      expectOptimal(posed);
      const next = uniform(seed);
      const { cost } = posed.problem;
      cost.set(cost.map((value) => value + next()));
      expectOptimal(posed, true);
      posed.iterate.states.set(posed.iterate.states.map(() => 4 * Math.abs(next())));
      expectOptimal(posed, true);
    }
  });

  test('are infeasible, until rows are made elastic', () => {
    for (const seed of seeds(60)) {
      const posed = poseDense(contradicted(randomCase(seed, curvature), seed));
      expect(posed.solve().ending).toBe('infeasible');
      posed.problem.penalty.fill(1 + seed, posed.problem.cost.length);
      expectOptimal(posed, true);
    }
  });
});

test("Beale's degenerate LP does not cycle", () => {
  const cost = [-0.75, 20, -0.5, 6];
  const posed = poseDense({
    cost,
    rows: [
      [0.25, -8, -1, 9],
      [0.5, -12, -0.5, 3],
    ],
    lower: [0, 0, 0, 0, -Infinity, -Infinity],
    upper: [Infinity, Infinity, 1, Infinity, 0, 0],
  });
  expectOptimal(posed);
  expect(inner(cost, posed.iterate.x)).toBeCloseTo(-1.25, 12);
});

test('a flat direction with no bound ahead is a ray', () => {
  const hessian = [
    [1, -1],
    [-1, 1],
  ];
  const { ending, ray = [] } = poseDense(boxCase(hessian, [-1, 0], 0, Infinity)).solve();
  expect(ending).toBe('unbounded');
  expect(ray[0]).toBeGreaterThan(0);
  expect(ray[1] / ray[0]).toBeCloseTo(1, 12);
});

test('a saddle in a corner is left to another method', () => {
  const hessian = [
    [0, -1],
    [-1, 0],
  ];
  expect(poseDense(boxCase(hessian, [0, 0], 0, 1)).solve().ending).toBe('numerical-failure');
});

test('the monitor sees the objective fall, and can stop the solve', () => {
  const objectives: number[] = [];
  const hessian = listOf(4, (i) => listOf(4, (j) => Number(i === j)));
  const posed = poseDense(boxCase(hessian, [-1, -2, -3, -4], 0, 9), {
    iteration: ({ objective }) => objectives.push(objective) === 2,
  });
  expect(posed.solve().ending).toBe('stopped');
  expect(objectives).toEqual([-8, -12.5]);
});
