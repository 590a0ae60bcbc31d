import { minimize, type Options, type Result } from '@superbasic/sqp';
import { describe, expect, it } from 'vitest';
import { type CompiledProblem, Model } from './index.js';
import { seededRandom } from './testing/random-graph.js';

/** A problem in its natural units, in the variables x0, x1 and so on. */
interface Case {
  readonly start: readonly number[];
  readonly objective: string;
  readonly lower?: number;
  readonly upper?: number;
  readonly rows?: readonly (readonly [body: string, lower: number, upper: number])[];
}

/** The most powers of ten by which each part is scaled, and the most by which each is shifted. */
interface Units {
  readonly variables?: number;
  readonly objective?: number;
  readonly rows?: number;
  readonly shift?: number;
}

const UNITS: Units[] = [
  {},
  { variables: 5 },
  { objective: 9, rows: 6 },
  { shift: 1e3 },
  { variables: 3, objective: 4, rows: 3, shift: 100 },
];
const SAME_VARIABLES: Units[] = [{}, { objective: 9, rows: 6 }];

const range = (n: number) => Array.from({ length: n }, (_, j) => j);
const filled = (n: number, value: number) => range(n).map(() => value);
const sum = (n: number, term: (j: number) => string) => `(${range(n).map(term).join(' + ')})`;

function restate(problem: Case, units: Units, random: () => number) {
  const power = (most = 0) => 10 ** Math.round(most * (2 * random() - 1));
  const shift = () => Math.round((units.shift ?? 0) * random());
  const scales = problem.start.map(() => power(units.variables));
  const shifts = scales.map((scale) => scale * shift());
  const rewrite = (formula: string) =>
    formula.replace(/x(\d+)/g, (name, j) => `((${name} - ${shifts[j]}) / ${scales[j]})`);
  const model = new Model();
  const { lower = -Infinity, upper = Infinity, rows = [] } = problem;
  problem.start.forEach((start, j) => {
    const to = (value: number) => value * scales[j] + shifts[j];
    model.variable(`x${j}`, { start: to(start), lower: to(lower), upper: to(upper) });
  });
  const [factor, constant] = [power(units.objective), shift()];
  model.minimize(`${factor} * (${rewrite(problem.objective)} + ${constant})`);
  for (const [body, low, high] of rows) {
    const scale = power(units.rows);
    const row = model.expression(`${scale} * (${rewrite(body)})`);
    model.constraint(row.between(scale * low, scale * high));
  }
  return { model, natural: (objective: number) => objective / factor - constant };
}

/** Through `minimize`, which is told no derivatives and nothing of what is linear. */
function byDifferences(problem: CompiledProblem, options: Options): Result {
  const { start, lower, upper, rowLower = [], rowUpper = [], cost = [], linear } = problem;
  const valuesAt = (x: Float64Array) => {
    const constraints = new Float64Array(rowLower.length);
    const out = { objective: 0, constraints, gradient: x.slice(), jacobian: new Float64Array() };
    problem.evaluate?.(x, out, false);
    for (let j = 0; j < cost.length; j++) out.objective += cost[j] * x[j];
    for (let k = 0; linear && k < linear.rows.length; k++)
      constraints[linear.rows[k]] += linear.values[k] * x[linear.columns[k]];
    return out;
  };
  const constraints = range(rowLower.length).map((i) => ({
    value: (x: Float64Array) => valuesAt(x).constraints[i],
    lower: rowLower[i],
    upper: rowUpper[i],
  }));
  const objective = (x: Float64Array) => valuesAt(x).objective + (problem.constant ?? 0);
  return minimize({ start, lower, upper, objective, constraints }, options);
}

