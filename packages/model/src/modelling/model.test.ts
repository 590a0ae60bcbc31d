import { describe, expect, it } from 'vitest';
import { InputError, Model } from '../index.js';

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 4));

/** The nearest point to (a, 0) within a disc of squared radius r. */
function disc() {
  const model = new Model();
  const [x, y] = model.variables('v', 2, { start: 0.5 });
  const a = model.parameter('a', 3);
  const r = model.parameter('r', 1);
  model.minimize(x.minus(a).square().plus(y.square()));
  const inside = model.constraint('v[0]^2 + v[1]^2 <= r', { name: 'inside' });
  return { model, x, y, a, r, inside };
}

describe('a model', () => {
  it('finds an enclosing circle from a radius of zero, where its rows are flat', () => {
    const model = new Model();
    model.variable('x');
    model.variable('y');
    model.minimize(model.variable('r', { lower: 0 }));
    for (const [a, b] of [
      [0, 0],
      [2, 0],
      [1, 1],
    ])
      model.constraint(`(x - ${a})^2 + (y - ${b})^2 <= r^2`);
    expect(model.solve()).toMatchObject({ status: 'optimal', objective: expect.closeTo(1, 5) });
  });

  it.each(['auto', 'quasi-newton'] as const)('solves HS71 with the %s Hessian', (hessian) => {
    const model = new Model();
    const x = model.variables('x', 4, { lower: 1, upper: 5, start: [1, 5, 5, 1] });
    model.minimize('x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]');
    const product = model.constraint(x[0].times(x[1]).times(x[2]).times(x[3]).atLeast(25));
    const sphere = model.constraint(model.sum(x.map((v) => v.square())).equals(40));
    const solution = model.solve({ hessian });
    expect(solution.status).toBe('optimal');
    expect(solution.values(x)).toEqual(near([1, 4.743, 3.82115, 1.37941]));
    const multipliers = [product, sphere, x[0]].map(solution.multiplier);
    expect(multipliers).toEqual(near([0.55229, -0.16147, 1.08787]));
    expect([solution.value(product.body), solution.value('2 * x[0]')]).toEqual(near([25, 2]));
  });

  it('follows its parameters, and an old solution keeps the old ones', () => {
    const { model, x, a, r, inside } = disc();
    const first = model.solve();
    a.value = 5;
    r.value = 4;
    const second = model.solve({ warmStart: first.warmStart });
    expect([first.value(x), first.multiplier(inside), first.value(a)]).toEqual(near([1, -2, 3]));
    expect([second.value(x), second.multiplier(inside)]).toEqual(near([2, -1.5]));
  });

  it('takes parameters in bounds and coefficients', () => {
    const model = new Model();
    const [price, most] = model.parameters('p', [2, 3]);
    const x = model.variable('x', { lower: 0, upper: most.times(2) });
    model.maximize(price.times(x));
    expect(model.solve().objective).toBeCloseTo(12);
    [price.value, most.value] = [5, 1];
    const solution = model.solve();
    expect([solution.objective, solution.multiplier(x)]).toEqual(near([10, 5]));
  });

  it('keeps two solves apart while they overlap', async () => {
    const { model, x, r } = disc();
    const first = model.solveAsync();
    r.value = 4;
    const solutions = await Promise.all([first, model.solveAsync()]);
    expect(solutions.map((solution) => solution.value(x))).toEqual(near([1, 2]));
  });

  it('gives a solution that can be posted to another thread', () => {
    expect(structuredClone(disc().model.solve()).status).toBe('optimal');
  });

  it('may grow after a solve', () => {
    const { model, x } = disc();
    const before = model.solve();
    const z = model.variable('z', { lower: 0.5, upper: 0.5 });
    model.constraint(x.atMost(z));
    expect(model.solve().value(x)).toBeCloseTo(0.5);
    expect(() => before.value(z)).toThrow('z was added after this solve');
  });

  it('builds constraints in a loop, with names from outside', () => {
    const model = new Model();
    const x = model.variables('x', 4, { lower: (i) => (i === 0 ? 1 : -Infinity) });
    const gaps = Float64Array.of(1, 2, 3);
    for (let i = 0; i < 3; i++)
      model.constraint('x[i+1] >= x[i] + gaps[i]', { where: { i, gaps } });
    model.minimize(model.sum(x).plus(model.sum([])));
    expect(model.solve().values(x)).toEqual(near([1, 2, 4, 7]));
  });

  it('gives the rate by the constant side, on whichever side that is', () => {
    const model = new Model('var x; minimize x^2; 3 <= x');
    expect(model.solve().multiplier(model.contents.constraints[0])).toBeCloseTo(6);
  });

  it('names the rows that cannot be met', () => {
    const solution = new Model('var x; disc: x^2 <= 1; far: x >= 2').solve();
    expect(solution.status).toBe('infeasible');
    expect(solution.message).toContain('disc');
  });
});

