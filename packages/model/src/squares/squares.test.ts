import { curveFit } from '@superbasic/fit';
import { describe, expect, it } from 'vitest';
import { Model } from '../index.js';

const t = Array.from({ length: 30 }, (_, i) => i / 5);
const y = t.map((time) => 5 * Math.exp(-0.8 * time) + 1 + 0.05 * Math.sin(40 * time));
const curve = (time: number, [a, k, c]: number[]) => a * Math.exp(-k * time) + c;
const SQUARES = 'minimize sum(i in 0..29: (a * exp(-k * t[i]) + c - y[i])^2)';
const modelOf = (text: string) => new Model(text, { where: { t, y } });
const decay = (more = '') => modelOf(`var a, k, c; ${SQUARES}; ${more}`);
const near = (values: Iterable<number>) => [...values].map((value) => expect.closeTo(value, 6));

describe('the standard errors of a model', () => {
  it('are those of the mean, with weights and parameters', () => {
    const text = 'var m; param p = 6; minimize 4 * ((m - 1)^2 + (m - 2)^2 + (m - p)^2)';
    const solution = new Model(text).solve();
    expect(solution.standardError('m')).toBeCloseTo(Math.sqrt(7 / 3), 9);
    expect(solution.standardError('m^2 + p')).toBeCloseTo(6 * Math.sqrt(7 / 3), 5);
  });

  it.each([
    ['', []],
    ['a + c == 6.1', [{ value: ([a, , c]: number[]) => a + c, equals: 6.1 }]],
  ])('agree with differences, under "%s"', (text, constraints) => {
    const solution = decay(text).solve({ start: { a: 4, k: 1 } });
    const fit = curveFit({ curve, x: t, y, start: [4, 1, 0], constraints });
    expect(['a', 'k', 'c'].map(solution.standardError)).toEqual(near(fit.standardErrors));
  });

  it('are NaN on a bound, and where the data do not tell', () => {
    const bounded = modelOf(`var a, c; var k <= 0.5; ${SQUARES}`).solve();
    expect(['a', 'k'].map(bounded.standardError).map(Number.isNaN)).toEqual([false, true]);
    const twice = modelOf('var a, b; minimize sum(i in 0..29: (a + b - y[i])^2)').solve();
    expect(twice.standardError('a')).toBeNaN();
  });

  it('are refused for other objectives and endings', () => {
    const other = new Model('var x; minimize (x - 1)^2 + x').solve();
    expect(() => other.standardError('x')).toThrow('does not minimise a sum of squares');
    const cut = decay().solve({ iterationLimit: 1 });
    expect(() => cut.standardError('a')).toThrow('its status is iteration-limit');
  });
});

describe('a nonlinear regression', () => {
  it('keeps apart terms that a Newton method would merge', () => {
    const term = (a: string, k: string) => `${a} * exp(-${k} * i / 20)`;
    const sumOf = (...names: string[]) =>
      [0, 2, 4].map((k) => term(names[k], names[k + 1])).join(' + ');
    const [fitted, exact] = [sumOf(...'abcdef'), sumOf('0.1', '1', '0.9', '3', '1.5', '5')];
    const model = new Model(
      `var a, b, c, d, e, f; minimize sum(i in 0..23: (${fitted} - (${exact}))^2)`,
    );
    const solution = model.solve({ start: { a: 1, b: 0.3, c: 6, d: 6, e: 6, f: 7 } });
    expect(solution.status).toBe('optimal');
    expect(solution.objective).toBeLessThan(1e-20);
  });

  it('numbers its iterations in order, and is the same when asynchronous', async () => {
    const seen: number[] = [];
    const solution = decay().solve({ onIteration: ({ iteration }) => seen.push(iteration) });
    expect(seen).toEqual([...Array(solution.iterations + 1).keys()]);
    expect(await decay().solveAsync()).toEqual(solution);
  });

  it('fits a power law through the origin', () => {
    const text = 'minimize sum(i in 0..29: (a * t[i]^b - 2 * sqrt(t[i]))^2)';
    const solution = modelOf(`var a, b start 1; ${text}`).solve();
    expect(solution.status).toBe('optimal');
    expect([...solution.x]).toEqual(near([2, 0.5]));
  });

  it('stops on request', () => {
    const solution = decay().solve({ onIteration: ({ iteration }) => iteration === 2 && 'stop' });
    expect(solution).toMatchObject({ status: 'stopped', iterations: 2 });
  });
});

it.each(['solve', 'solveAsync'] as const)(
  '%s calls no regression optimal where it fits only the largest datum',
  async (method) => {
    const terms = [1, 2, 3, 4, 5, 6].map(
      (t) => `(a * exp(${40 * t} * b) - ${3 * Math.exp(t / 10) + (-1) ** t / 10})^2`,
    );
    for (const [a, b] of [
      [7.9, 0.42],
      [1.03, 0.3],
      [-8.4, -0.58],
    ]) {
      const model = new Model();
      model.variable('a', { start: a });
      model.variable('b', { start: b });
      model.minimize(terms.join(' + '));
      const { status, objective } = await model[method]();
      // The curve that made the data misses each datum by 0.1.
      expect(status === 'optimal').toBe(objective <= 6 * 0.1 ** 2);
    }
  },
);

it.each([
  [1e-3, 1e3],
  [1e-6, 1e-6],
  [1e-9, 1e-3],
])('calls no straight line the best charging curve, in units of %d and %d', (second, volt) => {
  const t = Array.from({ length: 25 }, (_, i) => (i * second) / 10);
  const y = t.map((_, i) => volt * (3.3 * (1 - Math.exp(-0.21 * i)) + 0.005 * Math.sin(7 * i)));
  const text = 'var a, b; minimize sum(i in 0..24: (a * (1 - exp(-t[i] * b)) - y[i])^2)';
  const { status, objective } = new Model(text, { where: { t, y } }).solve();
  expect(status === 'optimal').toBe(objective <= 25 * (0.005 * volt) ** 2);
});