describe.each<[string, (model: Model, options?: Options) => Result]>([
  ['second derivatives', (model, options) => model.solve(options)],
  ['gradients', (model, options) => model.solve({ ...options, hessian: 'quasi-newton' })],
  ['differences', (model, options = {}) => byDifferences(model.problem(), options)],
])('with %s', (_, run) => {
  function outcomes(problem: Case, units = UNITS) {
    return units.map((each, seed) => {
      const { model, natural } = restate(problem, each, seededRandom(seed));
      const { status, objective } = run(model);
      return { status, objective: natural(objective), units: each };
    });
  }

  function expectMinimum(problem: Case, least: number, units = UNITS): void {
    const objective = expect.closeTo(least, 2 - Math.log10(Math.max(0.2, Math.abs(least))));
    for (const outcome of outcomes(problem, units))
      expect(outcome).toEqual({ status: 'optimal', objective, units: outcome.units });
  }

  describe('in any units', () => {
    it('follows a curved valley', () => {
      expectMinimum({ start: [-1.2, 1], objective: '100 * (x1 - x0^2)^2 + (1 - x0)^2' }, 0);
    });

    it('finds the nearest point of a disc', () => {
      const rows = [['x0^2 + x1^2', -Infinity, 1]] as const;
      expectMinimum({ start: [0, 0], objective: '(x0 - 3)^2 + (x1 - 4)^2', rows }, 16);
    });

    it('does not mind a box that is far too wide', () => {
      const objective = '(x0 - 1)^2 + (x1^2 - 2)^2';
      expectMinimum({ start: [0, 0], objective, lower: -1e12, upper: 1e12 }, 0);
    });
  });

  describe('leaves a stationary point', () => {
    it.each<[string, Case, number]>([
      ['that is a saddle', { start: [0, 0], objective: '(x0 * x1 - 1)^2' }, 0],
      ['that a tiny start is beside', { start: [1e-10, 1e-10], objective: '(x0 * x1 - 1)^2' }, 0],
      [
        'that is a monkey saddle',
        { start: [0, 0], objective: 'x0^3 - 3 * x0 * x1^2 + (x0^2 + x1^2)^2' },
        -27 / 256,
      ],
      [
        'of the third order, in one variable of many',
        {
          start: filled(8, 0),
          objective: `x0^3 + x0^4 + ${sum(7, (j) => `${j + 1} * (x${j + 1} - 1)^2`)}`,
        },
        -27 / 256,
      ],
      [
        'that the path reaches within a slanted plane',
        {
          start: [0, 0, 0],
          objective:
            '((x0 + 2 * x1 + 2 * x2)^2 / 9 - 1)^2 + (2 * x0 + x1 - 2 * x2 - 3)^2 + 4 * (2 * x0 - 2 * x1 + x2 - 3)^2',
        },
        0,
      ],
      ['of inflection', { start: [1], objective: 'x0^3', lower: -2 }, -8],
      [
        'on two copies of a circle',
        {
          start: [0, 1],
          objective: 'x1',
          rows: [
            ['x0^2 + x1^2', 1, 1],
            ['2 * x0^2 + 2 * x1^2', 2, 2],
          ],
        },
        -1,
      ],
      [
        'in a corner',
        {
          start: [0, 0, 0],
          objective: '-x0 * x1 * x2',
          lower: 0,
          rows: [['x0 + x1 + x2', -Infinity, 6]],
        },
        -8,
      ],
    ])('%s', (_, problem, least) => expectMinimum(problem, least));

    it.each<[Case, number]>([
      [{ start: [0, 0], objective: '(x1 - x0^2) * (x1 - 3 * x0^2) + x0^6' }, -4 / 27],
      [{ start: [0, 0], objective: '20 * x1^4 - x0^4 + (x0^2 + x1^2)^3' }, -4 / 27],
      [{ start: [0, 0, 0, 0], objective: 'x0 * x1 * x2 * x3', lower: -1, upper: 1 }, -1],
    ])('where the way down is a curve or a narrow cone (%#)', (problem, least) => {
      expectMinimum(problem, least, SAME_VARIABLES);
    });

    it.each([8, 70])('where two of %i variables have moved as one', (n) => {
      const rest = sum(n - 2, (j) => `${1 + (j % 7)} * (x${j + 2} - ${2 + j / n})^2`);
      const objective = `${rest} + (x0 + x1 - 1)^2 + 0.01 * ((x0 - x1)^2 - 1)^2`;
      expectMinimum({ start: filled(n, 1), objective }, 0, SAME_VARIABLES);
    });

    it.each([4, 70])('on a sphere in %i dimensions', (n) => {
      const rows = [[sum(n, (j) => `x${j}^2`), 1, 1]] as const;
      const objective = `-${sum(n, (j) => `x${j}^4`)}`;
      expectMinimum({ start: filled(n, 1), objective, rows }, -1, SAME_VARIABLES);
    });

    it.each([4, 20])('where only two of %i bounds can be left, and only together', (n) => {
      const objective = `${sum(n, (j) => `x${j}^2`)} - 3 * x${n - 2} * x${n - 1}`;
      expectMinimum({ start: filled(n, 0), objective, lower: 0, upper: 1 }, -1, SAME_VARIABLES);
    });

    it('that a warm start lies on', () => {
      const model = new Model('var x; var y');
      const curvature = model.parameter('a', 1);
      model.minimize('(x^2 + a)^2 + (y^2 + a)^2');
      const { warmStart } = run(model);
      curvature.value = -1;
      expect(run(model, { warmStart })).toMatchObject({
        status: 'optimal',
        objective: expect.closeTo(0, 5),
      });
    });
  });

  it('takes back a step onto a plateau', () => {
    const height = (t: number) => 100 / (1 + Math.exp(-0.8 * (t - 6)));
    const objective = sum(12, (t) => `(x0 / (1 + exp(-x1 * (${t} - x2))) - ${height(t)})^2`);
    expectMinimum({ start: [1, 1, 1], objective }, 0, SAME_VARIABLES);
  });

  describe('says infeasible', () => {
    const discs = (distance: number): Case => ({
      start: [0, 0],
      objective: 'x1',
      rows: [
        ['x0^2 + x1^2', -Infinity, 1],
        [`(x0 - ${distance})^2 + x1^2`, -Infinity, 1],
      ],
    });

    it('of discs that barely miss, and not of those that barely meet', () => {
      for (const { status } of outcomes(discs(2.01))) expect(status).toBe('infeasible');
      expectMinimum(discs(1.99), -Math.sqrt(1 - 0.995 ** 2));
    });

    it('not of a row that is flat at the start', () => {
      const rows = [['x0 * x1', 1, Infinity]] as const;
      expectMinimum({ start: [0, 0], objective: 'x0^2 + x1^2', rows }, 2);
    });

    it('not of a row that starts on a plateau', () => {
      const rows = [['exp(-(x0 - 10)^2)', 0.5, Infinity]] as const;
      for (const { status } of outcomes({ start: [0], objective: 'x0^2', rows }))
        expect(status).not.toBe('infeasible');
    });
  });

  describe('says unbounded', () => {
    it('of a saddle that has no floor', () => {
      for (const { status } of outcomes({ start: [0, 0], objective: 'x0 * x1' }))
        expect(status).toBe('unbounded');
    });

    it('not of a huge optimum', () => {
      expectMinimum({ start: [0], objective: '1e-18 * x0^2 - x0' }, -2.5e17, SAME_VARIABLES);
      expectMinimum({ start: [0, 0], objective: '-x0 * x1', lower: 0, upper: 1e12 }, -1e24);
    });

    it('not of an asymptote, however far it leads', () => {
      for (const objective of ['x0^-0.1', 'x0^-0.05 - 7', '(x0^-0.1 - x1)^2 + x1^2'])
        for (const { status } of outcomes(
          { start: [1, 1], objective, lower: 1e-9 },
          SAME_VARIABLES,
        ))
          expect(status).not.toBe('unbounded');
    });

    it('not of rows that cannot be met', () => {
      for (const body of ['x1^2', '(x0 - x1)^2']) {
        const rows = [[body, -Infinity, -1]] as const;
        for (const { status } of outcomes({ start: [0, 0], objective: '-x0 - x1', rows }))
          expect(status).not.toMatch(/unbounded|optimal/);
      }
    });
  });
});

describe('a small violation', () => {
  it.each(range(4))('is not excused by an offset in x (seed %i)', (seed) => {
    const problem: Case = { start: [1], objective: '0', rows: [['1e-9 * (x0^2 + 1)', 0, 0]] };
    const { model } = restate(problem, { shift: 1e4 }, seededRandom(seed));
    expect(model.solve().status).not.toBe('optimal');
  });
});

describe('a sparse factor of the Hessian', () => {
  it.each(range(4))('finds the one way down among 70 variables of any size (seed %i)', (seed) => {
    const problem: Case = {
      start: range(70).map((j) => Number(j === 1)),
      objective: sum(70, (j) => `${j + 1} * x${j}^2`),
      rows: [[sum(70, (j) => `x${j}^2`), 1, 1]],
    };
    const { model, natural } = restate(problem, { variables: 1, shift: 1e4 }, seededRandom(seed));
    const { status, objective } = model.solve();
    expect([status, natural(objective)]).toEqual(['optimal', expect.closeTo(1, 1)]);
  });
});
