import { type Result, State, solve } from '@superbasic/sqp';
import { describe, expect, it } from 'vitest';
import { Definition } from '../modelling/definition.js';
import { Model } from '../modelling/model.js';
import { ModelText } from '../text/model-text.js';

const n = 120;
const ROWS = `var x[${n}]; let s = sum(x); c[i in 1..${n}]: s + x[i-1]^2 <= i; minimize s`;
const SPREAD = `var x[${n}]
  minimize sum(i in 0..${n - 1}: (x[i] - sum(x) / ${n})^2 + (x[i] - i)^2)`;

function hiddenIn(text: string): number {
  const definition = new Definition();
  new ModelText(definition, text).read();
  const { problem } = definition.pose(definition.parameterValues(), {});
  return problem.start.length - definition.variables.length;
}

function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>): void {
  expect(actual.length).toBe(expected.length);
  for (let k = 0; k < actual.length; k++) expect(actual[k]).toBeCloseTo(expected[k], 3);
}

function expectNothingHidden({ message, culprits }: Result, m: number): void {
  expect(JSON.stringify([message, culprits])).not.toContain('\\u0000');
  expect(culprits.length).toBeGreaterThan(0);
  expect(message).toContain(culprits[0].name);
  expect(culprits.every(({ row = -1, variable = 0 }) => row < m && variable < n)).toBe(true);
}

describe('which sums are hidden', () => {
  const weighted = `sum(j in 0..${n - 1}: (j + 1) * x[j])`;
  it.each([
    ['one that rows share', ROWS, 1],
    ['one that is written out in each term', SPREAD, 1],
    ['a weighted one in each row', `var x[${n}]; c[i in 1..${n}]: ${weighted} <= x[i-1]`, 1],
    ['one under a nonlinear function', `var x[${n}]; minimize exp(sum(x))`, 1],
    ['both kinds', `${SPREAD} + exp(sum(j in 1..${n - 1}: x[j]))`, 2],
    ['not a short one', 'var x[40]; let s = sum(x); c[i in 1..400]: s^2 <= i', 0],
    ['not one with few users', `var x[${n}]; let s = sum(x); s <= 1; s + x[0]^2 <= 2`, 0],
    ['not one in a branch', `var x[${n}]; param p = 0; minimize if(p, sum(x)^2, 0)`, 0],
    [
      'not the residuals of a dense fit',
      `var x[${n}]; minimize sum(i in 1..60: sum(j in 0..${n - 1}: sin(i * j + 1) * x[j])^2)`,
      0,
    ],
    [
      'not one that repeats a few variables',
      `var x[${n}]; let s = sum(j in 1..200: x[mod(j, 3)]); c[i in 1..200]: s^2 <= i`,
      0,
    ],
  ])('%s', (_, text, count) => expect(hiddenIn(text)).toBe(count));
});

describe.each([
  ['rows that share a sum', ROWS],
  ['a mean in each term', SPREAD],
  [
    'sums with constants and parameters, one inside the other',
    `var x[i in 0..${n - 1}] >= -1, start 3; param p = 2
     let s = sum(x, 5) / p
     let t = sum(j in 0..${n - 1}: sin(j) * x[j]) + s + 1
     c[i in 0..${n - 1}]: s + 2 * t + x[i]^2 <= 9 + i
     maximize t - sum(i in 0..${n - 1}: (x[i] - s / 50)^2)`,
  ],
])('%s', (_, text) => {
  it('gives what the model as written gives', () => {
    expect(hiddenIn(text)).toBeGreaterThan(0);
    const model = new Model(text);
    const lengths = new Set<number>();
    const tight = { optimalityTolerance: 1e-9, feasibilityTolerance: 1e-9 };
    const solution = model.solve({ ...tight, onIteration: ({ x }) => lengths.add(x.length) });
    const plain = solve(model.problem(), tight);
    expect([solution.status, plain.status]).toEqual(['optimal', 'optimal']);
    expect([...lengths]).toEqual([n]);
    expect(solution.objective).toBeCloseTo(plain.objective, 4);
    for (const key of ['x', 'rows', 'multipliers', 'boundMultipliers'] as const) {
      expectClose(solution[key], plain[key]);
    }
    const states = [...solution.states, ...solution.rowStates];
    expect(states.length).toBe(n + plain.rows.length);
    expect(states.filter((state) => state === State.basic).length).toBe(plain.rows.length);
    expect(solution.superbasics).toBe(plain.superbasics);
  });

  it('trades warm starts with it', async () => {
    const model = new Model(text);
    const warmStart = JSON.parse(JSON.stringify(model.solve().warmStart));
    const plain = solve(model.problem(), { warmStart });
    const again = await model.solveAsync({ warmStart: plain.warmStart });
    for (const { status, iterations } of [plain, again]) {
      expect(status).toBe('optimal');
      expect(iterations).toBeLessThanOrEqual(1);
    }
  });
});

it('counts only the variables of the model in an error', () => {
  const model = new Model(ROWS);
  const { warmStart } = model.solve({ iterationLimit: 0 });
  expect(() => model.solve({ warmStart: { ...warmStart, x: [1] } })).toThrow(`${n}`);
});

it('takes new variables and rows after a solve', () => {
  const model = new Model(SPREAD);
  model.solve();
  model.variable('y');
  model.constraint('y == sum(x)');
  expect(model.solve().value('y')).toBeCloseTo((n * (n - 1)) / 2, 3);
});

describe("blames the model's own rows and variables", () => {
  it('when it is infeasible', () => {
    const model = new Model(`var x[${n}] >= 1; let s = sum(x); c[i in 1..${n}]: s + x[i-1] <= 7`);
    const solution = model.solve();
    expect(solution.status).toBe('infeasible');
    expectNothingHidden(solution, n);
    expect(solution.rows[0]).toBeCloseTo(solution.value('sum(x) + x[0]'), 9);
    expect(solution.violation).toBeCloseTo(n + 1 - 7, 6);
    expect(solution.message).toMatch(/^The linear rows .* reached misses c/);
  });

  it('when it is unbounded', () => {
    const text = `var x[${n}]; let s = sum(x); c[i in 1..${n}]: s <= 50 * x[i-1]; minimize s`;
    const solution = new Model(text).solve();
    expect(solution.message).toMatch(/^Unbounded/);
    expectNothingHidden(solution, n);
    expect(Math.abs(solution.culprits[0].value)).toBe(1);
  });

  it('when a derivative is undefined', () => {
    const solution = new Model(`var x[${n}]; minimize sqrt(sum(x))`).solve({ restartLimit: 0 });
    expect(solution.message).toMatch(/^Undefined/);
    expectNothingHidden(solution, 0);
  });
});
