import { describe, expect, it } from 'vitest';
import { minimize } from '../../minimize.js';
import { drive, solve } from '../../solve.js';
import { distance, HS71, hs71, randomFor, rosenbrock } from '../../testing/problems.js';

/** Equations with a tridiagonal Jacobian, and the root x = 1. */
function banded(n) {
  const entries = Array.from({ length: n }, (_, i) =>
    [i - 1, i, i + 1].filter((j) => j >= 0 && j < n).map((j) => [i, j]),
  ).flat();
  return {
    start: new Array(n).fill(2),
    rowLower: new Array(n).fill(2),
    rowUpper: new Array(n).fill(2),
    objectiveVariables: [],
    jacobian: { rows: entries.map(([i]) => i), columns: entries.map(([, j]) => j) },
    evaluate(x, out) {
      for (let i = 0; i < n; i++)
        out.constraints[i] = 4 * x[i] ** 3 - (x[i - 1] ?? 1) - (x[i + 1] ?? 1) ** 2;
    },
  };
}

function spoiled(problem, spoil) {
  return {
    ...problem,
    hessian: undefined,
    evaluate(x, out) {
      problem.evaluate(x, out);
      spoil(out);
    },
  };
}

describe('differences', () => {
  it.each([30, 1000])('cost three calls a point for a tridiagonal Jacobian of size %i', (n) => {
    const result = solve(banded(n));
    expect(distance(result.x, new Array(n).fill(1))).toBeLessThan(1e-6);
    // The first differences are central, to find the intervals.
    expect(result.evaluations).toBe(3 + 4 * (result.iterations + 1));
  });

  it('work on a detected pattern', () => {
    const calls = [];
    const result = solve(
      { ...banded(40), jacobian: 'detect' },
      { onIteration: ({ evaluations }) => calls.push(evaluations) },
    );
    expect(distance(result.x, new Array(40).fill(1))).toBeLessThan(1e-6);
    expect(calls[2] - calls[1]).toBe(4);
  });

  it('widen a detected pattern that proves too small at the solution', () => {
    const result = solve({
      start: [0, 0],
      rowUpper: [1],
      jacobian: 'detect',
      evaluate([a, b], out) {
        out.objective = (a - 3) ** 2 + (b - 5) ** 2;
        out.constraints[0] = a + Math.max(0, b - 3) ** 2;
      },
    });
    // On the row, with u = b - 3: (2 + u^2)^2 + (u - 2)^2 is least where 2 u^3 + 5 u = 2.
    const u = result.x[1] - 3;
    expect(2 * u ** 3 + 5 * u).toBeCloseTo(2, 4);
  });

  it('supply any subset of the entries', () => {
    const problem = hs71();
    for (let seed = 0; seed < 30; seed++) {
      const random = randomFor(seed);
      const known = Array.from({ length: 12 }, () => random() < 0.5);
      const evaluate = (x, out) => {
        const all = { ...out, gradient: new Float64Array(4), jacobian: new Float64Array(8) };
        problem.evaluate(x, all);
        out.objective = all.objective;
        all.gradient.forEach((slope, j) => {
          if (known[j]) out.gradient[j] = slope;
        });
        all.jacobian.forEach((slope, k) => {
          if (known[4 + k]) out.jacobian[k] = slope;
        });
      };
      expect(distance(solve({ ...problem, hessian: undefined, evaluate }).x, HS71.x)).toBeLessThan(
        1e-4,
      );
    }
  });

  it('turn central near the end, where forward ones are too coarse', () => {
    const { x } = minimize({ ...rosenbrock, gradient: undefined });
    expect(distance(x, [1, 1])).toBeLessThan(2e-5);
  });
});

describe('the derivative check', () => {
  const wrong = {
    ...spoiled(hs71(), (out) => {
      out.jacobian[6] *= 1.5;
    }),
    rowNames: ['volume', 'radius'],
  };

  it('names the row, the column and both values', () => {
    const result = solve(wrong, { derivativeCheck: 'all' });
    expect(result.status).toBe('wrong-derivatives');
    expect(result.message).toBe(
      'Wrong derivatives: the derivative of radius by x[2] is given as 15, but differences make it 10.',
    );
    expect(result.culprits).toMatchObject([
      { row: 1, variable: 2, value: 15, estimate: expect.closeTo(10, 5) },
    ]);
  });

  it('finds the row along one direction, at two calls', () => {
    let comparisons: unknown;
    const observer = {
      derivativesChecked: (_, found) => {
        comparisons = found;
      },
    };
    const result = drive(wrong, { derivativeCheck: 'direction', iterationLimit: 0 }, { observer });
    expect(comparisons.map(({ row, agrees }) => [row, agrees])).toEqual([
      [-1, true],
      [0, true],
      [1, false],
    ]);
    expect(result.evaluations).toBe(3);
  });

  it('runs by itself when the line search stalls', () => {
    const gradient = (x) => rosenbrock.gradient(x).map((slope, j) => (j === 1 ? -slope : slope));
    const result = minimize({ ...rosenbrock, gradient });
    expect(result.status).toBe('wrong-derivatives');
    expect(result.culprits).toMatchObject([{ row: -1, variable: 1 }]);
  });

  it('allows for rounding in a function with a huge constant', () => {
    const problem = spoiled(hs71(), (out) => {
      out.objective += 1e12;
    });
    expect(solve(problem, { derivativeCheck: 'all', iterationLimit: 0 }).status).toBe(
      'iteration-limit',
    );
  });
});
