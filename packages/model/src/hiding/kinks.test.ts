import { State } from '@superbasic/sqp';
import { describe, expect, it } from 'vitest';
import { Model } from '../index.js';
import { Definition } from '../modelling/definition.js';
import { seededRandom } from '../testing/random-graph.js';
import { ModelText } from '../text/model-text.js';

const near = (values: ArrayLike<number>) => Array.from(values, (value) => expect.closeTo(value, 5));

describe('which kinks are hidden', () => {
  it.each([
    ['minimize abs(x) + 2 * max(x, y) - min(x, y) / 3', 3],
    ['maximize min(x, y, 1) - abs(x)', 2],
    ['minimize max(abs(x), abs(y), x + y)', 1],
    ['abs(x) + abs(y) <= 1; 1 <= min(x, y); y >= abs(x)', 4],
    ['0 <= abs(x) + abs(y) <= 1', 2],
    ['minimize p * abs(x) + abs(y) / p + if(p, abs(x - y), 0)', 3],
    ['minimize exp(max(x, y)) + (abs(x) + abs(y))^2 + log(1 + abs(x - y))', 4],
    ['maximize sqrt(min(x, y))', 1],
    ['minimize -p * abs(x) + min(x, y)', 0],
    ['abs(x) == 1; abs(y) >= 1; 1 <= max(x, y) <= 2', 0],
    ['let a = abs(x); minimize a; a >= 1', 0],
    ['minimize x * abs(y) + sin(abs(x)) + max(x, y)^2 + if(x > 0, abs(y), 0)', 0],
    ['minimize min(abs(x), 1) - exp(-abs(y))', 0],
    ['minimize abs(x)^2 + max(0, y)^2 + max(x, -Infinity) + abs(p)', 0],
  ])('%s has %d', (text, count) => {
    const definition = new Definition();
    new ModelText(definition, `var x, y; param p = 2; ${text}`).read();
    expect(definition.pose([2], {}).problem.start.length - 2).toBe(count);
  });
});

describe('an optimum on a kink', () => {
  it.each([
    ['the median', 'minimize sum(i in 0..4: abs(x - d[i])) + abs(y)', [3, 0]],
    ['the midrange', 'minimize max(i in 0..4: abs(x - d[i])) + y^2', [10, 0]],
    ['soft thresholding', 'minimize (x - 3)^2 + (y - 0.4)^2 + abs(x) + abs(y)', [2.5, 0]],
    ['a corner of a diamond', 'minimize (x - 3)^2 + (y - 1)^2; abs(x) + abs(y) <= 1', [1, 0]],
    ['a fair share', 'maximize min(2 * x, y, 9); x + y <= 3', [1, 2]],
    ['a cap', 'maximize 2 * min(x, 1) - x - max(y, 2) + y / 2', [1, 2]],
    [
      'curved pieces',
      'minimize max(x^2 + y^4, (2 - x)^2 + (2 - y)^2, 2 * exp(y - x))',
      [1.139, 0.8996],
    ],
  ])('is found for %s', (_, text, expected) => {
    const solution = new Model(`var x, y; let d = [0, 1, 3, 7, 20]; ${text}`).solve();
    expect(solution.status).toBe('optimal');
    expect([...solution.x]).toEqual(expected.map((value) => expect.closeTo(value, 3)));
  });

  it('is found in tiny units', () => {
    const random = seededRandom(3);
    const y = Array.from({ length: 110 }, (_, i) => Math.exp(-i / 100) + 0.05 * random());
    const [plain, tiny] = [1, 1e-6].map((unit) => {
      const text = `var a start unit, k start 0
        minimize max(i in 0..109: abs(a * exp(-k * i / 110) - unit * y[i]))`;
      return new Model(text, { where: { y, unit } }).solve().objective / unit;
    });
    expect(tiny).toBeCloseTo(plain, 6);
  });

  it('is found from a start where it is undefined', () => {
    const { status, x } = new Model('var x >= 0; minimize abs(log(x))').solve();
    expect([status, ...x]).toEqual(['optimal', ...near([1])]);
    const never = new Model('var x; minimize abs(log(-1 - x^2))').solve();
    expect([never.status, never.objective]).toEqual(['undefined', Number.NaN]);
    expect(never.message).toContain('an operand of abs, min or max is NaN');
  });

  it('follows a parameter that turns its sign', () => {
    const model = new Model('param p = 1; var x >= -1, <= 2, start 1; minimize p * abs(x)');
    const optima = [1, -1, 1].map((p) => {
      model.contents.parameters[0].value = p;
      return model.solve().x[0];
    });
    expect(optima).toEqual(near([0, 2, 0]));
  });
});

describe.each([1, 2, 3, 4, 5])('a turnover limit, seed %d', (seed) => {
  const n = 12;
  const random = seededRandom(seed);
  const where = {
    gain: Array.from({ length: n }, random),
    risk: Array.from({ length: n }, () => 0.5 + random()),
    most: seed === 5 ? 5 : 0.1 * seed,
  };
  const common = `var w[${n}] >= 0; budget: sum(w) == 1
    maximize dot(gain, w) - sum(i in 0..${n - 1}: risk[i] * w[i]^2)`;
  const model = new Model(`${common}; sum(i in 0..${n - 1}: abs(w[i] - 1 / ${n})) <= most`, {
    where,
  });

  it('gives what buying and selling as variables give', () => {
    const solution = model.solve();
    const text = `${common}; var buy[${n}], sell[${n}] >= 0; sum(buy, sell) <= most
      trade[i in 0..${n - 1}]: w[i] - 1 / ${n} == buy[i] - sell[i]`;
    const split = new Model(text, { where }).solve();
    expect(solution.status).toBe('optimal');
    expect([...solution.x]).toEqual(near(split.x.subarray(0, n)));
    expect([...solution.multipliers]).toEqual(near(split.multipliers.subarray(0, 2)));
    expect(solution.rowStates[1] === State.atUpper).toBe(seed < 5);
  });

  it("has a warm start of the model's own sizes, which saves work", () => {
    const cold = model.solve();
    const warmStart = JSON.parse(JSON.stringify(cold.warmStart));
    expect([warmStart.x.length, warmStart.multipliers.length, warmStart.states.length]).toEqual([
      n,
      2,
      n + 2,
    ]);
    const warm = model.solve({ warmStart });
    expect([...warm.x]).toEqual(near(cold.x));
    expect(warm.minorIterations).toBeLessThan(cold.minorIterations);
  });
});

it("blames the model's own rows for kinks that cannot be met", () => {
  const solution = new Model('var x >= 2; var y; near: abs(x) + abs(y) <= 1').solve();
  expect(solution).toMatchObject({ status: 'infeasible', violation: expect.closeTo(1, 6) });
  expect(solution.culprits.map(({ name }) => name)).toEqual(['near']);
});
