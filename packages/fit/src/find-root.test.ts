import { describe, expect, it } from 'vitest';
import { findRoot } from './index.js';
import { gap, list } from './testing/data.js';

const { exp, sin } = Math;
type System = (x: number[]) => number[];

describe('findRoot', () => {
  it.each<[string, number[], System, number[]]>([
    ['a simple root', [0], ([x]) => [x ** 3 - 8], [2]],
    ['a double root', [3], ([x]) => [x * x - 2 * x + 1], [1]],
    ['a root at 0', [1], ([x]) => [sin(x)], [0]],
    ['a triple root at 0', [3], ([x]) => [x ** 3], [0]],
    ['a root behind a hump', [3], ([x]) => [(x - 1) * exp(-x * x)], [1]],
    ['a root from an undefined start', [-1], ([x]) => [Math.log(x)], [1]],
    [
      'a root of three equations in two unknowns',
      [0, 0],
      ([x, y]) => [x - 1, y - 2, x * y - 2],
      [1, 2],
    ],
    [
      "Powell's singular root",
      [3, -1, 0, 1],
      ([a, b, c, d]) => [a + 10 * b, c - d, (b - 2 * c) ** 2, (a - d) ** 2],
      [0, 0, 0, 0],
    ],
  ])('finds %s', (_, start, equations, root) => {
    const { status, x } = findRoot({ start, equations });
    expect(status).toBe('optimal');
    expect(Math.hypot(...root.map((value, j) => value - x[j]))).toBeLessThan(1e-6);
  });

  it.each<[string, number[], System]>([
    ['exp(-x)', [0], ([x]) => [exp(-x)]],
    ['1 / x', [1], ([x]) => [1 / x]],
    ['x^2 + 1e-9', [1], ([x]) => [x * x + 1e-9]],
    ['x^2 + 1e-9 from afar', [1e4], ([x]) => [x * x + 1e-9]],
    ['exp(-y) beside a large unknown', [1, 1], ([x, y]) => [x - 1e9, exp(-y)]],
    ['tiny equations that conflict', [1], ([x]) => [1e-9 * (x - 1), 1e-9 * (x - 2)]],
    ['a tiny constant', [1], () => [1e-9]],
  ])('claims no root of %s', (_, start, equations) => {
    expect(findRoot({ start, equations }).status).not.toBe('optimal');
  });

  it.each([1e-20, 1, 1e20].flatMap((a) => [1e-9, 1e9].map((b) => [a, b])))(
    'works with values in units of %d, and unknowns in units of %d',
    (a, b) => {
      const equations: System = ([x, y]) => [
        a * ((x / b) ** 2 + (y / b) ** 2 - 5),
        a * (exp(x / b - 1) - y / b + 1),
      ];
      const { status, x } = findRoot({ start: [b, b], equations });
      expect(status).toBe('optimal');
      expect(gap(x, [b, 2 * b])).toBeLessThan(1e-9);
    },
  );

  it('finds the root that is within the bounds', () => {
    const { x } = findRoot({ start: [1], upper: -1, equations: ([v]) => [v * v - 4] });
    expect(x[0]).toBeCloseTo(-2, 9);
  });

  it('solves 100 equations in few calls', () => {
    let calls = 0;
    const equations = (x: Float64Array) => {
      calls++;
      return list(100, (i) => (3 - 2 * x[i]) * x[i] - (x[i - 1] ?? 0) - 2 * (x[i + 1] ?? 0) + 1);
    };
    const result = findRoot({ start: list(100, () => -1), equations });
    expect(result).toMatchObject({ status: 'optimal', evaluations: calls });
    expect(calls).toBeLessThan(1500);
    expect(Math.hypot(...equations(result.x))).toBeLessThan(1e-10);
  });

  it('keeps to a limit', () => {
    const result = findRoot(
      { start: [100], equations: ([x]) => [x ** 3 - 2] },
      { iterationLimit: 2 },
    );
    expect(result).toMatchObject({ status: 'iteration-limit', iterations: 2 });
  });

  it('refuses an empty list', () => {
    expect(() => findRoot({ start: [1], equations: () => [] })).toThrow(
      'equations returned no values',
    );
  });
});