describe('misuse', () => {
  const wrong = (value: unknown) => value as never;
  const foreign = new Model().variable('z');
  const cases: [string, (parts: ReturnType<typeof disc>) => unknown][] = [
    ['the name "a" is already in use', ({ model }) => model.variable('a')],
    ['the name "a b" is not a letter', ({ model }) => model.parameter('a b', 1)],
    ['the name "and" is a reserved word', ({ model }) => model.variable('and')],
    ['count is 2.5, not a whole number', ({ model }) => model.variables('w', 2.5)],
    ['options.min is unknown', ({ model }) => model.variable('w', wrong({ min: 0 }))],
    ['options.i is unknown', ({ model }) => model.constraint('v[i] <= 1', wrong({ i: 0 }))],
    ['options.where is null', ({ model }) => model.minimize('a', { where: wrong(null) })],
    ['lower has length 1, but there are 2', ({ model }) => model.variables('w', 2, { lower: [0] })],
    ['the start of w[1] is NaN', ({ model }) => model.variables('w', 2, { start: [0, NaN] })],
    ['upper[0] is undefined', ({ model }) => model.variables('w', 1, { upper: wrong(() => {}) })],
    ['the start of w is infinite', ({ model }) => model.variable('w', { start: Infinity })],
    ['w admit no value: 1 to 0', ({ model }) => model.variable('w', { lower: 1, upper: 0 })],
    ['the upper bound of w has variables', ({ model, x }) => model.variable('w', { upper: x })],
    ['lower bound of #1 has variables', ({ model, x, y }) => model.constraint(x.between(y, 1))],
    ['q[1] cannot be set to NaN', ({ model }) => model.parameters('q', [1, NaN])],
    ['a cannot be set to "2"', ({ a }) => Object.assign(a, { value: '2' })],
    ['operand is undefined, not a number', ({ x }) => x.plus(wrong(undefined))],
    ['terms[1] is null', ({ model, x }) => model.sum([x, wrong(null)])],
    ['divisor is zero', ({ x }) => x.dividedBy(0)],
    ['an expression is not a number or text', ({ x }) => `${x} <= 1`],
    ['operand belongs to another model', ({ x }) => x.times(foreign)],
    ['the objective belongs to another model', ({ model }) => model.minimize(foreign)],
    ['the objective is a function', ({ model }) => model.minimize(wrong(() => 0))],
    ['the constraint is an expression, not', ({ model, x }) => model.constraint(wrong(x))],
    ['is not a constraint or a variable of', ({ model }) => model.solve().multiplier(foreign)],
    ['is an array, not a number', ({ model, x }) => model.solve().value(wrong([x]))],
  ];

  it.each(cases)('is refused, and changes nothing: %s', (message, misuse) => {
    const parts = disc();
    expect(() => misuse(parts)).toThrow(InputError);
    expect(() => misuse(parts)).toThrow(message);
    expect(Object.values(parts.model.contents).map((list) => list.length)).toEqual([2, 2, 1]);
    expect(parts.model.solve().objective).toBeCloseTo(4);
  });

  it('names a bound that the parameters leave undefined', () => {
    const model = new Model('param p = -1; var x >= sqrt(p)');
    expect(() => model.solve()).toThrow('the lower bound of x is NaN for these parameters');
  });
});
