import { describe, expect, it } from 'vitest';
import { minimize, State, solve } from '../../index.js';
import { distance, HS71, hs71, planted, withoutDerivatives } from '../../testing/problems.js';

const INTERIOR = { method: 'interior' };
const SEEDS = Array.from({ length: 40 }, (_, seed) => seed);

describe.each([
  ['exact second derivatives', {}, (problem) => problem],
  ['a limited-memory Hessian', { hessian: 'quasi-newton' }, (problem) => problem],
  ['differences', {}, withoutDerivatives],
])('the interior method, with %s', (_, options, change) => {
  it.each([{}, { spread: 6 }, { stretch: 3 }])('finds a planted solution (%j)', (disguise) => {
    for (const seed of SEEDS) {
      const { problem, errorOf } = planted(seed, disguise);
      const { status, x, message } = solve(change(problem), { ...INTERIOR, ...options });
      expect(status, `${seed}: ${message}`).toBe('optimal');
      expect(errorOf(x), `seed ${seed}`).toBeLessThan(1e-3);
    }
  });

  it('never evaluates outside the bounds', () => {
    const problem = change(hs71());
    const seen = [];
    const evaluate = (x, out, derivatives) => {
      seen.push(...x);
      problem.evaluate(x, out, derivatives);
    };
    const { objective } = solve({ ...problem, evaluate }, { ...INTERIOR, ...options });
    expect(objective).toBeCloseTo(HS71.objective, 5);
    expect(Math.min(...seen)).toBeGreaterThanOrEqual(1);
    expect(Math.max(...seen)).toBeLessThanOrEqual(5);
  });
});

it('ends exactly on its bounds, with states and multipliers that a warm start can use', () => {
  const result = solve(hs71(), INTERIOR);
  expect(result.x[0]).toBe(1);
  expect(result.states[0]).toBe(State.atLower);
  expect([...result.boundMultipliers.subarray(1)].map(Math.abs).sort()[2]).toBeLessThan(1e-5);
  expect(distance(result.multipliers, HS71.multipliers)).toBeLessThan(1e-4);
  const again = solve(hs71(), { warmStart: result.warmStart });
  expect(again.status).toBe('optimal');
  expect(again.iterations).toBeLessThanOrEqual(1);
});

it('keeps callbacks to the linear rows', () => {
  let least = Infinity;
  const result = solve(
    {
      start: [0, 3],
      linear: { rows: [0, 0], columns: [0, 1], values: [1, -1] },
      rowLower: [0.1],
      rowUpper: [Infinity],
      jacobian: { rows: [], columns: [] },
      evaluate([a, b], out) {
        least = Math.min(least, a - b);
        out.objective = a * a + b * b - Math.log(a - b);
        out.gradient.set([2 * a - 1 / (a - b), 2 * b + 1 / (a - b)]);
      },
    },
    INTERIOR,
  );
  expect(distance(result.x, [0.5, -0.5])).toBeLessThan(1e-4);
  expect(least).toBeGreaterThan(0.09);
});

it('reports each iteration once, and stops when asked', () => {
  const seen = [];
  const onIteration = ({ iteration }) => (seen.push(iteration) > 3 ? 'stop' : undefined);
  expect(solve(hs71(), { ...INTERIOR, onIteration }).status).toBe('stopped');
  expect(seen).toEqual([0, 1, 2, 3]);
});

it.each([
  [
    'infeasible',
    [
      { value: ([x, y]) => x * x + y * y, upper: 1 },
      { value: ([x, y]) => x * y, lower: 2 },
    ],
  ],
  ['unbounded', [{ value: ([, y]) => y * y, upper: 1 }]],
])('leaves the verdict %s to the verifier', (status, constraints) => {
  const result = minimize({ start: [1, 2], objective: ([x]) => -x, constraints }, INTERIOR);
  expect(result.status, result.message).toBe(status);
});

// The trap of Wächter and Biegler (2000), which only a restoration phase gets out of.
it('restores feasibility where its steps are blocked by the bounds', () => {
  const result = minimize(
    {
      start: [-2, 3, 1],
      lower: [-Infinity, 0, 0],
      objective: ([x]) => x,
      constraints: [
        { value: ([x, s]) => x * x - s, equals: 1 },
        { value: ([x, , t]) => x - t, equals: 0.5 },
      ],
    },
    INTERIOR,
  );
  expect(result.status, result.message).toBe('optimal');
  expect(distance(result.x, [1, 0, 0.5])).toBeLessThan(1e-5);
});
