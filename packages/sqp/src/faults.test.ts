import { describe, expect, it } from 'vitest';
import { solve } from './solve.js';
import { BOTH_WAYS, distance, randomFor, rosenbrock } from './testing/problems.js';

const sum = (x, term) => x.reduce((total, value, j) => total + term(value, j), 0);
const squares = { objective: (x) => sum(x, (v) => v * v), gradient: (x) => x.map((v) => 2 * v) };
const circle = { value: squares.objective, gradient: squares.gradient };
const plane = (...a) => ({ value: (x) => sum(x, (v, j) => a[j] * v), gradient: () => a });
const tilt = (...a) => ({ objective: plane(...a).value, gradient: () => a });
const times = (factor, f) => (x) => {
  const value = f(x);
  return typeof value === 'number' ? factor * value : Array.from(value, (entry) => factor * entry);
};

function expectOptimum(result, x, tolerance = 1e-4) {
  expect(result.status, result.message).toBe('optimal');
  expect(distance(result.x, x)).toBeLessThan(tolerance);
}

describe.each(BOTH_WAYS)('with %s', (_, minimize) => {
  describe('never claims success', () => {
    it('where two rows contradict each other', () => {
      const constraints = [
        { ...plane(1, 1), equals: 2 },
        { ...plane(0, 1), lower: 5, name: 'height' },
      ];
      const result = minimize({ ...squares, start: [3, 1], lower: 0, constraints });
      expect(result.status).toBe('infeasible');
      expect(result.culprits.reduce((total, { value }) => total + value, 0)).toBeCloseTo(3, 5);
    });

    it('where a row is out of reach of the bounds, and names it', () => {
      const constraints = [{ ...circle, lower: 7, name: 'radius' }];
      const result = minimize({
        ...tilt(1, 1),
        start: [0.5, 0.2],
        lower: 0,
        upper: 1,
        constraints,
      });
      expect(result.status).toBe('infeasible');
      expect(result.message).toContain('radius by 5');
    });

    it.each([1e-8, 1e10])('where the contradiction is scaled by %d', (factor) => {
      const row = {
        value: times(factor, circle.value),
        gradient: times(factor, circle.gradient),
        upper: factor,
      };
      const result = minimize({ ...tilt(1, 1), start: [3, 3], lower: 2, constraints: [row] });
      expect(result.status).toBe('infeasible');
    });

    it.each([
      ['an exponential', (v) => -Math.exp(v), (v) => -Math.exp(v)],
      ['a line', (v) => -v, () => -1],
      ['a logarithm, whose slope fades', (v) => -Math.log(v), (v) => -1 / v],
      ['a root', (v) => -Math.sqrt(v), (v) => -0.5 / Math.sqrt(v)],
    ])('while diverging along %s', (_, f, slope) => {
      const result = minimize({
        start: [1],
        lower: 1,
        objective: ([v]) => f(v),
        gradient: ([v]) => [slope(v)],
        variableNames: ['gain'],
      });
      expect(result.status, result.message).toBe('unbounded');
      expect(result.message).toContain('gain rises');
    });

    it.each([0, 1])('while falling into a logarithm at the bound %d', (bound) => {
      const result = minimize({
        start: [bound + 2, 3],
        lower: bound,
        objective: ([v, w]) => Math.log(v - bound) + (w - 2) ** 2,
        gradient: ([v, w]) => [1 / (v - bound), 2 * (w - 2)],
      });
      expect(['stalled', 'undefined', 'unbounded'], result.message).toContain(result.status);
      expect(result.objective).toBeLessThan(-20);
    });

    it.each([0, 1e-9, 3e-4])('at %d from a maximum', (start) => {
      const result = minimize({
        start: [start],
        objective: ([v]) => Math.cos(v),
        gradient: ([v]) => [-Math.sin(v)],
      });
      expect(result.status).toBe('optimal');
      expect(result.objective).toBeCloseTo(-1, 8);
    });

    it('at a maximum that symmetry leads to', () => {
      const result = minimize({
        ...tilt(1, 1),
        start: [2, 2],
        constraints: [{ ...circle, equals: 2 }],
      });
      expectOptimum(result, [-1, -1]);
    });

    it('at a saddle that one of many symmetric pairs makes', () => {
      // Each pair has a sum s and a difference t. Only the first gains by parting: t^4 - t^2.
      const pairs = Array.from({ length: 80 }, (_, k) => k);
      const terms = (x, k) => [x[2 * k] + x[2 * k + 1] - 1, x[2 * k] - x[2 * k + 1]];
      const weights = (k) => [1 + (k * k) / 10, k === 0 ? -1 : 1 + k];
      const result = minimize({
        start: new Array(2 * pairs.length).fill(0),
        objective: (x) =>
          sum(pairs, (k) => {
            const [[s, t], [a, b]] = [terms(x, k), weights(k)];
            return a * s * s + b * t * t + t ** 4 + 1;
          }),
        gradient: (x) =>
          pairs.flatMap((k) => {
            const [[s, t], [a, b]] = [terms(x, k), weights(k)];
            const parting = 2 * b * t + 4 * t ** 3;
            return [2 * a * s + parting, 2 * a * s - parting];
          }),
      });
      expect(result.status).toBe('optimal');
      expect(result.objective).toBeCloseTo(pairs.length - 1 / 4, 5);
    });

    it('where rows contradict each other far from the origin', () => {
      const constraints = [
        { ...plane(1, -1), lower: 1 },
        { ...plane(1, -1), upper: 0 },
      ];
      expect(minimize({ ...squares, start: [2e6, 2e6], lower: 1e6, constraints }).status).toBe(
        'infeasible',
      );
    });

    it('while one steep variable hides the slope of another', () => {
      const result = minimize({
        start: [3, 0],
        objective: ([a, b]) => 1e8 * a + (b - 5) ** 2,
        gradient: ([, b]) => [1e8, 2 * (b - 5)],
        constraints: [{ ...plane(1, 0), lower: 1 }],
      });
      expectOptimum(result, [1, 5], 1e-2);
    });

    it('at a constrained maximum', () => {
      const result = minimize({
        ...tilt(0, 1),
        start: [0, 1],
        constraints: [{ ...circle, equals: 1 }],
      });
      expectOptimum(result, [0, -1]);
    });
  });

  describe('solves a problem', () => {
    it('whose optimum is huge, but finite', () => {
      const result = minimize({
        start: [0],
        objective: ([v]) => 1e10 * v * (v - 2000),
        gradient: ([v]) => [2e10 * (v - 1000)],
      });
      expectOptimum(result, [1000], 1e-2);
    });

    it('whose objective falls by 1e18 before a bound stops it', () => {
      expectOptimum(
        minimize({ ...squares, maximize: true, start: [1], lower: 0, upper: 1e9 }),
        [1e9],
      );
    });

    it.each([-10, 25, 100])('whose row changes its scale on the way from %d', (start) => {
      const row = { value: ([v]) => Math.exp(v), gradient: ([v]) => [Math.exp(v)], equals: 2 };
      expectOptimum(minimize({ ...squares, start: [start], constraints: [row] }), [Math.LN2]);
    });

    it('whose variables differ in size by a factor of a million', () => {
      const times = [80, 200, 400, 600, 800];
      const curve = ([height, rate], t) => height * (1 - Math.exp(-rate * t));
      const residual = (x, t) => curve(x, t) - curve([240, 5e-4], t);
      const result = minimize({
        start: [500, 1e-4],
        objective: (x) => sum(times, (t) => residual(x, t) ** 2),
        gradient: (x) => [
          sum(times, (t) => (2 * residual(x, t) * curve(x, t)) / x[0]),
          sum(times, (t) => 2 * residual(x, t) * x[0] * t * Math.exp(-x[1] * t)),
        ],
      });
      expectOptimum(result, [240, 5e-4], 1e-2);
    });

    it('that is unbounded only where its row is violated', () => {
      const objective = { objective: ([v]) => -(v ** 4), gradient: ([v]) => [-4 * v ** 3] };
      expectOptimum(
        minimize({ ...objective, start: [30], constraints: [{ ...circle, upper: 4 }] }),
        [2],
      );
    });

    it('whose objective alone is unbounded', () => {
      const constraints = [{ ...circle, upper: 1e8 }];
      expectOptimum(minimize({ ...tilt(-3, -4), start: [0, 0], constraints }), [6000, 8000], 1e-1);
    });

    it('whose Jacobian vanishes at the start', () => {
      expectOptimum(
        minimize({ ...tilt(3, 4), start: [0, 0], constraints: [{ ...circle, equals: 25 }] }),
        [-3, -4],
      );
    });

    it('whose Jacobian and gradient both vanish at the start', () => {
      const result = minimize({
        ...squares,
        start: [0, 0, 0],
        constraints: [{ ...circle, lower: 4 }],
      });
      expect(result.status).toBe('optimal');
      expect(result.objective).toBeCloseTo(4, 5);
    });

    it('whose linearised rows are inconsistent', () => {
      const constraints = [
        { ...plane(1, 1), equals: 5 },
        { value: ([a]) => a * a, gradient: ([a]) => [2 * a, 0], lower: 9 },
      ];
      expectOptimum(minimize({ ...squares, start: [0, 1], lower: 0, constraints }), [3, 2]);
    });

    it('with repeated equalities, more of them than variables', () => {
      const product = { value: ([a, b]) => a * b, gradient: ([a, b]) => [b, a], equals: 6 };
      const constraints = [
        { ...plane(1, 1), equals: 5 },
        product,
        product,
        { ...circle, equals: 13 },
      ];
      const result = minimize({ ...squares, start: [0, 0], constraints });
      expect(result.status, result.message).toBe('optimal');
      expect(distance(result.x.toSorted(), [2, 3])).toBeLessThan(1e-5);
    });

    it('with fixed variables', () => {
      expectOptimum(
        minimize({ ...rosenbrock, lower: [2, -Infinity], upper: [2, Infinity] }),
        [2, 4],
      );
      expectOptimum(minimize({ ...rosenbrock, lower: 3, upper: 3 }), [3, 3]);
    });

    it('from outside the bounds', () => {
      expectOptimum(
        minimize({ ...squares, start: [40, -40], lower: [-3, 2], upper: [-1, 9] }),
        [-1, 2],
      );
    });

    it('from its solution', () => {
      expectOptimum(minimize({ ...rosenbrock, start: [1, 1] }), [1, 1]);
      const offset = {
        objective: ([v]) => (v - 2e5) ** 2 + (v + 2e5) ** 2,
        gradient: ([v]) => [4 * v],
      };
      expectOptimum(minimize({ ...offset, start: [0] }), [0], 1e-2);
    });

    it('on which every feasible point is optimal', () => {
      const result = minimize({
        ...squares,
        start: [0.1, 0.1, 0.1],
        lower: 0,
        constraints: [{ ...circle, equals: 2 }],
      });
      expect(result.status).toBe('optimal');
      expect(result.objective).toBeCloseTo(2, 5);
    });

    it('whose derivative is undefined at its start and solution', () => {
      const cone = {
        value: ([a, b]) => b - Math.sqrt(a * a),
        gradient: ([a]) => [-a / Math.sqrt(a * a), 1],
        lower: 0,
      };
      expectOptimum(minimize({ ...squares, start: [0, 0], constraints: [cone] }), [0, 0], 1e-3);
    });

    it.each([1e-8, 1e-4, 1e4, 1e10])('whose objective is scaled by %d', (factor) => {
      const scaled = {
        objective: times(factor, rosenbrock.objective),
        gradient: times(factor, rosenbrock.gradient),
      };
      expectOptimum(minimize({ ...rosenbrock, ...scaled }), [1, 1], 2e-3);
    });

    it.each([1e-8, 1e-4, 1e4, 1e10])('whose row is scaled by %d', (factor) => {
      const row = {
        value: times(factor, circle.value),
        gradient: times(factor, circle.gradient),
        equals: 25 * factor,
      };
      const result = minimize({ ...tilt(3, 4), start: [1, -2], constraints: [row] });
      expectOptimum(result, [-3, -4]);
      expect(result.multipliers[0] * factor).toBeCloseTo(-0.5, 4);
    });
  });

  it('never evaluates outside the bounds, by even one ulp', () => {
    for (let seed = 0; seed < 100; seed++) {
      const random = randomFor(seed);
      const lower = [0, 1, 2].map(() => 10 ** (4 * random() - 2) * (random() - 0.5));
      const upper = lower.map((bound) => bound + 10 ** (12 * random() - 10));
      const target = lower.map(() => 20 * (random() - 0.5));
      let strays = 0;
      const objective = (x) => {
        strays += sum(x, (v, j) => Number(v < lower[j] || v > upper[j]));
        return sum(x, (v, j) => (v - target[j]) ** 2);
      };
      const gradient = (x) => x.map((v, j) => 2 * (v - target[j]));
      const result = minimize(
        { start: [0, 0, 0], lower, upper, objective, gradient },
        { derivativeCheck: 'all' },
      );
      expect(strays).toBe(0);
      expectOptimum(
        result,
        target.map((v, j) => Math.min(upper[j], Math.max(lower[j], v))),
      );
    }
  });

  it('starts from zero where logs, roots and quotients are undefined', () => {
    // Each is least at a.
    const terms = [
      [(v, a) => v - a * Math.log(v), (v, a) => 1 - a / v],
      [(v, a) => v - 2 * Math.sqrt(a * v), (v, a) => 1 - Math.sqrt(a / v)],
      [(v, a) => v * Math.log(v / a) - v, (v, a) => Math.log(v / a)],
      [
        (v, a) => (v * v) / 2 + a ** 3 / Math.abs(v) + (v < 0 ? Number.NaN : 0),
        (v, a) => v - a ** 3 / (v * v),
      ],
    ];
    for (let seed = 0; seed < 60; seed++) {
      const random = randomFor(seed);
      const best = Array.from({ length: 1 + (seed % 6) }, () => 10 ** (2 * random() - 1));
      const kinds = best.map(() => terms[Math.floor(random() * terms.length)]);
      const result = minimize({
        start: best.map(() => 0),
        lower: seed % 2 ? 0 : undefined,
        objective: (x) => sum(x, (v, j) => kinds[j][0](v, best[j])),
        gradient: (x) => x.map((v, j) => kinds[j][1](v, best[j])),
      });
      expectOptimum(result, best, 1e-2);
    }
  });

  it('finds where a log of a difference is defined', () => {
    const result = minimize({
      start: [0, 0],
      objective: ([a, b]) => a * a + b * b - 4 * Math.log(b - a),
      gradient: ([a, b]) => [2 * a + 4 / (b - a), 2 * b - 4 / (b - a)],
    });
    expectOptimum(result, [-1, 1]);
  });
});

it('meets the linear rows, clear of the bounds, before it evaluates logs', () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = randomFor(seed);
    const prices = Array.from({ length: 2 + seed }, () => 10 ** (2 * random() - 1));
    const budget = 10 ** (4 * random() - 3);
    let worstOverspend = 0;
    const result = solve({
      start: prices.map(() => 0),
      lower: 0,
      maximize: true,
      rowUpper: [budget],
      linear: { rows: prices.map(() => 0), columns: prices.map((_, j) => j), values: prices },
      jacobian: { rows: [], columns: [] },
      evaluate(x, out) {
        worstOverspend = Math.max(worstOverspend, sum(x, (v, j) => v * prices[j]) - budget);
        out.objective = sum(x, Math.log);
        out.gradient.set(x.map((v) => 1 / v));
      },
    });
    expect(worstOverspend).toBeLessThan(1e-6);
    expect(result.status, result.message).toBe('optimal');
    const shares = result.x.map((v, j) => (v * prices[j] * prices.length) / budget);
    expect(
      distance(
        shares,
        prices.map(() => 1),
      ),
    ).toBeLessThan(1e-2);
  }
});
