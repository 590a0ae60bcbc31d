import { curveFit, findRoot } from '@superbasic/fit';
import { Model } from '@superbasic/model';
import { minimize, solve } from '@superbasic/sqp';
import { expect, test } from 'vitest';
import { multistart } from './index.js';

const himmelblau = ([x, y]: Float64Array) => (x * x + y - 11) ** 2 + (x + y * y - 7) ** 2;
const VALLEYS = ['-2.805,3.131', '-3.779,-3.283', '3.000,2.000', '3.584,-1.848'];
const places = (minima: readonly { x: readonly number[] }[], unit = 1) =>
  minima.map(({ x }) => x.map((value) => (value / unit).toFixed(3)).join()).sort();

test.each([
  ['within bounds', { lower: -5, upper: 5 }],
  ['with none', {}],
  ['with bounds that stand for none', { lower: -1e6, upper: 1e20 }],
])("Himmelblau's four minima are found %s", (_, bounds) => {
  const problem = { start: [1, 1], objective: himmelblau, ...bounds };
  const { status, minima, starts, message } = multistart(minimize, problem, { starts: 30 });
  expect([status, starts, places(minima)]).toEqual(['optimal', 30, VALLEYS]);
  expect(minima.reduce((sum, { count }) => sum + count, 0)).toBe(30);
  expect(message).toMatch(/30 starts found 4 local minima; there may be a better one\.$/);
});

test.each([1e-6, 1e6])('they are told apart in units of %s', (unit) => {
  const objective = (x: Float64Array) => himmelblau(x.map((value) => value / unit));
  const problem = { start: [unit, unit], lower: -5 * unit, upper: 5 * unit, objective };
  expect(places(multistart(minimize, problem).minima, unit)).toEqual(VALLEYS);
});

test('a flat minimum is one minimum', () => {
  const model = new Model('var x; var y; minimize (x - 1)^4 + (y - 2)^4');
  expect(multistart(model).minima).toMatchObject([{ count: 20 }]);
});

test("the user's start goes first, the others keep to the bounds, and the seed picks them", () => {
  const startsFor = (seed: number) => {
    const seen: number[][] = [];
    const spy: typeof solve = (problem, options) => {
      seen.push(Array.from(problem.start));
      return solve(problem, options);
    };
    const bounds = { lower: [0, 3, -Infinity], upper: [16, 3, -2] };
    multistart(spy, { start: [7, 3, -5], cost: [1, 0, -1], ...bounds }, { starts: 17, seed });
    return seen;
  };
  const [own, ...others] = startsFor(1);
  expect(own).toEqual([7, 3, -5]);
  expect(new Set(others.map(([x]) => Math.floor(x)))).toEqual(new Set(Array(16).keys()));
  expect(others.every(([, y, z]) => y === 3 && z <= -2)).toBe(true);
  expect(startsFor(1).slice(1)).toEqual(others);
  expect(startsFor(2).slice(1)).not.toEqual(others);
});

test("a model's best solution keeps its methods, and counts all the work", () => {
  const model = new Model('var x >= 0, <= 20, start 1; maximize x * sin(x)');
  const [single, best] = [model.solve(), multistart(model)];
  expect(single.value('x')).toBeCloseTo(2.0288, 3);
  expect(best.value('x')).toBe(20);
  const heights = [18.2589, 14.1724, 7.9167, 1.8197].map((f) => expect.closeTo(f, 3));
  expect(best.minima.map(({ objective }) => objective)).toEqual(heights);
  expect(best.evaluations).toBeGreaterThan(single.evaluations + 19);
});

test('a fit finds the frequency that one start misses, and equations give each root', () => {
  const x = Array.from({ length: 40 }, (_, i) => i / 10);
  const y = x.map((t) => 2 * Math.sin(7 * t));
  const curve = (t: number, [size, rate]: Float64Array) => size * Math.sin(rate * t);
  const problem = { curve, x, y, start: [1, 1], lower: 0, upper: 10 };
  expect(curveFit(problem).objective).toBeGreaterThan(1);
  const fit = multistart(curveFit, problem, { absoluteSigma: true });
  expect([...fit.x]).toEqual([expect.closeTo(2, 5), expect.closeTo(7, 5)]);
  expect(fit.standardErrors).toHaveLength(2);

  const roots = multistart(findRoot, { start: [1], equations: ([t]) => [t * t - 4] });
  expect(places(roots.minima)).toEqual(['-2.000', '2.000']);
});

test('another start finds the feasible point that the first cannot reach', () => {
  const model = new Model('var x >= 0, <= 30, start 2; minimize x; x * sin(x) >= 19');
  expect(model.solve({ restartLimit: 0 }).status).not.toBe('optimal');
  expect(multistart(model, { restartLimit: 0 }).status).toBe('optimal');
});

test('a verdict that is not an optimum stands, and a ray beside one is told', () => {
  const none = multistart(new Model('var x; minimize x; x^2 <= -1; x >= 1; x <= 0'));
  expect(none).toMatchObject({ status: 'infeasible', minima: [] });
  const cubic = new Model('var x; minimize x^3 - 3 * x');
  expect(multistart(cubic, { start: [-2] }).status).toBe('unbounded');
  const { status, objective, message } = multistart(cubic, { start: [2] });
  expect([status, objective]).toEqual(['optimal', expect.closeTo(-2, 6)]);
  expect(message).toMatch(/but from \d+ the objective is unbounded/);
});

test('a stop or the time limit ends the hunt, and what was found stays optimal', () => {
  const controller = new AbortController();
  let solves = 0;
  const aborting: typeof minimize = (problem, options) => {
    if (++solves === 4) controller.abort();
    return minimize(problem, options);
  };
  const problem = { start: [1, 1], objective: himmelblau };
  const stopped = multistart(aborting, problem, { signal: controller.signal });
  expect([stopped.status, solves]).toEqual(['optimal', 4]);
  expect(multistart(minimize, problem, { timeLimit: 0 })).toMatchObject({
    status: 'time-limit',
    starts: 1,
  });
});

test('misuse throws', () => {
  const model = new Model('var x; minimize x^2');
  expect(() => multistart(model, { starts: 0 })).toThrow(
    'options.starts is 0, but must be a whole',
  );
  expect(() => multistart(model, { seed: 0.5 })).toThrow('options.seed is 0.5');
  expect(() => multistart({ start: [1] } as never)).toThrow('as in multistart(minimize, problem)');
});

test("the start's own minimum is not displaced by one that is lower by rounding error", () => {
  const objective = ([x]: Float64Array) => 10 + (x - 1) ** 2 + 1e-11 * Math.sin(1e15 * x);
  const problem = { start: [0], objective, gradient: ([x]: Float64Array) => [2 * (x - 1)] };
  const { x, minima } = multistart(minimize, problem, { starts: 20 });
  const own = minimize(problem);
  expect([x[0], minima.map(({ objective }) => objective)]).toEqual([own.x[0], [own.objective]]);
});
