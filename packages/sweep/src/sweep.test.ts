import { Model } from '@superbasic/model';
import { expect, test } from 'vitest';
import { type Outcome, sweep, sweepAsync } from './index.js';

const along = (name: string, count: number, least: number, most: number) =>
  Array.from({ length: count }, (_, k) => ({ [name]: least + ((most - least) * k) / (count - 1) }));
const workOf = (outcomes: Outcome[]) => outcomes.reduce((sum, o) => sum + o.minorIterations, 0);

const RAMP = `param slope = 1; var x[i in 0..29] >= 0, <= 1
  minimize sum(i in 0..29: (x[i] - slope * (i - 10))^2)
  rising[i in 1..29]: x[i] >= x[i - 1]`;

test('a convex program starts warm, for the same optima and less work', () => {
  const [model, cases] = [new Model(RAMP), along('slope', 64, 0.1, 0.2)];
  const outcomes = sweep(model, cases);
  outcomes.forEach(({ x }, k) => {
    const clamped = (i: number) => Math.min(1, Math.max(0, cases[k].slope * (i - 10)));
    expect(x).toEqual(Array.from({ length: 30 }, (_, i) => expect.closeTo(clamped(i), 5)));
  });
  expect(workOf(outcomes)).toBeLessThan(workOf(sweep(model, cases, { warm: 'never' })) / 2);
  expect(model.contents.parameters[0].value).toBe(1);
});

test.each([
  ['two wells', 'var x, start 0.01; minimize (x^2 - 1)^2 + p * x'],
  ['a QP that turns concave', 'var x >= -1, <= 1; minimize (-0.1 - p / 4) * x^2 + p * x'],
])("with %s no case depends on its neighbour's optimum", (_, text) => {
  const [model, cases] = [new Model(`param p = 0; ${text}`), along('p', 100, -0.6, 0.9)];
  const alone = cases.map((each) => expect.closeTo(sweep(model, [each])[0].x[0], 5));
  expect(sweep(model, cases).map(({ x }) => x[0])).toEqual(alone);
});

test('on request a nonconvex model follows its branch', () => {
  const model = new Model('param p = 0; var x, start 0.01; minimize (x^2 - 1)^2 + p * x');
  const cases = [-0.5, 0.5, 0.5, 0.5].map((p) => ({ p }));
  const sides = (warm: 'auto' | 'always') => sweep(model, cases, { warm }).map(({ x }) => x[0] > 0);
  expect([sides('auto')[1], sides('always')[1]]).toEqual([false, true]);
});

test('a failed case has its status, and the next is solved', () => {
  const model = new Model(
    'param c = 1; param top = 1; var x <= top; var y; minimize x + c * y^2; x >= 0',
  );
  const pairs = [1, 1, -1, 1, 1, -1, Number.NaN, 1, 1, 1];
  const cases = [0, 2, 4, 6, 8].map((k) => ({ c: pairs[k], top: pairs[k + 1] }));
  const statuses = sweep(model, cases).map(({ status }) => status);
  expect(statuses).toEqual(['optimal', 'unbounded', 'infeasible', 'bad-input', 'optimal']);
});

test("an entry's own value wins over its array's, in either order", () => {
  const model = new Model('param p[2] = 0; var x >= p[0] + 10 * p[1]; minimize x');
  expect(sweep(model, [{ 'p[1]': 5, p: 1 }])[0].objective).toBe(51);
  expect(sweep(model, [{ p: 1, 'p[1]': 5 }])[0].objective).toBe(51);
});

test('sweepAsync yields what sweep returns', async () => {
  const cases = along('slope', 50, 0.1, 0.2);
  const outcomes: Outcome[] = [];
  for await (const outcome of sweepAsync(RAMP, cases, { jobs: 1 })) outcomes.push(outcome);
  expect(outcomes).toEqual(sweep(new Model(RAMP), cases));
  expect(sweep(new Model(RAMP), [])).toEqual([]);
});

test('misuse throws', async () => {
  const model = new Model(RAMP);
  expect(() => sweep(model, [{ slop: 1 }])).toThrow('"slop", which is no parameter');
  expect(() => sweep(model, [{ slope: 1 }, {}])).toThrow('cases[1] has no number for "slope"');
  expect(() => sweep(model, [{ slope: 1 }], { timeLimit: -1 })).toThrow('options.timeLimit is -1');
  await expect(sweepAsync(model as never, []).next()).rejects.toThrow("must be a model's text");
});
