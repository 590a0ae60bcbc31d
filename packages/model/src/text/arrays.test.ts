import { describe, expect, it } from 'vitest';
import { Model } from '../index.js';
import { denseHessian, denseValues, differences, relativeError } from '../testing/dense.js';

const namesIn = (items: readonly { name: string }[]) => items.map(({ name }) => name).join(' ');

describe('several indices', () => {
  const where = {
    cost: [
      [1, 2, 3],
      [4, 1, 1],
    ],
    need: [2, 3, 4],
  };
  // The second plant is the cheaper for 7 units, and can send 6: one goes by the first, for 1 more.
  const OPTIMUM = 10;

  it('state a transport problem in text', () => {
    const text = `var x[2][3] >= 0; minimize dot(cost, x)
      supply[i in 0..1]: sum(x[i]) <= 6
      demand[j in 0..2]: sum(i in 0..1: x[i][j]) >= need[j]
      road[i in 0..1][j in 0..2]: x[i][j] <= 5`;
    const model = new Model(text, { where });
    expect(model.contents.constraints.at(-1)?.name).toBe('road[1][2]');
    expect(model.solve().objective).toBeCloseTo(OPTIMUM, 9);
  });

  it('state it in code', () => {
    const model = new Model();
    const x = model.variables('x', [2, 3], { lower: 0 });
    model.minimize('sum(i in 0..1, j in 0..2: cost[i][j] * x[i][j])', { where });
    model.constraints('supply', 2, (i) => model.sum(x[i]).atMost(6));
    model.constraints('demand', 3, (j) => x[0][j].plus(x[1][j]).atLeast(where.need[j]));
    const roads = model.constraints('road', [2, 3], (i, j) => x[i][j].atMost(5));
    expect([x[1][0].name, roads[1][2].name]).toEqual(['x[1][0]', 'road[1][2]']);
    expect(model.solve().objective).toBeCloseTo(OPTIMUM, 9);
  });

  it('may depend on each other, and deal lists out', () => {
    const model = new Model(`var t[i in 1..2][j in i..2] start 10 * i + j
      var d[2][2] start [[1, 2], 3]; var e[i in 1..2][2] start [i, -i]`);
    expect(namesIn(model.contents.variables.slice(0, 3))).toBe('t[1][1] t[1][2] t[2][2]');
    expect(model.problem().start).toEqual([11, 12, 22, 1, 2, 3, 3, 1, -1, 2, -2]);
  });

  it('take nested arrays and functions as options', () => {
    const model = new Model();
    model.variables('x', [2, 1, 2], { lower: [[[1, 2]], 3], start: (i, _, k) => 10 * i + k });
    expect(model.problem()).toMatchObject({ lower: [1, 2, 3, 3], start: [0, 1, 10, 11] });
  });

  it('are refused whole', () => {
    const model = new Model();
    const x = model.variable('x');
    expect(() => model.variables('y', [2, -1])).toThrow('count[1] is -1');
    expect(() => model.variables('y', [2, 1], { lower: [[0], []] })).toThrow(
      'lower[1] has length 0',
    );
    expect(() => model.constraints('c', 3, (i) => x.between(i, 1))).toThrow('c[2] admit no value');
    expect(Object.values(model.contents).map((list) => list.length)).toEqual([1, 0, 0]);
  });
});

it('gives attributes to all the names since the last attributes', () => {
  const model = new Model('var a, b[2] >= 1, start 2, c <= 3, d');
  expect(model.problem()).toMatchObject({
    lower: [1, 1, 1, -Infinity, -Infinity],
    upper: [Infinity, Infinity, Infinity, 3, Infinity],
    start: [2, 2, 2, 0, 0],
  });
});

describe('a function', () => {
  const modelOf = (formula: string) => new Model(`var x[i in 1..2]; minimize ${formula}`);

  it.each([
    ['dot(x, [2, x[1]])', 2 * 3 + 4 * 3],
    ['quadform(x, [[1, 2], [3, 4]])', 9 + 5 * 12 + 4 * 16],
    ['norm(x) + hypot(x[1], x[2], 12) + norm(i in 1..2: 2 * x[i])', 5 + 13 + 10],
    ['prod(x, 2) + prod(i in 1..0: x[i]) + max(i in 1..2, j in 1..i: j * x[i])', 24 + 1 + 8],
    ['1e20 * (log1p(x[1] / 1e20) + expm1(x[2] / 1e20))', 7],
    ['logistic(x[1] - x[2]) + logistic(-300 * x[1])', 1 / (1 + Math.E)],
    // As the C library gives them.
    ['erf(x[1] / 6)', 0.5204998778130465],
    ['erf(-x[2] / 2)', -0.9953222650189527],
    ['erf(x[2]) + erf(3 * x[1])', 1.9999999845827421],
  ])('%s has its value and derivatives at (3, 4)', (formula, expected) => {
    const problem = modelOf(formula).problem();
    const x = [3, 4];
    const { values, gradients } = denseValues(problem, x);
    expect(values[0]).toBeCloseTo(expected, 13);
    const slopes = differences((point) => denseValues(problem, point).values, x);
    expect(relativeError(gradients[0], slopes.flat())).toBeLessThan(1e-6);
    const curvatures = differences((point) => denseValues(problem, point).gradients[0], x);
    expect(relativeError(denseHessian(problem, x, [1]).flat(), curvatures.flat())).toBeLessThan(
      1e-6,
    );
  });

  it.each([
    ['dot(x, [1, 2, 3])', 'column 35: this has 3 entries, but must have 2'],
    ['dot(x, 1)', 'dot takes an array'],
    ['quadform(x, [[1, 2], [3]])', 'a row of this has 1 entries, but must have 2'],
    ['quadform(x, [[1, 2]])', 'this has 1 rows, but must have 2'],
    ['norm(x, 1)', 'norm takes 1 argument, not 2'],
    ['sum(i in 1..2, 3: 1)', 'expected a range'],
  ])('%s is refused', (formula, message) => expect(() => modelOf(formula)).toThrow(message));
});

it('leaves the names of functions to a model that was written without them', () => {
  const specimen = `version 1
    let length = 2; let dot = [1, 2]; param erf = 3; param hypot[2] = dot
    var norm >= 0, start 1
    var prod[i in 1..length], <= 9,
      start i
    var logistic; var quadform = 1; var log1p
    let expm1 = norm - erf
    minimize expm1^2 + sum(i in 1..length: (prod[i] - hypot[i-1])^2) + logistic^2 + log1p^2
    subject to norm: logistic >= quadform
    dot[i in 1..2]: prod[i] <= norm
    (log1p) >= 2`;
  const { x } = new Model(specimen).solve();
  expect([...x]).toEqual([3, 1, 2, 1, 1, 2].map((value) => expect.closeTo(value, 6)));
});
