import { describe, expect, it } from 'vitest';
import { curveFit, leastSquares } from './index.js';
import { decay, gap, list, normals, sum, TRUTH } from './testing/data.js';

const noise = normals(3);
const x = list(20, (i) => i + 1);
const y = x.map((t) => 3 + 0.5 * t + noise());
const line = { curve: (t: number, [a, b]: number[]) => a + b * t, x, y, start: [0, 0] };

/** The textbook's formulas for a weighted straight line. */
function regression(w: number[]) {
  const moment = (term: (i: number) => number) => sum(w.map((weight, i) => weight * term(i)));
  const [s, sx, sy] = [moment(() => 1), moment((i) => x[i]), moment((i) => y[i])];
  const [sxx, sxy] = [moment((i) => x[i] ** 2), moment((i) => x[i] * y[i])];
  const d = s * sxx - sx * sx;
  const [a, b] = [(sxx * sy - sx * sxy) / d, (s * sxy - sx * sy) / d];
  const squares = moment((i) => (a + b * x[i] - y[i]) ** 2);
  return { p: [a, b], squares, variances: [sxx / d, s / d], between: -sx / d };
}

describe('standard errors', () => {
  it('are those of the closed form for a line', () => {
    const { p, squares, variances, between } = regression(x.map(() => 1));
    const fit = curveFit(line);
    const errors = variances.map((v) => Math.sqrt((v * squares) / 18));
    expect(fit).toMatchObject({ status: 'optimal', degreesOfFreedom: 18, undetermined: [] });
    expect(gap([...fit.x, fit.objective], [...p, squares])).toBeLessThan(1e-6);
    expect(gap(fit.standardErrors, errors)).toBeLessThan(1e-7);
    expect(fit.covariance[0][1]).toBeCloseTo((between * squares) / 18, 8);
  });

  it('follow sigma alone if it is absolute', () => {
    const sigma = x.map((t) => 1 + t / 5);
    const { p, variances } = regression(sigma.map((s) => s ** -2));
    const fit = curveFit({ ...line, sigma }, { absoluteSigma: true });
    expect(
      gap([...fit.x, ...fit.standardErrors], [...p, ...variances.map(Math.sqrt)]),
    ).toBeLessThan(1e-6);
    expect(fit.residuals[19]).toBeCloseTo(p[0] + 20 * p[1] - y[19], 5);
  });

  it('leave out a residual whose weight is 0', () => {
    const residuals = ([a]: number[]) => [a - 1, a - 2, Number.NaN, a - 3];
    const fit = leastSquares({ start: [0], residuals, weights: [1, 1, 0, 1] });
    expect(fit.degreesOfFreedom).toBe(2);
    expect(gap([fit.x[0], fit.standardErrors[0]], [2, Math.sqrt(1 / 3)])).toBeLessThan(1e-6);
  });

  it.each(['squares', 'huber', 'cauchy'] as const)(
    'match the scatter of many fits by %s',
    (loss) => {
      const source = normals(11);
      const fits = list(300, () => curveFit({ ...decay(source), start: TRUTH }, { loss }));
      const rms = (of: (fit: (typeof fits)[0]) => number) =>
        Math.sqrt(sum(fits.map((fit) => of(fit) ** 2)) / fits.length);
      const scatter = TRUTH.map((value, j) => rms((fit) => fit.x[j] - value));
      const claimed = TRUTH.map((_, j) => rms((fit) => fit.standardErrors[j]));
      expect(fits.filter(({ status }) => status !== 'optimal')).toEqual([]);
      expect(gap(claimed, scatter)).toBeLessThan(0.12);
    },
  );

  it('are not made up for parameters that the data cannot tell apart', () => {
    const fit = curveFit({
      ...line,
      curve: (t, [a, b, c]) => a + b * c * t,
      start: [1, 1, 1, 1],
      variableNames: ['a', 'b', 'c', 'unused'],
    });
    expect(fit).toMatchObject({ status: 'optimal', undetermined: [1, 2, 3], degreesOfFreedom: 18 });
    expect(fit.message).toContain('do not determine b, c, unused');
    expect(fit.standardErrors[0]).toBeCloseTo(curveFit(line).standardErrors[0], 6);
    expect(fit.standardErrors.slice(1).every(Number.isNaN)).toBe(true);
  });

  it('take an active bound as exact', () => {
    const fit = curveFit({ ...line, upper: [Infinity, 0.25] });
    const rest = y.map((value, i) => value - 0.25 * x[i]);
    const mean = sum(rest) / 20;
    const error = Math.sqrt(sum(rest.map((value) => (value - mean) ** 2)) / 19 / 20);
    expect(gap([...fit.x, fit.standardErrors[0]], [mean, 0.25, error])).toBeLessThan(1e-6);
    expect(fit.standardErrors[1]).toBeNaN();
    expect(fit.message).toContain('On a bound: x[1]');
  });

  it('under a constraint are those of the fit with it substituted', () => {
    const data = decay();
    const fit = curveFit({ ...data, constraints: [{ value: ([a, , c]) => a + c, equals: 280 }] });
    const curve = (t: number, [a, k]: number[]) => data.curve(t, [a, k, 280 - a]);
    const plain = curveFit({ ...data, curve, start: [200, 1] });
    expect(fit).toMatchObject({ status: 'optimal', degreesOfFreedom: 58 });
    expect(gap(fit.x, plain.x)).toBeLessThan(1e-5);
    expect(gap(fit.standardErrors, plain.standardErrors)).toBeLessThan(1e-4);
  });

  it('are NaN with no degrees of freedom', () => {
    const fit = curveFit({ ...line, x: [1, 2], y: [3, 5] });
    expect([...fit.standardErrors]).toEqual([Number.NaN, Number.NaN]);
  });
});
