import { describe, expect, it } from 'vitest';
import { curveFit, type FitOptions, InputError, leastSquares } from './index.js';
import { decay, gap, list, sum, TRUTH } from './testing/data.js';

const data = decay();
const best = curveFit({ ...data, start: TRUTH });

describe('a fit', () => {
  it.each([[[0, 0, 0]], [[1e-6, 1e-6, 1e-6]], [[100, 0.01, 0]], [[1, 1000, 1]]])(
    'meets the normal equations from %j',
    (start) => {
      const { status, x, residuals } = curveFit({ ...data, start });
      const slopes = [0, 1].map((k) =>
        sum(data.x.map((t, i) => residuals[i] * t ** k * Math.exp(-x[1] * t))),
      );
      expect(status).toBe('optimal');
      expect(Math.hypot(...slopes, sum([...residuals]))).toBeLessThan(1e-4);
    },
  );

  it("converges on Brown and Dennis's large residuals", () => {
    const residuals = ([a, b, c, d]: number[]) =>
      list(20, (i) => (i + 1) / 5).map(
        (t) => (a + t * b - Math.exp(t)) ** 2 + (c + d * Math.sin(t) - Math.cos(t)) ** 2,
      );
    const fit = leastSquares({ start: [25, 5, -5, -1], residuals });
    expect(fit.status).toBe('optimal');
    expect(fit.objective).toBeCloseTo(85822.2, 1);
  });

  it('copes with values in single precision', () => {
    const fit = curveFit({ ...data, curve: (t, p) => Math.fround(data.curve(t, p)) });
    expect(fit.status).toBe('optimal');
    expect(
      gap([...fit.x, ...fit.standardErrors], [...best.x, ...best.standardErrors]),
    ).toBeLessThan(1e-3);
  });

  it('calls the function only within the bounds, and counts each call', () => {
    const seen: number[] = [];
    const residuals = (p: number[]) => {
      seen.push(p[1]);
      return data.x.map((t, i) => data.curve(t, p) - data.y[i]);
    };
    const fit = leastSquares({ start: [1, 1, 1], residuals, lower: 0, upper: [1e3, 0.6, 1e3] });
    expect(fit).toMatchObject({ status: 'optimal', evaluations: seen.length });
    expect(seen.every((k) => k >= 0 && k <= 0.6)).toBe(true);
  });

  it('takes a sparse Jacobian', () => {
    const n = 2000;
    const truth = list(n, (j) => Math.sin(j));
    const values = (p: ArrayLike<number>) =>
      list(2 * n - 1, (i) => (i < n ? Math.exp(p[i]) : p[i - n + 1] - p[i - n]));
    const y = values(truth);
    const links = list(n - 1, (j) => j);
    const rows = [...truth.keys(), ...links.flatMap((j) => [n + j, n + j])];
    const columns = [...truth.keys(), ...links.flatMap((j) => [j, j + 1])];
    const fit = leastSquares({
      start: truth.map(() => 0),
      residuals: (p) => values(p).map((value, i) => value - y[i]),
      jacobian: (p) => ({
        rows,
        columns,
        values: [...p.map(Math.exp), ...links.flatMap(() => [-1, 1])],
      }),
    });
    expect(fit).toMatchObject({ status: 'optimal', degreesOfFreedom: n - 1 });
    expect(Math.max(...truth.map((value, j) => Math.abs(value - fit.x[j])))).toBeLessThan(1e-9);
  });

  it('blames a wrong Jacobian', () => {
    const residuals = ([a]: number[]) => [a * a - 4, a - 2];
    const fit = leastSquares({ start: [5], residuals, jacobian: ([a]) => [[-2 * a], [1]] });
    expect(fit.status).toBe('wrong-derivatives');
  });
});

