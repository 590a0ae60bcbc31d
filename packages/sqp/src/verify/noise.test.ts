import { describe, expect, it } from 'vitest';
import { minimize } from '../minimize.js';
import { seededRandom } from '../random.js';

const valley = ([x, y]: Float64Array) => 100 * (y - x * x) ** 2 + (1 - x) ** 2;
const slopes = ([x, y]: Float64Array) => [-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)];

function startFor(seed: number): number[] {
  const random = seededRandom(97_760_055 * seed);
  return seed === 0 ? [-1.2, 1] : [-1 - random(), 2 * random()];
}

describe.each<[string, (x: Float64Array) => number]>([
  ['in single precision', (x) => Math.fround(1 + valley(x))],
  ['rounded to six places', (x) => Number(valley(x).toFixed(6))],
  ['with noise', (x) => valley(x) + 1e-7 * Math.sin(1e13 * x[0] + 3e12 * x[1])],
])('an objective %s', (_, objective) => {
  it.each([0, 1, 2, 3])('ends soon, near its minimum, and says why (seed %i)', (seed) => {
    for (const gradient of [undefined, slopes]) {
      const { x, iterations, message } = minimize({ start: startFor(seed), objective, gradient });
      expect(valley(x)).toBeLessThan(1e-3);
      expect(iterations).toBeLessThan(1000);
      expect(message).toMatch(/^Optimal|has noise or rounding error/);
    }
  });

  it('does not hide a gradient that is really wrong', () => {
    const gradient = (x: Float64Array) => slopes(x).map((slope) => -slope);
    expect(minimize({ start: startFor(0), objective, gradient }).status).toBe('wrong-derivatives');
  });
});

describe('a kink', () => {
  const objective = ([x, y]: Float64Array) => 10 * Math.abs(x - y) + (x + y - 2) ** 2;
  const gradient = ([x, y]: Float64Array) =>
    [1, -1].map((side) => 10 * side * Math.sign(x - y) + 2 * (x + y - 2));

  it.each([1, 2, 3, 4])('ends soon, at the minimum or with the reason (seed %i)', (seed) => {
    for (const given of [undefined, gradient]) {
      const result = minimize({ start: startFor(seed), objective, gradient: given });
      expect(result.iterations).toBeLessThan(1000);
      if (result.status === 'optimal') expect(result.objective).toBeLessThan(1e-4);
      else expect(result.message).toMatch(/not smooth/);
    }
  });
});

describe('difference intervals that the caller sets', () => {
  it.each([1e-2, 1e-4, 1e-9])('are obeyed (%d)', (differenceInterval) => {
    const start = [3, -7];
    const points: Float64Array[] = [];
    const objective = (x: Float64Array) => {
      points.push(x);
      return valley(x);
    };
    minimize({ start, objective }, { differenceInterval, iterationLimit: 0 });
    start.forEach((value, j) => {
      const moved = points.find((x) => x[j] !== value)?.[j] ?? value;
      expect((moved - value) / (1 + Math.abs(value)) / differenceInterval).toBeCloseTo(1, 4);
    });
  });
});

it('calls no stall optimal in a narrow valley that falls for ever', () => {
  const { status } = minimize({
    start: [1, 1],
    lower: [0.1, -Infinity],
    objective: ([x, y]) => 1 + 100 * (y - x * x) ** 2 + 1 / x,
  });
  expect(status).not.toBe('optimal');
});
