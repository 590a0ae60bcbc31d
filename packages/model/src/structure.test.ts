import { describe, expect, it } from 'vitest';
import { type Expression, Model } from './index.js';
import { denseHessian, denseValues } from './testing/dense.js';

function minimizing(formula: string) {
  return new Model(`var x; var y; var z; minimize ${formula}`).problem();
}

describe('linear terms', () => {
  it('leave the objective, and their variables with them', () => {
    const problem = minimizing('3 * (x + 2 - (y^2 - z) / 2) - x');
    expect(problem.cost).toEqual(Float64Array.of(2, 0, 1.5));
    expect(problem.constant).toBe(6);
    expect(problem.objectiveVariables).toEqual(Int32Array.of(1));
  });

  it('are found under parameters and in shared expressions', () => {
    const problem = new Model(`
      var x; var y; param p = 3
      let mixed = x + sin(y)
      minimize p * x
      (x - 2 * y) / p + p^2 <= 10
      mixed <= 1
      2 * mixed >= p
    `).problem();
    expect(problem.cost).toEqual(Float64Array.of(3, 0));
    expect(problem.rowUpper?.[0]).toBe(1);
    expect(problem.jacobian).toEqual({ rows: Int32Array.of(1, 2), columns: Int32Array.of(1, 1) });
    expect(denseValues(problem, [0, 0]).gradients[1]).toEqual([1 / 3, -2 / 3]);
  });

  it('alone make a problem with nothing to evaluate', () => {
    expect(minimizing('x - y + 0 * sin(z)').evaluate).toBeUndefined();
  });
});

describe('at the edge of a domain', () => {
  it.each([
    ['x^2', [0, 0], [0, 0], 2],
    ['x^3', [-2, 0], [12, 0], -12],
    ['x^-3', [-1, 0], [-3, 0], -12],
    ['x^20', [0, 0], [0, 0], 0],
    ['x^2.5', [0, 0], [0, 0], 0],
    ['x^y', [0, 2], [0, 0], 2],

    ['sqrt(max(x, 0)) + y', [-1, 0], [0, 1], 0],
    ['sqrt(floor(x))', [0.5, 0], [0, 0], 0],
    ['if(x > 0, log(x * y), x^2)', [-1, 1], [-2, 0], 2],
    ['(y + if(x > 0 and sqrt(x) > y, sqrt(x * y), x))^2', [-1, 2], [2, 2], 2],
  ])('%s at %j has the expected derivatives', (formula, point, gradient, curvature) => {
    const problem = minimizing(formula);
    const x = [...point, 0];
    expect(denseValues(problem, x).gradients[0]).toEqual([...gradient, 0]);
    expect(denseHessian(problem, x, [1])[0][0]).toBe(curvature);
  });

  it.each(['sqrt(x) * sqrt(y)', '(sqrt(x) + sqrt(y))^2', 'x^0.3 * y^0.7'])(
    '%s does not look stationary at the origin',
    (formula) => {
      expect(denseValues(minimizing(formula), [0, 0, 0]).gradients[0][0]).toBeNaN();
    },
  );

  it('a parameter may be the exponent of a negative base', () => {
    const problem = new Model('var x; param p = 3; minimize x^p').problem();
    expect(denseValues(problem, [-2])).toEqual({ values: [-8], gradients: [[12]] });
    expect(denseHessian(problem, [-2], [1])).toEqual([[-12]]);
  });

  it('what is undefined is NaN, in a condition too', () => {
    expect(denseValues(minimizing('log(x)'), [-1, 0, 0]).values).toEqual([Number.NaN]);
    expect(denseValues(minimizing('if(log(x) > 0, 1, 2)'), [-1, 0, 0]).values[0]).toBeNaN();
  });
});

describe('awkward shapes', () => {
  it('an expression may be 100,000 deep', () => {
    const model = new Model();
    let deep: Expression = model.variable('x');
    let [value, slope, curvature] = [1, 1, 0];
    for (let level = 0; level < 100_000; level++) {
      deep = deep.sin();
      curvature = Math.cos(value) * curvature - Math.sin(value) * slope * slope;
      slope *= Math.cos(value);
      value = Math.sin(value);
    }
    model.minimize(deep);
    const problem = model.problem();
    expect(denseValues(problem, [1]).gradients[0][0] / slope).toBeCloseTo(1, 9);
    expect(denseHessian(problem, [1], [1])[0][0] / curvature).toBeCloseTo(1, 9);
  });

  it('a sum that doubles 200 times is not written out', () => {
    const model = new Model();
    const x = model.variable('x');
    let doubling = x.plus(x.sin());
    for (let level = 0; level < 200; level++) doubling = doubling.plus(doubling);
    model.minimize(doubling);
    expect(denseValues(model.problem(), [0]).gradients[0][0] / 2 ** 201).toBeCloseTo(1, 12);
  });

  it('a dense Hessian of 50,000 variables is left out, but its products remain', () => {
    const count = 50_000;
    const model = new Model(`var x[${count}]; let total = sum(x)
      minimize sum(i in 0..${count - 1}: (x[i] - total)^2)`);
    const problem = model.problem();
    expect(problem.hessian).toBeUndefined();
    const product = new Float64Array(count);
    problem.multiplyHessian(new Float64Array(count), 1, [], product.with(0, 1), product);
    // The Hessian is 2 (I + (n - 2) 11').
    expect([product[0], product[1]]).toEqual([2 * count - 2, 2 * count - 4]);
  });

  it('a separable function has a diagonal Hessian', () => {
    const { hessian } = minimizing('exp(sin(x)^2 + x) + y^4 * cos(y) + z');
    expect([hessian?.rows, hessian?.columns]).toEqual([Int32Array.of(0, 1), Int32Array.of(0, 1)]);
  });
});