describe('a robust loss', () => {
  const y = data.y.map((value, i) => (i % 10 === 3 ? value + 100 : value));

  it.each(['huber', 'cauchy'] as const)('%s is not led off by outliers', (loss) => {
    expect(gap(curveFit({ ...data, y }).x, TRUTH)).toBeGreaterThan(0.2);
    expect(gap(curveFit({ ...data, y }, { loss }).x, TRUTH)).toBeLessThan(0.03);
  });

  it('keeps to the scale that it is given', () => {
    // Three residuals lie within the scale, and the fourth pulls with a force of 2.
    const residuals = ([a]: number[]) => [-1, 0, 1, 50].map((value) => a - value);
    const fit = leastSquares({ start: [9], residuals }, { loss: 'huber', lossScale: 2 });
    expect(fit.x[0]).toBeCloseTo(2 / 3, 5);
  });
});

describe('a plateau', () => {
  it.each([
    [1, 1],
    [3, 0.5],
    [2, -1],
    [0.1, -0.9],
  ])('on which one datum outweighs the rest is left, from %d, %d', (...start) => {
    const residuals = ([a, b]) =>
      [1, 2, 3, 4, 5, 6].map(
        (t) => a * Math.exp(40 * b * t) - 3 * Math.exp(t / 10) + (-1) ** t / 10,
      );
    const { status, objective } = leastSquares({ start, residuals });
    expect(status).toBe('optimal');
    expect(objective).toBeLessThanOrEqual(6 / 10 ** 2);
  });

  const x = list(40, (i) => i / 4);
  const peak = (t: number, [a, centre, width]: number[]) =>
    a * Math.exp(-(((t - centre) / width) ** 2));

  it.each([30, 100, -50, 1e4])('is not called optimal, with a peak that starts at %d', (centre) => {
    const y = x.map((t) => peak(t, [3, 5, 1]) + 0.01 * Math.sin(9 * t));
    const fit = curveFit({ curve: peak, x, y, start: [1, centre, 1] });
    expect(fit.status === 'optimal').toBe(fit.objective < 0.01);
  });

  it('is named if the best fit lies on it', () => {
    const curve = (t: number, [k]: number[]) => Math.exp(-k * t);
    const fit = curveFit({
      curve,
      x: [1, 2, 3],
      y: [-1, -1, -1],
      start: [1],
      variableNames: ['k'],
    });
    expect(fit.status).toBe('stationary');
    expect(fit.message).toContain('k has no effect');
  });

  it('is not seen in a smooth minimum where the Jacobian vanishes', () => {
    const fit = leastSquares({ start: [1], residuals: ([a]) => [a * a + 1, a * a + 2] });
    expect(fit.status).toBe('optimal');
  });
});

describe('a valley', () => {
  const t = list(12, (i) => i + 1);
  const wiggle = (time: number) => (-1) ** time / 10;

  it.each([
    [-1.5853338004399595, -0.8376272571470276],
    [7.902854647755708, 0.42177828338598095],
    [1.0328941423905749, 0.42094548281494226],
    [-8.43565648628956, -0.5848927427515779],
  ])('in which one datum is fitted is not called optimal, from %d, %d', (...start) => {
    const residuals = ([a, b]: number[]) =>
      t.slice(0, 6).map((s) => a * Math.exp(40 * b * s) - 3 * Math.exp(s / 10) + wiggle(s));
    const { status, objective } = leastSquares({ start, residuals });
    expect(status).toBe(objective <= 6 / 10 ** 2 ? 'optimal' : 'stationary');
  });

  it('is named if the best fit lies at its far end', () => {
    // The curve is concave, so it comes nearest to convex data as it turns into a line.
    const curve = (s: number, [top, half]: number[]) => (top * s) / (half + s);
    const fit = curveFit({ curve, x: t, y: t.map((s) => s ** 1.2), start: [10, 10], lower: 0 });
    expect(fit.status).toBe('stationary');
    expect(fit.message).toContain('In a valley');
  });

  it.each([
    [8.24, 1691, 0.04914, 257.9],
    [2571, 1612, 0.1309, 0.01787],
    [0.4327, 1614, 0.08632, 0.03031],
  ])('in which a peak grows without end is not called optimal, from %d, %d', (...start) => {
    const curve = (s: number, [a, b, c, d]: number[]) => a / (1 + ((s - b) / c) ** 2) + d;
    const x = list(40, (i) => 1600 + 2.5 * i);
    const y = x.map((s, i) => curve(s, [100, 1650, 12, 5]) + Math.sin(7 * i));
    const fit = curveFit({ curve, x, y, start });
    expect(fit.status === 'optimal').toBe(Math.abs(fit.x[0]) < 1e3);
  });

  it.each([
    [39.84, 1.17, 0.002677],
    [1.465, 176.9, 0.0001337],
  ])('that is followed until the slopes overflow is not called optimal, from %d', (...start) => {
    const curve = (s: number, [a, b, c]: number[]) => a * Math.exp(-b * Math.exp(-c * s));
    const x = list(20, (i) => 3 * i);
    const y = x.map((s, i) => curve(s, [900, 6, 0.12]) + 8 * Math.sin(7 * i));
    const { status, objective } = curveFit({ curve, x, y, start });
    expect(status === 'optimal').toBe(objective <= 20 * 8 ** 2);
  });

  it("is not seen at Jennrich and Sampson's minimum, where the columns are equal", () => {
    const residuals = ([a, b]: number[]) =>
      t.slice(0, 10).map((s) => 2 + 2 * s - Math.exp(s * a) - Math.exp(s * b));
    const fit = leastSquares({ start: [0.3, 0.4], residuals });
    expect([fit.status, fit.objective]).toEqual(['optimal', expect.closeTo(124.362, 3)]);
  });

  it('is not seen in a model that has a parameter too many', () => {
    const curve = (s: number, [a, b, c]: number[]) => a * Math.exp(b - c * s);
    const y = t.map((s) => curve(s, [2, 1, 0.2]) + wiggle(s));
    const fit = curveFit({ curve, x: t, y, start: [1, 1, 1] });
    expect(fit).toMatchObject({ status: 'optimal', undetermined: [0, 1] });
  });
});

