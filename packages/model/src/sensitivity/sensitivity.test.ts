import { describe, expect, it } from 'vitest';
import { Model } from '../index.js';

const TIGHT = { optimalityTolerance: 1e-10, feasibilityTolerance: 1e-10 };

describe('a sensitivity agrees with solving again', () => {
  it.each([
    [
      'a can',
      `param v = 330; param c = 2; var r, h >= 0.1, start 4
       minimize c * pi * r^2 + 2 * pi * r * h; pi * r^2 * h == v`,
    ],
    [
      'a maximum, with parameters in bounds, rows and exponents',
      `param a = 0.3; param b = 2; param c = 0.4; var r >= 0.01, start 1; var h >= 0.01, <= c^2; var z
       maximize r^a + log(h) - (z - a * r)^2 / b; b * r + h + z^2 <= 3 + a`,
    ],
    [
      'an LP',
      `param a = 3; param b = 4; param c = 1; var r, h >= 0; r <= 3
       maximize a * r + 2 * h; r + c * h <= b; r + 3 * h <= 9`,
    ],
    [
      'kinks',
      `param a = 1; param b = 0.3; param c = 2; var r, h, z
       minimize (r - 3)^2 + (h - 0.4)^2 + (z - 5)^2 + a * abs(h - b); max(r + z, c * z) <= 4`,
    ],
    [
      'a kink in a row that is slack',
      'param a = 1; var r, h; minimize (r - a)^2 + (h + r)^2; abs(r) + abs(h) <= 9',
    ],
    [
      'a hidden sum',
      `param a = 2; var x[120]; let r = x[0]; let h = x[1]
       minimize exp(a * sum(x) / 120) + sum(i in 0..119: (x[i] - sin(i))^2)`,
    ],
    [
      'a repeated row, and a variable that nothing uses',
      'param a = 1; var r, h, idle; minimize r^2 + 2 * h^2; r + h == a; 2 * r + 2 * h == 2 * a',
    ],
  ])('for %s', (_, text) => {
    const model = new Model(text);
    const solution = model.solve(TIGHT);
    for (const parameter of model.contents.parameters) {
      const { value, name } = parameter;
      const step = 1e-4 * value;
      const [above, below] = [step, -step].map((change) => {
        parameter.value = value + change;
        return model.solve(TIGHT);
      });
      parameter.value = value;
      for (const of of ['r', 'h', `r * h / ${name}`, 'objective']) {
        const expected = (above.value(of) - below.value(of)) / (2 * step);
        expect(solution.sensitivity(of, name), `${of} by ${name}`).toEqual({
          derivative: expect.closeTo(expected, 4),
          side: 'both',
        });
      }
    }
  });
});

describe('where the active set changes', () => {
  // Each has x's slopes below and above p.
  it.each([
    ['param p = 0; var x >= 0; minimize (x - p)^2', 0, 1],
    ['param p = 1; var x; maximize x; x <= p; x <= 1', 1, 0],
    ['param p = 2; var x; minimize (x - 1)^2 + p * abs(x)', -0.5, 0],
    ['param p = 1; var x >= 1, <= p; maximize x', Number.NaN, 1],
    ['param p = 0; var y; let x = abs(y); y == p', -1, 1],
  ])('%s is one-sided', (text, below, above) => {
    expect([
      { side: 'below', derivative: expect.closeTo(below, 9) },
      { side: 'above', derivative: expect.closeTo(above, 9) },
    ]).toContainEqual(new Model(text).solve().sensitivity('x', 'p'));
  });

  it.each([
    ['rows that part', 'param p = 1; var x; minimize x^2; x == p; x == 1'],
    ['a value that is not unique', 'param p = 1; var x, y; minimize (x + y - p)^2'],
  ])('there is none for %s', (_, text) => {
    const sensitivity = new Model(text).solve().sensitivity('x', 'p');
    expect(sensitivity).toEqual({ derivative: Number.NaN, side: 'neither' });
  });
});

it('finds the active set that the interior-point method leaves open', () => {
  const model = new Model(`param most = 0.3; var w[30] >= 0; sum(w) == 1; dot(w, w) <= 0.06
    maximize sum(i in 0..29: sin(i) * w[i])
    turnover: sum(i in 0..29: abs(w[i] - mod(i, 2) / 15)) <= most`);
  const expected = model.solve({ ...TIGHT, method: 'sqp' }).multiplier('turnover');
  expect(model.solve({ method: 'interior' }).sensitivity('objective', 'most')).toEqual({
    derivative: expect.closeTo(expected, 4),
    side: 'both',
  });
});

it('belongs to its solve, whatever happens to the model later', () => {
  const model = new Model();
  const p = model.parameter('p', 3);
  const x = model.variable('x');
  model.minimize(x.minus(p.square()).square());
  const solution = model.solve({ hessian: 'quasi-newton' });
  p.value = 5;
  model.constraint(model.variable('y').atLeast(x));
  model.minimize('y^2');
  model.solve();
  expect(solution.sensitivity(x, p).derivative).toBeCloseTo(6, 6);
  expect(() => solution.sensitivity('y', p)).toThrow('y was added after this solve');
});

it('is refused for what is no parameter, and without an optimum', () => {
  const solution = new Model('param p = 1; let c = 2; var x; minimize p * x').solve();
  expect(() => solution.sensitivity('x', 'c')).toThrow('"c" is not a parameter of this model');
  expect(() => solution.sensitivity('x', 'p')).toThrow('its status is unbounded');
});
