import { type CscMatrix, fromTriplets, multiply } from '@superbasic/sparse-la';
import { expect, it } from 'vitest';
import { chooseAlgorithms } from '../choose-algorithms.js';
import { State } from '../slack-problem.js';
import { solveQp } from '../solve/solve-qp.js';
import { listOf, pose, randomCase, uniform } from './testing/cases.js';

/** Row i has `stencil` from column i on. */
function band(rows: number, stencil: number[]): CscMatrix {
  const width = stencil.length;
  return fromTriplets(rows, rows + width - 1, {
    rows: listOf(rows * width, (k) => Math.floor(k / width)),
    columns: listOf(rows * width, (k) => Math.floor(k / width) + (k % width)),
    values: listOf(rows * width, (k) => stencil[k % width]),
  });
}

it('fits a convex curve to concave data, where the rows are all active and nearly dependent', () => {
  const n = 3000;
  // The data are symmetric, so the nearest convex curve is level, at their mean.
  const data = listOf(n, (j) => Math.sin((Math.PI * j) / (n - 1)));
  const mean = data.reduce((sum, value) => sum + value) / n;
  const result = solveQp({
    hessian: band(n, [1]),
    cost: data.map((value) => -value),
    matrix: band(n - 2, [1, -2, 1]),
    rowLower: 0,
  });
  expect(result.status).toBe('optimal');
  expect(result.iterations).toBeLessThan(60);
  expect(Math.max(...result.x.map((value) => Math.abs(value - mean)))).toBeLessThan(1e-6);
});

it('returns a basis, and a warm start that needs no iterations', () => {
  const n = 2000;
  const problem = {
    hessian: band(n, [1]),
    cost: listOf(n, uniform(1)),
    matrix: band(n - 1, [1, -1]),
    rowLower: -0.8,
    rowUpper: 0.8,
    lower: -0.7,
  };
  const cold = solveQp(problem);
  expect(cold.status).toBe('optimal');
  expect(cold.iterations).toBeLessThan(30);
  expect(Math.max(...multiply(problem.matrix, cold.x))).toBeCloseTo(0.8, 10);
  expect(cold.warmStart.states.filter((state) => state === State.basic)).toHaveLength(n - 1);
  const warm = solveQp(problem, { warmStart: cold.warmStart });
  expect(warm.iterations).toBe(0);
  expect(warm.objective).toBeCloseTo(cold.objective, 9);
});

it('leaves a small problem to the active-set method, unless told otherwise', () => {
  const { problem } = pose(randomCase(3, 'definite'));
  expect(chooseAlgorithms(problem, { qpMethod: 'auto' }, 'warm')).toEqual(['active-set']);
  expect(chooseAlgorithms(problem, { qpMethod: 'interior' }, 'warm')[0]).toBe('kkt');
  const productsOnly = { ...problem, hessian: { multiply: () => {} } };
  expect(chooseAlgorithms(productsOnly, { qpMethod: 'interior' }, 'warm')).toEqual(['active-set']);
});