describe('a run that is cut short', () => {
  it.each<[string, FitOptions]>([
    ['iteration-limit', { iterationLimit: 2 }],
    ['evaluation-limit', { evaluationLimit: 30 }],
    ['time-limit', { timeLimit: 0 }],
    ['stopped', { signal: AbortSignal.abort() }],
    ['stopped', { onIteration: ({ iteration }) => iteration === 2 && 'stop' }],
  ])('ends with %s, and can go on', (status, options) => {
    const cut = curveFit(data, options);
    expect(cut.status).toBe(status);
    expect(cut.evaluations).toBeLessThanOrEqual(30);
    expect(gap(curveFit(data, { warmStart: cut.warmStart }).x, best.x)).toBeLessThan(1e-6);
  });
});

describe('bad input', () => {
  const growing = ([a]: number[]) => (a === 1 ? [a, a] : [a, a, a]);
  it.each<[string, () => unknown]>([
    ['y has length 1, but must have length 60', () => curveFit({ ...data, y: [1] })],
    ['y[1] is NaN', () => curveFit({ ...data, x: [1, 2, 3], y: [1, Number.NaN, 3] })],
    ['x[2] is NaN', () => curveFit({ ...data, x: [1, 2, Number.NaN], y: [1, 2, 3] })],
    ['fewer than the 3 parameters', () => curveFit({ ...data, x: [1, 2], y: [1, 2] })],
    ['sigma[0] is 0', () => curveFit({ ...data, sigma: data.x })],
    ['lower[0] is 2', () => curveFit({ ...data, lower: 2, upper: 1 })],
    ['options.lossScale is -1', () => curveFit(data, { lossScale: -1 })],
    [
      'options.warmStart.x has length 3',
      () => curveFit({ ...data, start: [1] }, { warmStart: best.warmStart }),
    ],
    [
      'returned 3 values, but 2 at the start',
      () => leastSquares({ start: [1], residuals: growing }),
    ],
    ['weights[1] is -1', () => leastSquares({ start: [1], residuals: growing, weights: [1, -1] })],
    [
      'jacobian[1] has length 2',
      () => leastSquares({ start: [1], residuals: growing, jacobian: () => [[1], [1, 1]] }),
    ],
  ])('is refused: %s', (message, misuse) => {
    expect(misuse).toThrow(InputError);
    expect(misuse).toThrow(message);
  });
});
