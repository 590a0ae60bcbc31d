import { describe, expect, it } from 'vitest';
import { minimize } from '../minimize.js';
import { seededRandom } from '../random.js';

const SEEDS = [1, 2, 3, 4, 5];
const randomFor = (seed: number) => seededRandom(97_760_055 * seed);
const ratios = (x: Float64Array, truth: number[]) => truth.map((value, j) => x[j] / value);
const ones = (count: number) => new Array(count).fill(expect.closeTo(1, 2));

type Curve = (p: ArrayLike<number>, t: number) => number;

function fit(curve: Curve, truth: number[], times: number[], start: number[]) {
  const objective = (p: Float64Array) =>
    times.reduce((sum, t) => sum + (curve(p, t) - curve(truth, t)) ** 2, 0);
  return minimize({ start, objective });
}

describe.each(SEEDS)('a fit (seed %i)', (seed) => {
  const steps = Array.from({ length: 20 }, (_, k) => k);
  const decay: Curve = (p, t) => p[0] * Math.exp(-t / p[1]);

  it('finds a decay in microvolts and nanoseconds', () => {
    const random = randomFor(seed);
    const truth = [1e-6 * (1 + random()), 1e-9 * (3 + 4 * random())];
    const times = steps.map((k) => 1e-9 * k);
    const { status, x } = fit(decay, truth, times, [1e-6, 2e-9]);
    expect([status, ...ratios(x, truth)]).toEqual(['optimal', ...ones(2)]);
  });

  it('finds a peak against Unix times', () => {
    const random = randomFor(seed);
    const epoch = 1.7e9;
    const peak: Curve = (p, t) => p[0] * Math.exp(-(((t - p[1]) / p[2]) ** 2));
    const truth = [2 + random(), epoch + 500 + 100 * random(), 150 + 50 * random()];
    const times = steps.map((k) => epoch + 60 * k);
    const { status, x } = fit(peak, truth, times, [1, epoch + 450, 200]);
    expect([status, x[1]]).toEqual(['optimal', expect.closeTo(truth[1], 0)]);
  });

  it('does not end on the plateau where a rate has grown too large', () => {
    const random = randomFor(seed);
    const rise: Curve = (p, t) => p[0] * (1 - Math.exp(-p[1] * (t + 1)));
    const truth = [200 + 100 * random(), 0.2 + 0.2 * random()];
    const { status, x } = fit(rise, truth, steps, [1, 1]);
    expect([status, ...ratios(x, truth)]).toEqual(['optimal', ...ones(2)]);
  });
});

it('does not call a start on an endless plateau optimal', () => {
  const objective = ([x]: Float64Array) => 1 - Math.exp(-((x - 12_345) ** 2));
  expect(minimize({ start: [0], objective }).status).toBe('stationary');
});

describe('a small residual', () => {
  const root = (value: (x: number) => number, equals: number) =>
    minimize({
      start: [1],
      objective: () => 0,
      constraints: [{ value: ([x]) => value(x), equals }],
    });

  it.each(SEEDS)('is not enough if the root is far off (seed %i)', (seed) => {
    const truth = 2 + 3 * randomFor(seed)();
    const { status, x } = root((x) => 1e-10 * (x ** 3 - truth ** 3), 0);
    expect([status, x[0] / truth]).toEqual(['optimal', ...ones(1)]);
  });

  it.each(SEEDS)('is not enough if the root is tiny (seed %i)', (seed) => {
    const truth = 1e-7 * (1 + randomFor(seed)());
    const { status, x } = root((x) => x * x, truth ** 2);
    expect([status, Math.abs(x[0]) / truth]).toEqual(['optimal', ...ones(1)]);
  });

  it('is not enough if there is no root', () => {
    expect(root(Math.exp, -1e-9).status).not.toBe('optimal');
    expect(root((x) => 1e-9 * (x * x + 1), 0).status).not.toBe('optimal');
  });
});
